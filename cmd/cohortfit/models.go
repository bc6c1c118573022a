package main

import (
	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) modelsCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "models [NAME]",
		Short:     "List the models, or one model's parameters, bounds, series and presets",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: valuesOf("model"),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return reports.PrintModels(a.stdout, fit.Models())
			}
			m, err := fit.ModelNamed(args[0])
			if err != nil {
				return err
			}
			return reports.PrintModel(a.stdout, m)
		},
	}
}
