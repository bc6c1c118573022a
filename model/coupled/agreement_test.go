package coupled

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled/internal/vector"
)

const seeds = 200

var vectorsPerSeed = flag.Int("vectors", 0, "vectors of candidates for each seed and case; 0 for a few")

// vectorsToDraw is the number for each seed and case.
func vectorsToDraw() int {
	const usual, short = 6, 1
	switch {
	case *vectorsPerSeed > 0:
		return *vectorsPerSeed
	case testing.Short():
		return short
	}
	return usual
}

// laneCounts say who settled the candidates.
type laneCounts struct{ byKernels, byReference, infeasible int }

// A comparison holds every back end to the reference. That is slow, so it runs once for all of them.
type comparison struct {
	*model.Case
	backEnds []vector.BackEnd
	benches  []laneBench
	counts   []laneCounts
	want     []float64
}

func newComparisons(t *testing.T) (all []*comparison) {
	t.Helper()
	backEnds := vector.BackEnds()
	counts := make([]laneCounts, len(backEnds)) // which the cases share
	for _, c := range laneCases(t) {
		one := &comparison{Case: c, backEnds: backEnds, counts: counts, want: make([]float64, len(c.Outputs))}
		for _, backEnd := range backEnds {
			one.benches = append(one.benches, newLaneBench(t, c, backEnd))
		}
		all = append(all, one)
	}
	return all
}

// check runs one vector of candidates, and returns the first disagreement.
func (c *comparison) check(candidates []model.Values) error {
	outs := make([][]model.Vector, len(c.benches))
	feasible := make([][model.Lanes]bool, len(c.benches))
	for i, bench := range c.benches {
		outs[i], feasible[i] = bench.run(candidates)
	}
	for lane, candidate := range candidates {
		wantFeasible := c.benches[0].Simulate(candidate, c.want)
		for i, bench := range c.benches {
			name := c.backEnds[i].Name
			switch {
			case feasible[i][lane] != wantFeasible:
				return fmt.Errorf("%s: the paths disagree on whether %v is feasible", name, candidate)
			case !wantFeasible:
				c.counts[i].infeasible++
				continue
			case bench.lanes.Sound(lane):
				c.counts[i].byKernels++
			default:
				c.counts[i].byReference++
			}
			if err := c.checkFigures(outs[i], lane); err != nil {
				return fmt.Errorf("%s: %w, at %v", name, err, candidate)
			}
		}
	}
	return nil
}

func (c *comparison) checkFigures(out []model.Vector, lane int) error {
	// A rate near zero is a difference of larger numbers, and keeps their error.
	const tolerance, smallRate = 1e-9, 0.01

	for i, want := range c.want {
		got := out[i][lane]
		agrees := math.Abs(got-want) <= tolerance*max(math.Abs(want), smallRate)
		// A lane left to the reference has its very bits, even for a GDP that has overflowed.
		isCopy := math.Float64bits(got) == math.Float64bits(want)
		if c.benches[0].wanted[i] && !agrees && !isCopy {
			return fmt.Errorf("%s is %v in a lane but %v in the reference", c.Outputs[i], got, want)
		}
	}
	return nil
}

// compareDraws returns the counts of each back end.
func compareDraws(t *testing.T, drawRow func(*rand.Rand) []float64) []laneCounts {
	t.Helper()
	comparisons := newComparisons(t)
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, seed))
		for _, c := range comparisons {
			for range vectorsToDraw() {
				if err := c.check(drawCandidates(rng, drawRow)); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		}
	}
	counts := comparisons[0].counts
	for i, backEnd := range vector.BackEnds() {
		t.Logf("%s: %+v", backEnd.Name, counts[i])
	}
	return counts
}

func TestLanesAgreeWithTheReference(t *testing.T) {
	for _, n := range compareDraws(t, draw) {
		if n.infeasible == 0 {
			t.Error("no draw was infeasible")
		}
		// A lane that is left to the reference is only compared with itself.
		if 100*n.byReference > n.byKernels {
			t.Errorf("the kernels must settle 99%% of the feasible draws: got %+v", n)
		}
	}
}

// drawWidely goes where a user's own bounds may: up to a hundredfold beyond the usual ones. It leaves
// some parameters at their defaults, at which the kernels may skip work.
func drawWidely(rng *rand.Rand) []float64 {
	const widening = 100
	row := draw(rng)
	for i, p := range described {
		switch rng.IntN(4) {
		case 0:
			row[i] = p.Default
		case 1:
			wide := row[i] * math.Pow(widening, 2*rng.Float64()-1)
			if isAllowed(p, wide) {
				row[i] = wide
			}
		}
	}
	return row
}

func TestLanesAgreeBeyondTheBounds(t *testing.T) {
	for _, n := range compareDraws(t, drawWidely) {
		if n.byReference > n.byKernels {
			t.Errorf("the kernels must settle most of the feasible draws: got %+v", n)
		}
	}
}

func TestLanesAgreeWhereArithmeticOverflows(t *testing.T) {
	for name, candidate := range map[string]model.Values{
		// The solver's first guess is far too high. The product of the seven odds overflows, though none does alone.
		// Seed 14 draws this point, with 300 vectors.
		"gamma jumps from 0.21 to 0.98": {
			named{
				"tau": {
					0.32884535147683225, 0.3462542212676351, 0.23543899022916603, 0.8702231760091111,
					0.40955128141083724, 0.7437343107950419, 0.44912967659829606,
				},
				"gamma": {0.21021393017006607}, "epsilon": {0.05}, "rho": {0.06474408743466786},
				"a_star": {2.471035919311118}, "theta": {1.1705288667475493}, "education0": {0}, "alpha": {0.95},
				"land": {1.0900176628821527}, "subsistence": {1.678863092369515}, "tech_shock": {2.3807289698480734},
			}.row(),
			named{
				"tau": {
					0.01, 0.28013353113417916, 0.1116515412087829, 0.029058350420594653,
					0.9284881296493537, 0.01, 0.795163691288992,
				},
				"gamma": {0.98}, "epsilon": {0.14925872663177553}, "rho": {0.1370127554237215},
				"a_star": {2.853982007726737}, "theta": {0.05}, "education0": {0.22356291227174757},
				"alpha": {0.7035008161712406}, "land": {1.4178997272135676}, "subsistence": {0.42592950955112197},
				"tech_shock": {0.35573405446509954},
			}.row(),
			named{
				"tau": {
					0.8044644891575198, 0.01, 0.01, 1,
					0.15191669190935939, 0.22125834108098275, 0.6293475837185967,
				},
				"gamma": {0.4348088608681083}, "epsilon": {1}, "rho": {0.9},
				"a_star": {2.5738128743311566}, "theta": {2}, "education0": {0.1715885625383319},
				"alpha": {0.5170276911223215}, "land": {0.20318295986054938}, "subsistence": {1.062053664217436},
				"tech_shock": {4.752268169590197},
			}.row(),
		},
		// An exponential held at its limit would let the lane go on where the reference breaks down.
		"the time on children underflows at one age": {
			named{
				"tau":     {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 5},
				"epsilon": {0.001}, "subsistence": {0}, "a_star": {0.05},
			}.row(),
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, c := range newComparisons(t) {
				if err := c.check(slices.Repeat([]model.Values{candidate}, model.Lanes)); err != nil {
					t.Error(err)
				}
			}
		})
	}
}
