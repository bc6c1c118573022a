package analysis

import (
	"maps"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/internal/paramname"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/slug"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Scenario is a future to project. It leaves the fitted steps as they are.
type Scenario struct {
	// Name, if not empty, is the one under which a run's findings keep it. It has at most 100 characters.
	Name string `json:"name,omitempty"`
	// To is the year to reach. The last step may end after it.
	To int `json:"to"`

	// Set changes parameters from the first projected step on. A knot such as
	// "gamma@2050" is reached in a straight line from the last fitted step. The
	// best fit takes the value, and each draw of a posterior moves as far as that does.
	Set map[string][]float64 `json:"set,omitempty"`
	// Scales each change a run of steps, and Shocks one step, on top of Set.
	Scales []Scale `json:"scales,omitempty"`
	Shocks []Shock `json:"shocks,omitempty"`

	// Data supplies future paths, such as mortality, migration or fertility, in place of those assumed.
	Data *data.Dataset `json:"-"`
}

// A Scale multiplies a parameter, or each of a group, in the steps that begin in
// the year From or later, and before To. Zero leaves either end open.
type Scale struct {
	Name   string  `json:"name"`
	From   int     `json:"from,omitempty"`
	To     int     `json:"to,omitempty"`
	Factor float64 `json:"factor"`
}

// A Shock multiplies a parameter, or each of a group, in the step that contains a year.
type Shock struct {
	Name   string  `json:"name"`
	Year   int     `json:"year"`
	Factor float64 `json:"factor"`
}

// changesParameters reports whether the scenario sets, scales or shocks any.
func (sc Scenario) changesParameters() bool { return len(sc.Set)+len(sc.Scales)+len(sc.Shocks) > 0 }

func (s *Study) lastStep() data.Time { return s.result.Steps[len(s.result.Steps)-1] }

// origin is the last fitted year.
func (s *Study) origin() int { return s.lastStep().To }

// isFuture reports whether an observation reaches beyond the fit.
func (s *Study) isFuture(k data.Key) bool { return k.Time.From+k.Time.Years() > s.origin() }

// endOf rounds a scenario's year up to the end of a step. Without a year, it ends with the fit.
func (s *Study) endOf(sc Scenario) int {
	last := s.lastStep()
	if sc.To == 0 {
		return last.To
	}
	steps := int(math.Ceil(float64(sc.To-last.To) / float64(last.Years())))
	return last.To + steps*last.Years()
}

// known returns the observations that a projection may read. A hold-out's are as its score had them.
func (s *Study) known() *data.Dataset {
	r := s.result
	if r.Spec.Holdout != 0 {
		return forecast.Known(r.Data, r.Model, r.Spec.Targets, s.origin())
	}
	return r.Data
}

// settingsTo runs from the fit's first step to a scenario's last.
func (s *Study) settingsTo(sc Scenario) model.Settings {
	return model.Settings{From: s.result.Steps[0].From, To: s.endOf(sc), Options: s.result.Spec.Options}
}

// valuesOf returns the values in each step of the best fit, or of a draw: as they
// are in the first kept steps, and as the scenario has them in the rest.
func (s *Study) valuesOf(draw objectives.Parameters, sc Scenario, steps []data.Time, kept int) (model.Values, error) {
	if err := slug.CheckName("scenario", sc.Name); err != nil {
		return nil, err
	}
	departure := steps[max(kept-1, 0)].From // where the line to a new knot begins
	if kept > 0 {
		if err := refuseKnotsBefore(departure, sc.Set); err != nil {
			return nil, err
		}
	}
	description := s.objective.Definition().Model
	changed, err := s.result.Parameters.Change(description, objectives.Choices{Set: sc.Set}, departure)
	if err != nil {
		return nil, err
	}

	before := s.result.Parameters.Values(steps)
	after := changed.Values(steps)
	drawn := draw.Values(steps)
	values := make(model.Values, len(steps))
	for t := range values {
		values[t] = slices.Clone(drawn.At(t)) // steps may share a row, and a shock must change only one
		if t < kept {
			continue
		}
		for i, p := range description.Parameters {
			values[t][i] = movedAlike(p, values[t][i], before.At(t)[i], after.At(t)[i])
		}
	}
	for _, scale := range sc.Scales {
		if err := s.applyScale(scale, values, steps, kept); err != nil {
			return nil, err
		}
	}
	for _, shock := range sc.Shocks {
		if err := s.applyShock(shock, values, steps, kept); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// movedAlike moves a draw's value as the best fit's has moved: by the same factor,
// or by the same factor of the odds if it is a share. Giving all draws one value
// would measure how far apart they are, and not what the change does.
func movedAlike(p model.Parameter, value, from, to float64) float64 {
	odds := func(share float64) float64 { return share / (1 - share) }
	switch isShare := p.Min == 0 && p.Max == 1; {
	case from == to:
		return value
	case value == from, to == 0, isShare && to == 1:
		return to
	case min(value, from, to) <= 0, isShare && max(value, from) == 1:
		return value + to - from
	case isShare:
		moved := odds(value) * odds(to) / odds(from)
		return moved / (1 + moved)
	}
	return value * to / from
}

func refuseKnotsBefore(departure int, set map[string][]float64) error {
	for _, name := range slices.Sorted(maps.Keys(set)) {
		base, year, isKnot := paramname.Split(name)
		if isKnot && year < departure {
			return refuse.Errorf("%s lies within the fitted steps, which a projection cannot change: "+
				"give a year after %d, or set %s itself", name, departure, base)
		}
	}
	return nil
}

// applyScale changes values in place. It refuses a scale that begins in the first kept steps, or covers no step.
func (s *Study) applyScale(scale Scale, values model.Values, steps []data.Time, kept int) error {
	earliest := steps[kept].From
	first := slices.IndexFunc(steps, func(step data.Time) bool { return step.From >= max(scale.From, earliest) })
	covers := func(t int) bool { return t < len(steps) && (scale.To == 0 || steps[t].From < scale.To) }
	if scale.From != 0 && scale.From < earliest || first < 0 || !covers(first) {
		return refuse.Errorf("the scale of %s covers no step that can change, or a fitted one: "+
			"give years within which a step begins, from %d to %d, or a later --to",
			scale.Name, earliest, steps[len(steps)-1].From)
	}
	for t := first; covers(t); t++ {
		if err := s.multiply(values[t], scale.Name, scale.Factor); err != nil {
			return err
		}
	}
	return nil
}

// applyShock changes values in place. It refuses a shock in the first kept steps, or in none.
func (s *Study) applyShock(shock Shock, values model.Values, steps []data.Time, kept int) error {
	t := slices.IndexFunc(steps, func(step data.Time) bool { return step.Contains(shock.Year) })
	if t < kept {
		return refuse.Errorf("the shock in %d is outside the steps that can change: "+
			"give a year from %d to %d, or a later --to", shock.Year, steps[kept].From, steps[len(steps)-1].To-1)
	}
	return s.multiply(values[t], shock.Name, shock.Factor)
}

// multiply changes a parameter, or each of a group, in one step's values.
func (s *Study) multiply(row []float64, name string, factor float64) error {
	if _, err := s.result.Parameters.Match(name); err != nil {
		return err
	}
	if paramname.IsDated(name) || math.IsNaN(factor) || math.IsInf(factor, 0) {
		return refuse.Errorf("%s cannot be multiplied by %g: name a parameter or a group, and a finite factor",
			name, factor)
	}
	for i, p := range s.objective.Definition().Model.Parameters {
		if p.Name == name || p.Group() == name {
			row[i] *= factor
		}
	}
	return nil
}

// checkMeaning refuses values that a scale or a shock has taken to where they mean nothing.
func (s *Study) checkMeaning(values model.Values) error {
	for i, p := range s.objective.Definition().Model.Parameters {
		isLimited := p.Min != 0 || p.Max != 0
		isBeyond := func(row []float64) bool { return row[i] < p.Min || row[i] > p.Max }
		if isLimited && slices.ContainsFunc(values, isBeyond) {
			return refuse.Errorf("%s would leave the range from %g to %g, in which alone it has a meaning",
				p.Name, p.Min, p.Max)
		}
	}
	return nil
}
