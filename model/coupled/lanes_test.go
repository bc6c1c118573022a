package coupled

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
)

// laneCases are the thesis's, and one with heavy emigration and no starting education.
func laneCases(t testing.TB) []*model.Case {
	d := thesisData(t).Filter(func(k data.Key) bool { return k.Series != educationSeries && k.Series != humanCapitalSeries })
	emigration := data.Observation{Key: data.Key{Series: data.Migration, Time: data.Time{From: 2008, To: 2108}}, Value: -2e8}
	c, err := Model{}.Prepare(d.Overlay(data.New(d.Place, []data.Observation{emigration})), model.Settings{Steps: 14})
	if err != nil {
		t.Fatal(err)
	}
	return []*model.Case{thesisCase(t, thesisAccounting, 20), c}
}

// A laneBench runs candidates on the fastest path that this build and processor have.
type laneBench struct {
	simulator model.Simulator
	wanted    []bool
}

func newLaneBench(c *model.Case) laneBench {
	wanted := make([]bool, len(c.Outputs))
	for i, k := range c.Outputs {
		wanted[i] = k.Series == data.TFR || k.Series == data.ASFR || k.Series == data.ASFRShare ||
			k.Series == data.Population && (k.Sex == data.BothSexes) == k.Age.IsZero()
	}
	return laneBench{c.NewSimulator(wanted), wanted}
}

func (b laneBench) run(candidates []model.Values) (out []model.Vector, feasible [model.Lanes]bool) {
	out = make([]model.Vector, len(b.wanted))
	values := make([][]model.Vector, len(candidates[0]))
	for t := range values {
		values[t] = make([]model.Vector, parameterCount)
		for lane, candidate := range candidates {
			for i, v := range candidate[t] {
				values[t][i][lane] = v
			}
		}
	}
	if s, ok := b.simulator.(model.VectorSimulator); ok {
		return out, s.SimulateVector(values, out)
	}
	one := make([]float64, len(out))
	for lane, candidate := range candidates {
		feasible[lane] = b.simulator.Simulate(candidate, one)
		for i, v := range one {
			out[i][lane] = v
		}
	}
	return out, feasible
}

func drawCandidates(rng *rand.Rand, rows int) []model.Values {
	candidates := make([]model.Values, model.Lanes)
	for lane := range candidates {
		for range rows {
			candidates[lane] = append(candidates[lane], draw(rng))
		}
	}
	return candidates
}

func TestLanesAgreeWithTheScalarModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	infeasible := 0
	for _, c := range laneCases(t) {
		bench, scalar, want := newLaneBench(c), fullSimulator(c), make([]float64, len(c.Outputs))
		for range 300 {
			candidates := drawCandidates(rng, 1+2*rng.IntN(2))
			out, feasible := bench.run(candidates)
			for lane, candidate := range candidates {
				if scalar.Simulate(candidate, want) != feasible[lane] {
					t.Fatalf("the paths disagree on whether %v is feasible", candidate)
				}
				if !feasible[lane] {
					infeasible++
					continue
				}
				for i, k := range c.Outputs {
					// A rate near zero is a difference of larger numbers, and keeps their error.
					if bench.wanted[i] && !(math.Abs(out[i][lane]-want[i]) <= 1e-9*max(math.Abs(want[i]), 0.01)) {
						t.Fatalf("%s is %v in a lane but %v in the scalar model, at %v", k, out[i][lane], want[i], candidate)
					}
				}
			}
		}
	}
	if infeasible == 0 {
		t.Error("no draw was infeasible")
	}
}

func TestALaneIgnoresItsNeighbours(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, c := range laneCases(t) {
		bench := newLaneBench(c)
		for range 150 {
			rows := 1 + 2*rng.IntN(2)
			crowd, lane := drawCandidates(rng, rows), rng.IntN(model.Lanes)
			if rng.IntN(2) == 0 { // alone, it then skips stages that its neighbours need
				for _, row := range crowd[lane] {
					row[epsilon], row[alpha] = 1, 0.3
				}
			}
			alone := make([]model.Values, model.Lanes)
			for i := range alone {
				alone[i] = crowd[lane]
			}
			inCrowd, feasibleInCrowd := bench.run(crowd)
			byItself, feasible := bench.run(alone)
			for i, k := range c.Outputs {
				if feasible[0] != feasibleInCrowd[lane] || feasible[0] && bench.wanted[i] && inCrowd[i][lane] != byItself[i][0] {
					t.Fatalf("%s is %v in a crowd but %v alone, at %v", k, inCrowd[i][lane], byItself[i][0], crowd[lane])
				}
			}
		}
	}
}
