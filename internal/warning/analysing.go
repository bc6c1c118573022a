package warning

// Analysing: the run that is built on.
const (
	// UnfinishedFit means that the run's search was interrupted, or met its time limit or budget, so its
	// point may not be the best fit.
	//
	// Run the fit's command again with the run's folder as --out, and more time or budget if that ran out.
	UnfinishedFit Code = "unfinished-fit"

	// ModelChanged means that the model no longer gives the run's stored loss, so analyses and projections
	// built on the run are not those of the fitted model.
	//
	// Fit again, or restore the model.
	ModelChanged Code = "model-changed"

	// EarlierAnalyses means that the search of a run or a batch's job went on to another point after it was
	// analysed. The earlier analyses are set aside, with their fit, in its folder.
	//
	// Run them again. For a batch, give --posterior or --project again.
	EarlierAnalyses Code = "earlier-analyses"
)

// Analysing: the posterior.
const (
	// PosteriorUnconverged means that the sampler has not converged: R̂ is too high, or the effective sample too small.
	//
	// Do not publish the intervals yet. Give a larger --posterior-budget, or hold or narrow some parameters.
	PosteriorUnconverged Code = "posterior-unconverged"

	// PosteriorBetterFit means that a draw has a clearly lower loss than the fit, so the search missed the
	// best minimum.
	//
	// Fit again with a larger --budget or more --starts.
	PosteriorBetterFit Code = "posterior-better-fit"

	// EarlierPosterior means that a stored scenario's effects come from a posterior that has since been replaced.
	//
	// To renew them, run 'cohortfit simulate' as before.
	EarlierPosterior Code = "earlier-posterior"
)

// Analysing: projections and scenarios.
const (
	// Runaway means that a projected series grows or shrinks beyond belief, as nothing in the model checks
	// the trend that it was fitted to.
	//
	// Do not read it as a forecast. Give an earlier --to.
	Runaway Code = "runaway"

	// RuleSawLater means that the rule that projects fertility was estimated on data from after the
	// projection's origin.
	//
	// Do not count the projection as a fair test of the rule.
	RuleSawLater Code = "rule-saw-later"

	// NotSupplied means that the projection does not use a series in the scenario's data: it works that out
	// itself, has no use for it, or ends too early.
	//
	// Leave the series out, or give a later --to if its years lie beyond the end.
	NotSupplied Code = "not-supplied"

	// DrawsDropped means that some of the posterior's draws cannot carry the scenario, and are left out of its effects.
	//
	// If they are many, try a milder scenario or an earlier --to.
	DrawsDropped Code = "draws-dropped"

	// BestFitDiffers means that the best fit, which gives the scenario's own series, responds unlike the median draw.
	//
	// For the series named, quote the effects.
	BestFitDiffers Code = "best-fit-differs"

	// FertilityLimit means that fertility is held at what is humanly possible, where the model would go further.
	//
	// The scenario is beyond what the model can describe: try a milder one.
	FertilityLimit Code = "fertility-limit"

	// PriceResponse means that the model's parents respond to the cost of children far more than people have
	// to actual child benefits.
	//
	// Read the effects as too large.
	PriceResponse Code = "price-response"
)
