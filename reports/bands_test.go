package reports_test

import (
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/reports"
)

// The page has no table of a baseline's bands, so only their drawing can change.
func TestEveryEdgeOfAProjectionsBandsIsDrawn(t *testing.T) {
	r := run(t, fit.Spec{Budget: 1})
	edges := map[string]float64{"_lower95": 1, "_lower80": 1.5, "": 2, "_upper80": 2.5, "_upper95": 3}
	pageWith := func(moved string, by float64) string {
		var observations []data.Observation
		for suffix, tfr := range edges {
			if suffix == moved {
				tfr += by
			}
			for year := 2023; year < 2038; year += 5 {
				k := data.Key{Series: data.TFR + suffix, Time: data.Time{From: year, To: year + 5}}
				observations = append(observations, data.Observation{Key: k, Value: tfr})
			}
		}
		p := &analysis.Projection{Scenario: analysis.Scenario{To: 2038}, Origin: 2023, Series: data.New(r.Place, observations)}
		return read(t, write(t, r, reports.Options{Findings: &analysis.Findings{Projection: p}}), "report.html")
	}
	plain := pageWith("", 0)
	if pageWith("", 0) != plain {
		t.Fatal("one projection gives two pages")
	}
	for suffix := range edges {
		if pageWith(suffix, 0.25) == plain {
			t.Errorf("tfr%s is not drawn", suffix)
		}
	}
}
