package setup

// This file says which of the data's series a fit keeps.

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
)

// fertilityMeasures can each stand in for another.
var fertilityMeasures = []string{data.TFR, data.ASFR, data.ASFRShare, data.GRR}

// knownTo cuts a dataset to the series that a model reads or writes.
func knownTo(d model.Description, given *data.Dataset) *data.Dataset {
	known := knownSeries(d)
	return given.Filter(func(k data.Key) bool { return known[k.Series] || d.Inputs == nil })
}

// knownSeries returns the series that a model reads or writes, and the measures
// of fertility, each of which can stand in for another.
func knownSeries(d model.Description) map[string]bool {
	known := map[string]bool{}
	for _, name := range slices.Concat(d.Inputs, fertilityMeasures) {
		known[name] = true
	}
	for _, series := range d.Series {
		known[series.Name] = true
	}
	return known
}

// WithoutUnlevelled drops the observations of series whose level no target finds.
// They are in other units than the model's, so nothing may be set beside them.
func WithoutUnlevelled(observed *data.Dataset, d model.Description, targets []model.Target) *data.Dataset {
	var dropped []string
	for _, s := range d.Series {
		isTarget := func(t model.Target) bool { return strings.TrimSuffix(t.Series, "_by_age") == s.Name }
		if s.LevelScale != "" && !slices.ContainsFunc(targets, isTarget) && !slices.Contains(d.Inputs, s.Name) {
			dropped = append(dropped, s.Name)
		}
	}
	if !slices.ContainsFunc(observed.Series(), func(series string) bool { return slices.Contains(dropped, series) }) {
		return observed
	}
	return observed.Filter(func(k data.Key) bool { return !slices.Contains(dropped, k.Series) })
}
