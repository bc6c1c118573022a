package elgin

import (
	"math"

	"github.com/cohortfit/cohortfit/model"
)

// A period is one generation's economy.
type period struct {
	household
	firms
	mortality float64 // ξ
	survival  float64 // 1 − σξ, the share of children who join the next cohort

	capital      float64 // K
	young, old   float64 // N, and the survivors of the cohort before
	humanCapital float64 // h
	output       float64 // Y
	landValue    float64 // q, the price of land over output

	// What people expect, which the solver makes come true.
	growth       float64 // g, of productivity into the next period
	expectedWork float64 // ẑ
	landShare    float64 // u, land's share of saving

	slope float64 // of the surprise against growth, when last measured; else 0
}

// population is π [29].
func (p *period) population() float64 { return p.young + p.old }

// steadyLandValue is q*, the q of a balanced path with the primitive sector alone.
func (p *period) steadyLandValue() float64 {
	d := p.theta*p.saving - p.alpha - p.phi
	return (d + math.Sqrt(d*d+4*p.phi*p.theta*p.saving)) / 2
}

// An economy is the scratch space of one simulator.
type economy struct {
	in      *inputs
	periods []period
}

func newEconomy(in *inputs) *economy {
	return &economy{in: in, periods: make([]period, len(in.mortality))}
}

// start puts the first period on the primitive sector's balanced path, and has
// everyone expect it to last. It reports false if land would earn nothing.
func (e *economy) start(values model.Values) bool {
	primitive, modern := 1.0, 1.0
	for t, xi := range e.in.mortality {
		v, p := values.At(t), &e.periods[t]
		*p = period{
			household: newHousehold(v, xi), firms: newFirms(v, primitive, modern),
			mortality: xi, survival: 1 - e.in.sigma*xi, growth: v[primitiveGrowth] - 1,
		}
		if !(p.phi > 0) {
			return false
		}
		p.landShare = p.steadyLandValue() / (p.theta * p.saving)
		primitive, modern = primitive*v[primitiveGrowth], modern*v[modernGrowth]
	}

	v, p := values.At(0), &e.periods[0]
	p.choose(p.growth)
	cohortGrowth := p.children * p.survival
	outputGrowth := math.Pow(v[primitiveGrowth]*math.Pow(cohortGrowth, p.theta), 1/(1-p.alpha))
	p.humanCapital, p.young = p.childSkill, v[firstCohort]
	p.old = p.young * (1 - p.mortality) / cohortGrowth
	invested := p.theta*p.saving - p.steadyLandValue()
	p.capital = math.Pow(invested*math.Pow(p.work*p.humanCapital*p.young, p.theta)/outputGrowth, 1/(1-p.alpha))
	p.learn(p.humanCapital * p.young)
	for t := range e.periods {
		e.periods[t].expectedWork = p.work
	}
	return true
}

// live runs period t with people expecting the growth g, and returns the
// surprise: the growth that follows, less g.
func (e *economy) live(t int, g float64) (surprise float64) {
	p, next := &e.periods[t], &e.periods[t+1]
	p.growth = g
	p.choose(g)
	p.output = p.produce(p.capital, p.work*p.humanCapital*p.young)

	next.capital = (1 - p.landShare) * p.saving * p.labourShare(p.x) * p.output
	next.young, next.old = p.children*p.young*p.survival, (1-p.mortality)*p.young
	next.humanCapital = p.childSkill
	next.learn(next.humanCapital * next.young)
	next.hire()
	return next.productivity()/p.productivity() - 1 - g
}

// hire splits capital, and the labour that is expected, between the sectors.
func (p *period) hire() { p.split(p.capital, p.expectedWork*p.humanCapital*p.young) }
