package galorweil

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
)

// The names of the model's own series.
const (
	childrenSeries     = "children_per_person"
	incomeSeries       = "income"
	gdpSeries          = "gdp_per_head"
	educationSeries    = "child_education"
	growthSeries       = "technology_growth"
	humanCapitalSeries = "human_capital"
	adultsSeries       = "adults"
	technologySeries   = "technology"
)

func series() []model.Series {
	return []model.Series{
		{Name: data.TFR, Meaning: "Total fertility rate", Unit: "children per woman", Featured: true},
		{Name: childrenSeries, Meaning: "Children per adult", Unit: "half the TFR", Restates: data.TFR},
		{Name: data.Population, Meaning: "Population", Unit: "persons", StartGiven: true},
		{Name: adultsSeries, Meaning: "Adults", Unit: "model units", StartGiven: true, Featured: true},
		{Name: gdpSeries, Meaning: "GDP per head", Unit: "units of the data", StartGiven: true},
		{Name: incomeSeries, Meaning: "Full income per adult", Unit: "model units", Featured: true},
		{
			Name:     educationSeries,
			Meaning:  "Education given to each child",
			Unit:     "share of a parent's time",
			Featured: true,
		},
		{Name: humanCapitalSeries, Meaning: "Human capital", Unit: "efficiency units"},
		{Name: technologySeries, Meaning: "Technology", Unit: "model units", StartGiven: true},
		{Name: growthSeries, Meaning: "Growth of technology", Unit: "per step", Featured: true},
	}
}

// The outputs of a date and of a period, as recordStocks and recordPeriod write them.
var (
	stockSeries  = [...]string{data.Population, adultsSeries, technologySeries}
	periodSeries = [...]string{
		data.TFR,
		childrenSeries,
		gdpSeries,
		incomeSeries,
		educationSeries,
		humanCapitalSeries,
		growthSeries,
	}
)

// recordStocks writes at the start of out, and returns the rest.
func (e *economy) recordStocks(out []float64) []float64 {
	row := [len(stockSeries)]float64{e.adults, e.adults, e.technology}
	return out[copy(out, row[:]):]
}

// recordPeriod writes at the start of out, and returns the rest.
func (e *economy) recordPeriod(out []float64) []float64 {
	row := [len(periodSeries)]float64{
		2 * e.children, // a woman bears the children of two adults
		e.children,
		e.income, // GDP per head, once it is indexed
		e.income,
		e.education,
		e.humanCapital,
		e.growth,
	}
	return out[copy(out, row[:]):]
}

// layOut names the outputs in the order in which Simulate writes them: the first
// year's stocks, then each period and the stocks at its end.
func layOut(steps []data.Time) []data.Key {
	var keys []data.Key
	add := func(names []string, t data.Time) {
		for _, name := range names {
			keys = append(keys, data.Key{Series: name, Time: t})
		}
	}
	add(stockSeries[:], data.Year(steps[0].From))
	for _, step := range steps {
		add(periodSeries[:], step)
		add(stockSeries[:], data.Year(step.To))
	}
	return keys
}
