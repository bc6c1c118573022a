package setup

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
)

// This file says which of the data's series a fit leaves aside, and what would use them.

// unusedSeries returns those of the given series that the model does not read, and no target matches.
func (s *Setup) unusedSeries(targets []model.Target) []string {
	if s.Description.Inputs == nil {
		return nil // the model may read any
	}
	used := slices.Clone(s.Description.Inputs)
	// A user who leaves out one of the preset's own targets knows it.
	for _, t := range slices.Concat(targets, s.preset.Targets) {
		series := strings.TrimSuffix(t.Series, "_by_age")
		used = append(used, series)
		if slices.Contains(fertilityMeasures, series) {
			// Births follow from fertility and population, and publishers give them unasked.
			used = append(used, data.Births)
			used = append(used, fertilityMeasures...)
		}
	}
	return slices.DeleteFunc(slices.Clone(s.given), func(series string) bool { return slices.Contains(used, series) })
}

// warnOfUnusedSeries has a warning for each way to use the series that the fit leaves aside.
func (s *Setup) warnOfUnusedSeries(targets []model.Target) []data.Warning {
	var cures []string
	seriesFor := map[string][]string{}
	for _, series := range s.unusedSeries(targets) {
		cure := s.howToUse(series)
		if seriesFor[cure] == nil {
			cures = append(cures, cure)
		}
		seriesFor[cure] = append(seriesFor[cure], series)
	}
	var warnings []data.Warning
	for _, cure := range cures {
		warnings = append(warnings, warning.SeriesUnused.Newf(
			"The data has %s, which this fit does not use. %s", display.List(seriesFor[cure]), cure))
	}
	return warnings
}

func (s *Setup) howToUse(series string) string {
	for _, p := range s.Description.Presets {
		if slices.ContainsFunc(p.Targets, func(t model.Target) bool { return t.Series == series }) {
			return fmt.Sprintf("The %s preset would: add --preset %[1]s.", p.Name)
		}
	}
	if slices.ContainsFunc(s.Description.Series, func(m model.Series) bool { return m.Name == series }) {
		return "No preset would, but --target can match any of the model's series."
	}
	return fmt.Sprintf("The %s model has no such series: 'cohortfit models %[1]s' lists its own.", s.Description.Name)
}
