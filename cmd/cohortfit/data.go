package main

import (
	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/settings"
)

func (a *app) dataCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "data",
		Short: "Work with data files",
	}
	command.AddCommand(a.convertCommand())
	return command
}

func (a *app) convertCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "convert PATH... [flags]",
		Short:   "Print data in the tidy format",
		Example: "  cohortfit data convert builtin:turkey\n  cohortfit data convert wpp2019 --country Brazil",
		Args:    cobra.MinimumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(), settings.Place)
	command.RunE = func(command *cobra.Command, paths []string) error {
		request := settings.Request{Spec: fit.Spec{Data: paths}}
		if err := flags.Apply(&request); err != nil {
			return err
		}
		var places []string
		if request.Country != "" {
			places = []string{request.Country}
		}
		datasets, err := fit.LoadData(command.Context(), request.Spec, places...)
		if err != nil {
			return err
		}
		for _, d := range datasets {
			a.warn(d.Warnings)
		}
		return data.WriteCSV(a.stdout, datasets...)
	}
	return command
}
