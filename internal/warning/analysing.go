package warning

// Analysing: the run that is built on.
const (
	// UnfinishedFit means that the run's search was interrupted, or met its time limit or budget, so its
	// point may not be the best fit.
	//
	// Run the fit's command again with the run's folder as --out, and more time or budget if that ran out.
	UnfinishedFit Code = "unfinished-fit"

	// ModelChanged means that the model no longer gives the run's stored loss, so analyses and projections
	// built on the run are not those of the fitted model. A search that was unfinished starts afresh.
	//
	// Fit again, or restore the model.
	ModelChanged Code = "model-changed"

	// EarlierAnalyses means that the search of a run or a batch's job went on to another point after it was
	// analysed. The earlier analyses are set aside, with their fit, in its folder.
	//
	// Run them again. For a batch, give --posterior or --project again.
	EarlierAnalyses Code = "earlier-analyses"

	// SetAside means that a new analysis is kept in a folder earlier-N, and not in the run. Either the run's
	// search went on to another point meanwhile, or the run has a better founded analysis of that kind.
	//
	// 'cohortfit report' opens that folder as a run. To replace the run's own, give a larger budget or more samples.
	SetAside Code = "set-aside"

	// DamagedFile means that a run's analysis.json or draws.parquet is damaged, or is of another fit. The fit,
	// and any analysis that is whole, are not affected.
	//
	// Run the lost analyses again, or restore the file from a copy.
	DamagedFile Code = "damaged-file"
)

// Analysing: the posterior.
const (
	// PosteriorUnconverged means that the sampler has not converged: for some parameter R̂ is above 1.01, or the
	// effective sample size below 1,000.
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
	// Runaway means that in a projection a fitted series grows or shrinks more than threefold and by over 3.5% a
	// year, or schooling rises beyond 20 years. Nothing in the model checks the trend that it was fitted to.
	//
	// Do not read it as a forecast. Give an earlier --to.
	Runaway Code = "runaway"

	// RuleSawLater means that the rule that projects fertility was estimated on data from after the
	// projection's origin.
	//
	// Do not count the projection as a fair test of the rule.
	RuleSawLater Code = "rule-saw-later"

	// NotSupplied means that the scenario's data has later years of a series that the projection does not read,
	// such as the population: it works that out itself, has no use for it, or ends too early.
	//
	// Leave the series out, or give a later --to if its years lie beyond the end.
	NotSupplied Code = "not-supplied"

	// DrawsDropped means that some of the posterior's draws cannot carry the scenario, and are left out of its
	// effects: a parameter leaves its range, or their parents choose under 2% of the baseline's children at ages
	// with a quarter of its total fertility rate. If most cannot, the scenario is refused.
	//
	// If they are many, try a milder scenario or an earlier --to.
	DrawsDropped Code = "draws-dropped"

	// BestFitDiffers means that a series of the scenario's own, which is one run of the best fit, is over 5%
	// from the baseline's times the median effect.
	//
	// For the series named, quote the effects.
	BestFitDiffers Code = "best-fit-differs"

	// FertilityLimit means that in a tenth of the draws or more, fertility is held at what is humanly possible:
	// a total fertility rate of 0.4 or 9, or 0.55 births a year in some age group.
	//
	// The scenario is beyond what the model can describe: try a milder one.
	FertilityLimit Code = "fertility-limit"

	// PriceResponse means that in a tenth of the draws or more, 1% cheaper children raise the total fertility
	// rate by over 2%. Actual child benefits have done far less.
	//
	// Read the effects as too large.
	PriceResponse Code = "price-response"
)
