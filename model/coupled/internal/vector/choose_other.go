//go:build !amd64 || purego

package vector

func fastestKernels() *kernels { return nil }
