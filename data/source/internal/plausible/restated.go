package plausible

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// The limits allow for rounding, for people of unknown age, and for two sources of one
// figure. A contradiction begins below 2, the factor between both sexes and one.
var (
	agesAddUp   = &rule{code: warning.FiguresDisagree, doubt: 1.05, contradiction: 1.8}
	sexesAddUp  = &rule{code: warning.FiguresDisagree, doubt: 1.05, contradiction: 1.8}
	boysAsGirls = &rule{code: warning.FiguresDisagree, doubt: 1.35, contradiction: 4}
)

var (
	allAges     = data.Age{}
	fertileAges = data.Age{From: 15, To: 50}
	// Few are older than livingAges, so a table may stop there.
	livingAges = data.Age{From: 0, To: 95}
)

// Rounding may move a sum by a share of its table's largest figure, and by a few persons in any case.
const (
	roundingShare   = 0.005
	roundingPersons = 5
)

func (c *checker) checkRestated() {
	for _, series := range []string{data.Population, data.Births} {
		hasSexes := c.hasSexes(series)
		for t := range c.tables(series) {
			c.addAges(t)
			if hasSexes && t[0].Sex == data.BothSexes {
				c.addSexes(t)
			}
			if series == data.Population && t[0].Sex == data.Male {
				c.compareChildren(t)
			}
		}
	}
	for t := range c.tables(data.ASFRShare) {
		c.addShares(t)
	}
	for t := range c.tables(data.ASFR) {
		c.addRates(t)
		c.averageAges(t)
	}
	for t := range c.tables(data.DeathRate) {
		c.buildLifeTable(t)
	}
	for t := range c.tables(data.Births) {
		c.bearChildren(t)
	}
	c.compareGRR()
	c.compareSexesE0()
}

func (c *checker) hasSexes(series string) bool {
	for o := range c.AllOf(series) {
		if o.Sex != data.BothSexes {
			return true
		}
	}
	return false
}

// expectedOf is what parts that come to a sum say of their whole.
func expectedOf(sum float64, areAll bool) span {
	if areAll {
		return exactly(sum)
	}
	return atLeast(sum)
}

// rounding returns how far that may have moved a sum of a table's counts.
func (t table) rounding() float64 { return max(roundingShare*t.largest().Value, roundingPersons) }

// addAges holds each count to the narrower groups within it.
func (c *checker) addAges(t table) {
	for i, whole := range t {
		hasParts := t.hasNarrower(i)
		mattering := whole.Age
		if whole.Age.IsZero() {
			hasParts = len(t) > 1
			mattering = livingAges
			if whole.Series == data.Births {
				mattering = fertileAges
			}
		}
		if !hasParts {
			continue
		}
		sum, areAll := t.sum(whole.Age, mattering, once)
		c.hold(agesAddUp, whole, expectedOf(sum, areAll).giveOrTake(t.rounding()), whole.Series, func() string {
			return "its age groups add up to " + spell(sum)
		})
	}
}

// addSexes holds each count of both sexes to those of the two.
func (c *checker) addSexes(t table) {
	const mostOfOneSex = 0.8 // three in four of Qatar's people are men
	rounding := t.rounding()
	for _, both := range t {
		k := both.Key
		k.Sex = data.Female
		women, hasWomen := c.Value(k)
		k.Sex = data.Male
		men, hasMen := c.Value(k)
		sum := whenKnown(women, hasWomen) + whenKnown(men, hasMen)
		expected := expectedOf(sum, hasWomen && hasMen).giveOrTake(rounding)
		finding := "its sexes add up to "
		if hasWomen != hasMen {
			finding = "one sex alone has "
			if both.Age.IsZero() {
				expected.low /= mostOfOneSex
			}
		}
		c.hold(sexesAddUp, both, expected, both.Series, func() string { return finding + spell(sum) })
	}
}

// compareChildren wants about as many small boys as girls, which no migration or war changes.
func (c *checker) compareChildren(men table) {
	const fewChildren = 500 // among whom chance decides
	boys := data.Observation{Key: men[0].Key}
	boys.Age = data.Age{From: 0, To: 5}
	k := boys.Key
	k.Sex = data.Female
	girls, hasGirls := c.Value(k)
	count, hasBoys := c.Value(boys.Key)
	boys.Value = count
	if hasBoys && hasGirls && max(count, girls) > fewChildren {
		c.hold(boysAsGirls, boys, exactly(girls), boys.Series, func() string { return "the girls are " + spell(girls) })
	}
}

func whenKnown(value float64, isKnown bool) float64 {
	if isKnown {
		return value
	}
	return 0
}

// stated returns a figure of all ages that the data has for just that time. One that
// had to be regrouped or derived would differ by more than a misreading does.
func (c *checker) stated(series string, sex data.Sex, t data.Time) (data.Observation, bool) {
	k := data.Key{Series: series, Sex: sex, Time: t}
	if c.times[series] == nil {
		c.times[series] = c.Times(series)
	}
	byTime := func(a, b data.Time) int { return cmp.Or(a.From-b.From, a.To-b.To) }
	if _, isStated := slices.BinarySearchFunc(c.times[series], t, byTime); !isStated {
		return data.Observation{}, false
	}
	value, ok := c.Value(k)
	return data.Observation{Key: k, Value: value}, ok
}
