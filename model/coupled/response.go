package coupled

// A scenario is a second run with other parameters. In each step and age group,
// it scales the baseline's fertility as the parents' own choice has changed.

import (
	"errors"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

const (
	// leastOwnShare of the baseline's rate is an own choice too near zero for its
	// changes to mean anything. Such a group keeps the baseline's rate.
	leastOwnShare = 0.02
	// mostSilentShare is how much of the TFR such groups may have, in any step of a scenario.
	mostSilentShare = 0.25

	// lowestTFR is about the lowest that a population has had: Jiamusi's 0.41 in the census of 2000.
	lowestTFR = 0.4
	// mostASFR is a birth every 22 months, which the most fertile groups on record reach.
	mostASFR = 0.55

	// mostElasticity is that of the TFR to the cost of children, beyond which it is
	// far above what studies of child benefits have found.
	mostElasticity = 2
	// priceStep is the rise in the costs at which the elasticity is taken.
	priceStep = 0.01
)

var (
	errNoChildren = errors.New("the model's parents would have almost no children of their own accord, " +
		"so it cannot say how they respond")
	errBreakdown = errors.New("the model breaks down")

	atLimit = warning.FertilityLimit.Newf("Fertility is held at what is humanly possible: "+
		"a TFR from %g to %d, and at most %g births a year at any age. "+
		"The model would go further, so the scenario is beyond what it can describe.",
		lowestTFR, mostTFR, mostASFR)
	tooElastic = warning.PriceResponse.Newf(
		"The model's parents have over %d%% more children for each 1%% less that they cost. "+
			"Actual child benefits have done far less, so read the effects as too large.", mostElasticity)
)

// respond is model.Outlook.Respond.
func (o *outlook) respond(fitted, changed model.Values) (r model.Response, err error) {
	first := o.firstChange(fitted, changed)
	before := make([]byParent, len(o.in.Steps)) // the parents' own choices in the baseline
	var isSilent, isElastic, isLimited, feasible bool

	r.Baseline, feasible = o.run(fitted, model.Centre, func(t int, e *economy, own, baseline byParent) byParent {
		before[t] = own
		isSilent = isSilent || t >= first && silentShare(own, baseline) > mostSilentShare
		isElastic = isElastic || t == first && e.priceElasticity(own, baseline, &o.in.Steps[t]) > mostElasticity
		return baseline
	})
	switch {
	case !feasible:
		return r, errBreakdown
	case isSilent:
		return r, errNoChildren
	}

	r.Changed, feasible = o.run(changed, model.Centre, func(t int, _ *economy, own, baseline byParent) byParent {
		wished := scaledAsOwn(baseline, before[t], own)
		possible := limited(wished, baseline)
		isLimited = isLimited || possible != wished
		return possible
	})
	if !feasible {
		return r, errBreakdown
	}
	if isLimited {
		r.Doubts = append(r.Doubts, atLimit)
	}
	if isElastic {
		r.Doubts = append(r.Doubts, tooElastic)
	}
	return r, nil
}

// firstChange returns the first projected step in which the values differ, or else the number of steps.
func (o *outlook) firstChange(fitted, changed model.Values) int {
	t := o.fitted
	for t < len(o.in.Steps) && slices.Equal(fitted.At(t), changed.At(t)) {
		t++
	}
	return t
}

func isSilentGroup(own, baseline float64) bool { return own <= leastOwnShare*baseline }

// silentShare is the part of the baseline's TFR in groups whose own choice is nearly zero.
func silentShare(own, baseline byParent) float64 {
	silent := 0.0
	for i, rate := range baseline {
		if isSilentGroup(own[i], rate) {
			silent += rate
		}
	}
	return silent / sum(baseline[:])
}

// scaledAsOwn changes each rate of the baseline in proportion to the parents' own choice.
func scaledAsOwn(baseline, before, after byParent) byParent {
	for i, rate := range baseline {
		if !isSilentGroup(before[i], rate) {
			baseline[i] *= after[i] / before[i]
		}
	}
	return baseline
}

// limited keeps fertility within what is humanly possible, or the baseline's if that lies beyond.
func limited(asfr, baseline byParent) byParent {
	for i := range asfr {
		asfr[i] = min(asfr[i], max(mostASFR, baseline[i]))
	}
	switch tfr := tfrOf(asfr); {
	case tfr > max(mostTFR, tfrOf(baseline)):
		return withTFR(asfr, max(mostTFR, tfrOf(baseline)))
	case tfr < min(lowestTFR, tfrOf(baseline)): // what is left has no age pattern worth keeping
		return withTFR(baseline, min(lowestTFR, tfrOf(baseline)))
	}
	return asfr
}

func tfrOf(asfr byParent) float64 { return cohort.Width * sum(asfr[:]) }

// withTFR scales all ages alike. Rates that are all zero stay so.
func withTFR(asfr byParent, tfr float64) byParent {
	before := tfrOf(asfr)
	if before == 0 {
		return asfr
	}
	factor := tfr / before
	for i := range asfr {
		asfr[i] *= factor
	}
	return asfr
}

// priceElasticity is the share by which the TFR falls, over the share by which every τ rises.
func (e *economy) priceElasticity(own, baseline byParent, demography *cohort.Step) float64 {
	dearer := *e
	for i := range dearer.tau {
		dearer.tau[i] *= 1 + priceStep
	}
	chosen := dearer.wish(dearer.technologyGrowth())
	after := scaledAsOwn(baseline, own, dearer.fertilityRates(chosen.children, demography.SurvivalTo15()))
	return -math.Log(sum(after[:])/sum(baseline[:])) / math.Log1p(priceStep)
}

// withEffects gives the baseline of step t the median effect at each age, and then that on the TFR.
func (o *outlook) withEffects(baseline byParent, t int, effects []float64) byParent {
	asfr := baseline
	for i := range asfr {
		asfr[i] *= effects[o.recorder.find(data.ASFR)+t*fertileGroups+i]
	}
	wanted := tfrOf(baseline) * effects[o.recorder.find(data.TFR)+t]
	return limited(withTFR(asfr, wanted), baseline)
}
