package analysis

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// The suffixes of the series that hold the edges of a projection's 80% band.
const (
	LowerSuffix = "_lower80"
	UpperSuffix = "_upper80"
)

// A Scenario is a future to project. It leaves the fitted steps as they are.
type Scenario struct {
	// To is the year to reach. The last step may end after it.
	To int `json:"to"`

	// Set changes parameters from the first projected step on. A knot such as
	// "gamma@2050" is reached in a straight line from the last fitted step.
	Set map[string][]float64 `json:"set,omitempty"`

	Shocks []Shock `json:"shocks,omitempty"`

	// Data supplies inputs, such as mortality, over the fit's own. Without
	// them the model holds its last ones, and so does migration.
	Data *data.Dataset `json:"-"`
}

// A Shock multiplies a parameter in the step that contains a year.
type Shock struct {
	Name   string  `json:"name"`
	Year   int     `json:"year"`
	Factor float64 `json:"factor"`
}

// A Projection is a fit carried on.
type Projection struct {
	Scenario Scenario `json:"scenario"`
	Origin   int      `json:"origin"` // the last fitted year

	// Supplied names the series of the scenario's Data that the model reads.
	Supplied []string `json:"supplied,omitempty"`

	// Series holds every output. One that is observed has its observations up to
	// the last, then goes on from there without a jump, and has bands. The others
	// are the model's own.
	Series *data.Dataset `json:"series"`
}

// Project carries the fit on, joined to the last observations.
func (s *Study) Project(sc Scenario) (*Projection, error) {
	origin := s.origin()
	if sc.To <= origin {
		return nil, refuse.Errorf("the fit ends in %d: give a later year with --to", origin)
	}
	c, values, err := s.extend(sc, len(s.result.Steps))
	if err != nil {
		return nil, err
	}
	task := forecast.Task{Fitted: s.result.Parameters, Starts: s.result.Starts, Data: s.result.Data, Origin: origin}
	if task.Case, _, err = s.extend(Scenario{To: sc.To}, 0); err != nil {
		return nil, err
	}
	if s.result.Model.Unjoined {
		task.Data = data.New(s.result.Place, nil)
	}
	feasible := true
	if len(sc.Set)+len(sc.Shocks) > 0 || sc.Data != nil {
		task.Scenario, feasible = c.Simulate(values)
	}
	paths, err := forecast.Project(task)
	if err != nil || !feasible {
		return nil, refuse.Errorf("%w before %d: try an earlier --to, or a milder scenario", objectives.ErrInfeasible, sc.To)
	}
	var observations []data.Observation
	add := func(k data.Key, suffix string, v float64) {
		if k.Series += suffix; !math.IsNaN(v) && !math.IsInf(v, 0) {
			observations = append(observations, data.Observation{Key: k, Value: v})
		}
	}
	for _, p := range paths {
		for i, k := range p.Keys {
			if add(k, "", p.Values[i]); p.Anchor >= 0 && i > p.Anchor {
				add(k, LowerSuffix, p.Lower[i])
				add(k, UpperSuffix, p.Upper[i])
			}
		}
	}
	series := data.New(s.result.Place, observations)
	series.Warnings = s.newWarnings(c)
	return &Projection{Scenario: sc, Origin: origin, Supplied: s.supplied(sc), Series: series}, nil
}

func (s *Study) supplied(sc Scenario) []string {
	if sc.Data == nil {
		return nil
	}
	inputs := s.result.Model.Inputs
	return sc.Data.Filter(func(k data.Key) bool {
		return s.isFuture(k) && (inputs == nil || slices.Contains(inputs, k.Series))
	}).Series()
}

func (s *Study) isFuture(k data.Key) bool { return k.Time.From+k.Time.Years() > s.origin() }

// Simulate runs the fitted model as it is, not joined to any observation. If
// the scenario ends within the fit, its changes hold from the first step.
func (s *Study) Simulate(sc Scenario) (*data.Dataset, error) {
	kept := len(s.result.Steps)
	if sc.To <= s.origin() {
		kept = 0
	}
	c, values, err := s.extend(sc, kept)
	if err != nil {
		return nil, err
	}
	out, feasible := c.Simulate(values)
	if !feasible {
		return nil, refuse.Errorf("%w: try an earlier --to, or a milder scenario", objectives.ErrInfeasible)
	}
	series := c.Label(s.result.Place, out)
	series.Warnings = s.newWarnings(c)
	return series, nil
}

// newWarnings returns what a longer case assumes beyond what the fit did.
func (s *Study) newWarnings(c *model.Case) []data.Warning {
	return slices.DeleteFunc(slices.Clone(c.Warnings), func(w data.Warning) bool { return slices.Contains(s.result.Warnings, w) })
}

func (s *Study) origin() int { return s.result.Steps[len(s.result.Steps)-1].To }

// extend prepares the scenario's span, and its values, of which the first steps are kept as fitted.
func (s *Study) extend(sc Scenario, kept int) (*model.Case, model.Values, error) {
	r := s.result
	last := r.Steps[len(r.Steps)-1]
	to := last.To
	if sc.To != 0 {
		to += int(math.Ceil(float64(sc.To-to)/float64(last.Years()))) * last.Years()
	}
	inputs := r.Data
	if r.Spec.Holdout != 0 {
		inputs = forecast.Known(inputs, r.Model, r.Spec.Targets, last.To)
	}
	if sc.Data != nil {
		inputs = inputs.Overlay(sc.Data.Filter(func(k data.Key) bool { return kept == 0 || s.isFuture(k) }))
	}
	m := r.Spec.Custom
	if m == nil {
		var err error
		if m, err = fit.ModelNamed(r.Spec.Model); err != nil {
			return nil, nil, err
		}
	}
	c, err := m.Prepare(holdMigration(inputs, last, to), model.Settings{From: r.Steps[0].From, To: to, Options: r.Spec.Options})
	if err != nil {
		return nil, nil, err
	}
	if end := c.Steps[len(c.Steps)-1].To; end < to {
		return nil, nil, refuse.Errorf("the model %s runs only to %d with this data: give an earlier --to", r.Spec.Model, end)
	}
	values, err := s.valuesOf(sc, c.Steps, kept)
	return c, values, err
}

// holdMigration repeats the last fitted step's migration in each later step that has none.
func holdMigration(d *data.Dataset, last data.Time, to int) *data.Dataset {
	var held []data.Observation
	for step := (data.Time{From: last.To, To: last.To + last.Years()}); step.To <= to; step = (data.Time{From: step.To, To: step.To + last.Years()}) {
		if slices.ContainsFunc(d.Times(data.Migration), func(t data.Time) bool { return t.Contains(step.To - 1) }) {
			last = step
			continue
		}
		for _, o := range d.Filter(func(k data.Key) bool { return k.Series == data.Migration }).Observations() {
			o.Time = last
			if v, ok := d.Value(o.Key); ok {
				o.Time, o.Value = step, v
				held = append(held, o)
			}
		}
	}
	return d.Overlay(data.New(d.Place, held))
}

func (s *Study) valuesOf(sc Scenario, steps []data.Time, kept int) (model.Values, error) {
	description, fitted := s.objective.Definition().Model, s.result.Parameters
	anchor := steps[max(kept-1, 0)].From
	for _, name := range slices.Sorted(maps.Keys(sc.Set)) {
		base, digits, _ := strings.Cut(name, "@")
		if year, err := strconv.Atoi(digits); err == nil && kept > 0 && year < anchor {
			return nil, refuse.Errorf("%s lies within the fitted steps, which a projection cannot change: give a year after %d, or set %s itself", name, anchor, base)
		}
	}
	changed, err := fitted.Change(description, objectives.Choices{Set: sc.Set}, anchor)
	if err != nil {
		return nil, err
	}
	before, after := fitted.Values(steps), changed.Values(steps)
	values := make(model.Values, len(steps))
	for t := range values {
		if values[t] = slices.Clone(after.At(t)); t < kept {
			values[t] = before.At(t)
		}
	}
	for _, shock := range sc.Shocks {
		if _, err := fitted.Match(shock.Name); err != nil {
			return nil, err
		}
		t := slices.IndexFunc(steps, func(step data.Time) bool { return step.Contains(shock.Year) })
		if t < kept {
			return nil, refuse.Errorf("the shock in %d is outside the steps that can change: give a year from %d to %d",
				shock.Year, steps[kept].From, steps[len(steps)-1].To-1)
		}
		for i, p := range description.Parameters {
			if p.Name == shock.Name || p.Group() == shock.Name {
				values[t][i] *= shock.Factor
			}
		}
	}
	return values, nil
}
