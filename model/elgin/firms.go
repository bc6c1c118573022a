package elgin

import "math"

// firms are the two sectors of one period.
type firms struct {
	alpha, theta, phi float64 // the primitive sector's shares of capital, labour and land
	mu                float64 // the modern sector's share of capital
	nu                float64
	primitive, modern float64 // productivity, before the spillover

	// The logarithms of the factors of P and Q that no choice changes.
	primitiveScale, modernScale float64

	spillover float64 // η
	x, logX   float64 // the primitive sector's share of output
}

func newFirms(v []float64, primitive, modern float64) firms {
	a, th, m := v[alpha], v[theta], v[mu]
	return firms{
		alpha: a, theta: th, phi: 1 - a - th, mu: m, nu: v[nu], primitive: primitive, modern: modern,
		primitiveScale: math.Log(primitive) + a*math.Log(a) + th*math.Log(th),
		modernScale:    math.Log(modern) + m*math.Log(m) + (1-m)*math.Log(1-m),
	}
}

// capitalShare is c(x), capital's share of all output.
func (f *firms) capitalShare(x float64) float64 { return f.alpha*x + f.mu*(1-x) }

// labourShare is ω(x), labour's share of all output.
func (f *firms) labourShare(x float64) float64 { return f.theta*x + (1-f.mu)*(1-x) }

// productivity is A, the mean of the sectors' weighted by their output [10].
func (f *firms) productivity() float64 { return f.x*f.primitive + (1-f.x)*f.modern*f.spillover }

// learn sets the spillover from the cohort's total human capital.
func (f *firms) learn(skill float64) { f.spillover = (skill + f.nu) / (skill + 1) }

// split finds the x at which both sectors pay the same wage and rent [19–23]:
// φ·ln x = ln(P(x)/Q(x)), or 1 if the modern sector cannot pay them.
func (f *firms) split(capital, labour float64) {
	capitalGap, labourGap := f.mu-f.alpha, 1-f.mu-f.theta
	advantage := f.primitiveScale - f.modernScale - math.Log(f.spillover)

	// The equation is convex in ln x, so Newton's method converges from the last split.
	for range mostNewtonSteps {
		x := math.Exp(f.logX)
		c, w := f.capitalShare(x), f.labourShare(x)
		logRatio := advantage - capitalGap*math.Log(capital/c) - labourGap*math.Log(labour/w)
		slope := f.phi + x*(capitalGap*capitalGap/c+labourGap*labourGap/w)
		step := min((logRatio-f.phi*f.logX)/slope, -f.logX)
		f.logX += step
		if !(math.Abs(step) > lastNewtonStep) {
			break
		}
	}
	f.x = math.Exp(f.logX)
}

// produce returns all output at the present split: P(1), or else Q(x) [7, 8].
func (f *firms) produce(capital, labour float64) float64 {
	k, h := math.Log(capital/f.capitalShare(f.x)), math.Log(labour/f.labourShare(f.x))
	if f.x == 1 {
		return math.Exp(f.primitiveScale + f.alpha*k + f.theta*h)
	}
	return f.spillover * math.Exp(f.modernScale+f.mu*k+(1-f.mu)*h)
}
