package coupled

import (
	"math"

	"github.com/cohortfit/cohortfit/model/cohort"
	"github.com/cohortfit/cohortfit/model/internal/household"
)

// choose works out how many children each group has, and how it educates them.
func (e *economy) choose(values []float64, step *cohort.Step) {
	p := (*[parameterCount]float64)(values)
	e.innovate(values)
	born := e.bornIn(e.t)
	born.technology = e.technology

	var price, time [parents]float64
	for i := range parents {
		cost := p[tau0+i]
		education := household.Education(e.growth, cost, p[rho])
		e.childEducation[i], price[i], born.education[i], time[i] = education, cost+education, education+p[rho]*cost, p[gamma]
	}
	if p[epsilon] != 1 {
		odds, erosion := math.Log(p[gamma]/(1-p[gamma])), overChildhood(e.growth)
		for i := range parents {
			quality := household.HumanCapital(born.education[i], erosion)
			time[i] = e.timeShares[i].solve(p[epsilon], odds+(1-p[epsilon])*math.Log(quality/price[i]))
		}
	}
	e.secureSubsistence(&time, p[subsistence])

	var children [parents]float64 // n
	all := 0.0
	for i := range parents {
		children[i] = time[i] / price[i]
		born.bornTo[i] = e.size[adult+i] * children[i]
		all += born.bornTo[i]
	}
	born.children = all
	if e.in.thesisAccounting {
		e.setFertility(&born.bornTo, 1/(cohort.Width*step.SurvivalTo15()*sum(e.people.Female[adult:adult+parents])))
	} else {
		e.setFertility(&children, 2/(parents*cohort.Width*step.SurvivalTo15()))
	}
	if all == 0 {
		born.weighEqually()
	}
}

// A timeShare solves ε·ln s − ln(1−s) = rhs for s, the time spent on children.
// It remembers its last solution, which is a good start for the next.
type timeShare struct{ logit, rhs, slope float64 }

// solve uses Newton's method on x = logit s, which converges from any start.
func (t *timeShare) solve(epsilon, rhs float64) float64 {
	x := rhs
	if t.slope != 0 {
		x = t.logit + (rhs-t.rhs)/t.slope
	}
	for range 100 {
		s := 1 / (1 + math.Exp(-x))
		slope := epsilon + (1-epsilon)*s
		change := (rhs - x + (1-epsilon)*math.Log(s)) / slope // ln(1−s) is ln s − x
		if math.Abs(change) < 2e-5 {
			// Second-order terms leave an error of about change³.
			change -= (1 - epsilon) * s * (1 - s) / (2 * slope) * change * change
			*t = timeShare{x + change, rhs, slope}
			return s + s*(1-s)*change*(1+(0.5-s)*change)
		}
		x += change
	}
	return math.NaN()
}

// secureSubsistence cuts the time on children of parents who cannot afford it.
func (e *economy) secureSubsistence(time *[parents]float64, factor float64) {
	groups := (*[parents]generation)(e.living[adult:])
	least := groups[0].humanCapital
	for i := range groups {
		if groups[i].humanCapital < least {
			least = groups[i].humanCapital
		}
	}
	assured := incomeFloor(least, e.resources, e.labourShare)
	for i := range groups {
		if need := factor * subsistenceByAge[i]; need >= (1-time[i])*assured {
			time[i] = household.Affordable(time[i], e.income(&groups[i]), need)
		}
	}
}

// incomeFloor is a little below income, and far cheaper. It rests on a
// harmonic mean, here of eighth roots, never exceeding the geometric one.
func incomeFloor(humanCapital, resources, alpha float64) float64 {
	root := math.Sqrt(math.Sqrt(math.Sqrt(humanCapital / resources)))
	mean := root / (alpha + (1-alpha)*root)
	mean *= mean
	mean *= mean
	return resources * mean * mean
}

// setFertility scales surviving children to births per woman-year.
func (e *economy) setFertility(children *[parents]float64, scale float64) {
	total := 0.0
	for i := range parents {
		e.asfr[i] = children[i] * scale
		total += e.asfr[i]
	}
	e.tfr = cohort.Width * total
}
