package objectives

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// A Parameter is one number of a calibration: a model's parameter, or one knot
// of a parameter that changes over time.
type Parameter struct {
	Name  string  `json:"name"` // "gamma", or "gamma@1980" for a knot
	Value float64 `json:"value"`
	Free  bool    `json:"free"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	Log   bool    `json:"log,omitempty"`
	Start float64 `json:"start"`          // the value before fitting
	Year  float64 `json:"year,omitempty"` // where a knot lies; its name has this rounded
}

// Base returns the name of the model's parameter.
func (p Parameter) Base() string {
	base, _, _ := strings.Cut(p.Name, "@")
	return base
}

// IsKnot reports whether p is one knot of a path.
func (p Parameter) IsKnot() bool { return strings.Contains(p.Name, "@") }

// Position returns where the value lies between the bounds, from 0 to 1, on the scale of the search.
func (p Parameter) Position() float64 {
	if p.Log {
		return math.Log(p.Value/p.Lower) / math.Log(p.Upper/p.Lower)
	}
	return (p.Value - p.Lower) / (p.Upper - p.Lower)
}

// AtBound reports whether p is free and lies within a thousandth of its range from a bound.
func (p Parameter) AtBound() bool { return p.Free && math.Abs(p.Position()-0.5) > 0.499 }

func (p Parameter) knotAt(year float64) Parameter {
	p.Name, p.Year = fmt.Sprintf("%s@%.0f", p.Base(), math.Round(year)), year
	return p
}

// Parameters lists every number of a calibration, in the model's order, with
// the knots of a path in order of time.
type Parameters []Parameter

// Free returns the free parameters. A point of the search has a value for each.
func (ps Parameters) Free() Parameters {
	return slices.DeleteFunc(slices.Clone(ps), func(p Parameter) bool { return !p.Free })
}

// Point returns the values of the free parameters.
func (ps Parameters) Point() []float64 {
	var x []float64
	for _, p := range ps.Free() {
		x = append(x, p.Value)
	}
	return x
}

// At returns a copy in which the free parameters have the values x.
func (ps Parameters) At(x []float64) Parameters {
	moved := slices.Clone(ps)
	for i := range moved {
		if moved[i].Free {
			moved[i].Value, x = x[0], x[1:]
		}
	}
	return moved
}

// Match returns the positions of what a name stands for: a knot, a parameter
// with all its knots, or a group such as "tau" or "tau@1980".
func (ps Parameters) Match(name string) ([]int, error) {
	base, year, isKnot := strings.Cut(name, "@")
	var found []int
	for i, p := range ps {
		if covers(base, p.Base()) && (!isKnot || strings.HasSuffix(p.Name, "@"+year)) {
			found = append(found, i)
		}
	}
	if found == nil {
		return nil, ps.errUnknown(name)
	}
	return found, nil
}

// errUnknown points from a knot that a path lacks to the one nearest in time,
// and from any other name to the nearest in spelling.
func (ps Parameters) errUnknown(name string) error {
	base, year, isKnot := splitKnot(name)
	knots := slices.DeleteFunc(slices.Clone(ps), func(p Parameter) bool { return !p.IsKnot() || !covers(base, p.Base()) })
	if !isKnot || len(knots) == 0 {
		return refuse.Unknown("parameter", name, ps.names(strings.Contains(name, "@")))
	}
	nearest := slices.MinFunc(knots, func(a, b Parameter) int { return cmp.Compare(math.Abs(a.Year-year), math.Abs(b.Year-year)) })
	return refuse.Errorf(`unknown knot %q: did you mean "%s@%.0f"?`, name, base, math.Round(nearest.Year))
}

// covers reports whether a name is that of a parameter or of its group.
func covers(name, parameter string) bool {
	return name == parameter || strings.HasPrefix(parameter, name+".")
}

// specificity ranks a group's name below a parameter's, and that below a knot's.
func specificity(name string) int {
	return strings.Count(name, ".") + 100*strings.Count(name, "@")
}

func (ps Parameters) names(withKnots bool) []string {
	var names []string
	for _, p := range ps {
		group, _, _ := strings.Cut(p.Base(), ".")
		name := p.Base()
		if withKnots {
			name = p.Name
		}
		for _, n := range []string{group, name} {
			if !slices.Contains(names, n) {
				names = append(names, n)
			}
		}
	}
	return names
}

// paths splits the list into one run of knots, or one constant, for each of the model's parameters.
func (ps Parameters) paths() []Parameters {
	var paths []Parameters
	for first, i := 0, 1; i <= len(ps); i++ {
		if i == len(ps) || ps[i].Base() != ps[first].Base() {
			paths, first = append(paths, ps[first:i:i]), i
		}
	}
	return paths
}

// between finds a year on a path: it lies the given share of the way from one
// knot to another. Outside the knots, the path is flat.
func (ps Parameters) between(year float64) (from, to int, share float64) {
	to = slices.IndexFunc(ps, func(p Parameter) bool { return p.Year > year })
	switch to {
	case -1:
		return len(ps) - 1, len(ps) - 1, 0
	case 0:
		return 0, 0, 0
	}
	return to - 1, to, (year - ps[to-1].Year) / (ps[to].Year - ps[to-1].Year)
}

func (ps Parameters) valueIn(year float64) float64 {
	from, to, share := ps.between(year)
	return ps[from].Value + share*(ps[to].Value-ps[from].Value)
}

// Values returns what a model takes: every parameter's value in each step.
func (ps Parameters) Values(steps []data.Time) model.Values {
	if !slices.ContainsFunc(ps, Parameter.IsKnot) {
		steps = steps[:1]
	}
	paths := ps.paths()
	values := make(model.Values, len(steps))
	for t, step := range steps {
		values[t] = make([]float64, len(paths))
		for i, path := range paths {
			values[t][i] = path.valueIn(float64(step.From))
		}
	}
	return values
}
