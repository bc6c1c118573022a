package main

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/paramname"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// routineCodes are the warnings that built-in data draws at every fit. The user can do
// nothing about them there. Of the user's own data they matter, as any other code does.
var routineCodes = []warning.Code{warning.ModelLifeTable, warning.StartMismatch}

// warn writes warnings to stderr, wrapped at words. It leaves out any that it has written before.
func (a *app) warn(warnings []data.Warning) {
	for _, w := range warnings {
		if slices.Contains(a.warned, w) {
			continue
		}
		a.warned = append(a.warned, w)
		for _, line := range display.Wrap(w.Message, "warning ("+w.Code+"): ", "  ") {
			a.note("%s", line)
		}
	}
}

// warnBriefly leaves a saved fit's routine warnings to its report, and says how many they are.
func (a *app) warnBriefly(r *fit.Result) {
	isBuiltIn := datapath.AllBuiltIn(r.Spec.Data)
	var shown []data.Warning
	var left []string
	for _, w := range r.Warnings {
		if isBuiltIn && slices.Contains(routineCodes, warning.Code(w.Code)) {
			left = append(left, w.Code)
		} else {
			shown = append(shown, w)
		}
	}
	a.warn(shown)
	if left != nil {
		a.note("The report has %s, on the built-in data: %s.",
			display.Count(len(left), "more warning"), strings.Join(left, ", "))
	}
}

// unfinished says, by status, how a search fell short and how to complete it.
var unfinished = map[search.Status]string{
	search.Interrupted: "was interrupted. To finish it, run its command again",
	search.TimeLimit:   "met its time limit. To go on, run its command again with a longer --time-limit",
	search.Budget:      "spent its budget before it converged. To go on, run its command again with a larger --budget",
}

// warnOfUnfinished is for commands that build on a run.
func warnOfUnfinished(r *fit.Result) []data.Warning {
	how, isUnfinished := unfinished[r.Status]
	if !isUnfinished {
		return nil
	}
	return []data.Warning{warning.UnfinishedFit.Newf(
		"This builds on a point that may not be the best fit, since the run's search %s, "+
			"and its folder as --out.", how)}
}

// warnOfIdleGuesses finds the names given to --guess that are of nothing free.
func warnOfIdleGuesses(names []string, parameters objectives.Parameters) []data.Warning {
	var warnings []data.Warning
	for _, name := range names {
		base, _, _ := paramname.Cut(name)
		if _, err := parameters.Free().Match(base); err != nil {
			warnings = append(warnings, warning.NoEffect.Newf(
				"%s is not free, so --guess has no effect. Add --free %[1]s, or fix it with --set.", base))
		}
	}
	return warnings
}

// warnOfEarlierAnalyses counts the jobs that went on to another point, and have not been analysed since.
func warnOfEarlierAnalyses(summary *batch.Summary) []data.Warning {
	outdated := summary.Where(func(r batch.Row) bool {
		return hasWarning(r, warning.EarlierAnalyses) && !r.Projected && r.Posterior == nil
	})
	if len(outdated.Rows) == 0 {
		return nil
	}
	return []data.Warning{warning.EarlierAnalyses.Newf(
		"The search of %s went on to another point, so give --posterior or --project again. "+
			"The earlier analyses are kept in each job's folder.", display.Count(len(outdated.Rows), "job"))}
}

// warnOfChangedJobs counts the jobs that have met an edit to the model, or damage to their files.
func warnOfChangedJobs(summary *batch.Summary) []data.Warning {
	var warnings []data.Warning
	for _, change := range []struct {
		code   warning.Code
		format string
	}{
		{warning.ModelChanged, "The model no longer gives the loss that was stored for %s. Any that had finished " +
			"keep their fits of the earlier model: to fit them all anew, name a new folder with --out."},
		{warning.ParameterHeld, "The model now frees more parameters than when the batch was begun. They are held " +
			"in %s, so that all are alike: to fit them, name a new folder with --out."},
		{warning.DamagedFile, "Stored analyses of %s were found damaged; summary.csv says which. " +
			"If they are now missing, give --posterior or --project again."},
	} {
		jobs := summary.Where(func(r batch.Row) bool { return hasWarning(r, change.code) }).Rows
		if len(jobs) > 0 {
			warnings = append(warnings, change.code.Newf(change.format, display.Count(len(jobs), "job")))
		}
	}
	return warnings
}

func hasWarning(r batch.Row, code warning.Code) bool {
	return slices.Contains(r.Warnings, string(code))
}
