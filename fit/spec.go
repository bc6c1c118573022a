package fit

import (
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Spec says what to fit to what, and how. Every field is optional: the zero
// Spec fits the default model to its built-in data.
type Spec struct {
	// Model names a built-in model. Custom, if not nil, is used instead.
	Model  string      `json:"model,omitempty"`
	Custom model.Model `json:"-"`

	// ModelCommand, if not empty, is a shell command that runs the model, as
	// docs/own-model.md describes. It is never stored, nor read from what is.
	// ModelDir is the folder to run it in; by default the current one.
	ModelCommand string `json:"-"`
	ModelDir     string `json:"-"`

	// RecordedCommand is the ModelCommand with which a result was made. It is
	// never run: a spec that has one is refused until it is given a ModelCommand.
	RecordedCommand string `json:"model_command,omitempty"`

	// ModelTimeout is how long one evaluation of a ModelCommand may take; by default 30 seconds.
	ModelTimeout time.Duration `json:"model_timeout_ns,omitempty"`

	// ModelLog is a file to which its standard error is added. By default, RunIn uses the folder's ModelLogFile.
	ModelLog string `json:"-"`

	Preset  string            `json:"preset,omitempty"`
	Options map[string]string `json:"options,omitempty"`

	// Data lists files, folders, "builtin:NAME", "-" for standard input and "wpp"
	// for the UN data that the command has downloaded; later ones win. Country picks
	// a place in them by name, ISO code or UN number. Dataset, if not nil, is
	// used instead of both.
	Data    []string      `json:"data,omitempty"`
	Country string        `json:"country,omitempty"`
	Dataset *data.Dataset `json:"-"`

	// Hints say what files leave unsaid. A key is one of Data, or its last
	// element; the empty key is for all files.
	Hints map[string]source.Hints `json:"hints,omitempty"`

	// Projections takes a publisher's projections as observations.
	Projections bool `json:"projections,omitempty"`

	// Insist takes figures that contradict each other, or cannot be real, with a warning.
	Insist bool `json:"insist,omitempty"`

	// From and To are the span; by default the longest that the observations support.
	From int `json:"from,omitempty"`
	To   int `json:"to,omitempty"`

	// Holdout, if not zero, is the last year to fit. The rest of the span scores
	// the projection from there; of its data, the fit sees only the model's inputs.
	Holdout int `json:"holdout,omitempty"`

	// Free, Set, Knots and Start change the preset's parameters, as objectives.Choices describes.
	Free  []model.Free         `json:"free,omitempty"`
	Set   map[string][]float64 `json:"set,omitempty"`
	Knots map[string]int       `json:"knots,omitempty"`
	Start map[string]float64   `json:"start,omitempty"`

	// Targets, if any, replace those of the preset.
	Targets []model.Target      `json:"targets,omitempty"`
	Loss    objectives.Loss     `json:"loss,omitempty"`
	Weights []objectives.Weight `json:"weights,omitempty"`
	Priors  []objectives.Prior  `json:"priors,omitempty"`

	// StandardErrors is "classical" for those that take the residuals as independent
	// and of one size. The default, "sandwich", allows for autocorrelation and unequal sizes.
	StandardErrors string `json:"standard_errors,omitempty"`

	// Method is one of Methods. Budget is the most evaluations to spend, Starts
	// the number of independent starts, and Step the grid of a random search.
	Method    string        `json:"method,omitempty"`
	Budget    int           `json:"budget,omitempty"`
	Starts    int           `json:"starts,omitempty"`
	Step      float64       `json:"step,omitempty"`
	TimeLimit time.Duration `json:"time_limit_ns,omitempty"`
	Seed      uint64        `json:"seed"`

	// DefaultBudget is set beside Budget where that was left to its default. With
	// any other Budget, the method auto spends it for as long as it is in doubt.
	DefaultBudget int `json:"default_budget,omitempty"`

	// Workers is the number of goroutines; by default, one for each usable core.
	// It never changes a result.
	Workers int `json:"-"`

	// WorkersNow, if not nil, replaces Workers as the search goes on, as in search.Settings.
	WorkersNow func() int `json:"-"`

	// Progress, if not nil, is called often during the search, with the
	// evaluations spent and the best loss so far.
	Progress func(evaluations int, loss float64) `json:"-"`

	// Trace, if not nil, is told every evaluation in a fixed order: the values of
	// the free parameters, which it must not keep, and the loss (+Inf if infeasible).
	Trace func(x []float64, loss float64) `json:"-"`
}
