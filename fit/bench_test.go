package fit_test

import (
	"testing"
	"time"

	"github.com/cohortfit/cohortfit/fit"
)

func BenchmarkEvaluate(b *testing.B) {
	for name, spec := range map[string]fit.Spec{
		"thesis": {Preset: "thesis"},
		"curved": {Preset: "thesis", Set: map[string][]float64{"epsilon": {0.49}}},
	} {
		b.Run(name, func(b *testing.B) {
			c, err := fit.Prepare(b.Context(), spec)
			if err != nil {
				b.Fatal(err)
			}
			evaluator, x := c.Objective().NewEvaluator(), c.Objective().Definition().Parameters.Point()
			for b.Loop() {
				evaluator.Evaluate(x, nil)
			}
		})
	}
}

// BenchmarkRandomSearchScaling reports how much faster two workers are than one.
func BenchmarkRandomSearchScaling(b *testing.B) {
	var seconds [3]float64
	for b.Loop() {
		for workers := 1; workers <= 2; workers++ {
			began := time.Now()
			if _, err := fit.Run(b.Context(), fit.Spec{Preset: "thesis", Method: "random", Step: 0.01, Budget: 500_000, Workers: workers}); err != nil {
				b.Fatal(err)
			}
			seconds[workers] += time.Since(began).Seconds()
		}
	}
	b.ReportMetric(seconds[1]/seconds[2], "speed-up")
}
