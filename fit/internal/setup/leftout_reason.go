package setup

// This file says why a model's span stops short of its targets. A model does
// not tell, so each reason is a fact of the data or of the steps.

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// whyNoEarlier gives the reason that the span does not begin in the first year of the targets.
func (s *Setup) whyNoEarlier(firstObserved int) string {
	from := s.From
	if !s.projectsCohorts() {
		return fmt.Sprintf("the model chose that start from its data: try --from %d", firstObserved)
	}
	pyramid, found := s.firstPyramid()
	if !found || pyramid >= from {
		return fmt.Sprintf("the data has no population by age, from 0 to an open group, before %d", from)
	}
	return fmt.Sprintf("no earlier population by age has mortality for its step: "+
		"supply mx or e0, or hold the nearest with --from %d", pyramid)
}

// whyNoLater gives the reason that the span does not reach the last year of the targets.
func (s *Setup) whyNoLater(lastObserved int) string {
	steps := s.Whole.Steps
	width := steps[len(steps)-1].Years()
	switch {
	case s.settings.Steps == len(steps):
		return fmt.Sprintf("the %s preset sets the number of steps: give --to for more", s.preset.Name)
	case lastObserved < s.To+width:
		return fmt.Sprintf("%d is not at the end of a whole %d-year step", lastObserved, width)
	case s.projectsCohorts():
		return fmt.Sprintf("no later step has fertility in three of its years or population at its end: "+
			"supply either, or give --to %d", lastObserved)
	}
	return fmt.Sprintf("the model chose that end from its data: try --to %d", lastObserved)
}

// projectsCohorts reports whether the model reads mortality, and has the span that package cohort would choose.
func (s *Setup) projectsCohorts() bool {
	if !slices.Contains(s.Description.Inputs, data.DeathRate) {
		return false
	}
	steps, err := cohort.Span(s.Dataset, s.settings.From, s.settings.To, s.settings.Steps)
	return err == nil && slices.Equal(steps, s.Whole.Steps)
}

// firstPyramid returns the first year whose population could start a projection.
func (s *Setup) firstPyramid() (year int, found bool) {
	d := s.Dataset
	for _, t := range d.Times(data.Population) {
		// Centuries of totals may come first, and for each Span would search them all to word its refusal.
		hasAges := func(sex data.Sex) bool { return len(d.Ages(data.Population, sex, data.Year(t.From))) > 0 }
		if !hasAges(data.Female) && !hasAges(data.BothSexes) {
			continue
		}
		if _, err := cohort.Span(d, t.From, 0, 1); err == nil {
			return t.From, true
		}
	}
	return 0, false
}
