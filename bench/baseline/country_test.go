package baseline

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// A country has the series that the baseline takes from the UN's files, the same in every step.
type country struct {
	Steps                  int
	Men, Women             []float64
	MaleRates, FemaleRates []float64 // of death, at rateAges
	SexRatio               float64
	Migrants               float64
}

// rateAges are the UN's: 0, 1-4, 5-9 and so on to 100+.
func rateAges() []data.Age {
	const oldest = 100
	ages := []data.Age{{From: 0, To: 1}, {From: 1, To: cohort.Width}}
	for from := cohort.Width; from < oldest; from += cohort.Width {
		ages = append(ages, data.Age{From: from, To: from + cohort.Width})
	}
	return append(ages, data.Age{From: oldest, To: data.OpenEnd})
}

// madeUpCountry has some 13,000 people, who are young, and high mortality in infancy.
func madeUpCountry(migrants float64) *country {
	c := &country{Steps: 14, SexRatio: 1.06, Migrants: migrants}
	for a := range cohort.Groups {
		c.Men = append(c.Men, 1050*math.Exp(-0.16*float64(a)))
		c.Women = append(c.Women, 1000*math.Exp(-0.14*float64(a)))
	}
	for _, age := range rateAges() {
		years := float64(age.From)
		rate := 0.06*math.Exp(-2*years) + 0.001 + 0.00005*math.Exp(0.09*years)
		c.FemaleRates = append(c.FemaleRates, rate)
		c.MaleRates = append(c.MaleRates, 1.2*rate)
	}
	return c
}

func (c *country) dataset() *data.Dataset {
	const firstYear = 1950
	var observations []data.Observation
	add := func(k data.Key, value float64) {
		observations = append(observations, data.Observation{Key: k, Value: value})
	}
	start := data.Year(firstYear)
	for a := range cohort.Groups {
		add(data.Key{Series: data.Population, Sex: data.Male, Age: cohort.Age(a), Time: start}, c.Men[a])
		add(data.Key{Series: data.Population, Sex: data.Female, Age: cohort.Age(a), Time: start}, c.Women[a])
	}
	for t := range c.Steps {
		from := firstYear + t*cohort.Width
		step := data.Time{From: from, To: from + cohort.Width}
		for i, age := range rateAges() {
			add(data.Key{Series: data.DeathRate, Sex: data.Male, Age: age, Time: step}, c.MaleRates[i])
			add(data.Key{Series: data.DeathRate, Sex: data.Female, Age: age, Time: step}, c.FemaleRates[i])
		}
		add(data.Key{Series: data.SexRatio, Time: step}, c.SexRatio)
		add(data.Key{Series: data.Migration, Time: step}, c.Migrants)
	}
	return data.New(data.Place{Name: "Made up"}, observations)
}
