package main

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// examples shows how to write a value of each type that pflag reads itself.
var examples = map[string]string{"float64": "0.25", "int": "1000", "duration": "90s or 1.5m"}

// suggestFlag adds a cure to pflag's complaint: the nearest flag to an unknown one, or how to write a value.
func suggestFlag(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if example, ok := examples[invalid.GetFlag().Value.Type()]; ok {
			return refuse.Errorf("%w: write it as %s", err, example)
		}
	}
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

// firstGiven returns the first of some flags that is on the command line.
func firstGiven(command *cobra.Command, flags ...string) (name string, ok bool) {
	for _, flag := range flags {
		if command.Flags().Changed(flag) {
			return flag, true
		}
	}
	return "", false
}
