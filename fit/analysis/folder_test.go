package analysis_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
)

func TestAFolderTakesNothingThatItCouldNotOpen(t *testing.T) {
	r, _ := study(t, fit.Spec{Budget: 10})
	folder := analysis.Folder{Dir: t.TempDir()}
	broken := *r
	broken.Targets = nil
	_, errResult := folder.SaveResult(&broken)
	_, errPosterior := folder.Add(r, &analysis.Findings{Posterior: new(analysis.Posterior)})
	if entries, _ := os.ReadDir(folder.Dir); errResult == nil || errPosterior == nil || len(entries) > 0 {
		t.Errorf("errors %v and %v, and the files %v", errResult, errPosterior, entries)
	}
}

func TestTheFitOfAnotherSpecIsSetAside(t *testing.T) {
	good, _ := study(t, fit.Spec{Budget: 1000})
	other, _ := study(t, fit.Spec{Budget: 10, Seed: 1})
	dir := t.TempDir()
	if analysis.SaveResult(dir, good) != nil || analysis.SaveResult(dir, other) != nil {
		t.Fatal("cannot save")
	}
	for dir, want := range map[string]*fit.Result{dir: other, filepath.Join(dir, "earlier-1"): good} {
		if got, err := fit.Open(dir); err != nil || got.Loss != want.Loss {
			t.Errorf("%s lacks the fit of seed %d: %v", dir, want.Spec.Seed, err)
		}
	}
}
