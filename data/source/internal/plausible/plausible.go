// Package plausible checks a place's figures as a demographer would, whatever files they came from.
//
// No list of layouts is complete, so some table will always be misread: in a
// wrong unit, as the whole when it is a part, or a column out of step. The result
// is seldom believable. Three kinds of rule look for that:
//
//   - each series has a range, and ages at which it can occur (ranges.go);
//   - figures that restate each other must agree (restated.go, fertility.go, mortality.go);
//   - a known country has about its known size (size.go).
//
// A rule has two limits. Real figures seldom pass the first, which raises a doubt.
// They do not pass the second, which is a contradiction.
package plausible

import (
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A Finding is the worst breach of one rule.
type Finding struct {
	Code            warning.Code
	IsContradiction bool
	Series          []string  // those whose figures are involved
	Time            data.Time // of those figures
	Message         string    // the figures, the likely cause and its cure
}

// Check returns a finding for each rule that a dataset breaks.
func Check(d *data.Dataset) []Finding {
	c := &checker{Dataset: d, times: map[string][]data.Time{}}
	c.checkRanges()
	c.checkAges()
	c.checkRestated()
	c.checkSize()

	var findings []Finding
	for _, b := range c.breaches {
		if b.count > 1 {
			b.Message += fmt.Sprintf(" %s in all are out of line in this way.", display.Count(b.count, "figure"))
		}
		findings = append(findings, b.Finding)
	}
	return findings
}

type checker struct {
	*data.Dataset
	times    map[string][]data.Time // of the series that stated has been asked for
	breaches []*breach
}

// A rule says by what factors a figure may miss what is expected of it.
type rule struct {
	code                 warning.Code
	doubt, contradiction float64
	cause                string // if not empty, the likely one where the unit is not
}

// A breach is the worst case so far of a rule, for one series.
type breach struct {
	Finding
	rule  *rule
	miss  float64
	count int
}

// A span is the values from low to high.
type span struct{ low, high float64 }

func exactly(value float64) span { return span{value, value} }
func atLeast(value float64) span { return span{value, math.Inf(1)} }

func (s span) has(value float64) bool { return s.low <= value && value <= s.high }

func (s span) times(other span) span { return span{s.low * other.low, s.high * other.high} }

func (s span) giveOrTake(slack float64) span { return span{s.low - slack, s.high + slack} }

// miss returns the factor by which a value lies outside the span, or 1.
func (s span) miss(value float64) float64 {
	switch {
	case s.has(value):
		return 1
	case value <= 0 || s.high <= 0:
		return math.Inf(1)
	}
	return max(s.low/value, value/s.high)
}

// hold applies a rule to a figure. witness is the series that says what to
// expect, if one does. describe words the two, and is called only for a breach.
func (c *checker) hold(r *rule, o data.Observation, expected span, witness string, describe func() string) {
	miss := expected.miss(o.Value)
	if miss <= r.doubt {
		return
	}
	c.note(r, miss, o.Time, []string{o.Series, witness}, func() string {
		return fmt.Sprintf("%v is %s, but %s. %s", o.Key, spell(o.Value), describe(), r.likelyCause(miss))
	})
}

// note counts a breach, and words it if it is the worst so far. The first of the series is the figure's own.
func (c *checker) note(r *rule, miss float64, t data.Time, series []string, message func() string) {
	i := slices.IndexFunc(c.breaches, func(b *breach) bool { return b.rule == r && b.Series[0] == series[0] })
	if i < 0 {
		i = len(c.breaches)
		c.breaches = append(c.breaches, &breach{rule: r})
	}
	b := c.breaches[i]
	b.count++
	if miss > b.miss {
		b.miss = miss
		b.Finding = Finding{
			Code:            r.code,
			IsContradiction: miss > r.contradiction,
			Series:          series,
			Time:            t,
			Message:         message(),
		}
	}
}

// likelyCause names the misreading that a factor between two figures points to.
func (r *rule) likelyCause(factor float64) string {
	const slack = 1.15 // for rounding, and for sources that differ
	isNear := func(typical float64) bool { return exactly(typical).miss(factor) < slack }
	switch {
	case math.IsInf(factor, 1):
		return "A zero may stand for no figure: leave such a cell empty."
	case r.cause != "" && factor < 5:
		return r.cause
	case isNear(2):
		return "A figure may be of one sex only: say which with --sex or --column."
	case isNear(5):
		return "A figure of five years may be taken for one of a year, or the reverse: check the ages and periods."
	case factor > 5:
		return "A unit or a decimal mark is probably misread: give it with --unit or --decimal."
	}
	return "A figure may be of a part of the people or the country, or be in the wrong row or column: " +
		"check what 'cohortfit data convert' has read."
}

// spell writes a figure with enough digits to find it in its file.
func spell(value float64) string {
	const digits = 4
	if math.Abs(value) >= 1000 && math.Abs(value) < 1e15 {
		return display.GroupThousands(fmt.Sprintf("%.0f", value))
	}
	return fmt.Sprintf("%.*g", digits, value)
}
