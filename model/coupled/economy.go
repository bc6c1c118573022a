package coupled

import (
	"math"

	"github.com/cohortfit/cohortfit/model/cohort"
	"github.com/cohortfit/cohortfit/model/internal/household"
)

// subsistenceByAge is c̃ᵢ, the consumption that parents secure before they have children.
var subsistenceByAge = [parents]float64{0.3849, 0.4299, 0.4265, 0.4551, 0.4582, 0.5064, 0.5469}

// childhood is the number of steps from birth to the first adult group.
const childhood = adult

// An economy is the state of one simulation. Arrays of length parents run
// over the groups 15-19 to 45-49; the others, over all groups from 0-4.
type economy struct {
	in *inputs
	t  int

	people       cohort.Pyramid
	education    [retired]float64 // E
	humanCapital [retired]float64 // H, from the first adult group
	technology   float64          // A
	upbringings  [childhood + 1]upbringing

	// Head counts, kept up to date by count.
	size                   [retired]float64 // P
	workers, total, total0 float64

	// What choose works out for the current step.
	meanEducation  float64          // ē
	meanCost       float64          // τ̄
	growth         float64          // g
	resources      float64          // A·X/L
	labourShare    float64          // α
	logit          [parents]float64 // of s; it also starts the next step's solution
	childEducation [parents]float64 // e
	asfr           [parents]float64
	tfr            float64

	// What advance works out.
	births, totalBefore float64
}

// An upbringing is what a cohort keeps from the step of its birth.
type upbringing struct {
	technology float64          // A at its birth
	weight     [parents]float64 // w: the share born to each group
	education  [parents]float64 // q: the effective education each gave
}

// bornIn returns the upbringing of the cohort born in a step, from three steps ago until now.
func (e *economy) bornIn(step int) *upbringing {
	return &e.upbringings[uint(step+childhood)%(childhood+1)]
}

// start sets the state at step 0.
func (e *economy) start(p []float64) {
	e.t, e.people, e.technology, e.logit = 0, e.in.Start, 1, [parents]float64{}
	e.count()
	e.total0 = e.total
	for a := range e.education {
		e.education[a] = p[education0]
		if e.in.education.given[a] {
			e.education[a] = e.in.education.value[a]
		}
	}
	e.innovate(p)

	informal := p[rho] * e.meanCost
	for a := adult; a < retired; a++ {
		e.humanCapital[a] = household.HumanCapital(e.education[a]+informal, overChildhood(e.growth))
		if e.in.humanCapital.given[a] {
			e.humanCapital[a] = e.in.humanCapital.value[a]
		}
	}
	technology := e.technology
	for a := range childhood {
		technology /= 1 + e.growth
		born := e.bornIn(-1 - a)
		born.technology = technology
		for i := range parents {
			born.weight[i], born.education[i] = 1.0/parents, e.education[a]+informal
		}
	}
}

// overChildhood compounds one step's growth g to G, the growth over three.
func overChildhood(g float64) float64 { return (1+g)*(1+g)*(1+g) - 1 }

func (e *economy) count() {
	workers := 0.0
	for a := range retired {
		e.size[a] = e.people.Female[a] + e.people.Male[a]
		if a >= adult {
			workers += e.size[a]
		}
	}
	e.workers = workers
	e.total = e.size[0] + e.size[1] + e.size[2] + workers + e.people.Sum(retired, cohort.Groups)
}

// innovate sets the growth of technology, and the resources that each worker has.
func (e *economy) innovate(p []float64) {
	var cost, potentialParents float64
	for i := range parents {
		cost += p[tau0+i] * e.size[adult+i]
		potentialParents += e.size[adult+i]
	}
	labour := e.workers / e.total0
	e.meanEducation, e.meanCost = e.meanOverWorkers(&e.education), cost/potentialParents
	e.growth = household.Progress(e.meanEducation+p[rho]*e.meanCost, labour, p[theta], p[aStar]) * p[techShock]
	e.resources, e.labourShare = e.technology*p[land]/labour, p[alpha]
}

func (e *economy) meanOverWorkers(byAge *[retired]float64) float64 {
	sum := 0.0
	for a := adult; a < retired; a++ {
		sum += byAge[a] * e.size[a]
	}
	return sum / e.workers
}

func (e *economy) income(group int) float64 {
	return household.Income(e.humanCapital[group], e.resources, e.labourShare)
}

// choose works out how many children each group has, and how it educates them.
func (e *economy) choose(p []float64, step *cohort.Step) {
	p = p[:parameterCount]
	e.innovate(p)
	born := e.bornIn(e.t)
	born.technology = e.technology

	var price, time [parents]float64
	for i := range parents {
		cost := p[tau0+i]
		e.childEducation[i] = household.Education(e.growth, cost, p[rho])
		price[i], born.education[i] = cost+e.childEducation[i], e.childEducation[i]+p[rho]*cost
		time[i] = p[gamma]
	}
	if p[epsilon] != 1 {
		odds, erosion := math.Log(p[gamma]/(1-p[gamma])), overChildhood(e.growth)
		for i := range parents {
			quality := household.HumanCapital(born.education[i], erosion)
			time[i] = timeOnChildren(p[epsilon], odds+(1-p[epsilon])*math.Log(quality/price[i]), &e.logit[i])
		}
	}
	e.secureSubsistence(&time, p[subsistence])

	var children [parents]float64 // n
	all := 0.0
	for i := range parents {
		children[i] = time[i] / price[i]
		all += e.size[adult+i] * children[i]
	}
	perChild := 1 / all
	for i := range parents {
		born.weight[i] = 1.0 / parents
		if all > 0 {
			born.weight[i] = e.size[adult+i] * children[i] * perChild
		}
	}
	e.setFertility(&children, step.SurvivalTo15())
}

// timeOnChildren solves ε·ln s − ln(1−s) = rhs for s, by Newton's method on
// logit s. It converges from any start, and leaves the root in *logit.
func timeOnChildren(epsilon, rhs float64, logit *float64) float64 {
	x := *logit
	for range 100 {
		// With s = 1/(1+e⁻ˣ), ln(1−s) is ln s − x.
		s := 1 / (1 + math.Exp(-x))
		change := (rhs - x + (1-epsilon)*math.Log(s)) / (epsilon + (1-epsilon)*s)
		x += change
		if math.Abs(change) < 1e-6 { // what remains is about its square
			*logit = x
			return s + s*(1-s)*change
		}
	}
	return math.NaN()
}

// secureSubsistence cuts the time on children of parents who cannot afford it.
func (e *economy) secureSubsistence(time *[parents]float64, factor float64) {
	// Income is dear to compute and seldom binds. Being a geometric mean of
	// human capital and resources, it is above the harmonic mean of the two.
	alpha := e.labourShare
	for i := range parents {
		h, need := e.humanCapital[adult+i], factor*subsistenceByAge[i]
		if need*(alpha*e.resources+(1-alpha)*h) >= (1-time[i])*h*e.resources {
			time[i] = household.Affordable(time[i], e.income(adult+i), need)
		}
	}
}

// setFertility turns surviving children per person into births per woman-year.
func (e *economy) setFertility(children *[parents]float64, survivalTo15 float64) {
	if e.in.thesisAccounting {
		women := 0.0
		for i := range parents {
			women += e.people.Female[adult+i]
		}
		scale := 1 / (cohort.Width * survivalTo15 * women)
		for i := range parents {
			e.asfr[i] = e.size[adult+i] * children[i] * scale
		}
	} else {
		scale := 2 / (parents * cohort.Width * survivalTo15)
		for i := range parents {
			e.asfr[i] = children[i] * scale
		}
	}
	sum := 0.0
	for _, rate := range &e.asfr {
		sum += rate
	}
	e.tfr = cohort.Width * sum
}

// advance moves on one step, and reports whether the economy still makes sense.
func (e *economy) advance(step *cohort.Step) bool {
	e.births = e.birthsAtCurrentRates()
	e.people.Age(step)
	if !e.in.thesisAccounting {
		e.births = (e.births + e.birthsAtCurrentRates()) / 2
	}
	e.people.Bear(step, e.births)

	copy(e.education[1:], e.education[:])
	copy(e.humanCapital[1:], e.humanCapital[:])
	newborn, grown := e.bornIn(e.t), e.bornIn(e.t-childhood)
	erosion := e.technology/grown.technology - 1
	var education, humanCapital float64
	for i := range parents {
		education += newborn.weight[i] * e.childEducation[i]
		humanCapital += grown.weight[i] * household.HumanCapital(grown.education[i], erosion)
	}
	e.education[0], e.humanCapital[adult] = education, humanCapital
	e.technology *= 1 + e.growth

	e.t++
	e.totalBefore = e.total
	e.count()
	return e.workers > 0 && e.total+e.technology+e.resources+humanCapital < math.Inf(1)
}

func (e *economy) birthsAtCurrentRates() float64 {
	yearly := 0.0
	for i := range parents {
		yearly += e.asfr[i] * e.people.Female[adult+i]
	}
	return cohort.Width * yearly
}
