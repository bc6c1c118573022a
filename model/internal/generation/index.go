package generation

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
)

// An Index puts an output series in the data's units, by scaling it to pass
// through its first observation. The zero Index changes nothing.
type Index struct {
	cells    []int   // the series' outputs
	anchor   int     // the output that is observed first
	observed float64 // its observation; 0 until one is found
}

// NewIndex indexes a series of the case, and adds a warning that says so. It
// returns the zero Index if no output of the series is observed.
func NewIndex(d *data.Dataset, c *model.Case, series string) (Index, error) {
	var x Index
	for i, k := range c.Outputs {
		if k.Series != series {
			continue
		}
		x.cells = append(x.cells, i)
		if x.observed > 0 || !k.Age.IsZero() {
			continue
		}
		v, ok := d.Value(k)
		if !ok {
			continue
		}
		if v <= 0 {
			return Index{}, refuse.Errorf("%s: %s is %g, so the model cannot be scaled to it: give a positive level",
				d.Place.Name, k, v)
		}
		x.anchor = i
		x.observed = v
	}
	if x.observed == 0 {
		return Index{}, nil
	}
	c.Warnings = append(c.Warnings, warning.Indexed.Newf(
		"The model is scaled to match %s, so only later changes in that series test it.",
		c.Outputs[x.anchor]))
	return x, nil
}

// Apply scales the series within a simulation's output.
func (x Index) Apply(out []float64) {
	base := out[x.anchor]
	for _, i := range x.cells {
		out[i] = out[i] / base * x.observed
	}
}

// Finite reports whether no output has overflowed or lost its meaning.
func Finite(out []float64) bool {
	for _, v := range out {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}
