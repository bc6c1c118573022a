package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
)

// The folders under testdata/formats were written by releases, or hold the first of a
// format. Never write them again: they stand for what users have on disk.
func inCopyOf(t *testing.T, fixture string) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/formats/"+fixture)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func decoded(t *testing.T, path string) (value any) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// holds reports whether every value of old is in now, which may have further keys.
func holds(now, old any) bool {
	switch old := old.(type) {
	case map[string]any:
		for key, value := range old {
			if object, _ := now.(map[string]any); !holds(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		list, _ := now.([]any)
		for i, value := range old {
			if len(list) != len(old) || !holds(list[i], value) {
				return false
			}
		}
		return true
	}
	return now == old
}

func TestAStoredRunOpensWhole(t *testing.T) {
	inCopyOf(t, "1")
	r, err := fit.Open("run")
	if err != nil {
		t.Fatal(err)
	}
	findings, err := analysis.Open("run", r)
	if err != nil {
		t.Fatal(err)
	}
	again := t.TempDir()
	if r.Save(again) != nil || findings.Save(again) != nil {
		t.Fatal("cannot save")
	}
	for _, name := range []string{"result.json", "analysis.json"} {
		if !holds(decoded(t, filepath.Join(again, name)), decoded(t, filepath.Join("run", name))) {
			t.Errorf("%s lost something", name)
		}
	}
}

func TestAStoredRunWithLevelsOpensWhole(t *testing.T) {
	const stored = "testdata/formats/2/run"
	r, err := fit.Open(stored)
	if err != nil {
		t.Fatal(err)
	}
	again := t.TempDir()
	if err := r.Save(again); err != nil {
		t.Fatal(err)
	}
	if !holds(decoded(t, filepath.Join(again, fit.ResultFile)), decoded(t, filepath.Join(stored, fit.ResultFile))) {
		t.Error("it lost something")
	}
	expect(t, []step{
		{"report " + again, exitDone, "the data's currency"},
		{"simulate " + again + " --to 2050", exitDone, "gdp_per_head"},
	})
}

func TestAStoredPosteriorOpensAndAStoredSamplerGoesOn(t *testing.T) {
	inCopyOf(t, "posterior-1")
	r, err := fit.Open("run")
	if err != nil {
		t.Fatal(err)
	}
	findings, err := analysis.Open("run", r)
	if err != nil || findings.Save(".") != nil {
		t.Fatal(err)
	}
	if !holds(decoded(t, "analysis.json"), decoded(t, "run/analysis.json")) {
		t.Error("analysis.json lost something")
	}
	expect(t, []step{{"report run", exitDone, "Turkey"}})

	const storedEvaluations = 20_000
	resumed := analysis.PosteriorOptions{Budget: 40_000, Progress: func(evaluations, _ int) {
		if evaluations <= storedEvaluations {
			t.Errorf("the sampler began again, at %d evaluations", evaluations)
		}
	}}
	if _, _, err := analysis.PosteriorIn(t.Context(), "run", r, 1, resumed); err != nil {
		t.Error(err)
	}
}

func TestStoredWorkGoesOn(t *testing.T) {
	inCopyOf(t, "1")
	expect(t, []step{
		{"data convert turkey.csv", exitDone, "Turkey,tfr,,,2009,2.0999"},
		{"data convert turkey.parquet", exitDone, "Turkey,tfr,,,2009,2.0999"},
		{"report run", exitDone, "Turkey, 2008–2018"},
		{"analyze run --sweep gamma", exitDone, "Sweeps"},
		{"simulate run --to 2050", exitDone, "tfr_upper80"},
		{"fit run --out repeated", exitDone, "Damped trend"},
		{"report batch", exitDone, "1 finished, 1 failed, 0 missing"},
		{
			"batch --data turkey.csv --data atlantis.csv --countries all --budget 20 --out batch",
			exitFailed, "1 job had been finished before",
		},
	})
	if !testing.Short() {
		expect(t, []step{
			{"fit --preset thesis --method random --budget 1e6 --out unfinished", exitDone, "after 1,000,000 evaluations"},
		})
	}
	if page, _ := os.ReadFile("run/report.html"); !bytes.Contains(page, []byte("Full income per worker")) {
		t.Error("the redrawn report does not show income")
	}
}

func TestAllThatTheSecondReleaseStoredOpensWholeAndGoesOn(t *testing.T) {
	inCopyOf(t, "release-2")
	for _, dir := range []string{"run", "run/earlier-1", "interrupted", "traced", "program", "batch/792-turkey-auto-0"} {
		r, err := fit.Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		findings, err := analysis.Open(dir, r)
		again := t.TempDir()
		if err != nil || r.Save(again) != nil || findings.Save(again) != nil {
			t.Fatal(dir, err)
		}
		for _, name := range []string{"result.json", "analysis.json"} {
			old := filepath.Join(dir, name)
			if exists(old) && !holds(decoded(t, filepath.Join(again, name)), decoded(t, old)) {
				t.Errorf("%s lost something", old)
			}
		}
	}
	expect(t, []step{
		{"data convert turkey.csv", exitDone, "Turkey,tfr,,,2009,2.0999"},
		{"data convert turkey.parquet", exitDone, "Turkey,tfr,,,2009,2.0999"},
		{"data convert run/series.parquet", exitDone, "Turkey,tfr,,,2008-2013,"},
		{"report run/earlier-1", exitDone, "after 20 evaluations"},
		{"fit --data turkey.csv --out run", exitDone, "finished before"},
		{"simulate run --to 2030 --scale tau=0.8", exitDone, "tfr_effect"},
		{"report batch", exitDone, "1 finished, 1 failed, 2 missing"},
		{
			"batch --data turkey.csv --data atlantis.csv --countries all --seeds 0-1 --out batch",
			exitFailed, "1 job had been finished before",
		},
		{"fit --data turkey.csv --method random --budget 4e5 --out interrupted", exitDone, "other-version"},
	})
	if page, _ := os.ReadFile("run/report.html"); bytes.Contains(page, []byte("no longer gives")) {
		t.Error("the model passes for a changed one")
	}
}
