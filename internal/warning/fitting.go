package warning

// Fitting: what was asked for.
const (
	// NoEffect means that a flag, a parameter or a scenario was accepted, but changes nothing here. A scenario's
	// parameters may keep their values, or act only before the origin.
	//
	// Leave it out, or supply what the message says it needs. Read nothing into a value fitted for such a parameter.
	NoEffect Code = "no-effect"

	// SpanCut means that the span ends before the year asked for, with the model's last whole step.
	//
	// Give a --to on which a step ends.
	SpanCut Code = "span-cut"

	// TargetMissing means that the data has nothing in the span for one of the preset's targets, which is not matched.
	//
	// For a firmer fit, supply it with --data.
	TargetMissing Code = "target-missing"

	// SeriesUnused means that the data has a series that this fit does not use.
	//
	// If it should count, do as the message says.
	SeriesUnused Code = "series-unused"

	// TimesUnmatched means that a model that is a program has no output at most of the times of a target.
	//
	// Have it give those times.
	TimesUnmatched Code = "times-unmatched"
)

// Fitting: how far to trust the result.
const (
	// PoorFit means that a matched target's R² is below zero: the mean of its observations is closer than the
	// model.
	//
	// Try another --preset, or free more parameters.
	PoorFit Code = "poor-fit"

	// Collapsed means that at some time a target's fitted value, summed over ages and sexes, is under a fifth of
	// the observed one. Observations under a tenth of their series' mean, and series with negative ones, do not
	// count.
	//
	// Try another --preset or span, or a target on the log scale.
	Collapsed Code = "collapsed"

	// FewObservations means that there are fewer than 1.5 observations for each free parameter and free level,
	// or fewer than three to spare, so a close match says little.
	//
	// Hold some parameters with --set, or add data.
	FewObservations Code = "few-observations"

	// AtBound means that a fitted value is on a bound, so the bound decides it, not the data.
	//
	// If other values are plausible, widen it with --free NAME=LO:HI.
	AtBound Code = "at-bound"

	// AtInfeasible means that the model breaks down a small step from the fitted point, and a step the other way
	// is no better. The step is a thousandth of a parameter's range, and at most 1% of its value. That edge
	// decides the fit as a bound would, so there are no standard errors.
	//
	// Do not read the parameters named as estimates.
	AtInfeasible Code = "at-infeasible"

	// Unidentified means that near the fitted point a parameter has no effect, or several can make up for each
	// other: the Jacobian, with its columns scaled to length 1, has a singular value under 10⁻⁶ of its largest.
	//
	// Hold one with --set, or give it a --prior.
	Unidentified Code = "unidentified"

	// RivalMinima means that a start settled within 10% of the best loss, with some parameter a fifth of its
	// range away. Of up to five such rivals the message takes the furthest, and names the parameters that differ
	// most.
	//
	// Read the fitted values as one account of several. A --prior would choose between them.
	RivalMinima Code = "rival-minima"

	// Undiagnosed means that the fit was stopped, or ran out of time, before it could be checked.
	// There are no standard errors, and a bound counts only where a value lies on it.
	//
	// Run its command again, with a longer --time-limit if it had one.
	Undiagnosed Code = "undiagnosed"

	// HoldoutInfeasible means that the hold-out has no score, as the fitted model cannot be run on through it.
	//
	// Try other bounds or another --preset.
	HoldoutInfeasible Code = "holdout-infeasible"
)

// Fitting: how the model ran.
const (
	// MostlyInfeasible means that the model broke down at more than half of the points tried.
	//
	// Narrower bounds would waste fewer.
	MostlyInfeasible Code = "mostly-infeasible"

	// ModelPanic means that a model in Go panicked at some points, which count as infeasible.
	//
	// Mend the cause, of which the message has an example.
	ModelPanic Code = "model-panic"

	// ModelCrash means that a model that is a program crashed at some points, which count as infeasible.
	//
	// Have it reply "fail" where it cannot work.
	ModelCrash Code = "model-crash"

	// ModelTimeout means that a model that is a program gave no answer in time at some points, which count as
	// infeasible.
	//
	// If it is only slow, raise --model-timeout.
	ModelTimeout Code = "model-timeout"

	// NotRepeatable means that a model that is a program gave another loss when it was run again at the best
	// point, so the search was misled by chance.
	//
	// Make its outputs depend on the parameters alone: seed any random numbers at the start of every evaluation.
	NotRepeatable Code = "not-repeatable"

	// ReferenceModel means that the model's vector code disagrees with its reference code, as happens once an
	// equation is edited. The fit is the reference's, and so was slower.
	//
	// To regain the speed, make the same change in the vector code.
	ReferenceModel Code = "reference-model"
)

// Fitting: going on with a run or a batch.
const (
	// CheckpointFailed means that an unfinished search could not save its state, and will go on from an earlier point.
	//
	// Mend the cause, such as a full disk, before you go on.
	CheckpointFailed Code = "checkpoint-failed"

	// EarlierResult means that a later search ended worse than the run's result, so that is kept.
	//
	// Nothing, or search further with a larger --budget.
	EarlierResult Code = "earlier-result"

	// OtherVersion means that a search or a batch was begun by one version of cohortfit, and went on under another.
	// It is sound, but may not repeat to the last digit.
	//
	// For figures that repeat, run it again in a new folder.
	OtherVersion Code = "other-version"

	// ParameterHeld means that the model has gained a parameter since the run was begun. It is held at its
	// default, so that the run stays the same problem.
	//
	// To fit it, start a new run.
	ParameterHeld Code = "parameter-held"

	// BoundMistaken means that the earlier cohortfit that made the fit took a value to be on a bound by
	// nearness alone. Its standard errors may be too small, and are withheld.
	//
	// To renew them, run 'cohortfit fit' on the run's folder.
	BoundMistaken Code = "bound-mistaken"
)
