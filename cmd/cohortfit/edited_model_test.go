package main

// What the releases stored meets a model that has been edited since.

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled"
	"github.com/cohortfit/cohortfit/objectives"
)

// edited is the coupled model with a parameter, "boost", that multiplies gamma. Every preset frees it.
type edited struct {
	isReversed bool    // it lists the parameters backwards, and so boost last
	slip       float64 // an edit to the equations: what gamma is raised by
}

func (m edited) Describe() model.Description {
	d := coupled.Model{}.Describe()
	boost := model.Parameter{Name: "boost", Default: 1, Lower: 0.5, Upper: 1.5}
	d.Parameters = slices.Concat([]model.Parameter{boost}, d.Parameters)
	if m.isReversed {
		slices.Reverse(d.Parameters)
	}
	d.Presets = slices.Clone(d.Presets)
	for i, p := range d.Presets {
		d.Presets[i].Free = slices.Concat(p.Free, []model.Free{{Name: "boost"}})
	}
	return d
}

var gammaAt = slices.IndexFunc(coupled.Model{}.Describe().Parameters,
	func(p model.Parameter) bool { return p.Name == "gamma" })

// inner returns the values that the coupled model takes.
func (m edited) inner(values model.Values) (inner model.Values) {
	for _, row := range values {
		row = slices.Clone(row)
		if m.isReversed {
			slices.Reverse(row)
		}
		row[1+gammaAt] = row[0]*row[1+gammaAt] + m.slip
		inner = append(inner, row[1:])
	}
	return inner
}

func (m edited) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	c, err := coupled.Model{}.Prepare(d, s)
	if err != nil {
		return nil, err
	}
	own := *c
	own.NewSimulator = func(wanted []bool) model.Simulator {
		simulator := c.NewSimulator(wanted)
		return model.SimulatorFunc(func(v model.Values, out []float64) bool { return simulator.Simulate(m.inner(v), out) })
	}
	return &own, nil
}

func (m edited) Outlook(f model.Future) (*model.Outlook, error) {
	o, err := coupled.Model{}.Outlook(f)
	if err != nil {
		return nil, err
	}
	own := *o
	own.Run = func(v model.Values, edge model.Edge, effects []float64) ([]float64, bool) {
		return o.Run(m.inner(v), edge, effects)
	}
	own.Respond = func(a, b model.Values) (model.Response, error) { return o.Respond(m.inner(a), m.inner(b)) }
	return &own, nil
}

func got[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func studyOf(t *testing.T, m model.Model) *analysis.Study {
	t.Helper()
	r := got(fit.Open("run"))(t)
	return got(analysis.New(t.Context(), r.Using(fit.Spec{Custom: m}, "run")))(t)
}

func withGainedParameter(t *testing.T, fixture string, test func(*testing.T, edited)) {
	for name, m := range map[string]edited{"in order": {}, "reversed": {isReversed: true}} {
		t.Run(fixture+" "+name, func(t *testing.T) {
			inCopyOf(t, fixture)
			test(t, m)
		})
	}
}

func TestAStoredRunIsAnalysedAndProjectedAfterItsModelGainsAParameter(t *testing.T) {
	for _, fixture := range []string{"1", "2", "posterior-1", "release-2"} {
		withGainedParameter(t, fixture, func(t *testing.T, m edited) {
			before, after := studyOf(t, nil), studyOf(t, m)
			if warnings := after.Warnings(); len(warnings) > 0 {
				t.Error(warnings)
			}
			r := got(fit.Open("run"))(t)
			posterior := got(analysis.Open("run", r))(t).Posterior
			project := func(s *analysis.Study, name string) []data.Observation {
				scenario := analysis.Scenario{To: 2050, Scales: []analysis.Scale{{Name: name, Factor: 0.95}}}
				return got(s.ProjectOver(t.Context(), scenario, posterior))(t).Series.Observations()
			}
			if !slices.Equal(project(after, "tau"), project(before, "tau")) {
				t.Error("the projection has changed")
			}
			if !slices.Equal(project(after, "boost"), project(before, "gamma")) {
				t.Error("the new parameter does not act")
			}
			sweep := func(s *analysis.Study) []analysis.Sweep {
				return got(s.Sweep(t.Context(), analysis.Range{Name: "epsilon"}))(t)
			}
			if !reflect.DeepEqual(sweep(after), sweep(before)) {
				t.Error("the sweep has changed")
			}
		})
	}
}

func TestAStoredSamplerGoesOnAfterItsModelGainsAParameter(t *testing.T) {
	withGainedParameter(t, "posterior-1", func(t *testing.T, m edited) {
		const storedEvaluations = 20_000
		o := analysis.PosteriorOptions{Budget: 30_000, Dir: "run", Progress: func(evaluations, _ int) {
			if evaluations <= storedEvaluations {
				t.Errorf("the sampler began again, at %d evaluations", evaluations)
			}
		}}
		p := got(studyOf(t, m).Posterior(t.Context(), o))(t)
		free := got(fit.Open("run"))(t).Parameters.Free()
		if !slices.EqualFunc(p.Parameters, free, func(m analysis.Marginal, p objectives.Parameter) bool { return m.Name == p.Name }) {
			t.Errorf("it is of other parameters: %v", p.Parameters)
		}
	})
}

// resume runs a search for a few more evaluations, and fails if that began again.
func resume(t *testing.T, dir string, spec fit.Spec, spent int) *fit.Result {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	spec.Method = "random"
	spec.Progress = func(evaluations int, _ float64) {
		if evaluations < spent {
			t.Errorf("the search began again, at %d evaluations", evaluations)
		}
		stop()
	}
	c := got(fit.Prepare(ctx, spec))(t)
	got(c.Claim(dir))(t)
	return got(c.RunIn(ctx, dir))(t)
}

func TestAStoredSearchGoesOnAfterItsModelGainsAParameter(t *testing.T) {
	withGainedParameter(t, "release-2", func(t *testing.T, m edited) {
		spec := fit.Spec{Custom: m, Data: []string{"turkey.csv"}, Budget: 2e6}
		r := resume(t, "interrupted", spec, 100_000)
		if r.Values()["boost"] != 1 || !warning.Has(r.Warnings, warning.ParameterHeld) ||
			warning.Has(r.Warnings, warning.ModelChanged) {
			t.Errorf("boost is %g: %v", r.Values()["boost"], r.Warnings)
		}
		got(analysis.New(t.Context(), r))(t)
	})
}

func TestACheckpointAloneNamesItsParameters(t *testing.T) {
	dir := t.TempDir()
	spec := fit.Spec{Method: "least-squares", Starts: 1}
	before := got(fit.Prepare(t.Context(), spec))(t)
	got(before.Claim(dir))(t)
	spec.Custom = edited{isReversed: true}
	want := got(before.Run(t.Context()))(t)
	r := got(got(fit.Prepare(t.Context(), spec))(t).RunIn(t.Context(), dir))(t)
	if r.Values()["boost"] != 1 || math.Abs(r.Loss/want.Loss-1) > 1e-4 || r.Parameters[0].Name != want.Parameters[0].Name {
		t.Errorf("%v has the loss %g, not %g", r.Values(), r.Loss, want.Loss)
	}
}

// The first checkpoints do not name their parameters, so a new one must not be free.
func TestACheckpointWithoutNamesGoesOnUnlessMoreIsFree(t *testing.T) {
	inCopyOf(t, "1")
	spec := fit.Spec{Custom: edited{}, Preset: "thesis", Method: "random", Budget: 1e6}
	c := got(fit.Prepare(t.Context(), spec))(t)
	if _, err := c.RunIn(t.Context(), "unfinished"); err == nil || !strings.Contains(err.Error(), "7 parameters, not 8") {
		t.Error(err)
	}
	spec.Custom = unfreed{}
	if r := resume(t, "unfinished", spec, 284_928); r.Loss > 0.002363848 {
		t.Errorf("the loss is %g", r.Loss)
	}
}

// unfreed has the coupled model's presets.
type unfreed struct{ edited }

func (m unfreed) Describe() model.Description {
	d := m.edited.Describe()
	d.Presets = coupled.Model{}.Describe().Presets
	return d
}

func TestAStoredBatchGoesOnAfterItsModelGainsAParameter(t *testing.T) {
	for fixture, spec := range map[string]batch.Spec{
		"1":         {Fit: fit.Spec{Budget: 40}}, // its one job met a budget of 20
		"release-2": {Seeds: []uint64{0, 1}},     // one job is finished, and one not begun
	} {
		withGainedParameter(t, fixture, func(t *testing.T, m edited) {
			spec.Fit.Custom = m
			spec.Fit.Data = []string{"turkey.csv", "atlantis.csv"}
			spec.Countries = []string{batch.AllCountries}
			b := got(batch.Plan(t.Context(), spec))(t)
			finished := got(b.Run(t.Context(), "batch", batch.Options{Project: 2040}))(t).Where(batch.Row.Finished)
			if len(finished.Rows) != max(1, len(spec.Seeds)) {
				t.Fatalf("%d jobs are finished", len(finished.Rows))
			}
			for _, row := range finished.Rows {
				_, err := row.Parameters.Free().Match("boost")
				if err == nil || !row.Projected || row.Evaluations <= 20 || hasWarning(row, warning.ModelChanged) {
					t.Errorf("%+v", row)
				}
			}
		})
	}
}

func TestAProgramGainsAParameterAndChangesAnEquation(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testenv.Program(t, "python3", "COHORTFIT_PYTHON"))+
		string(os.PathListSeparator)+os.Getenv("PATH"))
	inCopyOf(t, "release-2")
	edit := func(old, now string) {
		text := string(got(os.ReadFile("growth.py"))(t))
		if os.WriteFile("growth.py", []byte(strings.Replace(text, old, now, 1)), 0o666) != nil {
			t.Fatal("cannot edit")
		}
	}
	edit(`{"first": "7e7 1e7 1e8", "rate": "0.02 0 0.1"}`, `{"rate": "0.02 0 0.1", "more": "0 0 1", "first": "7e7 1e7 1e8"}`)
	edit(`(1 + p["rate"])`, `(1 + p["rate"] + p["more"])`)

	given := fit.Spec{ModelCommand: "python3 growth.py", Data: []string{"turkey.csv"}}
	r := got(fit.Open("program"))(t).Using(given, "program")
	study := got(analysis.New(t.Context(), r))(t)
	defer study.Close()
	if sweeps := got(study.Sweep(t.Context(), analysis.Range{Name: "more"}))(t); len(sweeps[0].Runs) == 0 {
		t.Error("the new parameter cannot be swept")
	}
	if finished := got(got(fit.Prepare(t.Context(), given))(t).Claim("program"))(t); finished == nil {
		t.Error("the fit is not finished")
	}
	given.Budget = 4e4
	if r := resume(t, "program-killed", given, 2048); r.Values()["more"] != 0 || r.Loss > 0.000143881 {
		t.Errorf("%v has the loss %g", r.Values(), r.Loss)
	}

	edit("year - 2008", "year - 2007")
	if _, err := analysis.New(t.Context(), r); err == nil || !strings.Contains(err.Error(), "model-changed") {
		t.Error(err)
	}
	edit(`"rate": "0.02 0 0.1", `, "")
	edit(`p["rate"]`, "0")
	if _, err := analysis.New(t.Context(), r); err == nil || !strings.Contains(err.Error(), "rate, which the model") {
		t.Error(err)
	}
}

func TestAllThatBuildsOnARunWarnsOfAnEditedEquation(t *testing.T) {
	inCopyOf(t, "release-2")
	ctx := t.Context()
	m := edited{slip: 1e-4}
	s := studyOf(t, m)
	spec := fit.Spec{Custom: m, Data: []string{"turkey.csv"}}
	sweeps := got(s.Sweep(ctx, analysis.Range{Name: "gamma"}))(t)
	found := map[string][]data.Warning{
		"study":      s.Warnings(),
		"sweep":      sweeps[0].Warnings,
		"intervals":  got(s.Intervals(ctx, 20))(t).Warnings,
		"Sobol":      got(s.Sobol(ctx, analysis.SobolOptions{Samples: 20, Spread: 0.1}))(t).Warnings,
		"posterior":  got(s.Posterior(ctx, analysis.PosteriorOptions{Budget: 20_000}))(t).Warnings,
		"projection": got(s.Project(analysis.Scenario{To: 2040}))(t).Series.Warnings,
		"simulation": got(s.Simulate(analysis.Scenario{}))(t).Warnings,
		"fit again":  got(got(fit.Prepare(ctx, spec))(t).Claim("run"))(t).Warnings,
	}
	spec.Method = "random"
	spec.Budget = 100
	found["larger budget"] = got(got(fit.Prepare(ctx, spec))(t).RunIn(ctx, "traced"))(t).Warnings
	for name, warnings := range found {
		if !warning.Has(warnings, warning.ModelChanged) {
			t.Errorf("%s: %v", name, warnings)
		}
	}

	spec = fit.Spec{Custom: m, Data: []string{"turkey.csv", "atlantis.csv"}}
	b := got(batch.Plan(ctx, batch.Spec{Fit: spec, Countries: []string{"all"}, Seeds: []uint64{0, 1}}))(t)
	got(b.Run(ctx, "batch", batch.Options{}))(t)
	expect(t, []step{{"report batch", exitDone, "no longer gives the loss that was stored for 1 job"}})

	if err := (&analysis.Findings{Sweeps: sweeps}).AddTo("run", got(fit.Open("run"))(t)); err != nil {
		t.Fatal(err)
	}
	expect(t, []step{{"report run", exitDone, ""}})
	if page := string(got(os.ReadFile("run/report.md"))(t)); !strings.Contains(page, "no longer gives the loss") {
		t.Error("the report does not say so")
	}
}

// To the command, a stored loss that is not the model's is what an edit looks like.
func TestCommandsWarnOfAChangedModelButNotOfRounding(t *testing.T) {
	for factor, want := range map[float64]int{1 + 1e-11: 0, 1.001: 1} {
		t.Run(fmt.Sprint(factor), func(t *testing.T) {
			inCopyOf(t, "release-2")
			r := got(fit.Open("run"))(t)
			r.Loss *= factor
			if err := r.Save("run"); err != nil {
				t.Fatal(err)
			}
			for _, command := range []string{
				"analyze run --sweep gamma",
				"simulate run --to 2040 --scale tau=0.9",
				"simulate run --raw",
				"fit --data turkey.csv --out run",
			} {
				var notes strings.Builder
				code := run(t.Context(), strings.Fields(command), io.Discard, &notes)
				if n := strings.Count(notes.String(), "warning (model-changed)"); code != exitDone || n != want {
					t.Errorf("%s: exit code %d, and %d warnings", command, code, n)
				}
			}
		})
	}
}

func TestASearchStartsAfreshOnAnEditedModel(t *testing.T) {
	inCopyOf(t, "release-2")
	_ = os.Remove("interrupted/result.json")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	spec := fit.Spec{Custom: unfreed{edited{slip: 0.01}}, Data: []string{"turkey.csv"}, Method: "random", Budget: 2e6}
	spec.Progress = func(int, float64) { stop() }
	r := got(got(fit.Prepare(ctx, spec))(t).RunIn(ctx, "interrupted"))(t)
	if r.Evaluations > 100_000 || !warning.Has(r.Warnings, warning.ModelChanged) {
		t.Errorf("after %d evaluations: %v", r.Evaluations, r.Warnings)
	}
}

func TestTheJobsThatRemainFitNoMoreThanTheFirst(t *testing.T) {
	dir := t.TempDir()
	spec := batch.Spec{Fit: fit.Spec{Budget: 50}, Seeds: []uint64{0, 1, 2}}
	for shard, m := range []model.Model{unfreed{}, edited{}, edited{}} {
		spec.Fit.Custom = m
		b := got(batch.Plan(t.Context(), spec))(t)
		row := got(b.Run(t.Context(), dir, batch.Options{Shard: 2 - shard, Shards: 3}))(t).Rows[0]
		_, err := row.Parameters.Free().Match("boost")
		if !row.Finished() || err == nil || hasWarning(row, warning.ParameterHeld) != (shard > 0) {
			t.Errorf("%+v", row)
		}
	}
}

// noisy draws a new slip for each simulator.
type noisy struct{ unfreed }

func (noisy) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	c, err := edited{}.Prepare(d, s)
	if err != nil {
		return nil, err
	}
	own := *c
	own.NewSimulator = func(wanted []bool) model.Simulator {
		slipped, _ := edited{slip: 0.01 + 0.1*rand.Float64()}.Prepare(d, s)
		return slipped.NewSimulator(wanted)
	}
	return &own, nil
}

func TestAModelThatIsNotRepeatableDoesNotPassForAChangedOne(t *testing.T) {
	inCopyOf(t, "release-2")
	if warnings := studyOf(t, noisy{}).Warnings(); len(warnings) > 0 {
		t.Error(warnings)
	}
}
