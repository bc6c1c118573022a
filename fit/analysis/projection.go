package analysis

import (
	"context"
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// The suffixes of the series that hold the edges of a projection's bands, and a scenario's effects.
const (
	LowerSuffix   = "_lower80"
	UpperSuffix   = "_upper80"
	Lower95Suffix = "_lower95"
	Upper95Suffix = "_upper95"
	// EffectSuffix marks a series' ratio to the baseline. LowerSuffix and UpperSuffix may follow it.
	EffectSuffix = "_effect"
)

var edgeSuffixes = [...]string{
	model.Lower80: LowerSuffix,
	model.Upper80: UpperSuffix,
	model.Lower95: Lower95Suffix,
	model.Upper95: Upper95Suffix,
}

// A Projection is a fit carried on beyond its data.
type Projection struct {
	Scenario Scenario `json:"scenario"`
	Origin   int      `json:"origin"` // the last fitted year
	// Supplied names the series of the scenario's Data that the projection reads.
	Supplied []string `json:"supplied,omitempty"`
	// Assumptions says where all that the model does not explain comes from.
	Assumptions []string `json:"assumptions,omitempty"`

	// Series holds every output of one run, as observed up to the origin. After
	// that it has bands and, for a scenario, the effects on each total. The run is the
	// best fit's, and follows the median effect on fertility.
	Series *data.Dataset `json:"series"`

	// The rest is only for a scenario. Baseline holds the totals without it, and their bands.
	Baseline *data.Dataset `json:"baseline,omitempty"`
	// Draws counts the points over which the effects were taken, and Dropped those
	// of them that could not carry the scenario. With one, the intervals have no width.
	Draws   int `json:"draws,omitempty"`
	Dropped int `json:"dropped,omitempty"`

	over *Posterior // that gave the draws; nil once the projection has been stored
}

// IsBaseline reports whether a projection changes nothing, and states its assumptions.
func (p *Projection) IsBaseline() bool { return p.Baseline == nil && len(p.Assumptions) > 0 }

// Project carries the fit on from the last observations. For a scenario that
// changes anything, it first samples the posterior, with default options. To
// choose the draws, or to be able to cancel, use [Study.ProjectOver].
func (s *Study) Project(sc Scenario) (*Projection, error) {
	ctx := context.Background()
	needsDraws, err := s.NeedsDraws(sc)
	if err != nil {
		return nil, err
	}
	var posterior *Posterior
	if needsDraws {
		posterior, err = s.ownPosterior(ctx)
		if err != nil {
			return nil, err
		}
	}
	return s.ProjectOver(ctx, sc, posterior)
}

// ownPosterior samples once for each seed, however many scenarios ask.
func (s *Study) ownPosterior(ctx context.Context) (*Posterior, error) {
	if p := s.posterior.Load(); p != nil && p.Seed == s.Seed {
		return p, nil
	}
	p, err := s.Posterior(ctx, PosteriorOptions{})
	s.posterior.Store(p)
	return p, err
}

// NeedsDraws reports whether a scenario has effects that a posterior could give
// intervals for. It refuses one that is at fault, so that no time is spent on sampling for it.
func (s *Study) NeedsDraws(sc Scenario) (bool, error) {
	f, err := s.forecastOf(sc)
	if err != nil {
		return false, err
	}
	if _, err := s.valuesOf(s.result.Parameters, sc, f.Steps, len(s.result.Steps)); err != nil {
		return false, err
	}
	return (sc.changesParameters() || sc.Data != nil) && s.checkPosterior(PosteriorOptions{}) == nil, nil
}

// ProjectOver is Project, with a scenario's effects taken over the sample of a
// posterior, or from the best fit alone if that is nil. The baseline is the best fit's.
func (s *Study) ProjectOver(ctx context.Context, sc Scenario, posterior *Posterior) (*Projection, error) {
	return guarded(ctx, s, func(ctx context.Context, s *Study) (*Projection, error) {
		return s.projectOver(ctx, sc, posterior)
	})
}

func (s *Study) projectOver(ctx context.Context, sc Scenario, posterior *Posterior) (*Projection, error) {
	f, err := s.forecastOf(Scenario{To: sc.To})
	if err != nil {
		return nil, err
	}
	paths, err := f.Paths(s.result.Parameters.Values(f.Steps), nil)
	if err != nil {
		return nil, refuse.Errorf("%w before %d: try an earlier --to", err, sc.To)
	}
	p := &Projection{Scenario: sc, Origin: s.origin(), Assumptions: f.Assumptions, Series: s.label(f, paths)}
	if sc.Name == "" && !sc.changesParameters() && sc.Data == nil {
		return p, nil
	}
	p.Baseline = p.Series.Filter(isTotal)
	p.Baseline.Warnings = nil
	if err := s.addScenario(ctx, p, f, posterior); err != nil {
		return nil, err
	}
	return p, nil
}

func isTotal(k data.Key) bool { return k.Sex == data.BothSexes && k.Age.IsZero() }

// forecastOf prepares a projection with the scenario's year and data.
func (s *Study) forecastOf(sc Scenario) (*forecast.Forecast, error) {
	if sc.To <= s.origin() {
		return nil, refuse.Errorf("the fit ends in %d: project to a later year", s.origin())
	}
	future := model.Future{
		Known:     s.known(),
		Settings:  s.settingsTo(sc),
		Origin:    s.origin(),
		Revisions: s.result.Spec.Holdout == 0, // a hold-out is scored on the same revision
	}
	if sc.Data != nil {
		future.Supplied = s.supplied(sc)
		if len(future.Supplied.Series()) == 0 {
			return nil, refuse.Errorf("the scenario's data has nothing from %d to %d that a projection reads: "+
				"supply a series such as tfr, e0, mx or migration for those years, or give a later --to",
				s.origin(), s.endOf(sc))
		}
		future.Known = s.withoutReplaced(future.Known, future.Supplied)
	}
	return forecast.New(s.model, future, s.result.Targets)
}

// label lists the paths' finite values, with each edge of a band as a series of its own.
func (s *Study) label(f *forecast.Forecast, paths forecast.Paths) *data.Dataset {
	var observations []data.Observation
	for i, k := range f.Outputs {
		hasBand := k.Time.To > s.origin()
		for edge, path := range paths {
			if path != nil && (model.Edge(edge) == model.Centre || hasBand) {
				observations = appendFinite(observations, k, edgeSuffixes[edge], path[i])
			}
		}
	}
	series := data.New(s.result.Place, observations)
	series.Warnings = append(s.newWarnings(f.Warnings), f.Runaways(paths[model.Centre])...)
	return series
}

func appendFinite(observations []data.Observation, k data.Key, suffix string, v float64) []data.Observation {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return observations
	}
	k.Series += suffix
	return append(observations, data.Observation{Key: k, Value: v})
}
