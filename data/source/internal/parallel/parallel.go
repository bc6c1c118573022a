// Package parallel spreads independent work over the processors.
package parallel

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do on every item, and returns the error of the first item that has one.
func Each[T any](items []T, do func(T) error) error {
	errs := make([]error, len(items))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(items); i = int(taken.Add(1)) - 1 {
				errs[i] = do(items[i])
			}
		})
	}
	workers.Wait()
	return cmp.Or(errs...)
}
