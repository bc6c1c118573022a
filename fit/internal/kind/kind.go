// Package kind says what follows from where a model's code is: in cohortfit, in
// the user's Go program, or in a program of its own.
//
// [Of] decides that once. All else asks for the trait that it depends on.
package kind

import "github.com/cohortfit/cohortfit/model"

// Traits are how a kind of model must be treated.
type Traits struct {
	// BuiltIn models take microseconds and never hang, and the search's short cuts were tuned on them.
	BuiltIn bool

	// Costly says that an evaluation takes milliseconds or more, so that even a few are worth sharing among workers.
	Costly bool

	// Declared says that the model's bounds and times are known only once it
	// runs, and that nothing vouches for its giving the same outputs twice.
	Declared bool

	Effort Effort
}

// An Effort is what a fit and its analyses spend by default.
type Effort struct {
	Search         int // evaluations for each free parameter; most searches converge far sooner
	Posterior      int // likewise
	Profile        int // evaluations of each value's search, for each parameter that it refits
	Replicates     int // of the bootstrap
	SobolSamples   int
	SamplesPerTask int // Sobol samples that share a random stream, so changing it changes what a seed gives
}

var (
	// goEffort suits a model that takes microseconds. Most posteriors need a quarter of it. It leaves
	// 20 refits beyond each end of an interval, and Sobol indices errors of a few hundredths.
	goEffort = Effort{
		Search:         20_000,
		Posterior:      500_000,
		Profile:        1500,
		Replicates:     400,
		SobolSamples:   4096,
		SamplesPerTask: 64,
	}

	// programEffort takes minutes at 50 ms an evaluation, and for a posterior hours.
	programEffort = Effort{
		Search:         1000,
		Posterior:      100_000,
		Profile:        150,
		Replicates:     100,
		SobolSamples:   512,
		SamplesPerTask: 4,
	}
)

// Of takes a spec's Custom model, its ModelCommand and its RecordedCommand, any of which may be missing.
func Of(custom model.Model, command, recorded string) Traits {
	switch {
	case custom != nil:
		return Traits{Effort: goEffort}
	case command != "" || recorded != "":
		return Traits{Costly: true, Declared: true, Effort: programEffort}
	}
	return Traits{BuiltIn: true, Effort: goEffort}
}
