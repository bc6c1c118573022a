package ckw

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// A dating says at which dates an output is taken, and how it is labelled.
type dating int

const (
	everyDate  dating = iota
	laterDates        // all but the first
	stepEnded         // the same, labelled by the step just ended
)

// An output is a series, and how to read it from a T.
type output[T any] struct {
	model.Series
	dating dating
	value  func(*T) float64
}

func newOutput[T any](name, meaning, unit string, value func(*T) float64) output[T] {
	return output[T]{Series: model.Series{Name: name, Meaning: meaning, Unit: unit}, value: value}
}

func (o output[T]) featured() output[T]      { o.Featured = true; return o }
func (o output[T]) startGiven() output[T]    { o.StartGiven = true; return o }
func (o output[T]) dated(d dating) output[T] { o.dating = d; return o }

func (e *economy) workingAgeShare() float64 { return e.workingAge() / e.total() }

// measures are reported for every variant.
var measures = []output[economy]{
	newOutput("gdp_per_head", "GDP per head", "dollars a year", func(e *economy) float64 { return e.income }).featured(),
	newOutput(data.Population, "Population", "persons", (*economy).total).featured().startGiven(),
	newOutput(data.TFR, "Total fertility rate", "children per woman", func(e *economy) float64 { return e.tfr[0] }).featured().dated(stepEnded),
	newOutput("gdp", "GDP", "dollars a year", (*economy).output),
	newOutput("capital", "Capital", "dollars", func(e *economy) float64 { return e.capital }),
	newOutput("capital_per_worker", "Capital per modern worker", "dollars", func(e *economy) float64 { return e.capital / e.modernLabour }),
	newOutput("capital_tax", "Return to capital beyond its cost", "per year", func(e *economy) float64 { return e.tax }).dated(laterDates),
	newOutput("saving_rate", "Saving rate", "share of GDP", func(e *economy) float64 { return e.savingRate }).featured(),
	newOutput("labour_force", "Labour force", "persons", func(e *economy) float64 { return e.labour }).startGiven(),
	newOutput("modern_share", "Workers in the modern sector", "share of workers", func(e *economy) float64 { return e.modernLabour / e.labour }).featured(),
	newOutput("working_age_share", "People aged 15-64", "share of population", (*economy).workingAgeShare).startGiven(),
	newOutput("female_participation", "Women's participation", "mean of the age groups' shares", func(e *economy) float64 { return e.femaleParticipation }).startGiven(),
	newOutput("mean_schooling", "Workers' schooling", "years", func(e *economy) float64 { return e.meanSchooling }).startGiven(),
	newOutput("mean_height", "Workers' height", "cm", func(e *economy) float64 { return e.meanHeight }).startGiven(),
	newOutput("height_gain", "Height gained since the first year", "cm", func(e *economy) float64 { return e.meanHeight - e.base.height }).startGiven(),
}

// comparisons set one variant against another. Each is positive when lower fertility does what the paper says.
var comparisons = []output[variants]{
	newOutput("income_low_over_medium", "GDP per head, low over medium fertility", "%", incomeGain(low, medium)).featured(),
	newOutput("income_medium_over_high", "GDP per head, medium over high fertility", "%", incomeGain(medium, high)),
	newOutput("income_low_over_high", "GDP per head, low over high fertility", "%", incomeGain(low, high)).featured(),
	newOutput("people_low_under_medium", "Population, low under medium fertility", "%", peopleFall(medium)),
	newOutput("people_low_under_high", "Population, low under high fertility", "%", peopleFall(high)),
	newOutput("schooling_gap", "Schooling, low less high fertility", "years", func(v *variants) float64 {
		return v[low].meanSchooling - v[high].meanSchooling
	}),
	newOutput("participation_gap", "Women's participation, low less high fertility", "percentage points", func(v *variants) float64 {
		return 100 * (v[low].femaleParticipation - v[high].femaleParticipation)
	}),
	newOutput("working_age_gap", "Share aged 15-64, low less high fertility", "percentage points", func(v *variants) float64 {
		return 100 * (v[low].workingAgeShare() - v[high].workingAgeShare())
	}),
}

func incomeGain(of, over int) func(*variants) float64 {
	return func(v *variants) float64 { return 100 * (v[of].income/v[over].income - 1) }
}

func peopleFall(from int) func(*variants) float64 {
	return func(v *variants) float64 { return 100 * (1 - v[low].total()/v[from].total()) }
}

// outputs lists every series. Those of the medium variant have the plain names.
func outputs() (all []output[variants]) {
	for variant, name := range [variantCount]string{low: "low", high: "high"} {
		for _, m := range measures {
			if variant != medium {
				m.Name, m.Meaning, m.Featured = m.Name+"_"+name, m.Meaning+", "+name+" fertility", false
			}
			all = append(all, output[variants]{m.Series, m.dating, func(v *variants) float64 { return m.value(&v[variant]) }})
		}
	}
	for _, c := range comparisons {
		all = append(all, c.startGiven())
	}
	return all
}

func series() (list []model.Series) {
	for _, o := range outputs() {
		list = append(list, o.Series)
	}
	return list
}

// A cell is one element of a simulation's output.
type cell struct {
	index int
	value func(*variants) float64
}

// A schedule lists the cells to fill at each date.
type schedule [][]cell

func (s schedule) only(wanted []bool) schedule {
	kept := make(schedule, len(s))
	for k, cells := range s {
		kept[k] = slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return !wanted[c.index] })
	}
	return kept
}

func layOut(steps []data.Time) (keys []data.Key, cells schedule) {
	cells = make(schedule, len(steps)+1)
	add := func(key data.Key, d dating, value func(*variants) float64) {
		for k := range cells {
			if k == 0 && d != everyDate {
				continue
			}
			if key.Time = data.Year(steps[0].From + k*cohort.Width); d == stepEnded {
				key.Time = steps[k-1]
			}
			cells[k], keys = append(cells[k], cell{len(keys), value}), append(keys, key)
		}
	}
	for _, o := range outputs() {
		add(data.Key{Series: o.Name}, o.dating, o.value)
	}
	for sex, name := range sexes {
		for a := range cohort.Groups {
			add(data.Key{Series: data.Population, Sex: name, Age: cohort.Age(a)}, everyDate, func(v *variants) float64 { return v[medium].ofSex(sex)[a] })
		}
	}
	return keys, cells
}
