package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/cohortfit/cohortfit/fit"
)

// sampleValues holds, for every flag, a value other than its default. RUN stands for a finished run.
var sampleValues = map[string]string{
	"data": "builtin:britain", "country": "Peru", "model": "elgin", "preset": "thesis", "from": "2013", "to": "2018",
	"set": "education0=0.3", "knots": "gamma=2", "model-command": "false", "model-timeout": "1s",
	"free": "rho", "prior": "gamma=0.5:0.01", "guess": "gamma=0.995", "start-from": "RUN", "target": "tfr",
	"weight": "tfr=100", "loss": "mad", "standard-errors": "classical", "holdout": "2018",
	"method": "es", "budget": "77", "starts": "3", "step": "0.1", "time-limit": "1ns", "seed": "5", "trace": "true",
	"posterior": "true", "posterior-budget": "3e4", "effective-observations": "5",
	"series": "tfr", "unit": "thousands", "place": "Peru", "year": "2000", "sex": "male", "projections": "true", "insist": "true",
	"encoding": "cp850", "decimal": "comma", "sheet": "1", "header-rows": "2", "column": "1=age", "label": "a=male",
	"countries": "Peru", "presets": "thesis", "methods": "es", "seeds": "5", "shard": "1/2", "project": "2040", "reports": "true",
	"slurm": "true", "dry-run": "true", "shards": "2", "partition": "p", "account": "a", "time": "5", "cpus": "2", "sbatch": "--hold",
	"profile": "a_star", "sweep": "gamma", "intervals": "true", "sobol": "true", "samples": "30", "spread": "0.1",
	"scale": "gamma=0.9", "shock": "gamma@2030=0.9", "name": "x", "raw": "true",
}

// neutralFlags are those that are promised to change no result.
var neutralFlags = []string{"help", "workers", "out"}

// outcomeOf returns all that a command line prints and writes, but for what differs between any two runs.
func outcomeOf(t *testing.T, line []string, out string) string {
	var output strings.Builder
	code := run(t.Context(), line, &output, &output)
	fmt.Fprintln(&output, code)
	_ = filepath.WalkDir(out, func(path string, _ fs.DirEntry, _ error) error {
		fmt.Fprintln(&output, path)
		if r, err := fit.Open(path); err == nil {
			fmt.Fprintln(&output, r.Loss, r.Evaluations, r.Starts, r.History, r.Trust, r.Warnings)
		}
		return nil
	})
	return strings.ReplaceAll(output.String(), out, "")
}

func TestEverySettingHasAnEffectOrSaysItHasNone(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs hundreds of commands")
	}
	t.Setenv("PATH", "") // so that --slurm finds no cluster
	fitted, _ := fittedRunIn(t)
	lines := []string{"simulate", "simulate RUN --to 2040", "simulate RUN --to 2040 --raw", "analyze RUN --sweep rho", "batch --budget 3000 --out OUT"}
	for _, method := range fit.Methods() {
		lines = append(lines, "fit --budget 3000 --out OUT --method "+method)
	}
	for _, line := range lines {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			outcome := func(more ...string) string {
				out := t.TempDir()
				if strings.Contains(line, "RUN") {
					_ = os.CopyFS(out, os.DirFS(fitted)) // the command says so if that fails
				}
				words := strings.Fields(strings.NewReplacer("RUN", out, "OUT", out).Replace(line))
				return outcomeOf(t, append(words, more...), out)
			}
			plain := outcome()
			command, _, _ := (&app{}).rootCommand().Find(strings.Fields(line)[:1])
			command.Flags().VisitAll(func(f *pflag.Flag) {
				value, ok := sampleValues[f.Name]
				more := []string{"--" + f.Name + "=" + strings.ReplaceAll(value, "RUN", fitted)}
				switch {
				case slices.Contains(neutralFlags, f.Name) || strings.Contains(line+" ", " --"+f.Name+" "+strings.TrimSuffix(value, "true")):
					return
				case !ok:
					t.Errorf("--%s has no sample value", f.Name)
					return
				case f.Name == "posterior":
					more = append(more, "--posterior-budget=2e4")
				}
				if outcome(more...) == plain {
					t.Errorf("%s does nothing, and says nothing", more[0])
				}
			})
		})
	}
}
