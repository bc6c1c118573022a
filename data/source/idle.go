package source

import (
	"maps"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// Hints that came to nothing: they never override a table, so one that no figure agrees with was not used.

// A hintUse records, for each hint that was given, whether any input bore it out.
type hintUse map[string]bool

func (u hintUse) note(flag, value string, isUsed bool) {
	if value != "" {
		key := "--" + flag + " " + value
		u[key] = u[key] || isUsed
	}
}

// add takes what was read of one input.
func (u hintUse) add(h Hints, groups []*collect.Group, r *reading) {
	anyHas := func(test func(data.Key) bool) bool {
		has := func(g *collect.Group) bool { return len(g.Dataset.Filter(test).Series()) > 0 }
		return slices.ContainsFunc(groups, has)
	}
	if h == (Hints{}) || len(groups) == 0 {
		return
	}
	// "Fertility" is the TFR or the rates by age, as its table shows.
	series := strings.ToLower(h.Series)
	u.note("series", h.Series, anyHas(func(k data.Key) bool {
		return k.Series == series || series == data.TFR && k.Series == data.ASFR
	}))
	u.note("sex", string(h.Sex), anyHas(func(k data.Key) bool { return k.Sex == h.Sex }))
	if h.Time != (data.Time{}) {
		u.note("year", h.Time.String(), anyHas(func(k data.Key) bool { return k.Time.From == h.Time.From }))
	}
	isHinted := func(g *collect.Group) bool { return place.NewQuery(h.Place).Matches(g.ID, g.Dataset.Place) }
	u.note("place", h.Place, slices.ContainsFunc(groups, isHinted))
	u.note("unit", h.Unit, r.tables.HasHeededUnit())
	u.note("sheet", h.Sheet, r.hasSheets)
	for text, isMet := range r.tables.MetLabels() {
		u.note("label", text, isMet)
	}
}

func (u hintUse) warnings() []data.Warning {
	var warnings []data.Warning
	for _, hint := range slices.Sorted(maps.Keys(u)) {
		if !u[hint] {
			warnings = append(warnings, warning.HintUnused.Newf(
				"%s has no effect: the files say otherwise, or have nothing that it could apply to", hint))
		}
	}
	return warnings
}
