package coupled

// This file is the model: the state of the economy, and one five-year step. The
// numbers in brackets are those of the equations in docs/models/coupled.md.

import (
	"math"

	"github.com/cohortfit/cohortfit/model/cohort"
	"github.com/cohortfit/cohortfit/model/internal/household"
)

// byParent has a figure for each group of parents, from 15-19 to 45-49. The
// parents i are the age group firstAdult+i.
type byParent = [fertileGroups]float64

// subsistenceByAge is c̃ᵢ, the consumption that parents secure before they have children.
var subsistenceByAge = byParent{0.3849, 0.4299, 0.4265, 0.4551, 0.4582, 0.5064, 0.5469}

// childhood is the number of steps from birth to the first adult group.
const childhood = firstAdult

// An economy is the state of one simulation at a date.
type economy struct {
	parameters
	thesisAccounting bool
	firstPopulation  float64 // the total in the first year

	people       cohort.Pyramid
	education    [firstRetired]float64 // E, by age group
	humanCapital [firstRetired]float64 // H, by age group; children have none yet
	upbringings  [childhood]upbringing // of the groups 0-4, 5-9 and 10-14
	technology   float64               // A

	last flows // of the step that led here
}

// An upbringing is what a cohort keeps from the step of its birth until it turns 15.
type upbringing struct {
	technology float64  // A at its birth
	weight     byParent // w: the share of it born to each group
	effective  byParent // q: the effective education that each group gave
}

// flows are what happens during a step.
type flows struct {
	growth float64 // g
	choices
	asfr            byParent
	births          float64
	startPopulation float64
}

// choices are what parents decide.
type choices struct {
	childEducation byParent // e
	effective      byParent // q
	children       byParent // n: surviving children per person
}

// step moves the economy on by five years.
func (e *economy) step(demography *cohort.Step) {
	growth := e.technologyGrowth()
	e.follow(e.choose(growth), growth, demography)
}

// follow works out all that follows from the parents' choices.
func (e *economy) follow(chosen choices, growth float64, demography *cohort.Step) {
	startPopulation := e.population()
	weight := e.birthWeights(chosen.children)
	asfr := e.fertilityRates(chosen.children, demography.SurvivalTo15())
	births := e.project(asfr, demography)
	e.raiseChildren(chosen, weight)
	e.technology *= 1 + growth // (14) A

	e.last = flows{
		growth:          growth,
		choices:         chosen,
		asfr:            asfr,
		births:          births,
		startPopulation: startPopulation,
	}
}

// size is P, the people of both sexes in an age group.
func (e *economy) size(group int) float64 {
	return e.people.Female[group] + e.people.Male[group]
}

func (e *economy) population() float64 { return e.people.Sum(0, cohort.Groups) }

func (e *economy) workers() float64 { return e.people.Sum(firstAdult, firstRetired) }

// labour is L (1).
func (e *economy) labour() float64 { return e.workers() / e.firstPopulation }

// meanOverWorkers weights a figure, given by age group, by P over the ages 15 to 64.
func (e *economy) meanOverWorkers(figure func(group int) float64) float64 {
	total := 0.0
	for a := firstAdult; a < firstRetired; a++ {
		total += e.size(a) * figure(a)
	}
	return total / e.workers()
}

// meanEducation is ē (2).
func (e *economy) meanEducation() float64 {
	return e.meanOverWorkers(func(a int) float64 { return e.education[a] })
}

// meanCost is τ̄ (2).
func (e *economy) meanCost() float64 {
	total := 0.0
	for i, cost := range e.tau {
		total += e.size(firstAdult+i) * cost
	}
	return total / e.people.Sum(firstAdult, firstAdult+fertileGroups)
}

// technologyGrowth is g (3).
func (e *economy) technologyGrowth() float64 {
	effective := e.meanEducation() + e.rho*e.meanCost()
	return household.Progress(effective, e.labour(), e.theta, e.aStar) * e.techShock
}

// overChildhood is G (3): one step's growth g, compounded over a childhood.
func overChildhood(growth float64) float64 {
	return math.Pow(1+growth, childhood) - 1
}

// income is z (4), what a worker of an age group would earn full time.
func (e *economy) income(group int) float64 {
	resources := e.technology * e.land / e.labour() // A·X/L
	return math.Pow(e.humanCapital[group], e.alpha) * math.Pow(resources, 1-e.alpha)
}

// gdpPerHead is y (15): what the workers earn, over the whole population.
func (e *economy) gdpPerHead() float64 {
	return e.meanOverWorkers(e.income) * e.workers() / e.population()
}

// choose works out how each group educates its children, and how many it has.
func (e *economy) choose(growth float64) (c choices) {
	for i, cost := range e.tau {
		education := household.Education(growth, cost, e.rho)               // (5) e
		effective := education + e.rho*cost                                 // (5) q
		price := cost + education                                           // (6) p
		quality := household.HumanCapital(effective, overChildhood(growth)) // (6) h
		wished := timeOnChildren(e.gamma, e.epsilon, quality/price)         // (7) s
		need := e.subsistence * subsistenceByAge[i]
		children := household.Affordable(wished, e.income(firstAdult+i), need) / price // (8) n

		c.childEducation[i] = education
		c.effective[i] = effective
		c.children[i] = children
	}
	return c
}

// birthWeights is w (9).
func (e *economy) birthWeights(children byParent) (weight byParent) {
	total := 0.0
	for i, n := range children {
		total += e.size(firstAdult+i) * n
	}
	if total == 0 {
		return forAllParents(1.0 / fertileGroups)
	}
	for i, n := range children {
		weight[i] = e.size(firstAdult+i) * n / total
	}
	return weight
}

// fertilityRates is the ASFR (10), in births per woman-year.
func (e *economy) fertilityRates(children byParent, survivalTo15 float64) (asfr byParent) {
	const (
		parentsPerChild = 2
		fertileYears    = fertileGroups * cohort.Width
	)
	women := sum(e.people.Female[firstAdult : firstAdult+fertileGroups])
	for i, n := range children {
		if e.thesisAccounting {
			asfr[i] = e.size(firstAdult+i) * n / (cohort.Width * survivalTo15 * women)
		} else {
			asfr[i] = parentsPerChild * n / (fertileYears * survivalTo15)
		}
	}
	return asfr
}

// project ages the population and adds the newborns (11). It returns the births.
func (e *economy) project(asfr byParent, demography *cohort.Step) (births float64) {
	start := e.women()
	e.people.Age(demography)
	births = e.birthsSince(start, asfr)
	e.people.Bear(demography, births)
	return births
}

// women counts them in each group of parents.
func (e *economy) women() byParent { return byParent(e.people.Female[firstAdult:]) }

// birthsSince returns the births (11) of a step that began with the women start, and ends with today's.
func (e *economy) birthsSince(start, asfr byParent) float64 {
	if e.thesisAccounting {
		return birthsTo(start, asfr)
	}
	return (birthsTo(start, asfr) + birthsTo(e.women(), asfr)) / 2
}

// birthsTo returns the births that so many women would have in five years.
func birthsTo(women, asfr byParent) float64 {
	yearly := 0.0
	for i, rate := range asfr {
		yearly += rate * women[i]
	}
	return cohort.Width * yearly
}

// raiseChildren gives the newborns their education, and those who turn 15 their human capital.
func (e *economy) raiseChildren(chosen choices, weight byParent) {
	education := 0.0
	for i, w := range weight {
		education += w * chosen.childEducation[i] // (12) E
	}

	grown := e.upbringings[childhood-1]
	erosion := e.technology/grown.technology - 1
	humanCapital := 0.0
	for i, w := range grown.weight {
		humanCapital += w * household.HumanCapital(grown.effective[i], erosion) // (13) H
	}

	moveUp(e.education[:], education)
	moveUp(e.humanCapital[firstAdult:], humanCapital)
	moveUp(e.upbringings[:], upbringing{technology: e.technology, weight: weight, effective: chosen.effective})
}

// moveUp ages what each group carries by one group, and fills the youngest.
func moveUp[T any](byAge []T, youngest T) {
	copy(byAge[1:], byAge)
	byAge[0] = youngest
}

// isFeasible reports whether somebody still works, and no figure has overflowed or lost its meaning.
func (e *economy) isFeasible() bool {
	for _, figure := range []float64{e.population(), e.technology, e.humanCapital[firstAdult]} {
		if math.IsNaN(figure) || math.IsInf(figure, 0) {
			return false
		}
	}
	return e.workers() > 0
}

func forAllParents(value float64) (all byParent) {
	for i := range all {
		all[i] = value
	}
	return all
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
