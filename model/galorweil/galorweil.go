// Package galorweil is the unified growth model of Galor and Weil (2000), in
// the parametric form of Lagerlöf (2006): two generations, which pass from
// Malthusian stagnation to sustained growth as their numbers speed up technology.
//
// docs/models/galor-weil.md gives the equations.
package galorweil

import (
	"fmt"
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/internal/generation"
	"github.com/cohortfit/cohortfit/model/internal/household"
)

// Model is the Galor–Weil model.
type Model struct{}

// Prepare implements model.Model.
func (Model) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	steps, err := generation.Span(d, s, data.TFR, childrenSeries, data.Population, gdpSeries, incomeSeries, educationSeries, growthSeries)
	if err != nil {
		return nil, err
	}
	c := &model.Case{Steps: steps, Outputs: layOut(steps)}
	sim := simulator{periods: len(steps)}
	if sim.population, err = generation.NewIndex(d, c, data.Population); err != nil {
		return nil, err
	}
	if sim.gdp, err = generation.NewIndex(d, c, gdpSeries); err != nil {
		return nil, err
	}
	if _, ok := d.Value(data.Key{Series: adultsSeries, Time: data.Year(steps[0].From)}); !ok {
		c.Warnings = append(c.Warnings, data.Warning{Code: "start-assumed", Message: fmt.Sprintf(
			"The economy of %d comes from parameters, not from the data, and is Malthusian at their defaults. The preset observed fits it.", steps[0].From)})
	}
	c.NewSimulator = func([]bool) model.Simulator { return sim }
	return c, nil
}

type simulator struct {
	periods         int
	population, gdp generation.Index
}

// Simulate implements model.Simulator.
func (s simulator) Simulate(values model.Values, out []float64) bool {
	p := values.At(0)
	e := economy{adults: p[adults0], technology: p[technology0], growth: p[growth0], education: p[education0]}
	rest := e.recordStocks(out)
	for t := range s.periods {
		if e.advance(values.At(t)); !(e.adults > 0) {
			return false
		}
		rest = e.recordStocks(e.recordPeriod(rest))
	}
	s.population.Apply(out)
	s.gdp.Apply(out)
	return generation.Finite(out)
}

// An economy is the state between two periods.
type economy struct {
	adults, technology, education float64 // L, A and e of the period to come

	growth, humanCapital, income, children float64 // g′, h, z and n of the period past
}

// advance lets one generation work, and raise the next.
func (e *economy) advance(p []float64) {
	effective := e.education + p[rho]*p[tau]
	e.humanCapital = household.HumanCapital(effective, e.growth)
	e.income = math.Pow(e.humanCapital, p[alpha]) * math.Pow(e.technology*p[land]/e.adults, 1-p[alpha])

	e.growth = household.Progress(effective, e.adults, p[theta], p[aStar])
	e.education = household.Education(e.growth, p[tau], p[rho])
	e.children = household.Affordable(p[gamma], e.income, p[subsistence]) / (p[tau] + e.education)

	e.adults *= e.children
	e.technology *= 1 + e.growth
}
