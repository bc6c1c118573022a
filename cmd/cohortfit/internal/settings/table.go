package settings

import (
	"slices"
	"strings"
	"time"

	"github.com/cohortfit/cohortfit/fit"
)

// Limits far beyond any real use, which catch a slip of the keyboard.
const (
	maxYear    = 99_999
	maxStarts  = 100_000
	maxWorkers = 4096
)

// table lists every setting, in the order of help. Where two share a name, a
// command takes the first that is in its groups.
var table = slices.Concat(
	batchSettings,
	dataSettings,
	modelSettings,
	commandSettings,
	fitSettings,
	searchSettings,
	posteriorSettings,
	runSettings,
	readingSettings,
)

var dataSettings = []setting{
	{
		name:        "data",
		placeholder: "PATH",
		usage:       "file, folder or builtin:NAME; repeatable, later ones win",
		group:       Data,
		apply:       applyData,
		override:    dropData,
		repeats:     true,
		isPath:      true,
	},
	{
		name:        "country",
		placeholder: "X",
		usage:       "name, ISO code or UN number",
		group:       Place,
		apply:       storeText(func(r *Request) *string { return &r.Country }),
		override:    dropStoredData,
	},
}

var modelSettings = []setting{
	{
		name:        "model",
		placeholder: "NAME",
		usage:       "the model; see 'cohortfit models'",
		group:       Model,
		apply:       storeText(func(r *Request) *string { return &r.Model }),
		override:    dropCommand,
	},
	{
		name:        "preset",
		placeholder: "NAME",
		usage:       "what is free and matched; see 'cohortfit models NAME'",
		group:       Model,
		apply:       storeText(func(r *Request) *string { return &r.Preset }),
	},
	{
		name:        "from",
		placeholder: "YEAR",
		usage:       "first year (default: the earliest that the data supports)",
		group:       Model,
		apply:       storeWhole(1, maxYear, func(r *Request) *int { return &r.From }),
	},
	{
		name:        "to",
		placeholder: "YEAR",
		usage:       "last year (default: the latest that the data supports)",
		group:       Model,
		apply:       storeWhole(1, maxYear, func(r *Request) *int { return &r.To }),
	},
	{
		name:        "set",
		placeholder: "NAME=V[,V...]",
		usage:       "fix a parameter or choose an option; with --free, give its start",
		group:       Model,
		apply:       applySet,
		override:    dropSetAndFree,
		separator:   commas,
	},
	{
		name:        "knots",
		placeholder: "NAME=K",
		usage:       "let a parameter change over time, through K knots",
		group:       Model,
		apply:       applyKnots,
		isNamed:     true,
	},
}

var fitSettings = []setting{
	{
		name:        "free",
		placeholder: "NAME[=LO:HI]",
		usage:       "fit a parameter; add :log or :linear to choose its scale",
		group:       Fit,
		apply:       applyFree,
		override:    dropFree,
		separator:   colons,
	},
	{
		name:        "prior",
		placeholder: "NAME=CENTRE:WIDTH",
		usage:       "pull a free parameter towards a centre",
		group:       Fit,
		apply:       applyPrior,
		override:    dropPrior,
		separator:   colons,
	},
	{
		name:        "guess",
		placeholder: "NAME=V",
		usage:       "first guess for a parameter, if it is free",
		group:       Fit,
		apply:       applyGuess,
		isNamed:     true,
	},
	{
		name:        "start-from",
		placeholder: "RUN",
		usage:       "take the first guesses from an earlier run",
		group:       Fit,
		apply:       applyStartFrom,
		isPath:      true,
	},
	{
		name:        "target",
		placeholder: "SERIES[=WEIGHT]",
		usage: "match this series, in place of the preset's; weight 0 only scores it; " +
			"add :log for its scale, or :free-level to fit its unit too",
		group:     Fit,
		apply:     applyTarget,
		override:  dropTargets,
		separator: colons,
	},
	{
		name:        "weight",
		placeholder: "WHAT=W",
		usage:       "weigh the observations SERIES[.SEX][.AGES][@YEARS], as in asfr.15-19@1950-1970=0.5",
		group:       Fit,
		apply:       applyWeight,
		override:    dropWeight,
		isNamed:     true,
	},
	{
		name:        "loss",
		placeholder: "mse|mad",
		usage:       "squared or absolute errors (default mse)",
		group:       Fit,
		apply:       applyLoss,
	},
	{
		name:        "standard-errors",
		placeholder: "KIND",
		usage:       "sandwich, which allows for autocorrelation, or classical (default sandwich)",
		group:       Fit,
		apply:       storeText(func(r *Request) *string { return &r.StandardErrors }),
	},
	{
		name:        "holdout",
		placeholder: "YEAR",
		usage:       "fit up to this year, and score the projection on the rest",
		group:       Fit,
		apply:       storeWhole(1, maxYear, func(r *Request) *int { return &r.Holdout }),
	},
}

var searchSettings = []setting{
	{
		name:        "method",
		placeholder: "NAME",
		usage:       strings.Join(fit.Methods(), ", ") + " (default auto)",
		group:       Search,
		apply:       storeText(func(r *Request) *string { return &r.Method }),
	},
	{
		name:        "budget",
		placeholder: "N",
		usage:       "most evaluations to spend, such as 3e6 (default 20,000 a free parameter; 1,000 for a command)",
		group:       Search,
		apply:       applyBudget,
	},
	{
		name:        "starts",
		placeholder: "N",
		usage:       "independent starts, except of random (default: the method's choice)",
		group:       Search,
		apply:       storeWhole(1, maxStarts, func(r *Request) *int { return &r.Starts }),
	},
	{
		name:        "step",
		placeholder: "H",
		usage:       "draw random points on a grid of this step",
		group:       Search,
		apply:       applyStep,
	},
	{
		name:        "time-limit",
		placeholder: "D",
		usage:       "stop after so long, such as 90s or 2h",
		group:       Search,
		apply:       storeDuration(func(r *Request) *time.Duration { return &r.TimeLimit }),
	},
}

var runSettings = []setting{
	{
		name:        "seed",
		placeholder: "N",
		usage:       "seed of the random numbers (default 0)",
		group:       Seed,
		apply:       applySeed,
	},
	{
		name:        "workers",
		placeholder: "N",
		usage:       "goroutines; they never change a result (default: all usable cores)",
		group:       Seed,
		apply:       storeWhole(0, maxWorkers, func(r *Request) *int { return &r.Workers }),
	},
	{
		name:  "trace",
		usage: "write every evaluation to trace.parquet",
		group: Single,
		apply: storeBool(func(r *Request) *bool { return &r.SaveTrace }),
	},
	{
		name:        "out",
		placeholder: "DIR",
		usage:       "output folder (default: a new one under runs/)",
		group:       Out,
		apply:       storeText(func(r *Request) *string { return &r.Out }),
		isPath:      true,
	},
}
