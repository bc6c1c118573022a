package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cohortfit/cohortfit/data/builtin"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
)

// addCompletions teaches the shell the values of the flags that take a name,
// in a command and all below it.
func addCompletions(command *cobra.Command) {
	for _, sub := range command.Commands() {
		addCompletions(sub)
	}
	command.Flags().VisitAll(func(f *pflag.Flag) {
		complete := func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			names := valuesOf(f.Name)
			if f.Name == "data" || names == nil {
				return names, cobra.ShellCompDirectiveDefault // files too
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		}
		cobra.CheckErr(command.RegisterFlagCompletionFunc(f.Name, complete))
	})
}

// valuesOf lists the names that a flag can take, with any model. It is nil for other flags.
func valuesOf(flag string) []string {
	values := map[string][]string{
		"method": fit.Methods(),
		"loss":   {"mse", "mad"},
	}
	add := func(value string, flags ...string) {
		for _, f := range flags {
			values[f] = append(values[f], value)
		}
	}
	for _, name := range builtin.Names() {
		add(datapath.BuiltIn+name, "data")
	}
	for _, m := range fit.Models() {
		description := m.Describe()
		add(description.Name, "model")
		for _, p := range description.Presets {
			add(p.Name, "preset")
		}
		for _, p := range description.Parameters {
			add(p.Name, "free", "set", "knots")
		}
		for _, s := range description.Series {
			add(s.Name, "target")
		}
	}
	return values[flag]
}
