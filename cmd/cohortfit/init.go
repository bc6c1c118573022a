package main

import (
	_ "embed"

	"github.com/spf13/cobra"
)

//go:embed init.toml
var specTemplate []byte

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init",
		Short:   "Print a commented spec file to start from",
		Example: "  cohortfit init > study.toml\n  cohortfit fit study.toml",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			_, err := a.stdout.Write(specTemplate)
			return err
		},
	}
}
