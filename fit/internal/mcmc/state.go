package mcmc

import (
	"bytes"
	"encoding/gob"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A state is all that a run carries from one round to the next. Snapshots store
// the fields of these types by name, so renaming one changes a stored format.
type state struct {
	Sweeps      int
	Evaluations int
	Ladders     []ladder
	Archive     archive
	// Scales holds, for each rung, the factor on the steps of differential evolution.
	Scales []float64
	// Atlases has one for each rung, and NextAtlas is the sweep at which they are next renewed.
	Atlases   []atlas
	NextAtlas int
	// NextCheck is the sweep at which convergence is next tested, and Laggard the coordinate that failed last.
	NextCheck int
	Laggard   int
	Converged bool
}

// A ladder is one chain: a walker on each rung, the cold one first.
type ladder struct {
	Points      []float64 // one rung's after another
	Likelihoods []float64 // logarithms, as are the priors
	Priors      []float64
	Random      rand.PCG
	// Tried and Accepted count each rung's scaled steps in the last round.
	Tried, Accepted []int
}

// copyLadders copies into the memory of old, if it has any.
func copyLadders(old, ladders []ladder) []ladder {
	if old == nil {
		old = make([]ladder, len(ladders))
	}
	for c, l := range ladders {
		old[c] = ladder{
			Points:      append(old[c].Points[:0], l.Points...),
			Likelihoods: append(old[c].Likelihoods[:0], l.Likelihoods...),
			Priors:      append(old[c].Priors[:0], l.Priors...),
			Random:      l.Random,
			Tried:       zeroed(old[c].Tried),
			Accepted:    zeroed(old[c].Accepted),
		}
	}
	return old
}

func zeroed(counts []int) []int {
	if counts == nil {
		return make([]int, rungs)
	}
	clear(counts)
	return counts
}

// geometricPowers runs from 1 down to the flattest power, in equal ratios.
func geometricPowers(flattest float64) []float64 {
	powers := floats.LogSpan(make([]float64, rungs), 1, flattest)
	powers[0] = 1 // exactly
	return powers
}

// start deals the starts out to the walkers, the best to the cold ends, so that
// the chains begin in different modes wherever there are several.
func (r *run) start(starts [][]float64, seed uint64) {
	seeds := rand.New(rand.NewPCG(seed, seedStream))
	r.Ladders = make([]ladder, Chains)
	for c := range r.Ladders {
		l := &r.Ladders[c]
		l.Random.Seed(seeds.Uint64(), seeds.Uint64())
		for rung := range rungs {
			l.Points = append(l.Points, starts[(rung*Chains+c)%len(starts)]...)
		}
		l.Likelihoods = make([]float64, rungs)
		l.Priors = make([]float64, rungs)
		r.workers[0].density(l.Points, l.Likelihoods, l.Priors)
	}
	r.Evaluations = Chains * rungs
	r.Archive = newArchive(r.Ladders, r.dim)
	r.Scales = slices.Repeat([]float64{optimalScale / math.Sqrt(2*float64(r.dim))}, rungs)
	r.NextCheck = firstCheck
	r.Atlases = make([]atlas, rungs)
	r.NextAtlas = firstAtlas
}

// seedStream keeps the sampler's random numbers apart from others with the same seed.
const seedStream = 0x6d636d63

func (r *run) snapshot() []byte {
	var b bytes.Buffer
	_ = gob.NewEncoder(&b).Encode(&r.state) // these types always encode
	return b.Bytes()
}

// Spent returns the evaluations that led to a snapshot, or zero if it is none.
func Spent(snapshot []byte) int {
	var stored struct{ Evaluations int }
	_ = gob.NewDecoder(bytes.NewReader(snapshot)).Decode(&stored) // which leaves it zero
	return stored.Evaluations
}

func (r *run) restore(snapshot []byte) error {
	err := gob.NewDecoder(bytes.NewReader(snapshot)).Decode(&r.state)
	if err != nil || !r.suits(r.dim) {
		return ErrSnapshot
	}

	// The same model gives the same likelihoods. An edited one must start afresh.
	likelihoods := make([]float64, rungs)
	for _, l := range r.Ladders {
		r.workers[0].density(l.Points, likelihoods, make([]float64, rungs))
		if !floats.EqualApprox(likelihoods, l.Likelihoods, 1e-6) {
			return ErrSnapshot
		}
	}
	return nil
}

// suits reports whether a run in so many dimensions can go on from the state.
func (s *state) suits(dim int) bool {
	isOddLadder := func(l ladder) bool {
		hasCounts := len(l.Tried) == rungs && len(l.Accepted) == rungs
		lacksCounts := l.Tried == nil && l.Accepted == nil // as before the first round
		return len(l.Points) != rungs*dim || len(l.Likelihoods) != rungs || len(l.Priors) != rungs ||
			!hasCounts && !lacksCounts
	}
	isOddAtlas := func(a atlas) bool { return !a.suits(dim) }
	isAtStart := s.Sweeps == 0 && s.Evaluations == Chains*rungs && !s.Converged
	isUnderWay := s.Sweeps > 0 && s.Evaluations >= Chains*rungs
	return (isAtStart || isUnderWay) &&
		len(s.Ladders) == Chains && !slices.ContainsFunc(s.Ladders, isOddLadder) &&
		len(s.Atlases) == rungs && !slices.ContainsFunc(s.Atlases, isOddAtlas) &&
		len(s.Scales) == rungs &&
		isIndex(s.Laggard, dim) &&
		s.Archive.suits(s.Sweeps, dim)
}

func isIndex(i, length int) bool { return 0 <= i && i < length }
