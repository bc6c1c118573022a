package fit

// A hold-out fits the years up to an origin, projects the rest, and scores that
// projection on observations that the fit never saw.

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/fit/internal/setup"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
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

// A holdout is what it takes to score a fit's projection.
type holdout struct {
	later []objectives.Score // each target's observations after the origin
}

// holdoutOf binds the targets to the whole span. It returns nil if the spec has no hold-out.
func holdoutOf(s *setup.Setup, d objectives.Definition) (*holdout, error) {
	if s.Holdout == 0 {
		return nil, nil
	}
	d.Case = s.Whole
	d.Data = s.Dataset
	d.Weights = nil
	d.Priors = nil
	o, err := objectives.New(d)
	if err != nil {
		return nil, err
	}

	h := new(holdout)
	origin := s.Origin()
	wasFitted := func(p objectives.Point) bool { return p.Time.To <= origin }
	for _, score := range o.Score(make([]float64, len(s.Whole.Outputs))) {
		score.Points = slices.DeleteFunc(score.Points, wasFitted)
		if len(score.Points) > 0 && !score.Average {
			h.later = append(h.later, score)
		}
	}
	if h.later == nil {
		return nil, refuse.Errorf(
			"no target is observed after %d, so there is nothing to score: give an earlier --holdout", s.Holdout)
	}
	return h, nil
}

// score projects a result with its model, and adds the scores to it.
func (h *holdout) score(r *Result, m model.Model) {
	projected, err := h.project(r, m)
	if err != nil {
		r.warn(warning.HoldoutInfeasible,
			"The hold-out has no score, since %s after %d. Try other bounds or another preset.", err, r.origin())
		return
	}
	for _, target := range h.later {
		if scored := scoreHeldOut(target, projected); scored.N > 0 {
			r.Holdout = append(r.Holdout, scored)
		}
	}
}

// project returns, without its observation, each output that has naive rivals.
func (h *holdout) project(r *Result, m model.Model) (map[data.Key]HeldOut, error) {
	origin := r.origin()
	f, err := forecast.New(m, model.Future{
		Known:    forecast.Known(r.Data, r.Model, r.Spec.Targets, origin),
		Settings: model.Settings{From: r.Spec.From, To: r.Spec.To, Options: r.Spec.Options},
		Origin:   origin,
	}, r.Targets)
	if err != nil {
		return nil, err
	}
	paths, err := f.Paths(r.Parameters.Values(f.Steps), nil)
	if err != nil {
		return nil, err
	}
	for _, w := range slices.Concat(f.Warnings, f.Runaways(paths[model.Centre])) {
		if !slices.Contains(r.Warnings, w) {
			r.Warnings = append(r.Warnings, w)
		}
	}

	centre, lower, upper := paths[model.Centre], paths[model.Lower80], paths[model.Upper80]
	if lower == nil {
		lower, upper = centre, centre
	}
	rivals := f.Naive()
	projected := map[data.Key]HeldOut{}
	for i, k := range f.Outputs {
		if naive, ok := rivals[k]; ok {
			projected[k] = HeldOut{
				Key:         k,
				Projected:   centre[i],
				Lower:       lower[i],
				Upper:       upper[i],
				Persistence: naive.Persistence,
				Trend:       naive.Trend,
			}
		}
	}
	return projected, nil
}

func scoreHeldOut(target objectives.Score, projected map[data.Key]HeldOut) Holdout {
	h := Holdout{Series: target.Series}
	var points []objectives.Point
	for _, p := range target.Points {
		held, ok := projected[p.Key]
		if !ok {
			continue
		}
		held.Observed = p.Observed
		h.Points = append(h.Points, held)
		p.Fitted = held.Projected
		points = append(points, p)
	}
	if len(points) == 0 {
		return h
	}

	h.Metrics = objectives.Measure(points)
	n := float64(h.N)
	covered := 0.0
	for _, p := range h.Points {
		h.PersistenceMAD += math.Abs(p.Persistence-p.Observed) / n
		h.TrendMAD += math.Abs(p.Trend-p.Observed) / n
		if p.Lower <= p.Observed && p.Observed <= p.Upper {
			covered++
		}
	}
	h.Coverage = covered / n
	return h
}
