package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/locate"
	"github.com/cohortfit/cohortfit/data/source"
)

func (a *app) dataCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "data",
		Short: "Look at, convert or download data",
	}
	command.AddCommand(a.showCommand(), a.convertCommand(), a.downloadCommand())
	return command
}

// readData reads the files that a data command names. Unlike a fit, it shows a file of nothing but projections.
func (a *app) readData(ctx context.Context, flags *settings.Flags, paths []string) ([]*data.Dataset, error) {
	request, err := flags.Request(nil)
	if err != nil {
		return nil, err
	}
	inputs, err := locate.Inputs(paths, request.Hints)
	if err != nil {
		return nil, err
	}
	options := source.Options{Projections: source.KeepLoneProjections, Insist: request.Insist}
	if request.Projections {
		options.Projections = source.KeepAllProjections
	}
	if request.Country != "" {
		options.Places = []string{request.Country}
	}
	datasets, err := source.Load(ctx, inputs, options)
	a.warn(distinctWarnings(datasets))
	return datasets, err
}

// distinctWarnings lists each warning once, since the places of one file share those about the file.
func distinctWarnings(datasets []*data.Dataset) []data.Warning {
	var warnings []data.Warning
	for _, d := range datasets {
		for _, w := range d.Warnings {
			if !slices.Contains(warnings, w) {
				warnings = append(warnings, w)
			}
		}
	}
	return warnings
}
