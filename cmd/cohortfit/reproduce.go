package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/reproduce"
	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) reproduceCommand() *cobra.Command {
	command := &cobra.Command{
		Use:       "reproduce [" + strings.Join(reproduce.Names(), "|") + "] [flags]",
		Short:     "Run a paper's experiments, and set its figures beside ours",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: reproduce.Names(),
	}
	flags := settings.NewFlags(command.Flags(), settings.Run)
	extras := extrasFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		var request settings.Request
		if err := flags.Apply(&request); err != nil {
			return err
		}
		paper := reproduce.Names()[0]
		if len(args) > 0 {
			paper = args[0]
		}
		return a.reproduce(command.Context(), paper, request, extras)
	}
	return command
}

// reproduce prints and saves the report on a paper, with a folder for each of its searches.
func (a *app) reproduce(ctx context.Context, paper string, request settings.Request, extras *document.Extras) error {
	if err := errors.Join(reproduce.Check(paper), extras.Check()); err != nil {
		return err
	}
	out, err := newFolder(request.Out, "reproduce", paper)
	if err != nil {
		return err
	}
	defer out.removeIfUnused()

	report, err := reproduce.Paper(ctx, paper, reproduce.Options{
		Seed:    request.Seed,
		Workers: request.Workers,
		Search: func(ctx context.Context, name string, spec fit.Spec) (*fit.Result, error) {
			return a.searchAndSave(ctx, filepath.Join(out.path, name), spec)
		},
	})
	if err != nil {
		return err
	}
	if err := report.WriteText(a.stdout); err != nil {
		return err
	}
	if err := report.Save(out.path, *extras); err != nil {
		return err
	}
	a.note("Saved in %s", out.path)
	return nil
}

// searchAndSave keeps one fit of a reproduction as a run of its own.
func (a *app) searchAndSave(ctx context.Context, dir string, spec fit.Spec) (*fit.Result, error) {
	a.note("Searching: %s", filepath.Base(dir))
	bar := a.newProgress("evaluations")
	spec.Progress = bar.showLoss
	calibration, err := fit.Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	bar.start(calibration.Spec().Budget)
	result, err := calibration.Run(ctx)
	bar.finish()
	if err != nil {
		return nil, err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return nil, err
	}
	return drawnFolder(dir, reports.Options{}).SaveResult(result)
}
