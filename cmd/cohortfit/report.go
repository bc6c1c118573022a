package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) reportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "report DIR... [flags]",
		Short: "Redraw a run or a batch, or compare several runs",
		Example: `  cohortfit report runs/kenya
  cohortfit report runs/kenya --figures pdf --tables latex
  cohortfit report runs/basic runs/dynamic --out runs/comparison`,
		Args: cobra.MinimumNArgs(1),
	}
	extras := extrasFlags(command)
	out := command.Flags().String("out", "",
		"a new `DIR` to write into (default: the run's own, or a new one under runs/ for a comparison)")
	command.RunE = func(_ *cobra.Command, paths []string) error {
		if err := extras.Check(); err != nil {
			return err
		}
		return a.report(paths, *out, reports.Options{Figures: extras.Figures, Tables: extras.Tables})
	}
	return command
}

// extrasFlags defines the flags that ask for figures and tables as files of their own.
func extrasFlags(command *cobra.Command) *document.Extras {
	extras := new(document.Extras)
	command.Flags().StringSliceVar(&extras.Figures, "figures", nil,
		"also write each figure into figures/, in these `FORMATS`: svg, pdf, png")
	command.Flags().StringSliceVar(&extras.Tables, "tables", nil,
		"also write each table into tables/, in these `FORMATS`: csv, latex")
	return extras
}

// report redraws one batch or one run, or compares several runs. asked is the
// output folder that the user named, if any.
func (a *app) report(paths []string, asked string, options reports.Options) error {
	if len(paths) == 1 && batch.IsBatch(paths[0]) {
		return a.reportBatch(paths[0], asked, options)
	}
	runs, err := openRuns(paths)
	if err != nil {
		return err
	}
	for _, run := range runs {
		a.warn(run.Findings.Warnings)
	}
	out := folder{path: runFolder(paths[0])}
	isInPlace := asked == "" && len(runs) == 1
	if !isInPlace {
		out, err = newFolder(asked, "comparison")
		if err != nil {
			return err
		}
		defer out.removeIfUnused()
	}
	switch {
	case len(runs) > 1:
		err = a.reportComparison(runs, out.path, options)
	case isInPlace && !isOtherResultFile(paths[0]):
		err = a.redraw(out.path, options)
	default:
		err = a.reportRun(runs[0], out.path, options)
	}
	if err != nil {
		return err
	}
	a.note("Saved in %s", out.path)
	return nil
}

// openRuns reads finished runs, and names each by its folder.
func openRuns(paths []string) ([]reports.Run, error) {
	var runs []reports.Run
	for _, path := range paths {
		if batch.IsBatch(path) {
			return nil, refuse.Errorf("%s is a batch, and only runs can be compared: "+
				"name the folders of some of its jobs", path)
		}
		result, err := fit.Open(path)
		if err != nil {
			return nil, err
		}
		findings, err := analysis.Open(runFolder(path), result)
		if err != nil {
			return nil, err
		}
		runs = append(runs, reports.Run{Name: filepath.Base(runFolder(path)), Result: result, Findings: findings})
	}
	return runs, nil
}

func (a *app) reportComparison(runs []reports.Run, dir string, options reports.Options) error {
	if err := reports.WriteComparison(dir, runs, options); err != nil {
		return err
	}
	return reports.PrintComparison(a.stdout, runs)
}

func (a *app) reportRun(run reports.Run, dir string, options reports.Options) error {
	options.Findings = run.Findings
	if err := reports.Write(dir, run.Result, options); err != nil {
		return err
	}
	return reports.Print(a.stdout, run.Result)
}

// redraw is reportRun into the run's own folder, which other commands may be changing.
func (a *app) redraw(dir string, options reports.Options) error {
	result, err := drawnFolder(dir, options).Redraw()
	if err != nil {
		return err
	}
	return reports.Print(a.stdout, result)
}

// isOtherResultFile reports whether a path names a result under a name of the user's own.
func isOtherResultFile(path string) bool {
	return runFolder(path) != filepath.Clean(path) && filepath.Base(path) != fit.ResultFile
}

// reportBatch merges the jobs that have finished so far.
func (a *app) reportBatch(dir, asked string, options reports.Options) error {
	summary, err := batch.Open(dir)
	if err != nil {
		return err
	}
	out := folder{path: dir}
	if asked != "" {
		out, err = newFolder(asked)
		if err != nil {
			return err
		}
	}
	if err := reports.WriteBatch(out.path, summary, options); err != nil {
		return err
	}
	a.warn(warnOfChangedJobs(summary))
	if missing := summary.Count(batch.Missing); missing > 0 {
		a.note("warning: the summary lacks %s. The command that began the batch runs what is missing.",
			display.Count(missing, "job"))
	}
	a.note("Saved in %s", out.path)
	return reports.PrintBatch(a.stdout, summary)
}
