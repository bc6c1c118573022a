package plausible

// This file holds the measures of fertility, and the births, to each other.

import (
	"fmt"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

var (
	agesAverage  = &rule{code: warning.FiguresDisagree, doubt: 1.2, contradiction: 4}
	sharesAddUp  = &rule{code: warning.FiguresDisagree, doubt: 1.025, contradiction: 1.8}
	ratesGiveTFR = &rule{code: warning.FiguresDisagree, doubt: 1.02, contradiction: 1.8}
	grrGivesTFR  = &rule{code: warning.FiguresDisagree, doubt: 1.1, contradiction: 1.8}
)

// womenBear is looser, since births and women are counted apart, and migrants part them further.
var womenBear = &rule{code: warning.FiguresDisagree, doubt: 1.45, contradiction: 4}

// roundingTFR allows for a TFR that is given to one decimal.
const roundingTFR = 0.05

// averageAges holds each rate to the mean of the narrower groups within it.
func (c *checker) averageAges(t table) {
	const unevenShare = 0.05 // of the highest rate, by which cohorts of uneven size may move a group's
	for i, whole := range t {
		if !t.hasNarrower(i) || whole.Age.To == data.OpenEnd {
			continue
		}
		sum, areAll := t.sum(whole.Age, whole.Age, years)
		mean := sum / years(whole.Age)
		expected := expectedOf(mean, areAll).giveOrTake(unevenShare * t.largest().Value)
		c.hold(agesAverage, whole, expected, whole.Series, func() string { return "its ages average " + spell(mean) })
	}
}

func (c *checker) addShares(t table) {
	sum, areAll := t.sum(allAges, fertileAges, once)
	c.checkMeanAge(t, once)
	whole := data.Observation{Key: t[0].Key, Value: 1}
	whole.Age = allAges
	c.hold(sharesAddUp, whole, expectedOf(sum, areAll), whole.Series, func() string {
		return "its age groups add up to " + spell(sum)
	})
}

// addRates holds the TFR to the ASFR, and the ASFR to the TFR's range.
func (c *checker) addRates(t table) {
	sum, areAll := t.sum(allAges, fertileAges, years)
	c.checkMeanAge(t, years)
	if areAll && !totalFertility.usual.has(sum) {
		c.outside(totalFertility, sum, t[0].Key, fmt.Sprintf("the TFR that asfr gives in %v", t[0].Time))
	}
	if tfr, ok := c.stated(data.TFR, data.BothSexes, t[0].Time); ok {
		expected := expectedOf(sum, areAll).giveOrTake(roundingTFR)
		c.hold(ratesGiveTFR, tfr, expected, data.ASFR, func() string { return "asfr gives " + spell(sum) })
	}
}

func (c *checker) compareGRR() {
	const birthsPerGirl = 2.05
	for grr := range c.AllOf(data.GRR) {
		if tfr, ok := c.stated(data.TFR, data.BothSexes, grr.Time); ok && grr.Age.IsZero() {
			implied := birthsPerGirl * grr.Value
			c.hold(grrGivesTFR, tfr, exactly(implied), data.GRR, func() string { return "grr gives " + spell(implied) })
		}
	}
}

// bearChildren holds the births to the women, and to their rates or else their TFR.
func (c *checker) bearChildren(t table) {
	// With the TFR alone, births also depend on how many of the women are in their twenties.
	ageStructure := span{0.85, 1.15}
	// The figures of a place with few births a year are at the mercy of chance, and of a few migrants.
	const fewBirths = 3000
	smallPlace := span{0.45, 2.2}

	births := data.Observation{Key: t[0].Key}
	births.Age = allAges
	total, hasTotal := c.Value(births.Key)
	if !hasTotal {
		total, hasTotal = t.sum(allAges, fertileAges, once)
	}
	if births.Sex != data.BothSexes || !hasTotal {
		return
	}
	births.Value = total

	witness := data.ASFR
	implied, ok := c.birthsByAge(births.Time)
	expected := exactly(implied)
	if !ok {
		witness = data.TFR
		tfr, hasTFR := c.Value(data.Key{Series: data.TFR, Time: births.Time})
		womanYears, hasWomen := c.womanYears(fertileAges, births.Time)
		implied, ok = tfr*womanYears/years(fertileAges), hasTFR && hasWomen
		expected = exactly(implied).times(ageStructure)
	}
	if implied < fewBirths*float64(births.Time.Years()) {
		expected = expected.times(smallPlace)
	}
	if ok {
		c.hold(womenBear, births, expected, witness, func() string {
			return fmt.Sprintf("the women and their %s give %s", witness, spell(implied))
		})
	}
}

func (c *checker) birthsByAge(t data.Time) (births float64, ok bool) {
	const width = 5
	for from := fertileAges.From; from < fertileAges.To; from += width {
		ages := data.Age{From: from, To: from + width}
		rate, hasRate := c.Value(data.Key{Series: data.ASFR, Age: ages, Time: t})
		if !hasRate {
			return 0, false
		}
		womanYears, hasWomen := c.womanYears(ages, t)
		if !hasWomen {
			return 0, false
		}
		births += rate * womanYears
	}
	return births, true
}

// womanYears takes the women in a year, or at both ends of a period.
func (c *checker) womanYears(ages data.Age, t data.Time) (float64, bool) {
	k := data.Key{Series: data.Population, Sex: data.Female, Age: ages, Time: data.Year(t.From)}
	first, hasFirst := c.Value(k)
	k.Time = data.Year(t.To)
	last, hasLast := c.Value(k)
	return float64(t.Years()) * (first + last) / 2, hasFirst && hasLast
}
