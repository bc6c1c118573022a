// Package builtin holds the datasets that come with cohortfit.
//
// To add one, put NAME.csv in the datasets folder, in the tidy format, and give
// it a line in credits.
package builtin

import (
	"embed"
	"io"
	"maps"
	"slices"

	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

//go:embed datasets/*.csv
var files embed.FS

const thesis = "Dural-Selçuk, G. (2015), A System Dynamics Approach to Economic Growth Model from a Demographic Perspective, PhD thesis, Hacettepe University"

var credits = map[string]string{
	"thesis": thesis + "; men's life expectancy in 2023-2028, illegible there, is read from its neighbours, and education at 0-4, blank there, is that of 5-9",
	"turkey": "TurkStat (population on 31 December, TFR); Eurostat demo_frate (fertility by age); " +
		thesis + " (2008 population by age, which sums to 0.66% above TurkStat's total; life expectancy, education, human capital)",
}

// Names returns the names of the datasets, sorted.
func Names() []string { return slices.Sorted(maps.Keys(credits)) }

// Input returns a dataset for [source.Load]. The name has no "builtin:" prefix.
func Input(name string) (source.Input, error) {
	credit, ok := credits[name]
	if !ok {
		return source.Input{}, refuse.Unknown("built-in dataset", name, Names())
	}
	return source.Input{
		Path:   "builtin:" + name,
		Open:   func() (io.ReadCloser, error) { return files.Open("datasets/" + name + ".csv") },
		Credit: credit,
	}, nil
}
