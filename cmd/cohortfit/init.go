package main

import (
	"embed"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

//go:embed starters/spec.toml starters/model.py starters/model.R
var starters embed.FS

// modelStarters holds the file for each language.
var modelStarters = map[string]string{"python": "model.py", "r": "model.R"}

func (a *app) initCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "init [--model python|r] [--out FILE]",
		Short: "Write a commented spec file to start from, or a model of your own",
		Example: `  cohortfit init --out study.toml
  cohortfit fit study.toml
  cohortfit init --model python --out model.py
  cohortfit fit --model-command "python3 model.py" --data builtin:britain`,
		Args: cobra.NoArgs,
	}
	language := command.Flags().String("model", "", "write a model in this `LANGUAGE`: python or r")
	out := command.Flags().String("out", "", "write to this new `FILE` instead of standard output")
	command.RunE = func(command *cobra.Command, _ []string) error {
		name := "spec.toml"
		if command.Flags().Changed("model") {
			name = modelStarters[strings.ToLower(*language)]
		}
		if name == "" {
			return refuse.Unknown("language", *language, slices.Sorted(maps.Keys(modelStarters)))
		}
		text, err := starters.ReadFile("starters/" + name)
		if err != nil {
			return err
		}
		if *out != "" {
			return a.saveStarter(*out, text)
		}
		_, err = a.stdout.Write(text)
		return err
	}
	return command
}

// saveStarter writes a new file. A shell's > would replace the user's own, and in Windows PowerShell write UTF-16.
func (a *app) saveStarter(path string, text []byte) error {
	if _, name := filepath.Split(path); name == "" {
		return refuse.Errorf("--out %s names a folder: add the name of a file", path)
	}
	if _, err := makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	err := atomicfile.WriteNew(path, text)
	if errors.Is(err, fs.ErrExist) {
		return errExists(path)
	}
	if err == nil {
		a.note("Saved in %s", path)
	}
	return err
}
