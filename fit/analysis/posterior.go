// The posterior of a calibration: the likelihood of its loss times its priors, as
// package likelihood defines them. Real errors are correlated, so the likelihood
// counts an effective number of observations.

package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/internal/mcmc"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// The hottest walkers see as much as hotObservations would show, and
	// hotObservationsEach more for each parameter: too few to confine them to one
	// mode. A ladder that reached below leastPower would have rungs too far apart
	// to swap, and mostPower keeps them distinct.
	hotObservations     = 1
	hotObservationsEach = 0.55
	leastPower          = 0.01
	mostPower           = 0.5

	// exactFit is the error, relative to the observations, below which it is only rounding.
	exactFit = 1e-9
)

// PosteriorOptions adjust the sampling of a posterior. The zero value suits most fits.
type PosteriorOptions struct {
	// EffectiveObservations, if not zero, replaces the number that the residuals give.
	EffectiveObservations float64
	// Budget is the most evaluations to spend. Zero means 500,000 for each free
	// parameter, or 100,000 for a ModelCommand.
	Budget int
	// Dir, if not empty, is a folder for a checkpoint. Sampling goes on from one
	// that is there, and ends with the same bits as if it had never stopped.
	Dir string
	// Progress, if not nil, is called often with the evaluations spent, and the most that may be.
	Progress func(evaluations, budget int)
}

// A Posterior says which values of the free parameters the data allows, in all
// of the loss's minima together.
type Posterior struct {
	// Converged says that every parameter has an RHat of at most 1.01, and an ESS of at least 1,000.
	Converged   bool   `json:"converged"`
	Evaluations int    `json:"evaluations"`
	Budget      int    `json:"budget"`
	Seed        uint64 `json:"seed"`

	// EffectiveObservations is how many independent ones the Observations count
	// as. Given says that the user chose it.
	Observations          int     `json:"observations"`
	EffectiveObservations float64 `json:"effective_observations"`
	Given                 bool    `json:"effective_observations_given,omitempty"`

	Parameters []Marginal `json:"parameters"` // in the order of the free ones
	TradeOffs  []TradeOff `json:"trade_offs,omitempty"`
	// Warnings say that the chains have not converged or have found a better fit, and repeat the Study's.
	Warnings []data.Warning `json:"warnings,omitempty"`

	// Sample is a few hundred of the draws, as values of the free parameters.
	Sample [][]float64 `json:"sample"`
	// Paths holds the median of the targets and the featured series over the
	// Sample, and their 90% bands as the series NAME_lower90 and NAME_upper90.
	Paths *data.Dataset `json:"paths"`

	// Draws holds them all, chain by chain. A folder keeps them in draws.parquet,
	// so they are nil in a Posterior that was opened from one.
	Draws []Draw `json:"-"`
}

// A Draw is one point of a posterior.
type Draw struct {
	Chain  int
	Values []float64 // of the free parameters
	Loss   float64   // without priors
}

// Posterior samples by parallel tempering, from the search's own starts, until
// it has converged or the budget is spent. A parameter without a prior is taken
// to be uniform within its bounds, on the scale of the search.
func (s *Study) Posterior(ctx context.Context, o PosteriorOptions) (*Posterior, error) {
	checkpoints := &checkpointer{folder: Folder{Dir: o.Dir}}
	p, err := guarded(ctx, s, func(ctx context.Context, s *Study) (*Posterior, error) {
		return s.samplePosterior(ctx, o, checkpoints)
	})
	saveErr := checkpoints.close()
	if err != nil {
		return nil, errors.Join(err, saveErr)
	}
	return p, nil
}

func (s *Study) samplePosterior(
	ctx context.Context, o PosteriorOptions, checkpoints *checkpointer,
) (*Posterior, error) {
	free := s.result.Parameters.Free()
	if err := s.checkPosterior(o); err != nil {
		return nil, err
	}
	target, err := s.newDensity(o.EffectiveObservations)
	if err != nil {
		return nil, err
	}
	p := &Posterior{
		Budget:                o.budgetFor(s.result),
		Seed:                  s.Seed,
		Observations:          target.objective.Residuals(),
		EffectiveObservations: target.observations,
		Given:                 o.EffectiveObservations != 0,
	}
	hottest := hotObservations + hotObservationsEach*float64(len(free))
	problem := mcmc.Problem{
		Starts:     s.walkerStarts(),
		Flattest:   min(max(hottest/target.observations, leastPower), mostPower),
		NewDensity: target.forWorker,
	}
	settings := mcmc.Settings{Budget: p.Budget, Seed: s.Seed, Workers: s.Workers}
	if o.Progress != nil {
		settings.Progress = func(evaluations int) { o.Progress(evaluations, p.Budget) }
	}
	sampled, err := checkpoints.sample(ctx, checkpointOf(p, s.result.Parameters.Point()), problem, settings)
	if err != nil {
		return nil, err
	}
	p.summarise(sampled, target)
	p.Warnings = slices.Concat(p.warnOfConvergence(), p.warnOfBetterFit(s.result), s.Warnings())
	p.Paths, err = s.pathsOf(ctx, p.Sample)
	return p, err
}

func (o PosteriorOptions) budgetFor(r *fit.Result) int {
	return cmp.Or(o.Budget, kindOf(r).Effort.Posterior*len(r.Parameters.Free()))
}

// Check refuses options that suit no fit.
func (o PosteriorOptions) Check() error {
	n := o.EffectiveObservations
	switch {
	case n != 0 && (n < 1 || math.IsNaN(n) || math.IsInf(n, 0)):
		return refuse.Errorf("the effective number of observations is %g: give a finite number, 1 or more", n)
	case o.Budget != 0 && o.Budget < mcmc.LeastBudget:
		return refuse.Errorf("a budget of %d is too small for a posterior: give %d or more", o.Budget, mcmc.LeastBudget)
	}
	return nil
}

func (s *Study) checkPosterior(o PosteriorOptions) error {
	if len(s.result.Parameters.Free()) == 0 {
		return refuse.Errorf("a posterior needs a free parameter: fit again with --free")
	}
	if !slices.ContainsFunc(s.result.Targets, hasRealErrors) {
		return refuse.Errorf("the fit is exact, so its errors say nothing of how far the parameters could move: " +
			"give more observations, or free fewer parameters")
	}
	observations := 0
	for _, t := range s.result.Targets {
		if !t.ScoreOnly {
			observations += len(t.Points)
		}
	}
	if o.EffectiveObservations > float64(observations) {
		return refuse.Errorf("%g effective observations are more than the %d that were fitted: give at most that many",
			o.EffectiveObservations, observations)
	}
	return o.Check()
}

func hasRealErrors(t objectives.Score) bool {
	return !t.ScoreOnly && slices.ContainsFunc(t.Points, func(p objectives.Point) bool {
		return math.Abs(p.Fitted-p.Observed) > exactFit*math.Abs(p.Observed)
	})
}

// effectiveObservations takes the objective without its priors.
func (s *Study) effectiveObservations(o *objectives.Objective) (float64, error) {
	linearised := linear.At(o, s.result.Parameters)
	if linearised == nil {
		return 0, refuse.Errorf("the model breaks down beside the fitted point, so the residuals cannot say " +
			"how many independent observations there are: give that number with --effective-observations")
	}
	return linear.EffectiveObservations(linearised, s.result.Targets), nil
}

// walkerStarts returns the best fit and the better half of the search's starts, in the unit box.
func (s *Study) walkerStarts() [][]float64 {
	r := s.result
	starts := [][]float64{positionsOf(r.Parameters)}
	for _, start := range r.Starts[:len(r.Starts)/2] {
		starts = append(starts, positionsOf(r.Parameters.At(start.X)))
	}
	return starts
}

func positionsOf(ps objectives.Parameters) []float64 {
	var positions []float64
	for _, p := range ps.Free() {
		positions = append(positions, min(max(p.Position(), 0), 1))
	}
	return positions
}
