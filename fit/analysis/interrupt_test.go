package analysis_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/model"
)

// A tripwire is a model that calls trip at one evaluation.
type tripwire struct {
	model.Model
	evaluations atomic.Int64
	at          int64
	trip        func()
}

func (w *tripwire) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	c, err := w.Model.Prepare(d, s)
	if err != nil {
		return nil, err
	}
	wired := *c
	wired.NewSimulator = func(wanted []bool) model.Simulator {
		simulator := c.NewSimulator(wanted)
		return model.SimulatorFunc(func(values model.Values, out []float64) bool {
			if w.evaluations.Add(1) == w.at {
				w.trip()
			}
			return simulator.Simulate(values, out)
		})
	}
	return &wired, nil
}

func TestAPosteriorResumesToTheSameBitsFromAnyInterrupt(t *testing.T) {
	var observations []data.Observation
	for year := 2000; year <= 2020; year++ {
		observations = append(observations, data.Observation{Key: data.Key{Series: "y", Time: data.Year(year)}, Value: 2 + math.Sin(float64(year))})
	}
	r, s := study(t, fit.Spec{
		Custom:  doubling{},
		Dataset: data.New(data.Place{Name: "Here"}, observations),
		To:      2020,
		Targets: []model.Target{{Series: "y", Scale: model.Log}},
	})
	sweeps, err := s.Sweep(t.Context(), analysis.Range{Name: "a"})
	if err != nil {
		t.Fatal(err)
	}
	// sampled interrupts at an evaluation, goes on, and returns the files and the evaluations made.
	sampled := func(at int64) (files []byte, evaluations int64) {
		dir := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		wire := &tripwire{Model: doubling{}, at: at, trip: cancel}
		wired := r.Using(fit.Spec{Custom: wire}, dir)
		if err := errors.Join(r.Save(dir), (&analysis.Findings{Sweeps: sweeps}).AddTo(dir, r)); err != nil {
			t.Fatal(err)
		}
		o := analysis.PosteriorOptions{Budget: 20_000}
		_, _, err := analysis.PosteriorIn(ctx, dir, wired, 2, o)
		if errors.Is(err, context.Canceled) {
			_, _, err = analysis.PosteriorIn(t.Context(), dir, wired, 1, o)
		}
		findings, errFindings := os.ReadFile(filepath.Join(dir, "analysis.json"))
		draws, errDraws := os.ReadFile(filepath.Join(dir, "draws.parquet"))
		if err := errors.Join(err, errFindings, errDraws); err != nil {
			t.Fatalf("interrupted at evaluation %d: %v", at, err)
		}
		return append(findings, draws...), wire.evaluations.Load()
	}

	want, total := sampled(0)
	interrupts := 200
	if testing.Short() {
		interrupts = 12
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range interrupts {
		at := 1 + rng.Int64N(total)
		if i%2 == 0 { // near the end, where the paths are drawn
			at = total - rng.Int64N(800)
		}
		if got, _ := sampled(at); !bytes.Equal(got, want) {
			t.Fatalf("interrupted at evaluation %d of %d, it ends differently", at, total)
		}
	}
}
