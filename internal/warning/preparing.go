package warning

// Preparing a model: the first population by age and sex.
const (
	// AssumedStartAges means that the first population has age groups wider than five years below 80.
	// They are split as the life tables imply.
	//
	// Supply population in five-year groups.
	AssumedStartAges Code = "assumed-start-ages"

	// AssumedStartSex means that the first population is not by sex. It is split as the life tables imply.
	//
	// Supply population for each sex.
	AssumedStartSex Code = "assumed-start-sex"

	// StartMismatch means that the first population's age groups do not sum to the total given.
	// Both are left as they are.
	//
	// If the gap is large, check that both have the same source, date and unit.
	StartMismatch Code = "start-mismatch"
)

// Preparing a model: births and migration.
const (
	// AssumedFertility means that fertility is an input and is missing for some steps.
	// It is interpolated, or the nearest given is held.
	//
	// Supply it for those steps. A publisher's projections need --projections.
	AssumedFertility Code = "assumed-fertility"

	// AssumedSRB means that the sex ratio at birth is missing for some steps.
	// The nearest is used, or else 1.05 boys per girl.
	//
	// Supply srb.
	AssumedSRB Code = "assumed-srb"

	// SexRatioAssumed means that the model gives daughters per woman, and its total fertility rate is
	// taken to be a fixed multiple of that.
	//
	// Supply grr, the gross reproduction rate.
	SexRatioAssumed Code = "sex-ratio-assumed"

	// AssumedMigration means that migration is missing for some years, and none is assumed in them.
	//
	// Supply migration.
	AssumedMigration Code = "assumed-migration"

	// UnusedMigration means that the data has migration, which the model leaves out as its paper does.
	//
	// To include it, give --set migration=on.
	UnusedMigration Code = "unused-migration"
)

// Preparing a model: deaths.
const (
	// ModelLifeTable means that some steps have no death rates, so survival comes from life expectancy,
	// by the Coale–Demeny West tables.
	//
	// Supply mx to use the place's own.
	ModelLifeTable Code = "model-life-table"

	// LowE0 means that life expectancy is below 15 years, the lowest of the model life tables, which is used instead.
	//
	// Supply mx.
	LowE0 Code = "low-e0"

	// AssumedMortality means that mortality is not given in full for some steps, and the nearest given is held.
	//
	// Supply mx or e0 for those steps, or survival if the data has that series.
	AssumedMortality Code = "assumed-mortality"

	// AssumedMortalitySex means that mortality is not by sex, so the figure for both is used for each.
	//
	// Supply mx or e0 for each sex.
	AssumedMortalitySex Code = "assumed-mortality-sex"

	// AssumedOldAgeMortality means that death rates end before age 80, so the last is used for all older ages.
	//
	// Supply mx up to 80 or beyond.
	AssumedOldAgeMortality Code = "assumed-old-age-mortality"

	// UnusedMortality means that mortality comes from the series survival, though the data also has mx or e0.
	//
	// To use those, leave survival out.
	UnusedMortality Code = "unused-mortality"

	// MortalityHeld means that life expectancy does not cover the whole span. A period takes the mean of
	// the years that it has, or else holds the nearest value.
	//
	// Supply e0 for the rest.
	MortalityHeld Code = "mortality-held"

	// MortalityInterpolated means that life expectancy is interpolated in the years that lack it.
	//
	// Supply e0 for every year.
	MortalityInterpolated Code = "mortality-interpolated"

	// MortalityOneSex means that the life expectancy of one sex stands for both.
	//
	// Supply e0 for the other too.
	MortalityOneSex Code = "mortality-one-sex"

	// SurvivalAssumed means that no period has an observation of survival, so one value is taken throughout.
	//
	// Supply the series that the message names.
	SurvivalAssumed Code = "survival-assumed"
)

// Preparing a model: the economy.
const (
	// AssumedEconomy means that the first year's economy is that of the model's paper, Nigeria's in 2010,
	// unless it is set or fitted.
	//
	// Give the place's own values with --set.
	AssumedEconomy Code = "assumed-economy"

	// AssumedHeight means that adults' height comes from another year, or from a wider group of ages or sexes.
	//
	// Supply height for the first year, by sex and five-year age group.
	AssumedHeight Code = "assumed-height"

	// AssumedParticipation means that the share in the labour force comes from another year, or from
	// a wider group of ages or sexes.
	//
	// Supply participation for the first year, by sex and five-year age group.
	AssumedParticipation Code = "assumed-participation"

	// AssumedSchooling means that adults' years of school come from another year, or from a wider group
	// of ages or sexes.
	//
	// Supply schooling for the first year, by sex and five-year age group.
	AssumedSchooling Code = "assumed-schooling"

	// StartAssumed means that the first year's economy comes from parameters, not from the data, and is
	// Malthusian at their defaults.
	//
	// To fit it, give --preset observed.
	StartAssumed Code = "start-assumed"

	// InputHeld means that an input is missing in some periods, which keep the last value observed, or else the first.
	//
	// Supply it for those periods.
	InputHeld Code = "input-held"

	// Indexed means that the model is scaled to match one observation of a series, so only later changes test it.
	//
	// Do not count the match at that observation in the model's favour.
	Indexed Code = "indexed"

	// IndexOnly means that no period has an observation of a series, so the model gives it as an index from 1.
	//
	// For real units, supply it for the first period.
	IndexOnly Code = "index-only"

	// LateBase means that one of the model's series begins after the first period, with its first observation.
	//
	// To have it all, supply it for the first period.
	LateBase Code = "late-base"
)
