package fit_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func run(t *testing.T, spec fit.Spec) *fit.Result {
	t.Helper()
	return must(fit.Run(t.Context(), spec))(t)
}

// saved returns a result's folder and its result.json, without timing.
func saved(t *testing.T, r *fit.Result) (dir string, text []byte) {
	t.Helper()
	dir, r.Timing = t.TempDir(), fit.Timing{}
	if err := r.Save(dir); err != nil {
		t.Fatal(err)
	}
	return dir, must(os.ReadFile(filepath.Join(dir, fit.ResultFile)))(t)
}

func TestWorkersNeverChangeAResult(t *testing.T) {
	for _, method := range fit.Methods() {
		spec := fit.Spec{Method: method, Budget: 2501, Seed: 7, Workers: 1}
		_, want := saved(t, run(t, spec))
		for _, spec.Workers = range []int{2, 5} {
			if _, got := saved(t, run(t, spec)); !bytes.Equal(got, want) {
				t.Errorf("%s gives another result.json with %d workers than with 1", method, spec.Workers)
			}
		}
	}
}

func TestThesisOptimumWithinTenThousandEvaluations(t *testing.T) {
	seeds := uint64(5)
	if testing.Short() {
		seeds = 1
	}
	for _, method := range []string{"evolution", "nelder-mead"} {
		for seed := range seeds {
			r := run(t, fit.Spec{Preset: "thesis", Method: method, Budget: 10_000, Seed: seed})
			if mse := r.Targets[0].MSE; mse > 0.001708 || r.Evaluations > 10_000 {
				t.Errorf("%s, seed %d: MSE %.7f after %d evaluations", method, seed, mse, r.Evaluations)
			}
		}
	}
}

func TestBrazil(t *testing.T) {
	spec := fit.Spec{Data: []string{testenv.Reference(t, "data/wpp2019")}, Country: "Brazil", Preset: "basic"}
	if testing.Short() {
		spec.Method, spec.Budget = "evolution", 10_000
	}
	if r := run(t, spec); r.Loss > 0.0303 {
		t.Errorf("the loss is %g, want at most 0.0303", r.Loss)
	}
}

func TestCancellingKeepsTheBestPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var best float64
	r := must(fit.Run(ctx, fit.Spec{Method: "random", Budget: 1e9, Progress: func(_ int, loss float64) { best = loss; cancel() }}))(t)
	if r.Status != search.Interrupted || r.Loss > best {
		t.Errorf("got the status %s and the loss %g, after %g was reported", r.Status, r.Loss, best)
	}
}

func TestFreeingAParameterWithoutEffectWarns(t *testing.T) {
	r := run(t, fit.Spec{Budget: 10, Free: []model.Free{{Name: "education0"}}})
	if !slices.ContainsFunc(r.Warnings, func(w data.Warning) bool { return w.Code == "no-effect" }) {
		t.Errorf("got the warnings %v", r.Warnings)
	}
}

func TestStoredResultRepeatsItself(t *testing.T) {
	for _, spec := range []fit.Spec{
		{Budget: 200},
		{Budget: 200, Preset: "thesis", Method: "random", Step: 0.01, Seed: 3},
		{Budget: 200, Preset: "dynamic", Loss: "mad", Set: map[string][]float64{"rho": {0.3}}, Targets: []model.Target{{Series: "tfr", Weight: 2}}},
	} {
		dir, want := saved(t, run(t, spec))
		opened := must(fit.Open(dir))(t)
		if _, got := saved(t, opened); !bytes.Equal(got, want) {
			t.Errorf("%+v changes when opened and saved", spec)
		}
		if _, got := saved(t, run(t, opened.Spec)); !bytes.Equal(got, want) {
			t.Errorf("%+v gives another result when its stored spec is run", spec)
		}
	}
}

func TestOpenRefuses(t *testing.T) {
	dir, whole := saved(t, run(t, fit.Spec{Budget: 10}))
	for want, text := range map[string][]byte{
		"cut short":          whole[:len(whole)/2],
		"damaged":            nil,
		"newer cohortfit":    bytes.Replace(whole, []byte(`"format": 1`), []byte(`"format": 99`), 1),
		"no format number":   []byte(`{}`),
		"not a whole result": []byte(`{"format": 1}`),
	} {
		if err := os.WriteFile(filepath.Join(dir, fit.ResultFile), text, 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := fit.Open(dir)
		testenv.Refused(t, err, want)
	}
	_, err := fit.Open(t.TempDir())
	testenv.Refused(t, err, "a finished fit")
}
