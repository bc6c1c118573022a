package elgin

import "math"

// timeEndowment is z̄, the time that a young adult divides between work and children.
const timeEndowment = 20

// Newton's method doubles its digits at each step, so after a step this small
// the error is that of rounding.
const (
	lastNewtonStep  = 1e-8
	mostNewtonSteps = 100
)

// A household is the young adults of one period.
type household struct {
	gamma, epsilon float64
	fixedTime      float64 // a
	saving         float64 // s, the share of wages saved: 1 − 1/B
	timePerGrowth  float64 // Λ

	childTime   float64 // τ
	childSkill  float64 // h′, the human capital of a child
	children    float64 // n
	logChildren float64
	work        float64 // z
}

func newHousehold(v []float64, mortality float64) household {
	m := 1 / (1 - v[epsilon])
	return household{
		gamma: v[gamma], epsilon: v[epsilon], fixedTime: v[fixedTime],
		saving:        1 - 1/(1+v[beta]*(1-mortality)),
		timePerGrowth: m + math.Sqrt(1+m*m),
		logChildren:   math.Inf(1),
	}
}

// choose makes the best choices for the expected growth g of productivity [3, 6, 24, 28].
func (h *household) choose(g float64) {
	g = max(g, 0)
	tau := max(h.fixedTime, h.timePerGrowth*g)
	h.childTime, h.childSkill = tau, (tau-g)/(tau+g)
	d := h.gamma * (1 - h.epsilon) * h.childSkill * (1 - h.saving) / tau

	// n^ε = D(z̄ − nτ) is convex in ln n, so Newton's method converges from the last choice.
	ceiling := min(math.Log(timeEndowment/tau), math.Log(d*timeEndowment)/h.epsilon)
	logN := min(h.logChildren, ceiling)
	for range mostNewtonSteps {
		n, power := math.Exp(logN), math.Exp(h.epsilon*logN)
		step := (d*(timeEndowment-n*tau) - power) / (h.epsilon*power + d*n*tau)
		logN = min(logN+step, ceiling)
		if !(math.Abs(step) > lastNewtonStep) {
			h.children, h.work = n*(1+step), power*(1+h.epsilon*step)/d
			break
		}
	}
	h.logChildren = logN
}
