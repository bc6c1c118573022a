package linear

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/objectives"
)

// Noise describes errors like a fit's residuals: each target's are
// autocorrelated over time, and all that strike at one time stay together, so
// their sizes and their correlation across ages and targets are kept.
//
// It is the autoregressive wild bootstrap. The errors are a sum of independent
// shocks, one for each time, each with a random normal weight.
type Noise struct {
	fit      *Fit
	targets  [][2]int // each one's range of residuals
	previous []int    // the residual before each in its series; −1 if there is none
	groups   [][]int  // the residuals of each shock
	Shocks   [][]float64

	// Autocorrelation has a value for each target. It is zero for all if there are too few times to tell.
	Autocorrelation []float64
}

const leastTimes = 5

// NewNoise takes the scores of the fit's objective.
func NewNoise(f *Fit, scores []objectives.Score) *Noise {
	n := &Noise{fit: f}
	byTime := map[int][]int{}
	for _, score := range scores {
		if score.ScoreOnly {
			continue
		}
		first, latest := len(n.previous), map[data.Key]int{}
		for _, p := range score.Points {
			series, i := data.Key{Sex: p.Sex, Age: p.Age}, len(n.previous)
			n.previous, latest[series] = append(n.previous, latest[series]-1), i+1
			byTime[p.Time.To] = append(byTime[p.Time.To], i)
		}
		n.targets = append(n.targets, [2]int{first, len(n.previous)})
	}
	n.Autocorrelation = make([]float64, len(n.targets))
	if len(byTime) < leastTimes {
		for i := range n.previous {
			n.groups = append(n.groups, []int{i})
		}
	} else {
		for _, time := range slices.Sorted(maps.Keys(byTime)) {
			n.groups = append(n.groups, byTime[time])
		}
		n.matchAutocorrelation()
	}
	n.makeShocks()
	observed, left := n.moments(f.Residuals), n.moments(n.remainders()...)
	for _, shock := range n.Shocks {
		n.rescale(shock, observed, left)
	}
	return n
}

// A moment sums a target's squared errors, and the products of neighbours in time.
type moment struct{ squares, products float64 }

func (n *Noise) moments(errors ...[]float64) []moment {
	moments := make([]moment, len(n.targets))
	for t, span := range n.targets {
		for _, e := range errors {
			for i := span[0]; i < span[1]; i++ {
				if moments[t].squares += e[i] * e[i]; n.previous[i] >= 0 {
					moments[t].products += e[i] * e[n.previous[i]]
				}
			}
		}
	}
	return moments
}

func (m moment) correlation() float64 { return m.products / max(m.squares, 1e-300) }

// matchAutocorrelation allows for fitting, which hides some: it looks for the
// values that would leave as much as the residuals show.
func (n *Noise) matchAutocorrelation() {
	observed := n.moments(n.fit.Residuals)
	for range 4 {
		n.makeShocks()
		for t, left := range n.moments(n.remainders()...) {
			n.Autocorrelation[t] = min(max(n.Autocorrelation[t]+observed[t].correlation()-left.correlation(), 0), 0.95)
		}
	}
}

// makeShocks splits the residuals into what was new at each time, with its echoes.
func (n *Noise) makeShocks() {
	residuals := n.fit.Residuals
	n.Shocks = make([][]float64, len(n.groups))
	for g, group := range n.groups {
		shock := make([]float64, len(residuals))
		for t, span := range n.targets {
			for i := span[0]; i < span[1]; i++ {
				before, rho := n.previous[i], n.Autocorrelation[t]
				switch _, struck := slices.BinarySearch(group, i); {
				case struck && before >= 0:
					shock[i] = residuals[i] - rho*residuals[before]
				case struck:
					shock[i] = residuals[i]
				case before >= 0:
					shock[i] = rho * shock[before]
				}
			}
		}
		n.Shocks[g] = shock
	}
}

func (n *Noise) remainders() [][]float64 {
	rests := make([][]float64, len(n.Shocks))
	for i, shock := range n.Shocks {
		rests[i] = n.fit.Remainder(shock)
	}
	return rests
}

// rescale enlarges each target's errors so that a refit would leave residuals of the observed size.
func (n *Noise) rescale(errors []float64, observed, left []moment) {
	for t, span := range n.targets {
		if left[t].squares > 0 {
			floats.Scale(math.Sqrt(observed[t].squares/left[t].squares), errors[span[0]:span[1]])
		}
	}
}

// Draw returns new errors, one for each residual of an observation.
//
// Each draw is rescaled by its own remainder. That carries the doubt about the
// errors' size into the draws, as Student's t does.
func (n *Noise) Draw(rng *rand.Rand) []float64 {
	errors := make([]float64, len(n.fit.Residuals))
	for _, shock := range n.Shocks {
		floats.AddScaled(errors, rng.NormFloat64(), shock)
	}
	n.rescale(errors, n.moments(n.fit.Residuals), n.moments(n.fit.Remainder(errors)))
	return errors[:len(n.previous)]
}
