package main

import (
	"cmp"
	"math"
	"path/filepath"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
)

// Runs whose model is a program.

// missingCommand refuses a request without a model command, if its folder holds
// the work of one. That explains a failure better than the default model's own error does.
func missingCommand(request settings.Request) error {
	if request.ModelCommand != "" || request.Out == "" {
		return nil
	}
	anyFormat := jsonfile.Kind{Newest: math.MaxInt}
	for _, name := range []string{fit.ResultFile, fit.CheckpointFile, "batch.json"} {
		var stored struct {
			Spec, Settings struct {
				Command string `json:"model_command"`
			}
		}
		_ = anyFormat.Read(filepath.Join(request.Out, name), &stored) // most of them are absent
		if command := cmp.Or(stored.Spec.Command, stored.Settings.Command); command != "" {
			return refuse.Errorf("%s holds the work of a model that is a program, and a command that is only stored "+
				"is never run. If you trust it, give it again: %s",
				request.Out, display.Shell("--model-command", command))
		}
	}
	return nil
}
