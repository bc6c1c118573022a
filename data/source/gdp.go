package source

// GDP per head comes in its publisher's currency and prices, so a later input
// cannot replace or add some of its years, as it can for other series. Package
// collect applies the same rule within one input.

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

func isGDP(k data.Key) bool { return k.Series == data.GDPPerHead }

func hasGDP(d *data.Dataset) bool { return slices.Contains(d.Series(), data.GDPPerHead) }

// checkSplice refuses to lay one GDP per head over another, unless it replaces
// every year, or the years that they share show them to be one series.
func checkSplice(earlier, later layer) error {
	if !hasGDP(earlier.Dataset) || !hasGDP(later.Dataset) {
		return nil
	}
	var agreed, differing, left int
	for o := range earlier.Filter(isGDP).All() {
		value, ok := later.Value(o.Key)
		switch {
		case !ok:
			left++
		case change{before: o.Value, after: value}.size() > roundingError:
			differing++
		default:
			agreed++
		}
	}
	if left == 0 || agreed > 0 && differing == 0 {
		return nil
	}
	evidence := "share no year"
	if differing > 0 {
		evidence = "disagree where they overlap"
	}
	return refuse.Errorf("%s has two different series of GDP per head, %s and %s, which %s; "+
		"joining them could mix currencies or price bases: give only one with --data, "+
		"or give last one that covers all the years of the other",
		earlier.Place.Name, earlier.describeGDP(), later.describeGDP(), evidence)
}

// describeGDP names a layer's series of GDP per head, which it must have.
func (l layer) describeGDP() string {
	return fmt.Sprintf("that of %s (%s)", l.input, span(l.Times(data.GDPPerHead)))
}

// settleGDP deals with the places that have two series of GDP per head. A place
// that was asked for is refused. Among all places, a few only lose that series,
// with a warning; but if most have two, the inputs are at fault and are refused.
func (m *merger) settleGDP(asked bool) error {
	var conflicted []*stack
	sound := 0
	for _, s := range m.stacks {
		s.dropReplacedPrices()
		if s.TwoGDPs != nil {
			conflicted = append(conflicted, s)
		} else if hasGDP(s.Dataset) {
			sound++
		}
	}
	if len(conflicted) > sound || asked && len(conflicted) > 0 {
		return conflicted[0].TwoGDPs
	}
	for _, s := range conflicted {
		s.Dataset = s.Dataset.Filter(func(k data.Key) bool { return !isGDP(k) })
		s.Dataset.Warnings = append(s.Dataset.Warnings,
			warning.ConflictingGDP.Newf("left out GDP per head, since %v", s.TwoGDPs))
	}
	return nil
}

// dropReplacedPrices takes back the warning of current prices, if later inputs have replaced all of that GDP.
func (s *stack) dropReplacedPrices() {
	s.Dataset.Warnings = slices.DeleteFunc(slices.Clone(s.Dataset.Warnings), func(w data.Warning) bool {
		isCause := func(l layer) bool { return hasGDP(l.Dataset) && slices.Contains(l.Warnings, w) }
		return warning.CurrentPrices.Is(w) && !slices.ContainsFunc(s.layers, isCause)
	})
}
