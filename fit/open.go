package fit

// This file turns what a spec says of its model into a model. No other asks where the model's code is.

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"github.com/cohortfit/cohortfit/fit/internal/external"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/model"
)

// ModelLogFile is the name under which a run's folder holds the standard error of a ModelCommand.
const ModelLogFile = "model.log"

// A process is what a model has running outside cohortfit.
type process interface {
	LogTo(path string)      // names the file for its standard error, unless one is named already
	Startup() time.Duration // is how long it takes to start again
	Close()                 // ends it, until it is next needed
}

// noProcess is that of a model in Go.
type noProcess struct{}

func (noProcess) LogTo(string)           {}
func (noProcess) Startup() time.Duration { return 0 }
func (noProcess) Close()                 {}

func (s Spec) kind() kind.Traits { return kind.Of(s.Custom, s.ModelCommand, s.RecordedCommand) }

// checkModel refuses an unknown model, a command that is only on record, and settings that do not go with one.
func (s Spec) checkModel() error {
	switch {
	case s.ModelCommand == "" && s.RecordedCommand != "" && s.Custom == nil:
		return refuse.Errorf("this run's model is a program, and cohortfit never runs a command that is only stored. "+
			"If you trust it, give it again: %s", display.Shell("--model-command", s.RecordedCommand))
	case s.ModelTimeout < 0:
		return refuse.Errorf("the model's time-out is %s: it cannot be negative", s.ModelTimeout)
	case s.ModelCommand == "" && s.ModelTimeout != 0 && s.RecordedCommand == "":
		return refuse.Errorf("--model-timeout is for a model that is a program: add --model-command, or leave it out")
	case s.ModelCommand != "" && s.Custom != nil:
		return refuse.Errorf("the spec has both a ModelCommand and a Custom model: keep one")
	case s.ModelCommand != "" && isBuiltInName(s.Model):
		return refuse.Errorf("the model is the built-in %s, so --model-command has no place: leave one of them out",
			s.Model)
	case s.kind().BuiltIn:
		_, err := ModelNamed(s.Model)
		return err
	}
	return nil
}

// goModel returns any model but that of a ModelCommand.
func (s Spec) goModel() (model.Model, error) {
	if s.Custom != nil {
		return s.Custom, nil
	}
	return ModelNamed(s.Model)
}

// open returns the model of a spec whose data is loaded. The caller must close its process.
func (s Spec) open(ctx context.Context) (model.Model, process, error) {
	if s.ModelCommand == "" {
		m, err := s.goModel()
		return m, noProcess{}, err
	}
	command := external.Command{
		Line:    s.ModelCommand,
		Dir:     s.ModelDir,
		Timeout: s.ModelTimeout,
		Log:     external.NewLog(s.ModelLog),
	}
	program, err := external.Open(ctx, command, s.Dataset, model.Settings{From: s.From, To: s.To})
	if err != nil {
		return nil, nil, err
	}
	if name := program.Describe().Name; isBuiltInName(name) {
		program.Close()
		return nil, nil, refuse.Errorf(
			"the model calls itself %s, as a built-in one is called: give it another name", name)
	}
	return program, program, nil
}

// Using returns a copy of the result in a folder, with what is never stored of its
// model taken from a spec: the Custom model, or the ModelCommand and where it runs.
// A program's standard error goes to the folder's ModelLogFile.
func (r *Result) Using(given Spec, dir string) *Result {
	using := *r
	using.Spec.Custom = given.Custom
	using.Spec.ModelCommand = given.ModelCommand
	using.Spec.ModelDir = given.ModelDir
	using.Spec.ModelTimeout = cmp.Or(given.ModelTimeout, r.Spec.ModelTimeout)
	using.Spec.ModelLog = filepath.Join(dir, ModelLogFile)
	return &using
}
