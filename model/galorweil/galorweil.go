package galorweil

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/internal/generation"
)

// Model is the Galor–Weil model.
type Model struct{}

// spanSeries lists the series whose observations decide the default span.
var spanSeries = []string{
	data.TFR, childrenSeries, data.Population, gdpSeries, incomeSeries, educationSeries, growthSeries,
}

// Prepare implements model.Model.
func (Model) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	steps, err := generation.Span(d, s, spanSeries...)
	if err != nil {
		return nil, err
	}
	c := &model.Case{Steps: steps, Outputs: layOut(steps)}
	population, err := generation.NewIndex(d, c, data.Population)
	if err != nil {
		return nil, err
	}
	gdp, err := generation.NewIndex(d, c, gdpSeries)
	if err != nil {
		return nil, err
	}
	firstYear := steps[0].From
	if _, ok := d.Value(data.Key{Series: adultsSeries, Time: data.Year(firstYear)}); !ok {
		c.Warnings = append(c.Warnings, warning.StartAssumed.Newf(
			"The economy of %d comes from parameters, not from the data, and is Malthusian at their defaults. "+
				"The preset observed fits it.",
			firstYear))
	}
	sim := simulator{periods: len(steps), population: population, gdp: gdp}
	c.NewSimulator = func([]bool) model.Simulator { return sim }
	return c, nil
}

// A simulator has no scratch space, so all workers can share one.
type simulator struct {
	periods         int
	population, gdp generation.Index // put those series in the data's units
}

// Simulate implements model.Simulator.
func (s simulator) Simulate(values model.Values, out []float64) bool {
	e := newEconomy(values.At(0))
	rest := e.recordStocks(out)
	for t := range s.periods {
		e.advance(values.At(t))
		if e.adults <= 0 || math.IsNaN(e.adults) {
			return false
		}
		rest = e.recordPeriod(rest)
		rest = e.recordStocks(rest)
	}
	s.population.Apply(out)
	s.gdp.Apply(out)
	return generation.Finite(out)
}
