package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/cohortfit/cohortfit/fit/internal/mcmc"
	"github.com/cohortfit/cohortfit/internal/numeric/descriptive"
	"github.com/cohortfit/cohortfit/internal/paramname"
)

const (
	// sampleSize leaves 20 draws beyond each end of a 90% band.
	sampleSize = 400

	// The data fixes a parameter whose interval is under fixedShare as wide as its
	// prior's, and narrows one that is under narrowedShare.
	fixedShare    = 1.0 / 3
	narrowedShare = 2.0 / 3
	// An interval reaches a bound that is within this share of its width. That of a
	// flat density is 0.06 away, and that of a normal two deviations off it 0.16.
	boundReach = 0.1

	histogramBins = 30
	// A histogram leaves out the rest of the bounds if the draws cover less than this share of them.
	zoomShare = 0.25
	// priorGrid is the number of points at which a prior is summed.
	priorGrid = 3000

	mostTradeOffs = 4
	// leastTradeOff is the correlation below which a pairs plot shows a mere cloud.
	leastTradeOff = 0.5
)

// A Marginal is the posterior of one parameter.
type Marginal struct {
	Name   string  `json:"name"`
	Median float64 `json:"median"`
	Lower  float64 `json:"lower"` // the 5% point
	Upper  float64 `json:"upper"` // the 95% point
	// RHat is the rank-normalised split R̂, which is near 1 if the chains agree.
	// ESS is the effective sample size.
	RHat float64 `json:"rhat"`
	ESS  float64 `json:"ess"`

	// Width is that of the interval, and PriorWidth that of the prior's, as
	// shares of the range between the bounds on the scale of the search.
	Width      float64 `json:"width"`
	PriorWidth float64 `json:"prior_width"`
	Verdict    Verdict `json:"verdict"`
	// Reaches is "lower" or "upper" if that bound decides one end of an interval, and the data the other.
	Reaches string `json:"reaches,omitempty"`

	Histogram Histogram `json:"histogram"`
}

// A Verdict says how much the data tells of a parameter.
type Verdict string

// The verdicts, by the width of the 90% interval against the prior's.
const (
	Fixed    Verdict = "fixed"    // under a third
	Narrowed Verdict = "narrowed" // under two thirds
	Unfixed  Verdict = "unfixed"
)

// A Histogram has bins of equal width on the scale of the search.
type Histogram struct {
	Centres []float64 `json:"centres"`
	// Posterior and Prior are the share of each distribution in each bin.
	Posterior []float64 `json:"posterior"`
	Prior     []float64 `json:"prior"`
}

// A TradeOff is two parameters that can make up for each other.
type TradeOff struct {
	Names       [2]string `json:"names"`
	Correlation float64   `json:"correlation"` // on the scale of the search
}

// summarise fills in all that follows from the draws alone.
func (p *Posterior) summarise(sampled *mcmc.Result, d *density) {
	p.Converged = sampled.Converged
	p.Evaluations = sampled.Evaluations
	positions := make([][]float64, len(d.axes)) // by parameter, then by draw
	for chain, draws := range sampled.Draws {
		for _, draw := range draws {
			values := make([]float64, len(d.axes))
			for j, position := range draw.Point {
				values[j] = d.axes[j].valueAt(position)
				positions[j] = append(positions[j], position)
			}
			p.Draws = append(p.Draws, Draw{Chain: chain, Values: values, Loss: d.likelihood.Loss(draw.Likelihood)})
		}
	}
	size := min(sampleSize, len(p.Draws))
	for i := range size {
		p.Sample = append(p.Sample, p.Draws[i*len(p.Draws)/size].Values)
	}
	for j := range d.axes {
		p.Parameters = append(p.Parameters, d.axes[j].marginal(positions[j], sampled.Diagnostics[j]))
	}
	p.TradeOffs = tradeOffs(d.axes, positions)
}

func (a *axis) marginal(positions []float64, diagnostic mcmc.Diagnostic) Marginal {
	sorted := slices.Sorted(slices.Values(positions))
	lower := descriptive.Quantile(sorted, lowerLevel)
	upper := descriptive.Quantile(sorted, upperLevel)
	m := Marginal{
		Name:       a.Name,
		Median:     a.valueAt(descriptive.Quantile(sorted, 0.5)),
		Lower:      a.valueAt(lower),
		Upper:      a.valueAt(upper),
		RHat:       diagnostic.RHat,
		ESS:        diagnostic.ESS,
		Width:      upper - lower,
		PriorWidth: a.priorWidth(),
		Verdict:    Unfixed,
		Histogram:  a.histogram(sorted),
	}
	switch {
	case m.Width < fixedShare*m.PriorWidth:
		m.Verdict = Fixed
	case m.Width < narrowedShare*m.PriorWidth:
		m.Verdict = Narrowed
	}
	reachesLower := lower < boundReach*m.Width
	reachesUpper := 1-upper < boundReach*m.Width
	switch {
	case m.Verdict == Unfixed: // both ends are the prior's
	case reachesLower && !reachesUpper:
		m.Reaches = "lower"
	case reachesUpper && !reachesLower:
		m.Reaches = "upper"
	}
	return m
}

// priorShares returns evenly spaced positions, and the prior's share around each.
// They cover the bounds, or only as much of them as a narrow prior needs.
func (a *axis) priorShares() (positions, shares []float64) {
	first, last := 0.0, 1.0
	for _, prior := range a.priors {
		lowest, highest := prior.Range()
		from := a.positionOf(lowest)
		to := a.positionOf(highest)
		if from < to && to-from < last-first {
			first, last = from, to
		}
	}
	positions = make([]float64, priorGrid)
	shares = make([]float64, priorGrid)
	for i := range positions {
		positions[i] = first + (last-first)*(float64(i)+0.5)/priorGrid
		shares[i] = a.logPrior(positions[i], a.valueAt(positions[i]))
	}
	total := floats.LogSumExp(shares)
	for i, logDensity := range shares {
		shares[i] = math.Exp(logDensity - total)
	}
	return positions, shares
}

// positionOf places a value, or the nearest one within the bounds.
func (a *axis) positionOf(value float64) float64 {
	p := a.Parameter
	p.Value = min(max(value, p.Lower), p.Upper)
	return p.Position()
}

func (a *axis) priorWidth() float64 {
	positions, shares := a.priorShares()
	return stat.Quantile(upperLevel, stat.Empirical, positions, shares) -
		stat.Quantile(lowerLevel, stat.Empirical, positions, shares)
}

// histogram takes the draws' positions in order.
func (a *axis) histogram(sorted []float64) Histogram {
	const tail = 0.002 // a few stray draws must not decide the range
	first := descriptive.Quantile(sorted, tail)
	last := descriptive.Quantile(sorted, 1-tail)
	if last-first >= zoomShare || last == first {
		first, last = 0, 1
	}
	h := Histogram{Posterior: make([]float64, histogramBins), Prior: make([]float64, histogramBins)}
	width := (last - first) / histogramBins
	for bin := range histogramBins {
		h.Centres = append(h.Centres, a.valueAt(first+width*(float64(bin)+0.5)))
	}
	for _, position := range sorted {
		if first <= position && position <= last {
			h.Posterior[min(int((position-first)/width), histogramBins-1)] += 1 / float64(len(sorted))
		}
	}

	// The prior's share below each edge is interpolated, since a bin may be narrower than its grid.
	positions, shares := a.priorShares()
	spacing := positions[1] - positions[0]
	below := func(edge float64) float64 {
		share := 0.0
		for i, position := range positions {
			share += shares[i] * min(max((edge-position)/spacing+0.5, 0), 1)
		}
		return share
	}
	before := below(first)
	for bin := range h.Prior {
		after := below(first + width*float64(bin+1))
		h.Prior[bin] = after - before
		before = after
	}
	return h
}

// tradeOffs returns the most correlated pairs. Each brings in a parameter or
// group that no earlier one has, since a group may move as one and would fill the list.
func tradeOffs(axes []axis, positions [][]float64) []TradeOff {
	var pairs []TradeOff
	for j := range axes {
		for k := range j {
			correlation := stat.Correlation(positions[k], positions[j], nil)
			if math.Abs(correlation) >= leastTradeOff {
				pairs = append(pairs, TradeOff{Names: [2]string{axes[k].Name, axes[j].Name}, Correlation: correlation})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b TradeOff) int {
		return cmp.Compare(math.Abs(b.Correlation), math.Abs(a.Correlation))
	})
	var chosen []TradeOff
	uses := map[string]int{} // by group
	for _, pair := range pairs {
		first := paramname.Group(paramname.Base(pair.Names[0]))
		second := paramname.Group(paramname.Base(pair.Names[1]))
		if len(chosen) < mostTradeOffs && min(uses[first], uses[second]) == 0 {
			chosen = append(chosen, pair)
			uses[first]++
			uses[second]++
		}
	}
	return chosen
}
