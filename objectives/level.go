package objectives

// A model may give a series only up to a factor, as with income, which it knows
// in no currency. That factor, the level, need not be searched for: given the
// model's values x and the observations y, with weights w that sum to 1,
//
//	on a log scale:  ln level = Σ w·(ln y − ln x)
//	on the others:      level = Σ w·x·y / Σ w·x², or 0 if that is negative
//
// minimises the squared errors. A loss of absolute errors uses the same level.

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// Levels holds, by series, the factors that take a model's outputs to the units of the data.
type Levels map[string]float64

// LevelsOf returns the levels that some scores have found.
func LevelsOf(scores []Score) Levels {
	levels := Levels{}
	for _, s := range scores {
		if s.FreeLevel {
			levels[seriesOf(s.Series)] = s.Level
		}
	}
	return levels
}

// Apply multiplies, in place, the outputs of a simulation of c by their levels.
func (l Levels) Apply(c *model.Case, out []float64) {
	if len(l) == 0 {
		return
	}
	for i := range out {
		if level, ok := l[c.Outputs[i].Series]; ok {
			out[i] *= level
		}
	}
}

// FreeLevels returns the number of levels that each evaluation solves for.
func (o *Objective) FreeLevels() int { return len(o.levels) }

// A freeLevel is a run of terms that share a level.
type freeLevel struct {
	first    int // the position of the first term
	log      bool
	weights  []float64
	observed []float64 // logarithms, on a log scale
}

// freeLevel describes the level of the target's observations, in their own unit.
func (t *target) freeLevel() freeLevel {
	l := freeLevel{log: t.Scale == model.Log}
	total := t.totalWeight()
	for _, p := range t.points {
		l.weights = append(l.weights, p.Weight/total)
		l.observed = append(l.observed, t.onScale(p.Observed))
	}
	return l
}

// solve returns the level for the model's values. On a log scale, both are logarithms.
func (l *freeLevel) solve(fitted []float64) float64 {
	var gap, products, squares float64
	for i, x := range fitted {
		gap += l.weights[i] * (l.observed[i] - x)
		products += l.weights[i] * l.observed[i] * x
		squares += l.weights[i] * x * x
	}
	if l.log {
		return gap
	}
	return leastSquaresLevel(products, squares)
}

func leastSquaresLevel(products, squares float64) float64 {
	if squares == 0 {
		return 1 // the model's values are all zero, so any level will do
	}
	return max(0, products/squares)
}

// apply brings the model's values, one for each of the objective's terms, to their level.
func (l *freeLevel) apply(terms []float64) {
	fitted := terms[l.first:][:len(l.weights)]
	level := l.solve(fitted)
	for i := range fitted {
		if l.log {
			fitted[i] += level
		} else {
			fitted[i] *= level
		}
	}
}

// levelPoints brings a target's fitted values to their level, and returns it.
func (t *target) levelPoints(points []Point) float64 {
	fitted := make([]float64, len(points))
	for i, p := range points {
		fitted[i] = t.onScale(p.Fitted)
	}
	free := t.freeLevel()
	level := free.solve(fitted)
	if free.log {
		level = math.Exp(level)
	}
	if !isFinite(level) {
		return 1 // as when a target that is only scored has no logarithm
	}
	for i := range points {
		points[i].Fitted *= level
	}
	return level
}

// unitGrid is far finer than any data, and far coarser than rounding error.
const unitGrid = 1.0 / (1 << 36)

// withoutUnit returns a copy whose observations are ratios to their mean size,
// rounded to a grid. Data that differ only in their unit then give the same
// bits, and so lead a search to the same minimum.
func (t *target) withoutUnit() *target {
	size := t.meanSize()
	if t.Scale == model.Linear || size == 0 {
		return t // a linear error keeps the unit
	}
	bare := *t
	bare.points = slices.Clone(t.points)
	for i, p := range bare.points {
		fraction, exponent := math.Frexp(p.Observed / size)
		bare.points[i].Observed = math.Ldexp(math.Round(fraction/unitGrid)*unitGrid, exponent)
	}
	return &bare
}

// checkLevel refuses a target whose level the data cannot fix, or that another target would dispute.
func (o *Objective) checkLevel(t *target, ofSameSeries []*target) error {
	for _, earlier := range ofSameSeries {
		if earlier.FreeLevel || t.FreeLevel {
			return refuse.Errorf("%s has a free level, so it can be a target only once: keep %s or %s",
				seriesOf(t.Series), earlier.Series, t.Series)
		}
	}
	if t.FreeLevel && len(t.points) == 1 {
		return refuse.Errorf("%s has only one observation that the fit can use, %s, and its free level "+
			"would match that whatever the parameters: supply more years, or name the other targets with --target",
			o.def.Data.Place.Name, t.points[0].Key)
	}
	return nil
}
