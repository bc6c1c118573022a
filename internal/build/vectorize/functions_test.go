package vectorize

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestReductionsOfEveryLength(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		const (
			longest = 11
			results = 2 * longest // where they go in memory
		)
		in := counting()
		s := newSuite(f)
		for n := 1; n <= longest; n++ {
			s.add(func(_ *Kernel, m Field) {
				v := m.Load(n)
				m.From(results).Store(v.Sum().Join(v.Dot(m.From(n).Load(n)), v.Fold(Value.Max), v.Reciprocal()))
			}, in)
		}
		for index, out := range s.run(t) {
			n := index + 1
			for lane := range lanes {
				var sum, dot, largest float64
				var reciprocals []float64
				for i := range n {
					x := in.Vectors[i][lane]
					sum += x
					dot += x * in.Vectors[n+i][lane]
					largest = max(largest, x)
					reciprocals = append(reciprocals, 1/x)
				}
				var got []float64
				for _, v := range out.Vectors[results:] {
					got = append(got, v[lane])
				}
				testenv.Near(t, fmt.Sprint("Sum, Dot and Fold of ", n), 0, got[:3], []float64{sum, dot, largest})
				testenv.Near(t, fmt.Sprint("Reciprocal of ", n), 1e-15, got[3:3+n], reciprocals)
			}
		}
	})
}

// evaluate returns the function of each x. It applies it to seven vectors at once, as the model's kernels do.
func evaluate(t *testing.T, f family, function func(Value) Value, xs []float64) []float64 {
	t.Helper()
	const (
		batch   = 7
		perCall = batch * lanes
	)
	inputs := make([]call, 1+len(xs)/perCall)
	cell := func(calls []call, i int) *float64 { return &calls[i/perCall].Vectors[i%batch][i%perCall/batch] }
	for i, x := range xs {
		*cell(inputs, i) = x
	}
	s := newSuite(f)
	s.add(func(_ *Kernel, m Field) { m.Store(function(m.Load(batch))) }, inputs...)
	outputs := s.run(t)
	ys := make([]float64, len(xs))
	for i := range ys {
		ys[i] = *cell(outputs, i)
	}
	return ys
}

func TestAReciprocalIsRightOrNotFinite(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		// Products of two, four and seven of these overflow and underflow, or come close.
		var xs []float64
		for _, limit := range []float64{200, 400, 700} {
			for _, x := range uniform(limit) {
				xs = append(xs, math.Exp(x))
			}
		}
		right := 0
		for i, got := range evaluate(t, f, Value.Reciprocal, xs) {
			switch {
			case math.Abs(got*xs[i]-1) < 2e-15:
				right++
			case !math.IsNaN(got) && !math.IsInf(got, 0):
				t.Fatalf("1/%v is %v", xs[i], got)
			}
		}
		if right < len(xs)/3 || right == len(xs) {
			t.Errorf("%d of %d are right: the sample must have both kinds", right, len(xs))
		}
	})
}

// checkAccuracy reports the worst relative error, if it is too large.
func checkAccuracy(t *testing.T, f family, function func(Value) Value, exact func(float64) float64, xs []float64, tolerance float64) {
	t.Helper()
	var worst, worstAt float64
	for i, got := range evaluate(t, f, function, xs) {
		relative := math.Abs(got/exact(xs[i]) - 1)
		if relative > worst || math.IsNaN(relative) {
			worst = relative
			worstAt = xs[i]
		}
	}
	t.Logf("the largest relative error is %.2g, at %v", worst, worstAt)
	if worst > tolerance || math.IsNaN(worst) {
		t.Errorf("want at most %g", tolerance)
	}
}

// uniform returns a seeded sample from −limit to limit.
func uniform(limit float64) []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	xs := make([]float64, 10_000)
	for i := range xs {
		xs[i] = limit * (2*random.Float64() - 1)
	}
	return xs
}

// expError bounds the relative error at the ends of Exp's range.
func (f family) expError() float64 {
	if f.fuses {
		return 4e-14
	}
	return 1e-13
}

func TestExpIsAccurate(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		checkAccuracy(t, f, Value.Exp, math.Exp, uniform(20), 3e-15)
		checkAccuracy(t, f, Value.Exp, math.Exp, uniform(700), f.expError())
	})
}

func TestLogIsAccurate(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		// The ends of the range, and the places where the exponent steps or the result vanishes.
		xs := []float64{math.Nextafter(1e-300, 1), math.MaxFloat64, math.Sqrt2, math.Sqrt2 / 2}
		for _, x := range []float64{math.Sqrt2 / 2, 1, math.Sqrt2, 2} {
			xs = append(xs, math.Nextafter(x, 0), math.Nextafter(x, 3))
		}
		for _, limit := range []float64{1e-6, 1, 690} {
			for _, x := range uniform(limit) {
				xs = append(xs, math.Exp(x))
			}
		}
		checkAccuracy(t, f, Value.Log, math.Log, xs, 2e-15)
	})
}

func TestExpOfSpecialValues(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		outside := []float64{math.NaN(), ExpLimit, 1e9, math.Inf(1), -ExpLimit, -1e9, math.Inf(-1)}
		for i, got := range evaluate(t, f, Value.Exp, outside) {
			if !math.IsNaN(got) {
				t.Errorf("Exp(%v) = %v, want NaN", outside[i], got)
			}
		}
		testenv.Near(t, "at 0", 0, evaluate(t, f, Value.Exp, []float64{0}), []float64{1})
		ends := evaluate(t, f, Value.ExpUnchecked, []float64{ExpLimit, -ExpLimit})
		testenv.Near(t, "at the ends", f.expError(), ends, []float64{math.Exp(ExpLimit), math.Exp(-ExpLimit)})
	})
}

func TestLogOfSpecialValues(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		outside := []float64{0, math.Copysign(0, -1), -1, 5e-324, 1e-300, math.Inf(1), math.Inf(-1), math.NaN()}
		var xs []float64
		for _, x := range outside {
			xs = append(xs, x, 1, 3) // these share a batched reciprocal with x, which must not spoil them
		}
		got := evaluate(t, f, Value.Log, xs)
		for i, x := range outside {
			if !math.IsNaN(got[3*i]) {
				t.Errorf("Log(%v) = %v, want NaN", x, got[3*i])
			}
			testenv.Near(t, fmt.Sprint("beside ", x), 2e-15, got[3*i+1:3*i+3], []float64{0, math.Log(3)})
		}
	})
}
