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

// A series is what users see of a figure, and how to take it from the economy.
type series struct {
	model.Series
	when moment

	// total gives the figure for all ages together. It may be nil.
	total func(e *economy) float64

	// parts give it by sex or age.
	parts []part
}

// allSeries lists every output. To add one, add an entry here.
var allSeries = []series{
	{
		Series: model.Series{
			Name: data.TFR, Meaning: "Total fertility rate", Unit: "children per woman",
			Featured: true, Headline: true,
		},
		when:  overStep,
		total: (*economy).tfr,
	},
	{
		Series: model.Series{Name: data.ASFR, Meaning: "Age-specific fertility rate", Unit: "births per woman-year"},
		when:   overStep,
		parts:  byParentsAge(func(e *economy, i int) float64 { return e.last.asfr[i] }),
	},
	{
		Series: model.Series{Name: data.ASFRShare, Meaning: "Age pattern of fertility", Unit: "share of the TFR"},
		when:   overStep,
		parts:  byParentsAge((*economy).asfrShare),
	},
	{
		Series: model.Series{Name: data.Births, Meaning: "Births in the step", Unit: "persons"},
		when:   overStep,
		total:  func(e *economy) float64 { return e.last.births },
	},
	{
		Series: model.Series{
			Name: data.Population, Meaning: "Population", Unit: "persons",
			StartGiven: true, Featured: true, Headline: true,
		},
		when:  atDate,
		total: (*economy).population,
		parts: []part{
			allAges(data.Female, func(e *economy) float64 { return sum(e.people.Female[:]) }),
			allAges(data.Male, func(e *economy) float64 { return sum(e.people.Male[:]) }),
			pyramidOf(data.Female, func(e *economy, a int) float64 { return e.people.Female[a] }),
			pyramidOf(data.Male, func(e *economy, a int) float64 { return e.people.Male[a] }),
		},
	},
	{
		Series: model.Series{Name: "growth_rate", Meaning: "Population growth", Unit: "per year"},
		when:   overStep,
		total:  func(e *economy) float64 { return math.Log(e.population()/e.last.startPopulation) / cohort.Width },
	},
	{
		Series: populationShare("share_under_15", "People under 15"),
		when:   atDate,
		total:  func(e *economy) float64 { return e.young() / e.population() },
	},
	{
		Series: populationShare("share_65_plus", "People aged 65 or more"),
		when:   atDate,
		total:  func(e *economy) float64 { return e.old() / e.population() },
	},
	{
		Series: dependencyRatio("child_dependency", "Child dependency ratio"),
		when:   atDate,
		total:  func(e *economy) float64 { return e.young() / e.workers() },
	},
	{
		Series: dependencyRatio("old_age_dependency", "Old-age dependency ratio"),
		when:   atDate,
		total:  func(e *economy) float64 { return e.old() / e.workers() },
	},
	{
		Series: headline(dependencyRatio("dependency", "Total dependency ratio")),
		when:   atDate,
		total:  func(e *economy) float64 { return (e.young() + e.old()) / e.workers() },
	},
	{
		Series: model.Series{
			Name: "technology", Meaning: "Technology", Unit: "first year = 1", StartGiven: true, Featured: true,
		},
		when:  atDate,
		total: func(e *economy) float64 { return e.technology },
	},
	{
		Series: model.Series{Name: "technology_growth", Meaning: "Growth of technology", Unit: "per step"},
		when:   overStep,
		total:  func(e *economy) float64 { return e.last.growth },
	},
	{
		Series: model.Series{
			Name: educationSeries, Meaning: "Education", Unit: parentsTime, StartGiven: true, Featured: true,
		},
		when:  atDate,
		total: (*economy).meanEducation,
		parts: byAge(0, firstRetired, func(e *economy, a int) float64 { return e.education[a] }),
	},
	{
		Series: model.Series{
			Name: humanCapitalSeries, Meaning: "Human capital", Unit: "efficiency units",
			StartGiven: true, Featured: true,
		},
		when:  atDate,
		total: (*economy).meanHumanCapital,
		parts: byAge(firstAdult, firstRetired, func(e *economy, a int) float64 { return e.humanCapital[a] }),
	},
	{
		Series: model.Series{Name: "income", Meaning: "Full income per worker", Unit: modelUnits, Featured: true},
		when:   atStepStart,
		total:  func(e *economy) float64 { return e.meanOverWorkers(e.income) },
		parts:  byAge(firstAdult, firstRetired, (*economy).income),
	},
	{
		Series: model.Series{
			Name: data.GDPPerHead, Meaning: "GDP per head", Unit: modelUnits, Featured: true, Headline: true,
			LevelScale: model.Log, DataUnit: "the data's currency",
		},
		when:  atDate,
		total: (*economy).gdpPerHead,
	},
	{
		Series: model.Series{
			Name: data.Schooling, Meaning: "Schooling at ages 15-64", Unit: parentsTime,
			LevelScale: model.Relative,
		},
		when:  atDate,
		total: (*economy).meanEducation,
	},
	{
		Series: model.Series{
			Name: "child_education", Meaning: "Education given to newborns, by parent's age", Unit: parentsTime,
		},
		when:  overStep,
		parts: byParentsAge(func(e *economy, i int) float64 { return e.last.childEducation[i] }),
	},
}

// parentsTime is the unit of education, and of τ.
const parentsTime = "share of a parent's time"

// modelUnits is the unit of income, which the model knows in no currency.
const modelUnits = "model units"

func populationShare(name, meaning string) model.Series {
	return model.Series{Name: name, Meaning: meaning, Unit: "share of population", StartGiven: true}
}

func dependencyRatio(name, meaning string) model.Series {
	return model.Series{Name: name, Meaning: meaning, Unit: "per person aged 15-64", StartGiven: true}
}

func headline(s model.Series) model.Series {
	s.Headline = true
	return s
}

func (e *economy) young() float64 { return e.people.Sum(0, firstAdult) }

func (e *economy) old() float64 { return e.people.Sum(firstRetired, cohort.Groups) }

func (e *economy) meanHumanCapital() float64 {
	return e.meanOverWorkers(func(a int) float64 { return e.humanCapital[a] })
}

// tfr is the total fertility rate (10).
func (e *economy) tfr() float64 { return cohort.Width * sum(e.last.asfr[:]) }

// asfrShare is the share of the parents i in the TFR (10), or zero if nobody has children.
func (e *economy) asfrShare(i int) float64 {
	if e.tfr() == 0 {
		return 0
	}
	return cohort.Width * e.last.asfr[i] / e.tfr()
}
