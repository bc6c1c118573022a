package reports_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/reports"
)

// gridModel is for Python. Its arguments are those of a grid.
const gridModel = `
import sys
series, ages, years = map(int, sys.argv[1:])
print("cohortfit-model 1\nparameter level 1 0 10\nparameter slope 1 0 10")
for s in range(series):
    for age in range(ages):
        print(f"output y{s}" + (f".{age}" if ages > 1 else ""), *range(1, years + 1))
print("ready", flush=True)
for line in sys.stdin:
    level, slope = map(float, line.split())
    path = " ".join(f"{level + slope * year / years:.9g}" for year in range(1, years + 1))
    print(*[path] * (series * ages), flush=True)
`

// A grid has an observation for each of so many series, ages and years.
type grid struct{ series, ages, years int }

// spec fits a line to a grid, whose errors are partly smooth and so autocorrelated.
func (g grid) spec(b *testing.B) fit.Spec {
	rng := rand.New(rand.NewPCG(0, 0))
	var observations []data.Observation
	for i := range g.series * g.ages * g.years {
		series, age, year := i/g.years/g.ages, i/g.years%g.ages, 1+i%g.years
		k := data.Key{Series: fmt.Sprint("y", series), Time: data.Year(year)}
		if g.ages > 1 {
			k.Age = data.Age{From: age, To: age + 1}
		}
		miss := (math.Sin(float64(year)) + rng.NormFloat64()) / 10
		line := 3 + 2*float64(year)/float64(g.years)
		observations = append(observations, data.Observation{Key: k, Value: line + miss})
	}
	python := testenv.Program(b, "python3", "COHORTFIT_PYTHON")
	sizes := strings.Fields(fmt.Sprint(g.series, g.ages, g.years))
	return fit.Spec{
		ModelCommand: display.Shell(append([]string{python, "-c", gridModel}, sizes...)...),
		Dataset:      data.New(data.Place{Name: "Grid"}, observations),
		Method:       "least-squares",
		Starts:       1,
		Workers:      1,
	}
}

// usage returns the processor's time that this process has had, and the most bytes that it has held.
// Neither includes the model's own process, nor other work on the machine.
func usage(b *testing.B) (spent time.Duration, peak float64) {
	var u syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &u); err != nil {
		b.Fatal(err)
	}
	return time.Duration(u.Utime.Nano() + u.Stime.Nano()), 1024 * float64(u.Maxrss)
}

// stageTimes runs each stage on as few evaluations as it takes, so that they do not hide the rest of its work.
func stageTimes(b *testing.B, g grid) map[string]float64 {
	const replicates = 20
	seconds := map[string]float64{}
	stage := func(name string, work func() error) {
		runtime.GC()
		before, _ := usage(b)
		if err := work(); err != nil {
			b.Fatal(err)
		}
		after, _ := usage(b)
		seconds[name] = (after - before).Seconds()
	}

	spec := g.spec(b)
	dir := b.TempDir()
	var r *fit.Result
	var study *analysis.Study
	findings := &analysis.Findings{}
	stage("fit", func() (err error) {
		var searched time.Duration
		spec.Progress = func(int, float64) { searched, _ = usage(b) }
		r, err = fit.Run(b.Context(), spec)
		finished, _ := usage(b)
		seconds["diagnose"] = (finished - searched).Seconds()
		return err
	})
	if len(r.Trust.StandardErrors) == 0 {
		b.Fatalf("the fit has no standard errors: %v", r.Warnings)
	}
	stage("intervals", func() (err error) {
		if study, err = analysis.New(b.Context(), r); err == nil {
			findings.Intervals, err = study.Intervals(b.Context(), replicates)
		}
		return err
	})
	defer study.Close()
	stage("posterior", func() error { // only until it has begun to sample
		ctx, stop := context.WithCancel(b.Context())
		defer stop()
		_, err := study.Posterior(ctx, analysis.PosteriorOptions{Progress: func(int, int) { stop() }})
		if errors.Is(err, context.Canceled) {
			return nil
		}
		return err
	})
	stage("save", func() error { return r.Save(dir) })
	stage("report", func() error { return reports.Write(dir, r, reports.Options{Findings: findings}) })
	return seconds
}

// BenchmarkObservations reports how much longer each stage takes for 40,000 observations than for 4,000,
// as a median. To diagnose is the part of a fit that follows its search.
// The targets are at most 15 times, and a peak-MB under 1,000.
func BenchmarkObservations(b *testing.B) {
	for _, shape := range []struct {
		name      string
		few, many grid
	}{
		{"long-series", grid{4, 1, 1000}, grid{40, 1, 1000}},
		{"one-series", grid{1, 1, 4000}, grid{1, 1, 40_000}},
		{"short-series", grid{400, 1, 10}, grid{4000, 1, 10}},
		{"three-years", grid{1333, 1, 3}, grid{13_330, 1, 3}},
		{"ages", grid{1, 80, 50}, grid{1, 800, 50}},
		{"years-by-age", grid{1, 4, 1000}, grid{1, 4, 10_000}},
	} {
		b.Run(shape.name, func(b *testing.B) {
			ratios := map[string][]float64{}
			for b.Loop() {
				few := stageTimes(b, shape.few)
				for stage, seconds := range stageTimes(b, shape.many) {
					ratios[stage] = append(ratios[stage], seconds/few[stage])
				}
			}
			for stage, measured := range ratios {
				slices.Sort(measured)
				b.ReportMetric(measured[len(measured)/2], "×"+stage)
			}
			_, peak := usage(b)
			b.ReportMetric(peak/1e6, "peak-MB")
		})
	}
}
