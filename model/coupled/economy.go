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

	people      cohort.Pyramid
	generations []generation         // everyone who ever works, youngest first
	living      *[retired]generation // those of them now in each age group
	technology  float64              // A
	upbringings [childhood + 1]upbringing

	// Head counts, kept up to date by enter.
	size                   [retired]float64 // P, from the first adult group
	workers, total, total0 float64

	// What choose works out for the current step.
	meanCost       float64 // τ̄
	growth         float64 // g
	resources      float64 // A·X/L
	labourShare    float64 // α
	yield          float64 // (A·X/L)^(1−α); zero until income needs it
	timeShares     [parents]timeShare
	childEducation [parents]float64 // e
	asfr           [parents]float64
	tfr            float64

	// What advance works out.
	births, totalBefore float64
}

// A generation is what a cohort carries along as it ages.
type generation struct {
	education    float64 // E
	humanCapital float64 // H, once it is adult
	skill        float64 // H^α; zero until income needs it
}

// An upbringing is what a cohort keeps from the step of its birth.
type upbringing struct {
	technology float64          // A at its birth
	children   float64          // ΣP·n
	bornTo     [parents]float64 // P·n, which over children is the weight w
	education  [parents]float64 // q: the effective education each gave
}

// bornIn returns the upbringing of the cohort born in a step, from three steps ago until now.
func (e *economy) bornIn(step int) *upbringing {
	return &e.upbringings[uint(step+childhood)%(childhood+1)]
}

func newEconomy(in *inputs) economy {
	return economy{in: in, generations: make([]generation, len(in.Steps)+retired)}
}

// enter moves to step t, in which every generation is t groups older than at the start.
func (e *economy) enter(t int) {
	e.t, e.living = t, (*[retired]generation)(e.generations[len(e.in.Steps)-t:])
	workers := 0.0
	for a := adult; a < retired; a++ {
		e.size[a] = e.people.Female[a] + e.people.Male[a]
		workers += e.size[a]
	}
	e.workers, e.total = workers, e.people.Sum(0, adult)+workers+e.people.Sum(retired, cohort.Groups)
}

// start sets the state at step 0.
func (e *economy) start(p []float64) {
	e.people, e.technology, e.timeShares = e.in.Start, 1, [parents]timeShare{}
	e.enter(0)
	e.total0 = e.total
	for a := range e.living {
		e.living[a] = generation{education: e.in.education.or(a, p[education0])}
	}
	e.innovate(p)

	informal := p[rho] * e.meanCost
	for a := adult; a < retired; a++ {
		steady := household.HumanCapital(e.living[a].education+informal, overChildhood(e.growth))
		e.living[a].humanCapital = e.in.humanCapital.or(a, steady)
	}
	technology := e.technology
	for a := range childhood {
		technology /= 1 + e.growth
		born := e.bornIn(-1 - a)
		born.technology = technology
		born.weighEqually()
		for i := range parents {
			born.education[i] = e.living[a].education + informal
		}
	}
}

func (u *upbringing) weighEqually() {
	u.children, u.bornTo = parents, [parents]float64{1, 1, 1, 1, 1, 1, 1}
}

// overChildhood compounds one step's growth g to G, the growth over three.
func overChildhood(g float64) float64 { return (1+g)*(1+g)*(1+g) - 1 }

// innovate sets the growth of technology, and the resources that each worker has.
func (e *economy) innovate(p []float64) {
	var cost, potentialParents, education float64
	for i, tau := range (*[parents]float64)(p[tau0:]) {
		cost += tau * e.size[adult+i]
		potentialParents += e.size[adult+i]
	}
	for a, living := adult, e.living; a < retired; a++ {
		education += living[a].education * e.size[a]
	}
	labour := e.workers / e.total0
	e.meanCost = cost / potentialParents
	e.growth = household.Progress(education/e.workers+p[rho]*e.meanCost, labour, p[theta], p[aStar]) * p[techShock]
	e.resources, e.yield = e.technology*p[land]/labour, 0
	if e.labourShare != p[alpha] {
		e.labourShare = p[alpha]
		for a := range e.living {
			e.living[a].skill = 0
		}
	}
}

// income is H^α·(A·X/L)^(1−α). The powers are dear, so each is kept while it holds.
func (e *economy) income(g *generation) float64 {
	if g.skill == 0 {
		g.skill = power(g.humanCapital, e.labourShare)
	}
	if e.yield == 0 {
		e.yield = power(e.resources, 1-e.labourShare)
	}
	return g.skill * e.yield
}

// power is a quicker math.Pow for a positive base.
func power(x, y float64) float64 { return math.Exp(y * math.Log(x)) }

// advance moves on one step, and reports whether the economy still makes sense.
func (e *economy) advance(step *cohort.Step) bool {
	e.births = e.birthsAtCurrentRates()
	e.people.Age(step)
	if !e.in.thesisAccounting {
		e.births = (e.births + e.birthsAtCurrentRates()) / 2
	}
	e.people.Bear(step, e.births)

	newborn, grown := e.bornIn(e.t), e.bornIn(e.t-childhood)
	erosion := e.technology/grown.technology - 1
	var education, humanCapital float64
	for i := range parents {
		education += newborn.bornTo[i] * e.childEducation[i]
		humanCapital += grown.bornTo[i] * household.HumanCapital(grown.education[i], erosion)
	}
	e.technology *= 1 + e.growth
	e.totalBefore = e.total

	e.enter(e.t + 1)
	e.living[0] = generation{education: education / newborn.children}
	e.living[adult].humanCapital = humanCapital / grown.children
	return e.workers > 0 && e.total+e.technology+e.resources+humanCapital < math.Inf(1)
}

func (e *economy) birthsAtCurrentRates() float64 {
	yearly := 0.0
	for i := range parents {
		yearly += e.asfr[i] * e.people.Female[adult+i]
	}
	return cohort.Width * yearly
}
