package coupled

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// The series that are both read, for the first year, and written.
const (
	educationSeries    = "education"
	humanCapitalSeries = "human_capital"
)

func series() []model.Series {
	return []model.Series{
		{Name: data.TFR, Meaning: "Total fertility rate", Unit: "children per woman", Featured: true},
		{Name: data.ASFR, Meaning: "Age-specific fertility rate", Unit: "births per woman-year"},
		{Name: data.ASFRShare, Meaning: "Age pattern of fertility", Unit: "share of the TFR"},
		{Name: data.Births, Meaning: "Births in the step", Unit: "persons"},
		{Name: data.Population, Meaning: "Population", Unit: "persons", StartGiven: true, Featured: true},
		{Name: "growth_rate", Meaning: "Population growth", Unit: "per year"},
		{Name: "share_under_15", Meaning: "People under 15", Unit: "share of population", StartGiven: true},
		{Name: "share_65_plus", Meaning: "People aged 65 or more", Unit: "share of population", StartGiven: true},
		{Name: "child_dependency", Meaning: "Child dependency ratio", Unit: "per person aged 15-64", StartGiven: true},
		{Name: "old_age_dependency", Meaning: "Old-age dependency ratio", Unit: "per person aged 15-64", StartGiven: true},
		{Name: "dependency", Meaning: "Total dependency ratio", Unit: "per person aged 15-64", StartGiven: true},
		{Name: "technology", Meaning: "Technology", Unit: "first year = 1", StartGiven: true, Featured: true},
		{Name: "technology_growth", Meaning: "Growth of technology", Unit: "per step"},
		{Name: educationSeries, Meaning: "Education", Unit: "share of a parent's time", StartGiven: true, Featured: true},
		{Name: humanCapitalSeries, Meaning: "Human capital", Unit: "efficiency units", StartGiven: true, Featured: true},
		{Name: "income", Meaning: "Full income per worker", Unit: "model units"},
		{Name: "child_education", Meaning: "Education given to newborns, by parent's age", Unit: "share of a parent's time"},
	}
}

// A moment is when an output is taken, and so how it is dated.
type moment int

const (
	atDate      moment = iota // the first year, and the end of each step
	atStepStart               // the first year of each step
	overStep                  // each step as a period
	moments
)

// An output is one figure, or one for each of a range of age groups, at each time.
type output struct {
	series     string
	sex        data.Sex
	moment     moment
	first, end int // the age groups; both zero for all ages together
	fill       func(e *economy, to []float64)
}

func whole(series string, m moment, value func(*economy) float64) output {
	return output{series: series, moment: m, fill: func(e *economy, to []float64) { to[0] = value(e) }}
}

func byAge(series string, m moment, first, end int, fill func(*economy, []float64)) output {
	return output{series: series, moment: m, first: first, end: end, fill: fill}
}

func byGeneration(series string, m moment, first int, value func(*economy, *generation) float64) output {
	return byAge(series, m, first, retired, func(e *economy, to []float64) {
		for i := range to {
			to[i] = value(e, &e.living[first+i])
		}
	})
}

func meanOverWorkers(series string, m moment, value func(*economy, *generation) float64) output {
	return whole(series, m, func(e *economy) float64 {
		total := 0.0
		for a := adult; a < retired; a++ {
			total += value(e, &e.living[a]) * e.size[a]
		}
		return total / e.workers
	})
}

func (o output) of(sex data.Sex) output {
	o.sex = sex
	return o
}

// The outputs that fits usually match come first.
var outputs = []output{
	whole(data.TFR, overStep, func(e *economy) float64 { return e.tfr }),
	byAge(data.ASFR, overStep, adult, adult+parents, func(e *economy, to []float64) { copy(to, e.asfr[:]) }),
	byAge(data.ASFRShare, overStep, adult, adult+parents, (*economy).fillShares),
	whole(data.Population, atDate, func(e *economy) float64 { return e.total }),

	whole(data.Population, atDate, func(e *economy) float64 { return sum(e.people.Female[:]) }).of(data.Female),
	whole(data.Population, atDate, func(e *economy) float64 { return sum(e.people.Male[:]) }).of(data.Male),
	byAge(data.Population, atDate, 0, cohort.Groups, func(e *economy, to []float64) { copy(to, e.people.Female[:]) }).of(data.Female),
	byAge(data.Population, atDate, 0, cohort.Groups, func(e *economy, to []float64) { copy(to, e.people.Male[:]) }).of(data.Male),
	whole(data.Births, overStep, func(e *economy) float64 { return e.births }),
	whole("growth_rate", overStep, func(e *economy) float64 { return math.Log(e.total/e.totalBefore) / cohort.Width }),
	whole("share_under_15", atDate, func(e *economy) float64 { return e.young() / e.total }),
	whole("share_65_plus", atDate, func(e *economy) float64 { return e.old() / e.total }),
	whole("child_dependency", atDate, func(e *economy) float64 { return e.young() / e.workers }),
	whole("old_age_dependency", atDate, func(e *economy) float64 { return e.old() / e.workers }),
	whole("dependency", atDate, func(e *economy) float64 { return (e.young() + e.old()) / e.workers }),

	whole("technology", atDate, func(e *economy) float64 { return e.technology }),
	whole("technology_growth", overStep, func(e *economy) float64 { return e.growth }),
	meanOverWorkers(educationSeries, atDate, educationOf),
	byGeneration(educationSeries, atDate, 0, educationOf),
	meanOverWorkers(humanCapitalSeries, atDate, humanCapitalOf),
	byGeneration(humanCapitalSeries, atDate, adult, humanCapitalOf),
	meanOverWorkers("income", atStepStart, (*economy).income),
	byGeneration("income", atStepStart, adult, (*economy).income),
	byAge("child_education", overStep, adult, adult+parents, func(e *economy, to []float64) { copy(to, e.childEducation[:]) }),
}

func (e *economy) young() float64 { return e.people.Sum(0, adult) }
func (e *economy) old() float64   { return e.people.Sum(retired, cohort.Groups) }

func (e *economy) fillShares(to []float64) {
	scale := 0.0
	if e.tfr > 0 {
		scale = cohort.Width / e.tfr
	}
	for i, rate := range &e.asfr {
		to[i] = rate * scale
	}
}

func educationOf(_ *economy, g *generation) float64    { return g.education }
func humanCapitalOf(_ *economy, g *generation) float64 { return g.humanCapital }

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
