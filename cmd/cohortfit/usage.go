package main

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cohortfit/cohortfit/data/builtin"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// suggestFlag adds the nearest flag to pflag's complaint about an unknown one.
func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || unknown.GetSpecifiedShortnames() != "" {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return refuse.Errorf("%w: did you mean --%s?", err, refuse.Nearest(unknown.GetSpecifiedName(), names))
}

// refuseUnknownSubcommands makes each command that only groups others refuse a
// name that it lacks. Left alone, cobra would print help and report success.
func refuseUnknownSubcommands(root *cobra.Command) {
	for _, group := range root.Commands() {
		if group.Runnable() {
			continue
		}
		group.Args = cobra.ArbitraryArgs
		group.RunE = func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return group.Help()
			}
			var names []string
			for _, sub := range group.Commands() {
				names = append(names, sub.Name())
			}
			return refuse.Unknown("command", args[0], names)
		}
	}
}

// addCompletions teaches the shell the values of the flags that take a name.
func addCompletions(command *cobra.Command) {
	for _, sub := range command.Commands() {
		addCompletions(sub)
	}
	command.Flags().VisitAll(func(f *pflag.Flag) {
		complete := func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			names := valuesOf(f.Name)
			if f.Name == "data" || names == nil {
				return names, cobra.ShellCompDirectiveDefault
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		}
		cobra.CheckErr(command.RegisterFlagCompletionFunc(f.Name, complete))
	})
}

func valuesOf(flag string) []string {
	values := map[string][]string{"method": fit.Methods(), "loss": {"mse", "mad"}}
	add := func(value string, flags ...string) {
		for _, f := range flags {
			values[f] = append(values[f], value)
		}
	}
	for _, name := range builtin.Names() {
		add("builtin:"+name, "data")
	}
	for _, m := range fit.Models() {
		d := m.Describe()
		add(d.Name, "model")
		for _, p := range d.Presets {
			add(p.Name, "preset")
		}
		for _, p := range d.Parameters {
			add(p.Name, "free", "set", "knots")
		}
		for _, s := range d.Series {
			add(s.Name, "target")
		}
	}
	return values[flag]
}
