package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/plausible"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// check holds a place's merged figures to each other, and to what is known of real ones.
// It refuses a contradiction, and gives the place a warning for each doubt.
//
// A contradiction is only a doubt if the user insists; in tidy data, which may be a
// simulation; and in a region, which few users need and whose members differ by source.
func (s *stack) check(insist bool) error {
	var refusals []error
	for _, f := range plausible.Check(s.Dataset) {
		inputs, isTidy := s.inputsOf(f)
		message := fmt.Sprintf("%s: %s: %s", strings.Join(inputs, " with "), s.Dataset.Place.Name, f.Message)
		if f.IsContradiction && !insist && !isTidy && !s.Dataset.Place.Region {
			refusals = append(refusals, errors.New(message))
		} else {
			s.Dataset.Warnings = append(slices.Clip(s.Dataset.Warnings), f.Code.Newf("%s", message))
		}
	}
	if refusals == nil {
		return nil
	}
	return refuse.Errorf("%w\nIf the figures are meant as they were read, add --insist", errors.Join(refusals...))
}

// inputsOf names the inputs that give any figure of a finding, and reports whether one is tidy.
func (s *stack) inputsOf(f plausible.Finding) (inputs []string, isTidy bool) {
	overlaps := func(t data.Time) bool { return t.Contains(f.Time.From) || f.Time.Contains(t.From) }
	for _, l := range s.layers {
		isGiven := func(series string) bool { return slices.ContainsFunc(l.Times(series), overlaps) }
		if slices.ContainsFunc(f.Series, isGiven) {
			inputs = append(inputs, l.input)
			isTidy = isTidy || l.isTidy
		}
	}
	return inputs, isTidy
}
