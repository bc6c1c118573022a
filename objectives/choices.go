package objectives

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// Choices change which parameters are free, and the values of the rest. Each
// name is a group, a parameter or a knot; where names overlap, the more
// specific wins.
type Choices struct {
	Free []model.Free `json:"free,omitempty"`

	// Set fixes parameters at one value for all, or at one for each. For a
	// parameter that Free names too, it gives the start.
	Set map[string][]float64 `json:"set,omitempty"`

	// Knots lets parameters change over time, linearly between so many knots,
	// evenly spaced from the first step to the last.
	Knots map[string]int `json:"knots,omitempty"`

	// Start gives first guesses, such as the values of an earlier fit. Knots in
	// other years are interpolated, and names that are not free are ignored.
	Start map[string]float64 `json:"start,omitempty"`
}

// Resolve lists a model's parameters under a preset and the user's choices.
func Resolve(d model.Description, c *model.Case, preset model.Preset, user Choices) (Parameters, error) {
	r := resolver{description: d}
	for _, p := range d.Parameters {
		r.list = append(r.list, Parameter{Name: p.Name, Value: p.Default, Lower: p.Lower, Upper: p.Upper, Log: p.Log})
	}
	if err := r.spaceKnots(preset.Knots, user.Knots, c.Steps); err != nil {
		return nil, err
	}
	if err := r.apply(Choices{Free: preset.Free, Set: preset.Set}, c.Steps[0].From); err != nil {
		return nil, err
	}
	for i, p := range r.list {
		r.list[i].Free = p.Free && !slices.Contains(c.Unused, p.Base())
	}
	if err := r.apply(user, c.Steps[0].From); err != nil {
		return nil, err
	}
	for i, p := range r.list {
		if r.list[i].Start = p.Value; p.Free {
			r.list[i].Start = min(max(p.Value, p.Lower), p.Upper) // as the search will have it
		}
	}
	return r.list, nil
}

// Change returns a copy with further choices made. A knot that is new for a
// constant parameter makes it leave its value after the given year.
func (ps Parameters) Change(d model.Description, c Choices, year int) (Parameters, error) {
	r := resolver{description: d, list: slices.Clone(ps)}
	err := r.apply(c, year)
	return r.list, err
}

type resolver struct {
	description model.Description
	list        Parameters
}

func (r *resolver) spaceKnots(preset, user map[string]int, steps []data.Time) error {
	counts := make([]int, len(r.list))
	for source, knots := range []map[string]int{preset, user} {
		for _, name := range bySpecificity(knots) {
			found, err := r.list.Match(name)
			if err != nil {
				return err
			}
			if n := knots[name]; source > 0 && (n < 1 || n > len(steps)) {
				return refuse.Errorf("%s cannot have %d knots: give 1 to %d, the number of steps", name, n, len(steps))
			}
			for _, i := range found {
				counts[i] = min(knots[name], len(steps))
			}
		}
	}
	first, last := float64(steps[0].From), float64(steps[len(steps)-1].From)
	var list Parameters
	for i, p := range r.list {
		if counts[i] < 2 {
			list = append(list, p)
			continue
		}
		for k := range counts[i] {
			list = append(list, p.knotAt(first+(last-first)*float64(k)/float64(counts[i]-1)))
		}
	}
	r.list = list
	return nil
}

func bySpecificity[V any](named map[string]V) []string {
	return slices.SortedFunc(maps.Keys(named), func(a, b string) int {
		return cmp.Or(specificity(a)-specificity(b), cmp.Compare(a, b))
	})
}

func (r *resolver) apply(c Choices, anchor int) error {
	free := map[string]model.Free{}
	for _, f := range c.Free {
		free[f.Name] = f
	}
	r.addKnots(slices.Concat(bySpecificity(c.Set), bySpecificity(free)), float64(anchor))
	guesses, err := r.guesses(c.Start)
	if err != nil {
		return err
	}

	setBy := slices.Repeat([]int{-1}, len(r.list)) // the specificity of the name that set each
	for _, name := range bySpecificity(c.Set) {
		found, err := r.set(name, c.Set[name])
		if err != nil {
			return err
		}
		for _, i := range found {
			setBy[i] = specificity(name)
		}
	}
	for _, name := range bySpecificity(free) {
		found, err := r.list.Match(name)
		if err != nil {
			return err
		}
		for _, i := range slices.DeleteFunc(found, func(i int) bool { return setBy[i] > specificity(name) }) {
			if err := r.free(&r.list[i], free[name], setBy[i] >= 0); err != nil {
				return err
			}
		}
	}
	for i, guess := range guesses {
		if r.list[i].Free && setBy[i] < 0 {
			r.list[i].Value = guess
		}
	}
	return nil
}

// splitKnot reads "gamma@1980".
func splitKnot(name string) (base string, year float64, isKnot bool) {
	base, digits, _ := strings.Cut(name, "@")
	whole, err := strconv.Atoi(digits)
	return base, float64(whole), err == nil
}

// addKnots makes the named knots that lie beyond the end of their path. A name
// within a path is left for Match to refuse, since it is most likely a slip.
func (r *resolver) addKnots(names []string, anchor float64) {
	slices.SortStableFunc(names, func(a, b string) int {
		_, yearA, _ := splitKnot(a)
		_, yearB, _ := splitKnot(b)
		return cmp.Compare(yearA, yearB)
	})
	for _, name := range names {
		base, year, isKnot := splitKnot(name)
		if !isKnot {
			continue
		}
		var list Parameters
		for _, path := range r.list.paths() {
			switch last := path[len(path)-1]; {
			case !covers(base, last.Base()):
			case !last.IsKnot() && year > anchor:
				path = Parameters{last.knotAt(anchor), last.knotAt(year)}
			case !last.IsKnot():
				path = Parameters{last.knotAt(year)}
			case year > math.Round(last.Year):
				path = append(path, last.knotAt(year))
			}
			list = append(list, path...)
		}
		r.list = list
	}
}

// guesses turns named first guesses into values by position.
func (r *resolver) guesses(start map[string]float64) (map[int]float64, error) {
	paths := map[string]Parameters{}
	for _, name := range bySpecificity(start) {
		base, year, isKnot := splitKnot(name)
		found, err := r.list.Match(base)
		if err != nil {
			return nil, err
		}
		for _, i := range found {
			p := r.list[i]
			if err := r.checkValue(p, "first guess", start[name]); err != nil {
				return nil, err
			}
			// A more specific name replaces a constant, and the same knot.
			path := slices.DeleteFunc(paths[p.Base()], func(old Parameter) bool { return !isKnot || old.Year == 0 || old.Year == year })
			paths[p.Base()] = append(path, Parameter{Value: start[name], Year: year})
		}
	}
	guesses := map[int]float64{}
	for i, p := range r.list {
		path := paths[p.Base()]
		if path == nil {
			continue
		}
		slices.SortFunc(path, func(a, b Parameter) int { return cmp.Compare(a.Year, b.Year) })
		year := math.Round(p.Year)
		if !p.IsKnot() {
			year = (path[0].Year + path[len(path)-1].Year) / 2
		}
		guesses[i] = path.valueIn(year)
	}
	return guesses, nil
}

func (r *resolver) set(name string, values []float64) (found []int, err error) {
	if found, err = r.list.Match(name); err != nil {
		return nil, err
	}
	var members []string
	for _, i := range found {
		members = append(members, r.list[i].Base())
	}
	members = slices.Compact(members)
	for n, i := range found {
		p := &r.list[i]
		switch len(values) {
		case 1:
			p.Value = values[0]
		case len(members):
			p.Value = values[slices.Index(members, p.Base())]
		case len(found):
			p.Value = values[n]
		default:
			return nil, refuse.Errorf("%s is given %d values but stands for %d: give one for all, or one for each", name, len(values), len(found))
		}
		p.Free = false
		if err := r.checkValue(*p, "value", p.Value); err != nil {
			return nil, err
		}
	}
	return found, nil
}

func (r *resolver) free(p *Parameter, f model.Free, started bool) error {
	if f.Lower != 0 || f.Upper != 0 {
		p.Lower, p.Upper = f.Lower, f.Upper
	}
	if err := cmp.Or(r.checkValue(*p, "lower bound", p.Lower), r.checkValue(*p, "upper bound", p.Upper)); err != nil {
		return err
	}
	p.Free, p.Log = true, f.Scale == model.Log || f.Scale == "" && p.Log && p.Lower > 0
	switch {
	case !slices.Contains([]model.Scale{"", model.Linear, model.Log}, f.Scale):
		return refuse.Unknown("scale", string(f.Scale), []string{string(model.Linear), string(model.Log)})
	case p.Lower > p.Upper:
		return refuse.Errorf("the bounds of %s are reversed: write %s=%g:%g", f.Name, f.Name, p.Upper, p.Lower)
	case p.Lower == p.Upper:
		return refuse.Errorf("the bounds of %s are equal: widen them, or fix it with --set %s=%g", f.Name, f.Name, p.Lower)
	case p.Log && p.Lower <= 0:
		return refuse.Errorf("%s cannot be on a log scale from %g: give a positive lower bound", f.Name, p.Lower)
	case started && (p.Value < p.Lower || p.Value > p.Upper):
		return refuse.Errorf("%s starts at %g, outside its bounds %g:%g: move the start or widen the bounds", p.Name, p.Value, p.Lower, p.Upper)
	}
	return nil
}

func (r *resolver) checkValue(p Parameter, what string, v float64) error {
	i := slices.IndexFunc(r.description.Parameters, func(m model.Parameter) bool { return m.Name == p.Base() })
	m := r.description.Parameters[i]
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return refuse.Errorf("the %s of %s is %g: give a finite number, such as %g", what, p.Name, v, m.Default)
	case (m.Min != 0 || m.Max != 0) && (v < m.Min || v > m.Max):
		return refuse.Errorf("the %s of %s is %g, but it has a meaning only from %g to %g; fits usually keep it within %g:%g",
			what, p.Name, v, m.Min, m.Max, m.Lower, m.Upper)
	}
	return nil
}
