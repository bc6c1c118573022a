package setup

// A model gains parameters as its author works on it, and they may change places.
// Work that was begun before must stay the problem that it was, or its stored
// points would mean nothing. So parameters are matched by name.

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/reorder"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// KeptTo returns the setup for work that was begun with the stored parameters.
// It lists them in their stored order, and frees no others.
func (s *Setup) KeptTo(stored objectives.Parameters) (*Setup, error) {
	order, err := orderOf(stored, s.Description)
	if err != nil {
		return nil, err
	}
	kept := *s
	kept.stored = stored
	if slices.IsSorted(order) {
		return &kept, nil
	}

	for i := range s.Description.Parameters {
		if !slices.Contains(order, i) {
			order = append(order, i)
		}
	}
	kept.Model = reorder.Model(s.Model, order)
	kept.Description = kept.Model.Describe()
	kept.Whole = reorder.Case(s.Whole, order)
	kept.Fitted = reorder.Case(s.Fitted, order)
	return &kept, nil
}

// orderOf returns the place that each stored parameter now has in the model.
func orderOf(stored objectives.Parameters, d model.Description) ([]int, error) {
	var order []int
	for _, p := range stored {
		i := slices.IndexFunc(d.Parameters, func(own model.Parameter) bool { return own.Name == p.Base() })
		if i < 0 {
			return nil, refuse.Errorf("this work was begun with the parameter %s, which the model %s no longer has: "+
				"restore it, or fit again into a new folder", p.Base(), d.Name)
		}
		if !slices.Contains(order, i) { // a path has several knots
			order = append(order, i)
		}
	}
	return order, nil
}

// hold fixes what the stored work did not fit: a new parameter at its default, and any other as it was stored.
func (s *Setup) hold(resolved objectives.Parameters) (objectives.Parameters, []data.Warning) {
	if s.stored == nil {
		return resolved, nil
	}
	var kept objectives.Parameters
	var held []string
	for _, p := range s.Description.Parameters {
		now := pathOf(resolved, p.Name)
		before := pathOf(s.stored, p.Name)
		isNewlyFree := len(now.Free()) > 0 && len(before.Free()) == 0
		if isNewlyFree {
			held = append(held, p.Name)
		}
		switch {
		case len(before) == 0:
			kept = append(kept, atDefault(p))
		case isNewlyFree:
			kept = append(kept, before...)
		default:
			kept = append(kept, now...)
		}
	}
	if held == nil {
		return kept, nil
	}
	return kept, []data.Warning{warning.ParameterHeld.Newf("This work was begun without fitting %s, "+
		"and goes on as it began. To fit all that the model now frees, name a new folder with --out.",
		display.List(held))}
}

// pathOf returns one of the model's parameters, or its knots.
func pathOf(ps objectives.Parameters, name string) objectives.Parameters {
	return slices.DeleteFunc(slices.Clone(ps), func(p objectives.Parameter) bool { return p.Base() != name })
}

func atDefault(p model.Parameter) objectives.Parameter {
	return objectives.Parameter{
		Name:  p.Name,
		Value: p.Default,
		Start: p.Default,
		Lower: p.Lower,
		Upper: p.Upper,
		Log:   p.Log,
	}
}
