package coupled

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled/internal/vector"
)

// laneCases are the thesis's, and one with heavy emigration and no starting education.
func laneCases(t testing.TB) []*model.Case {
	d := thesisData(t).Filter(func(k data.Key) bool {
		return k.Series != educationSeries && k.Series != humanCapitalSeries
	})
	emigration := data.Observation{
		Key:   data.Key{Series: data.Migration, Time: data.Time{From: 2008, To: 2108}},
		Value: -2e8,
	}
	c, err := Model{}.Prepare(d.Overlay(data.New(d.Place, []data.Observation{emigration})), model.Settings{Steps: 14})
	if err != nil {
		t.Fatal(err)
	}
	return []*model.Case{thesisCase(t, thesisAccounting, 20), c}
}

// A laneBench runs candidates on the vector path, for every output that it has.
type laneBench struct {
	*laneSimulator
	wanted []bool
}

func newLaneBench(t testing.TB, c *model.Case, backEnd vector.BackEnd) laneBench {
	t.Helper()
	wanted := make([]bool, len(c.Outputs))
	for i, k := range c.Outputs {
		isTotalOrPyramid := (k.Sex == data.BothSexes) == k.Age.IsZero()
		wanted[i] = slices.Contains([]string{data.TFR, data.ASFR, data.ASFRShare, data.GDPPerHead, data.Schooling}, k.Series) ||
			k.Series == data.Population && isTotalOrPyramid
	}
	chosen, hasLanes := c.NewSimulator(wanted).(*laneSimulator)
	if !hasLanes {
		t.Fatal("the vector path is not in use")
	}
	return laneBench{withBackEnd(chosen.simulator, len(wanted), backEnd).(*laneSimulator), wanted}
}

func eachBackEnd(t *testing.T, test func(*testing.T, vector.BackEnd)) {
	t.Helper()
	for _, backEnd := range vector.BackEnds() {
		t.Run(backEnd.Name, func(t *testing.T) { test(t, backEnd) })
	}
}

func TestTheWidestBackEndComesFirst(t *testing.T) {
	if got := vector.BackEnds()[0].Name; got != expectedBackEnd() {
		t.Errorf("got %s, but on this processor it should be %s", got, expectedBackEnd())
	}
}

// inLanes puts each candidate in a lane.
func inLanes(candidates []model.Values) [][]model.Vector {
	values := make([][]model.Vector, len(candidates[0]))
	for t := range values {
		values[t] = make([]model.Vector, parameterCount)
		for lane, candidate := range candidates {
			for i, v := range candidate[t] {
				values[t][i][lane] = v
			}
		}
	}
	return values
}

func (b laneBench) run(candidates []model.Values) (out []model.Vector, feasible [model.Lanes]bool) {
	out = make([]model.Vector, len(b.wanted))
	return out, b.SimulateVector(inLanes(candidates), out)
}

// drawCandidates fills the lanes with constant parameters or, half of the time, with changing ones.
func drawCandidates(rng *rand.Rand, drawRow func(*rand.Rand) []float64) []model.Values {
	rows := 1 + 2*rng.IntN(2)
	candidates := make([]model.Values, model.Lanes)
	for lane := range candidates {
		for range rows {
			candidates[lane] = append(candidates[lane], drawRow(rng))
		}
	}
	return candidates
}

func TestALaneIgnoresItsNeighbours(t *testing.T) { eachBackEnd(t, checkIndependence) }

func checkIndependence(t *testing.T, backEnd vector.BackEnd) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, c := range laneCases(t) {
		bench := newLaneBench(t, c, backEnd)
		for range 150 {
			crowd := drawCandidates(rng, draw)
			lane := rng.IntN(model.Lanes)
			if rng.IntN(2) == 0 { // alone, it then skips stages that its neighbours need
				for _, row := range crowd[lane] {
					row[position("epsilon")] = 1
					row[position("alpha")] = 0.3
				}
			}
			inCrowd, feasibleInCrowd := bench.run(crowd)
			alone, feasible := bench.run(slices.Repeat(crowd[lane:lane+1], model.Lanes))
			if feasible[0] != feasibleInCrowd[lane] {
				t.Fatalf("neighbours decide whether %v is feasible", crowd[lane])
			}
			for i, k := range c.Outputs {
				if feasible[0] && bench.wanted[i] && inCrowd[i][lane] != alone[i][0] {
					t.Fatalf("%s is %v in a crowd but %v alone, at %v", k, inCrowd[i][lane], alone[i][0], crowd[lane])
				}
			}
		}
	}
}
