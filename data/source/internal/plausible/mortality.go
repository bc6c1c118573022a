package plausible

// This file holds life expectancy and death rates to each other.

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

var (
	ratesGiveE0 = &rule{code: warning.FiguresDisagree, doubt: 1.03, contradiction: 1.3}
	sexesGiveE0 = &rule{code: warning.FiguresDisagree, doubt: 1.005, contradiction: 1.3}
)

// buildLifeTable holds life expectancy to the death rates, and these to its range.
func (c *checker) buildLifeTable(t table) {
	implied, ok := expectancy(t)
	if !ok {
		return
	}
	if !lifeExpectancy.usual.has(implied) {
		subject := fmt.Sprintf("the life expectancy that mx gives in %v", t[0].Time)
		c.outside(lifeExpectancy, implied, t[0].Key, subject)
	}
	if e0, ok := c.stated(data.E0, t[0].Sex, t[0].Time); ok {
		c.hold(ratesGiveE0, e0, exactly(implied), data.DeathRate, func() string { return "mx gives " + spell(implied) })
	}
}

// expectancy takes the force of mortality as constant within each group. It wants
// every age up to an old one, and no group so wide that this would be far out.
func expectancy(t table) (e0 float64, ok bool) {
	const (
		widestGroup = 10
		leastOldest = 80
	)
	alive, reached, lastRate := 1.0, 0, 0.0
	for o := range t.finest(allAges) {
		if o.Age.From != reached || years(o.Age) > widestGroup {
			return 0, false
		}
		lastRate = cmp.Or(o.Value, lastRate) // a zero among the oldest is for want of people
		if o.Age.To == data.OpenEnd {
			return e0 + alive/lastRate, reached >= leastOldest
		}
		dying := -alive * math.Expm1(-o.Value*years(o.Age))
		if o.Value > 0 {
			e0 += dying / o.Value
		} else {
			e0 += alive * years(o.Age)
		}
		alive -= dying
		reached = o.Age.To
	}
	return e0 + alive/lastRate, reached >= livingAges.To
}

// compareSexesE0 wants the life expectancy of both sexes between those of the two.
func (c *checker) compareSexesE0() {
	for both := range c.AllOf(data.E0) {
		if both.Sex != data.BothSexes || !both.Age.IsZero() {
			continue
		}
		women, hasWomen := c.stated(data.E0, data.Female, both.Time)
		men, hasMen := c.stated(data.E0, data.Male, both.Time)
		if hasWomen && hasMen {
			between := span{min(women.Value, men.Value), max(women.Value, men.Value)}
			c.hold(sexesGiveE0, both, between, data.E0, func() string {
				return fmt.Sprintf("it is %s for women and %s for men", spell(women.Value), spell(men.Value))
			})
		}
	}
}
