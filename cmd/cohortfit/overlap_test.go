//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
)

func openRun(t *testing.T, dir string) (*fit.Result, *analysis.Findings) {
	t.Helper()
	result, err := fit.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	findings, err := analysis.Open(dir, result)
	if err != nil {
		t.Fatal(err)
	}
	return result, findings
}

// overlap pauses one command just before it saves, runs the steps, and returns what the first then says.
func overlap(t *testing.T, line string, steps []step) string {
	t.Helper()
	first := launch(t, ".", "pause lock:run "+line)
	first.awaitFault()
	expect(t, steps)
	if code := first.finish(); code != exitDone || !first.hasFault {
		t.Fatalf("exit code %d\n%s", code, &first.said)
	}
	return first.said.String()
}

func TestASlowAnalysisGoesWithItsOwnFit(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, []step{{command: "fit --budget 60 --out run"}})
	said := overlap(t, "analyze run --posterior --posterior-budget 2e4", []step{
		{command: "fit --budget 20000 --out run"},
		{command: "analyze run --sweep rho"},
		{command: "simulate run --to 2030 --name plain"},
	})

	_, findings := openRun(t, "run")
	if findings.Posterior != nil || len(findings.Sweeps) != 1 || len(findings.Scenarios) != 1 {
		t.Errorf("the run holds %+v", findings)
	}
	earlier, findings := openRun(t, filepath.Join("run", "earlier-1"))
	if earlier.Evaluations != 60 || findings.Posterior == nil || !strings.Contains(said, "earlier-1") {
		t.Errorf("the posterior is not with the fit of %d evaluations:\n%s", earlier.Evaluations, said)
	}
	if report, _ := os.ReadFile("run/report.md"); !strings.Contains(string(report), "converged") {
		t.Error("the report is of the old fit")
	}
}

func TestASlowScenarioTakesABetterPosteriorThanItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, []step{{command: "fit --out run"}})
	overlap(t, "simulate run --to 2030 --scale tau=0.9 --name cheap --posterior-budget 2e4", []step{
		{command: "analyze run --posterior --posterior-budget 4e4"},
	})
	_, findings := openRun(t, "run")
	if text, _ := os.ReadFile("run/analysis.json"); findings.Posterior.Budget != 40_000 || strings.Contains(string(text), "earlier-posterior") {
		t.Errorf("the run has a posterior of %d evaluations, or a scenario of another", findings.Posterior.Budget)
	}
}

func TestASlowScenarioSaysThatItsPosteriorHasBeenReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, []step{{command: "fit --posterior --posterior-budget 2e4 --out run"}})
	overlap(t, "simulate run --to 2030 --scale tau=0.9 --name cheap", []step{
		{command: "analyze run --posterior --posterior-budget 4e4"},
	})
	if text, _ := os.ReadFile("run/analysis.json"); !strings.Contains(string(text), "earlier-posterior") {
		t.Error("it passes for a scenario of the new posterior")
	}
}

func TestASlowFitLeavesABetterOne(t *testing.T) {
	t.Chdir(t.TempDir())
	said := overlap(t, "fit --budget 60 --out run", []step{{command: "fit --budget 20000 --out run"}})
	if result, _ := openRun(t, "run"); result.Spec.Budget != 20_000 || !strings.Contains(said, "earlier-result") {
		t.Errorf("the run has the fit of the budget %d:\n%s", result.Spec.Budget, said)
	}
}

func TestASlowFitIsNotStoppedByAnothersUnfinishedOne(t *testing.T) {
	t.Chdir(t.TempDir())
	first := launch(t, ".", "pause lock:run fit --budget 60 --posterior --posterior-budget 2e4 --out run")
	first.awaitFault()
	launch(t, ".", "kill lock:2 fit --budget 20000 --out run").finish() // between its two saves
	code := first.finish()
	if result, findings := openRun(t, "run"); code != exitDone || result.Status != "interrupted" || findings.Posterior == nil {
		t.Errorf("exit code %d, and the status %s:\n%s", code, result.Status, &first.said)
	}
}
