package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/reports"
)

// calibrationSettings are those that a lone fit and a batch share.
const calibrationSettings = settings.Data | settings.Reading | settings.Model | settings.Command |
	settings.Fit | settings.Search | settings.Posterior | settings.Run

// errEarlierTrace discards the trace of a search that ended worse than the result that is kept.
var errEarlierTrace = errors.New("the earlier trace is kept")

func (a *app) fitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fit [SPEC.toml|RUN] [flags]",
		Short: "Fit a model to one place; with no arguments, to built-in data for Turkey",
		Example: `  cohortfit fit
  cohortfit fit --data wpp --country Brazil --preset basic
  cohortfit fit --preset thesis --method random --budget 3e6 --step 0.01`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(), calibrationSettings|settings.Place|settings.Single)
	command.RunE = func(command *cobra.Command, args []string) error {
		request, err := flags.Request(args)
		if err != nil {
			return err
		}
		return a.fit(command.Context(), request)
	}
	return command
}

// fit runs one calibration, or resumes it if the output folder holds its checkpoint.
func (a *app) fit(ctx context.Context, request settings.Request) error {
	bar := a.newProgress("evaluations")
	request.Progress = bar.showLoss
	var trace reports.Trace
	if request.SaveTrace {
		request.Trace = trace.Add
	}
	calibration, err := fit.Prepare(ctx, request.Spec)
	if err != nil {
		return cmp.Or(missingCommand(request), err)
	}
	defer calibration.Close()
	spec := calibration.Spec()
	a.warn(warnOfIdleGuesses(request.Guessed, calibration.Objective().Definition().Parameters))
	out, err := openFolder(request.Out, spec.Country, spec.Preset)
	if err != nil {
		return err
	}
	defer out.removeIfUnused()

	folder := a.folderOf(out.path)
	finished, err := calibration.Claim(out.path)
	if err != nil {
		return err
	}
	if finished != nil {
		if request.SaveTrace && !exists(filepath.Join(out.path, reports.TraceFile)) {
			return refuse.Errorf("%s holds this fit, finished without a trace: name a new folder with --out", out.path)
		}
		a.note("This fit was finished before.")
		return a.conclude(ctx, folder, finished, request, nil)
	}

	calibration.BeforeDiagnosis(func(early *fit.Result) {
		early.Timing.Command = a.commandLine()
		undrawn := folder
		undrawn.Draw = nil
		_, _ = undrawn.SaveResult(early) // the whole result follows, and so would the failure
	})
	var result *fit.Result
	run := func() (err error) {
		result, err = calibration.RunIn(ctx, out.path)
		return err
	}
	bar.isLimit = spec.Method != "random" // the others may converge
	bar.timeLimit = spec.TimeLimit
	bar.start(calibration.Spec().Budget)
	if request.SaveTrace {
		err = trace.Record(out.path, calibration.Objective().Definition().Parameters, func() error {
			if err := run(); err != nil || !warning.Has(result.Warnings, warning.EarlierResult) {
				return err
			}
			return errEarlierTrace
		})
	} else {
		err = run()
	}
	bar.finish()
	if result == nil {
		return err
	}
	if errors.Is(err, errEarlierTrace) {
		err = nil
	}

	// An error that comes with a result, such as a failure to write the trace, must not lose the result.
	result.Timing.Command = a.commandLine()
	searchErr := atomicfile.Unsaved("the trace, which a finished fit can repeat only in a new folder", err)
	if warning.Has(result.Warnings, warning.CheckpointFailed) {
		searchErr = errors.Join(searchErr, fmt.Errorf("%w the search's state", atomicfile.ErrUnsaved))
	}
	return a.conclude(ctx, folder, result, request, searchErr)
}

// conclude saves and prints a fit, even if its search ended with an error. It then
// samples a finished one's posterior if that was asked for, and says where to go next.
func (a *app) conclude(
	ctx context.Context, folder analysis.Folder, found *fit.Result, request settings.Request, searchErr error,
) error {
	result, saveErr := folder.SaveResult(found)
	if err := errors.Join(saveErr, searchErr); err != nil {
		printErr := reports.Print(a.stdout, found)
		a.warn(found.Warnings)
		return errors.Join(err, printErr)
	}
	dir := folder.Dir
	printErr := reports.Print(a.stdout, result)
	a.warnBriefly(result)
	a.note("Saved in %s", dir)
	if printErr != nil {
		return printErr
	}
	if ctx.Err() != nil && found.Status == search.Interrupted { // or else another command is still at work on it
		a.sayHowToResume(request, dir)
		return ctx.Err()
	}
	if request.Posterior {
		if err := a.addPosterior(ctx, folder, result.Using(request.Spec, dir), request); err != nil {
			return err
		}
	}
	a.note("The report, with plots: %s", filepath.Join(dir, reportFile))
	if !request.Posterior && len(result.Parameters.Free()) > 0 {
		words := []string{"cohortfit", "analyze", dir, "--posterior"}
		if request.ModelCommand != "" {
			words = append(words, "--model-command", request.ModelCommand)
		}
		a.note("Next, for intervals to publish: %s", display.Shell(words...))
	}
	return nil
}

// addPosterior gives the fit in a folder its posterior, unless it has that already, and prints it.
func (a *app) addPosterior(
	ctx context.Context, folder analysis.Folder, result *fit.Result, request settings.Request,
) error {
	bar := a.newProgress("evaluations")
	request.Sampling.Progress = bar.showSampling
	posterior, _, err := folder.Posterior(ctx, result, request.Workers, request.Sampling)
	bar.finish()
	if isCleanStop(err) {
		a.sayHowToResume(request, folder.Dir)
	}
	if posterior == nil {
		return err
	}
	fmt.Fprintln(a.stdout)
	printErr := reports.PrintFindings(a.stdout, result, &analysis.Findings{Posterior: posterior})
	a.warn(posterior.Warnings)
	return errors.Join(err, printErr)
}

// sayHowToResume prints the command line again, with the folder if the user named none.
func (a *app) sayHowToResume(request settings.Request, dir string) {
	words := a.commandLine()
	if request.Out == "" {
		words = append(words, "--out", dir)
	}
	a.note("To go on, run: %s", display.Shell(words...))
}
