package vectorize

import "math"

// The layout of a float64.
const (
	fractionBits        = 52
	fractionMask uint64 = 1<<fractionBits - 1
	exponentBias        = 1023
)

// halves splits v into two parts of equal length, and the last vector if their number is odd.
func (v Value) halves() (left, right, odd Value) {
	half := v.Len() / 2
	return v.Slice(0, half), v.Slice(half, 2*half), v.Slice(2*half, v.Len())
}

// Fold combines the vectors of v into one. It works pairwise, so that the
// operations of a round need not wait for each other.
func (v Value) Fold(combine func(Value, any) Value) Value {
	for v.Len() > 1 {
		left, right, odd := v.halves()
		v = combine(left, right).Join(odd)
	}
	return v
}

// Sum adds the vectors of v.
func (v Value) Sum() Value { return v.Fold(Value.Add) }

// Dot returns the sum of the products of the vectors of v and o.
func (v Value) Dot(o Value) Value {
	// Each multiply-add waits for the one before it. Two running sums halve that wait.
	const chains = 2
	sums := make([]Value, min(chains, v.Len()))
	for i := range v.Len() {
		if i < chains {
			sums[i] = v.At(i).Mul(o.At(i))
		} else {
			sums[i%chains] = v.At(i).MulAdd(o.At(i), sums[i%chains])
		}
	}
	return Value{}.Join(sums...).Sum()
}

// Reciprocal returns 1/v with one division, however many vectors v has, since
// a division costs as much as thirty products. This is batch inversion, or
// Montgomery's trick: 1/a = b·1/(ab) and 1/b = a·1/(ab), applied recursively.
//
// Each result is right to rounding, or else is not finite, as happens where a
// product of some of the vectors overflows or underflows. Its last bits depend
// on the other vectors.
func (v Value) Reciprocal() Value {
	switch v.Len() {
	case 1:
		return v.operand(1).Div(v)
	case 2:
		return reciprocalOfPair(v.At(0), v.At(1))
	}
	left, right, odd := v.halves()
	inverse := left.Mul(right).Join(odd).Reciprocal()
	ofPairs := inverse.Slice(0, left.Len())
	ofOdd := inverse.Slice(left.Len(), inverse.Len())
	ofLeft := ofPairs.Mul(right)
	ofRight := ofPairs.Mul(left)
	return ofLeft.Join(ofRight, ofOdd)
}

// reciprocalOfPair ends the recursion of Reciprocal, so any overflow on the way
// shows in this product. Left alone, 1/∞ would make every result a plausible zero.
// Underflow needs no such help: a product that has lost digits has an infinite reciprocal.
func reciprocalOfPair(a, b Value) Value {
	product := a.Mul(b)
	inverse := product.Reciprocal()
	zeroOrNaN := product.Mul(0) // it does not wait for the division
	return inverse.MulAdd(b.Join(a), zeroOrNaN)
}

// ExpLimit is the largest |v| whose exponential is computed. It keeps eᵛ a normal number.
const ExpLimit = 700

// Exp returns eᵛ, or NaN unless |v| is below [ExpLimit]. The relative error is
// about 1e-15, and grows to 4e-14 at the ends of the range, or to 1e-13 where
// multiply-adds are not fused.
func (v Value) Exp() Value {
	exp := v.ExpUnchecked()
	return v.Abs().IfLess(ExpLimit, exp, math.NaN())
}

// ExpUnchecked is Exp where v is known to be in range.
//
// It splits v into k·ln 2 + r, with k whole and |r| ≤ ½·ln 2. Then eᵛ = 2ᵏ·eʳ,
// where eʳ comes from a polynomial and 2ᵏ is put together from bits.
func (v Value) ExpUnchecked() Value {
	const (
		// Adding rounder rounds to a whole number k, and leaves k's biased exponent in the low bits.
		rounder = 1.5*(1<<fractionBits) + exponentBias
		// A polynomial of this degree gives (eʳ−1)/r to 1e-15.
		degree = 9
	)
	series := func(n int) float64 { return 1 / math.Gamma(float64(n+2)) }
	slope := approximate(series, degree, -math.Ln2/2, math.Ln2/2)

	rounded := v.MulAdd(math.Log2E, rounder)
	k := rounded.Sub(rounder)
	r := k.MulFrom(math.Ln2, v)
	expR := slope.at(r).MulAdd(r, 1)
	twoToK := rounded.apply(opToExponent)
	return expR.Mul(twoToK)
}

// Log returns ln v to 15 digits, or NaN unless v is finite and above 1e-300.
// As with [Value.Reciprocal], the last bits depend on the other vectors of v.
func (v Value) Log() Value {
	smallest := v.operand(1e-300)        // well clear of the subnormal numbers, whose bits read differently
	log := v.MulAdd(0, v.LogUnchecked()) // ∞·0 is NaN
	return smallest.IfLess(v, log, math.NaN())
}

// LogUnchecked is Log where v is known to be in range.
//
// It splits v into 2ᵏ·m, with m from √½ to √2. Then ln v = k·ln 2 + ln m, and
// ln m = 2·artanh s = 2·(s + s³/3 + s⁵/5 + …), where s = (m−1)/(m+1).
func (v Value) LogUnchecked() Value {
	const (
		// A polynomial of this degree in s² is good to 1e-15, up to the largest s.
		degree   = 6
		largestS = (math.Sqrt2 - 1) / (math.Sqrt2 + 1)
		// A whole number written into the low bits of twoTo52 is added to its value.
		twoTo52 = float64(1 << fractionBits)
	)
	// The offset makes the exponent step up at √2 instead of at 2.
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	shifted := v.apply(opAddInteger, math.Float64bits(1)-rootHalf)
	m := shifted.apply(opAnd, fractionMask).apply(opAddInteger, rootHalf)

	s := m.Add(1).Reciprocal().Mul(m.Sub(1))
	series := func(n int) float64 { return 2 / float64(2*n+1) }
	logM := approximate(series, degree, 0, largestS*largestS).at(s.Mul(s)).Mul(s)

	// AVX2 has no instruction that converts a 64-bit integer.
	k := shifted.apply(opFromExponent).apply(opOr, twoTo52).Sub(twoTo52 + exponentBias)
	return k.MulAdd(math.Ln2, logM)
}
