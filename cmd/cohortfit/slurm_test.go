//go:build unix

package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// clusterFolder returns an awkward path for a batch, or skips a test that may not use Slurm.
func clusterFolder(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("waiting for Slurm is slow")
	}
	if os.Getenv("COHORTFIT_SLURM") == "" {
		testenv.Missing(t, "needs a Slurm to submit to: run the tests under .ci/slurm (see docs/development.md)")
	}
	return filepath.Join(t.TempDir(), `it's "a" $(echo b) 100%j #c`)
}

func (b batchLine) submit(t *testing.T, dir string, more ...string) (array, merge string) {
	t.Helper()
	output := succeed(t, b.into(t, dir, append(more, "--slurm")...))
	ids := regexp.MustCompile(`array (\d+) .* merge job (\d+)`).FindStringSubmatch(output)
	if ids == nil {
		t.Fatalf("no job ids in:\n%s", output)
	}
	t.Cleanup(func() {
		if t.Failed() {
			queue, _ := exec.Command("squeue", "--states=all").CombinedOutput()
			t.Logf("The queue is:\n%s", queue)
		}
		_ = exec.Command("scancel", ids[1], ids[2]).Run() // they have usually ended
	})
	return ids[1], ids[2]
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// awaitState waits for a job to be in one of some states, with commas between them.
func awaitState(t *testing.T, job, states string) {
	t.Helper()
	eventually(t, "job "+job+" to be "+states, func() bool {
		return succeed(t, exec.Command("squeue", "--noheader", "--jobs", job, "--states", states)) != ""
	})
}

func readLog(dir, name string) string {
	text, _ := os.ReadFile(filepath.Join(dir, "slurm", name+".log")) // empty until the job starts
	return string(text)
}

func TestSlurmResubmissionFillsInACancelledTask(t *testing.T) {
	dir := clusterFolder(t)
	line := batchLine{"--seeds", "0-5", "--budget", "3000"}
	array, merge := line.submit(t, dir, "--shards=3", "--partition=test", "--time=10", "--cpus=1", "--sbatch=--hold")
	succeed(t, exec.Command("scancel", array+"_1"))
	succeed(t, exec.Command("scontrol", "release", array+"_0,"+array+"_2"))
	awaitState(t, merge, "completed,failed")
	if log := readLog(dir, "merge-"+merge); !strings.Contains(log, "missing") {
		t.Errorf("the merge job does not say what is missing:\n%s", log)
	}
	if got := strings.Count(readSummary(t, dir), ",missing,"); got != 2 {
		t.Errorf("%d jobs are missing, want the 2 of the cancelled task", got)
	}

	_, merge = line.submit(t, dir, "--shards=2")
	awaitState(t, merge, "completed")
	checkSummary(t, dir, line.summary(t))
}

func TestSlurmWarningRequeuesATask(t *testing.T) {
	dir := clusterFolder(t)
	line := batchLine{"--method", "random", "--budget", "3e6"}
	array, merge := line.submit(t, dir)
	task := array + "_0"
	eventually(t, "the job's folder to join batch.json and slurm", func() bool {
		entries, _ := os.ReadDir(dir) // an error counts as not yet
		return len(entries) > 2
	})
	succeed(t, exec.Command("scancel", "--batch", "--signal=USR1", task))
	awaitState(t, task, "pending")
	want := line.summary(t)
	succeed(t, exec.Command("scontrol", "update", "JobId="+task, "StartTime=now+2")) // or Slurm waits two minutes
	awaitState(t, merge, "completed")
	log := readLog(dir, "shard-"+task)
	if !strings.Contains(log, "interrupted") || !strings.Contains(log, "requeueing") {
		t.Errorf("the log has lost the clean stop of the first run:\n%s", log)
	}
	checkSummary(t, dir, want)
}

func TestSlurmReadsTheScriptsDirectives(t *testing.T) {
	const comment = `it's "a" \ $(b) #c`
	dir := clusterFolder(t)
	sbatch := exec.Command("sbatch", "--parsable", "--hold")
	sbatch.Stdin = strings.NewReader(succeed(t, batchLine{}.into(t, dir, "--slurm", "--dry-run", "--sbatch=--comment="+comment)))
	id := strings.TrimSpace(succeed(t, sbatch))
	defer succeed(t, exec.Command("scancel", id))
	job := succeed(t, exec.Command("scontrol", "show", "job", id))
	if !strings.Contains(job, "Comment="+comment) || !strings.Contains(job, "#c/slurm/shard-") {
		t.Errorf("Slurm misread the comment or the log's path:\n%s", job)
	}
}

func TestSlurmTasksFindTheDownloadWithoutTheEnvironment(t *testing.T) {
	dir := clusterFolder(t)
	server := httptest.NewServer(http.HandlerFunc(serveWPP))
	defer server.Close()
	t.Setenv("COHORTFIT_WPP_URL", server.URL)
	t.Setenv("COHORTFIT_CACHE", t.TempDir())
	expect(t, []step{{command: "data download wpp"}})

	t.Setenv("SBATCH_EXPORT", "NONE")
	line := batchLine{"--data", "wpp", "--countries", "Kenya", "--budget", "300"}
	array, merge := line.submit(t, dir, "--sbatch=--quiet")
	awaitState(t, merge, "completed,failed")
	if log := readLog(dir, "shard-"+array+"_0"); !strings.Contains(log, "1 finished") {
		t.Errorf("the task's log is:\n%s", log)
	}
}
