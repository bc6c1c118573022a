package search

import (
	"math"
	"math/rand/v2"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Random draws independent points until the budget is spent.
type Random struct {
	// Step, if not zero, confines each coordinate to its lower bound plus whole
	// steps. All such values are then equally likely, on a log scale too.
	Step float64
}

type randomState struct {
	step   float64
	levels []uint64    // how many grid values each coordinate has
	tables [][]float64 // those values, where they are few
}

func (m Random) begin(d *driver) (state, error) {
	s := &randomState{step: m.Step}
	if m.Step == 0 {
		return s, nil
	}
	for _, a := range d.box {
		steps := (a.Upper-a.Lower)/m.Step + 1e-9
		if !(steps >= 1 && steps < 1e12) {
			return nil, refuse.Errorf("a step of %g makes no grid from %g to %g: give a positive step that fits in every range",
				m.Step, a.Lower, a.Upper)
		}
		var table []float64
		for level := uint64(0); steps < 4096 && level <= uint64(steps); level++ {
			table = append(table, a.onGrid(level, m.Step))
		}
		s.levels, s.tables = append(s.levels, uint64(steps)+1), append(s.tables, table)
	}
	return s, nil
}

func (s *randomState) round(d *driver) bool {
	// Each chunk has its own stream. Rounds start short, so that progress shows
	// early, and grow, so that workers seldom wait for each other.
	const chunk = 256
	done := d.Spent / chunk
	d.parallel(min(max(done/4, 2*d.settings.Workers), 1024), chunk, func(i int, w *worker) {
		rng := d.stream(done+i, 0)
		for w.left() > 0 {
			for range 4 * batchWidth {
				s.draw(w.stage(), d.box, rng)
			}
			w.evaluateStaged(nil)
		}
	})
	return false
}

func (s *randomState) draw(x []float64, b box, rng *rand.Rand) {
	if s.levels == nil {
		for j := range b {
			x[j] = b[j].fromUnit(rng.Float64())
		}
		return
	}
	for j, levels := range s.levels {
		if level := rng.Uint64N(levels); s.tables[j] != nil {
			x[j] = s.tables[j][level]
		} else {
			x[j] = b[j].onGrid(level, s.step)
		}
	}
}

// onGrid rounds, to give 0.61 where the sum gives 0.6100000000000001.
func (b Bound) onGrid(level uint64, step float64) float64 {
	return min(max(math.RoundToEven((b.Lower+float64(level)*step)*1e14)/1e14, b.Lower), b.Upper)
}

func (*randomState) ends() []end { return nil }
