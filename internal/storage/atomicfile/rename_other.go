//go:build !windows

package atomicfile

import "os"

// Rename is os.Rename. Only on Windows does a file's reader stand in the way.
func Rename(from, to string) error { return os.Rename(from, to) }
