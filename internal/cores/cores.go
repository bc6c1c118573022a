// Package cores counts the processor cores that a process may use.
package cores

import (
	"cmp"
	"os"
	"runtime"
	"strconv"
)

// Usable respects CPU affinity and cgroup limits, as the Go runtime does, and
// Slurm's allocation, which not every cluster enforces by either.
func Usable() int {
	usable := runtime.GOMAXPROCS(0)
	if allocated, err := strconv.Atoi(cmp.Or(os.Getenv("SLURM_CPUS_PER_TASK"), os.Getenv("SLURM_CPUS_ON_NODE"))); err == nil && allocated > 0 {
		return min(usable, allocated)
	}
	return usable
}
