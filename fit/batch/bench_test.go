package batch_test

import (
	"runtime"
	"testing"
	"time"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/reports"
)

// BenchmarkScaling fits all countries on one core, on two, and on two with ten
// seeds. It reports the ratios of their times, and the memory taken from the system.
func BenchmarkScaling(b *testing.B) {
	spec := batch.Spec{Fit: fit.Spec{Data: []string{testenv.Reference(b, "data/wpp2019")}}, Countries: []string{"all"}}
	seconds := func(cores int, seeds ...uint64) float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		began, dir := time.Now(), b.TempDir()
		spec.Seeds = seeds
		summary, _ := run(b, plan(b, spec), dir, batch.Options{})
		if err := reports.WriteBatch(dir, summary, reports.Options{}); err != nil {
			b.Fatal(err)
		}
		return time.Since(began).Seconds()
	}
	var one, two, tenfold float64
	for b.Loop() {
		one += seconds(1)
		two += seconds(2)
		tenfold += seconds(2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(one/two, "speed-up")
	b.ReportMetric(tenfold/two, "tenfold-ratio")
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}
