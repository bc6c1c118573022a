package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/settings"
)

func (a *app) simulateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "simulate [flags]",
		Short: "Run a model forward; tidy CSV on standard output",
		Example: `  cohortfit simulate --preset thesis
  cohortfit simulate --set gamma=0.528 --set epsilon=0.49 --to 2108`,
		Args: cobra.NoArgs,
	}
	flags := settings.NewFlags(command.Flags(), settings.Data|settings.Reading|settings.Place|settings.Model)
	command.RunE = func(command *cobra.Command, _ []string) error {
		var request settings.Request
		if err := flags.Apply(&request); err != nil {
			return err
		}
		return a.simulate(command.Context(), request)
	}
	return command
}

func (a *app) simulate(ctx context.Context, request settings.Request) error {
	simulated, err := fit.Simulate(ctx, request.Spec)
	if err != nil {
		return err
	}
	a.warn(simulated.Warnings)
	return data.WriteCSV(a.stdout, simulated)
}
