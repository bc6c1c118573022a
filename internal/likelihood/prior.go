package likelihood

// reach is the number of widths beyond which a prior has nothing that counts.
const reach = 8

// A Prior is a normal distribution of a value, whose standard deviation is Width.
type Prior struct {
	Centre, Width float64
}

// LogDensity is the prior's log density at a value, but for a constant.
func (p Prior) LogDensity(value float64) float64 {
	z := (value - p.Centre) / p.Width
	return -z * z / 2
}

// Range returns the values between which all but a trace of the prior lies.
func (p Prior) Range() (lowest, highest float64) {
	return p.Centre - reach*p.Width, p.Centre + reach*p.Width
}

// Penalty returns the residual that a prior adds to a fit, whose n observations have the given loss.
// A value that lies z widths from the centre counts as z average residuals.
//
// With normal errors the loss becomes loss × (1 + z²/n). The posterior's peak is
// the minimum of loss × exp(z²/n), so the two agree while z² is small beside n.
// With Laplace errors it becomes loss × (1 + |z|/n), which pulls less on a distant value.
func (e Errors) Penalty(p Prior, value, loss float64, n int) float64 {
	average := e.Residual(loss / float64(n))
	return average * (value - p.Centre) / p.Width
}
