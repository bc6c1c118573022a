// Command bench runs cohortfit and the SciPy and Numba baseline in turn, on the
// same cores, and prints the ratios of their median times. Run it from the
// repository's root.
//
// cohortfit is timed as a whole command. The baseline times itself, leaving out
// its start-up, compiling and reading.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cohortfit/cohortfit/bench/internal/known"
)

var (
	dataPath  = pflag.String("data", "", "the folder of UN tab files; without it, only the random search is run")
	knownPath = pflag.String("known", "", "CSV of the lowest known losses, with the columns code and structural (or loss)")
	python    = pflag.String("python", "/usr/bin/python3", "a Python that has SciPy, Numba and pandas")
	runs      = pflag.Int("runs", 3, "runs of each command")
)

// A contest is one job, as the baseline and as one or more of our commands do it.
type contest struct {
	name     string
	baseline []string
	ours     [][]string
	scored   bool // against the known losses
}

func main() {
	pflag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	scratch, err := os.MkdirTemp("", "cohortfit-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // it is only scratch
	b := bench{filepath.Join(scratch, "cohortfit"), filepath.Join(scratch, "out"), filepath.Join(scratch, "baseline.csv")}
	if _, err := execute("go", "build", "-o", b.program, "./cmd/cohortfit"); err != nil {
		return err
	}
	contests := []contest{{
		name: "Random search, 6 million evaluations", baseline: []string{"random", "6000000"},
		ours: [][]string{{"fit", "--preset", "thesis", "--method", "random", "--step", "0.01", "--budget", "6e6"}},
	}}
	if *dataPath != "" {
		world := []string{"batch", "--data", *dataPath, "--countries", "all", "--preset", "structural"}
		contests = append(contests, contest{
			name: "All countries, structural", baseline: []string{"world", *dataPath, "structural", "8", "1", b.table},
			ours: [][]string{world, append(slices.Clone(world), "--budget", "1e4")}, scored: *knownPath != "",
		})
	}
	fmt.Println("| Job | Baseline, s | cohortfit, s | Ratio | Within 1% of the best known: baseline, cohortfit |\n|---|--:|--:|--:|--:|")
	for _, c := range contests {
		if err := b.hold(c); err != nil {
			return err
		}
	}
	return nil
}

// A bench holds the paths of our program, of its output, and of the baseline's.
type bench struct{ program, out, table string }

func (b bench) hold(c contest) error {
	var baseline []float64
	ours, quality := make([][]float64, len(c.ours)), make([]string, len(c.ours))
	for range max(*runs, 1) {
		var report struct{ Seconds float64 }
		output, err := execute(*python, append([]string{filepath.Join("bench", "baseline", "run.py")}, c.baseline...)...)
		if err == nil {
			err = json.Unmarshal(output, &report)
		}
		baseline = append(baseline, report.Seconds)
		for i := 0; i < len(c.ours) && err == nil; i++ {
			var seconds float64
			if seconds, err = b.time(c.ours[i]); err == nil && c.scored {
				quality[i], err = score(b.table, filepath.Join(b.out, "summary.csv"))
			}
			ours[i] = append(ours[i], seconds)
		}
		if err != nil {
			return err
		}
	}
	for i, args := range c.ours {
		name := c.name
		if extra := args[len(c.ours[0]):]; len(extra) > 0 {
			name += fmt.Sprintf(", with %s %s", extra[0], extra[1])
		}
		fmt.Printf("| %s | %.1f | %.1f | %.1f | %s |\n", name, median(baseline), median(ours[i]), median(baseline)/median(ours[i]), quality[i])
	}
	return nil
}

func (b bench) time(args []string) (seconds float64, err error) {
	if err := os.RemoveAll(b.out); err != nil {
		return 0, err
	}
	began := time.Now()
	_, err = execute(b.program, append(slices.Clone(args), "--out", b.out)...)
	return time.Since(began).Seconds(), err
}

func execute(program string, args ...string) ([]byte, error) {
	output, err := exec.Command(program, args...).Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s %v: %w\n%s", program, args, err, failed.Stderr)
	}
	return output, err
}

func score(tables ...string) (string, error) {
	best, err := known.Read(*knownPath, "structural")
	if err != nil {
		return "", err
	}
	var shares []string
	for _, path := range tables {
		found, err := known.Read(path, "loss")
		if err != nil {
			return "", err
		}
		shares = append(shares, fmt.Sprintf("%.1f%%", best.PercentWithin(found, 0.01)))
	}
	return strings.Join(shares, ", "), nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
