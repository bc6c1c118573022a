package fit

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Holdout scores the projection of one target on observations that the fit never saw.
type Holdout struct {
	Series string `json:"series"`
	objectives.Metrics

	// The errors of two naive rivals: the last value held, and its last log
	// change damped by 0.8 a step.
	PersistenceMAD float64 `json:"persistence_mad"`
	TrendMAD       float64 `json:"trend_mad"`

	// Coverage is the share of the observations that lie within the 80% band.
	Coverage float64 `json:"coverage"`

	Points []HeldOut `json:"points"`
}

// HeldOut is an observation, and what was projected for it.
type HeldOut struct {
	data.Key
	Observed    float64 `json:"observed"`
	Projected   float64 `json:"projected"`
	Lower       float64 `json:"lower"`
	Upper       float64 `json:"upper"`
	Persistence float64 `json:"persistence"`
	Trend       float64 `json:"trend"`
}

// holdBack cuts the case and the data at the last step that ends by the
// hold-out year. The model keeps its inputs, such as mortality, for later years.
func (s *setup) holdBack(m model.Model) error {
	steps := s.Case.Steps
	fitted := slices.IndexFunc(steps, func(step data.Time) bool { return step.To > s.spec.Holdout })
	if fitted < 1 {
		return refuse.Errorf("a hold-out from %d leaves no step on one side: give a year from %d to %d, in a span of two steps or more",
			s.spec.Holdout, steps[0].To, steps[len(steps)-1].From)
	}
	origin := steps[fitted].From
	targets := s.spec.Targets
	if len(targets) == 0 {
		targets = s.preset.Targets
	}
	inputs := forecast.Known(s.Data, s.Model, targets, origin)
	settings := s.settings
	settings.From, settings.To = steps[0].From, steps[len(steps)-1].To
	var err error
	if s.whole, err = m.Prepare(inputs, settings); err != nil {
		return err
	}
	settings.To = origin
	s.Case, err = m.Prepare(inputs, settings)
	s.Data = s.Data.Filter(func(k data.Key) bool { return k.Time.To <= origin })
	return err
}

// heldOut binds the targets to the whole span, and returns their later observations.
func (s *setup) heldOut() (scores []objectives.Score) {
	d, origin := s.Definition, s.Case.Steps[len(s.Case.Steps)-1].To
	d.Case, d.Data, d.Weights, d.Priors = s.whole, s.spec.Dataset, nil, nil
	o, err := objectives.New(d)
	if err != nil {
		return nil
	}
	for _, score := range o.Score(make([]float64, len(s.whole.Outputs))) {
		score.Points = slices.DeleteFunc(score.Points, func(p objectives.Point) bool { return p.Time.To <= origin })
		if len(score.Points) > 0 && !score.Average {
			scores = append(scores, score)
		}
	}
	return scores
}

func (r *Result) scoreHoldout(s *setup, later []objectives.Score) {
	origin := r.Steps[len(r.Steps)-1].To
	paths, err := forecast.Project(forecast.Task{Case: s.whole, Fitted: r.Parameters, Starts: r.Starts, Data: s.Data, Origin: origin})
	if err != nil {
		r.warn("holdout-infeasible", "The fitted model breaks down after %d, so the hold-out has no score. Try other bounds or another preset.", origin)
		return
	}
	projected := map[data.Key]HeldOut{}
	for _, p := range paths {
		for i := p.Anchor + 1; p.Anchor >= 0 && i < len(p.Keys); i++ {
			projected[p.Keys[i]] = HeldOut{p.Keys[i], 0, p.Values[i], p.Lower[i], p.Upper[i], p.Persistence[i], p.Trend[i]}
		}
	}
	for _, score := range later {
		if h := holdoutOf(score, projected); h.N > 0 {
			r.Holdout = append(r.Holdout, h)
		}
	}
}

func holdoutOf(score objectives.Score, projected map[data.Key]HeldOut) Holdout {
	h := Holdout{Series: score.Series}
	var points []objectives.Point
	for _, p := range score.Points {
		if held, joined := projected[p.Key]; joined {
			held.Observed, p.Fitted = p.Observed, held.Projected
			h.Points, points = append(h.Points, held), append(points, p)
		}
	}
	if len(points) == 0 {
		return h
	}
	h.Metrics = objectives.Measure(points)
	for _, p := range h.Points {
		h.PersistenceMAD += math.Abs(p.Persistence-p.Observed) / float64(h.N)
		h.TrendMAD += math.Abs(p.Trend-p.Observed) / float64(h.N)
		if p.Lower <= p.Observed && p.Observed <= p.Upper {
			h.Coverage++
		}
	}
	h.Coverage /= float64(h.N)
	return h
}
