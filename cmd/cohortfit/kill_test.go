//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// A batchLine is the arguments of a batch, without its folder.
type batchLine []string

// into returns the command, as a process of its own: TestMain puts cohortfit on the PATH.
func (b batchLine) into(t *testing.T, dir string, more ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "cohortfit", slices.Concat([]string{"batch", "--out", dir}, b, more)...)
	command.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return command
}

// summary runs the batch undisturbed and returns its summary.csv.
func (b batchLine) summary(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "undisturbed")
	succeed(t, b.into(t, dir))
	return readSummary(t, dir)
}

func succeed(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

func start(t *testing.T, command *exec.Cmd) (output *bytes.Buffer) {
	t.Helper()
	output = new(bytes.Buffer)
	command.Stdout, command.Stderr = output, output
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	return output
}

func readSummary(t *testing.T, dir string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "summary.csv"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func checkSummary(t *testing.T, dir, want string) {
	t.Helper()
	if got := readSummary(t, dir); got != want {
		t.Errorf("the summary is\n%s\nbut that of an undisturbed batch is\n%s", got, want)
	}
}

func quickBatch() batchLine {
	if testing.Short() {
		return batchLine{"--seeds", "0-11", "--budget", "200"}
	}
	return batchLine{"--seeds", "0-23", "--budget", "3000"}
}

func TestKilledBatchResumesToTheSameSummary(t *testing.T) {
	line, began := quickBatch(), time.Now()
	want := line.summary(t)
	window := time.Since(began) / 3
	random := rand.New(rand.NewPCG(1, 2))

	dir := filepath.Join(t.TempDir(), "killed")
	for kills := 0; kills < 20; {
		command := line.into(t, dir)
		output := start(t, command)
		timer := time.AfterFunc(time.Duration(random.Float64()*float64(window)), func() {
			_ = command.Process.Kill() // it may have just ended
		})
		err := command.Wait()
		timer.Stop()
		switch {
		case !command.ProcessState.Exited():
			kills++
		case err != nil:
			t.Fatalf("after %d kills: %v\n%s", kills, err, output)
		default: // it got to the end, so the other kills need a new batch
			checkSummary(t, dir, want)
			dir = filepath.Join(t.TempDir(), "killed")
		}
	}
	succeed(t, line.into(t, dir))
	checkSummary(t, dir, want)
}

func TestShardsShareAFolder(t *testing.T) {
	line, dir := quickBatch(), filepath.Join(t.TempDir(), "shared")
	other := line.into(t, dir, "--shard", "0/2")
	output := start(t, other)
	succeed(t, line.into(t, dir, "--shard", "1/2"))
	if err := other.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	succeed(t, exec.Command("cohortfit", "report", dir))
	checkSummary(t, dir, line.summary(t))
}
