package main

import (
	"strings"
	"testing"
)

// A scenario is refused as bad input, or gives finite series and leaves a run that can be reported.
func FuzzScenarioFlags(f *testing.F) {
	f.Add("tau.25-29@2025-2030=0.8", "", "", "tau-20%")
	f.Add("", "tech_shock@2030=10", "gamma@2030=0.5", "")
	f.Add("tau=0,8", "", "", "")
	f.Add("rho=0", "", "tau=0.7,0.2,0.2,0.3,0.8,0.8,0.7", "安い")
	f.Add("", "gamma@-1=1e299", "", "NUL")
	f.Fuzz(func(t *testing.T, scale, shock, set, name string) {
		inCopyOf(t, "release-2")
		args := []string{"simulate", "run", "--to=2035"}
		for _, flag := range [][2]string{{"scale", scale}, {"shock", shock}, {"set", set}, {"name", name}} {
			if flag[1] != "" {
				args = append(args, "--"+flag[0]+"="+flag[1])
			}
		}
		var series, notes strings.Builder
		code := run(t.Context(), args, &series, &notes)
		if code == exitBadInput {
			return
		}
		isFinite := !strings.Contains(series.String(), "NaN") && !strings.Contains(series.String(), "Inf")
		if code != exitDone || !isFinite || !strings.Contains(notes.String(), "Added to the report") {
			t.Errorf("%q: exit code %d, finite %t, notes\n%s", args, code, isFinite, &notes)
		}
	})
}
