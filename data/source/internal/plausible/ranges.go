package plausible

import (
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A valueRange holds a series' figures, in standard units.
type valueRange struct {
	series   string
	ages     data.Age // if not zero, it holds only the groups within these
	usual    span     // has all but the extremes on record, such as a year of famine
	possible span
}

var (
	lifeExpectancy = valueRange{series: data.E0, usual: span{10, 100}, possible: span{1, 120}}
	totalFertility = valueRange{series: data.TFR, usual: span{0.55, 10.5}, possible: span{0.15, 15}}
)

// ranges has an entry without ages for each series, and it comes first.
var ranges = []valueRange{
	{series: data.Population, usual: span{0, 2e10}, possible: span{0, 5e10}},
	{series: data.Births, usual: span{0, 1e9}, possible: span{0, 5e9}},
	{series: data.Migration, usual: span{-1e8, 1e8}, possible: span{-1e9, 1e9}},
	totalFertility,
	{series: data.GRR, usual: span{0.27, 5.2}, possible: span{0.07, 7.5}},
	{series: data.ASFR, usual: span{0, 0.6}, possible: span{0, 1}},
	{series: data.ASFR, ages: data.Age{From: 25, To: 35}, usual: span{0.004, 0.6}, possible: span{0, 1}},
	{series: data.ASFRShare, usual: span{0, 1}, possible: span{0, 1}},
	{series: data.DeathRate, usual: span{0, 20}, possible: span{0, 20}},
	{series: data.DeathRate, ages: data.Age{From: 70, To: 90}, usual: span{0.0008, 2}, possible: span{0, 20}},
	lifeExpectancy,
	{series: data.SexRatio, usual: span{0.9, 1.35}, possible: span{0.5, 2}},
	{series: data.GDPPerHead, usual: aboveZero, possible: aboveZero}, // in any currency
	{series: data.Schooling, usual: span{0, 18}, possible: span{0, 30}},
}

var aboveZero = atLeast(math.SmallestNonzeroFloat64)

// Possible returns the least and the greatest value that a series can have, if it has limits.
// A reader checks these itself, since it can name the line.
func Possible(series string) (low, high float64, ok bool) {
	i := slices.IndexFunc(ranges, func(r valueRange) bool { return r.series == series })
	if i < 0 {
		return 0, 0, false
	}
	return ranges[i].possible.low, ranges[i].possible.high, true
}

// The rules of ranges and ages. A breach of theirs has no size.
var (
	unusual    = &rule{code: warning.Implausible, contradiction: math.Inf(1)}
	impossible = &rule{code: warning.Implausible}
	oddAge     = &rule{code: warning.Implausible}
	oddMothers = &rule{code: warning.Implausible, contradiction: math.Inf(1)}
	loneAge    = &rule{code: warning.Implausible, contradiction: math.Inf(1)}
)

func (c *checker) checkRanges() {
	for _, r := range ranges {
		for o := range c.AllOf(r.series) {
			if !r.usual.has(o.Value) && r.ages.Contains(o.Age) {
				c.outside(r, o.Value, o.Key, o.String())
			}
		}
	}
}

// outside notes a value that is not within a range. It is the figure of a key, or follows from its table.
func (c *checker) outside(r valueRange, value float64, k data.Key, subject string) {
	broken := unusual
	if !r.possible.has(value) {
		broken = impossible
	}
	miss := r.usual.miss(value)
	expected := fmt.Sprintf("from %s to %s", spell(r.usual.low), spell(r.usual.high))
	if r.usual == aboveZero {
		expected = "above zero"
	}
	c.note(broken, miss, k.Time, []string{k.Series}, func() string {
		cause := "Its unit, its decimal mark or its series may be misread: give it with --unit, --decimal or --series."
		if value == 0 {
			cause = broken.likelyCause(miss)
		}
		return fmt.Sprintf("%s is %s, but real ones are %s. %s", subject, spell(value), expected, cause)
	})
}

// mothersAges and lifeAges have every age at which anyone has given birth, and has lived.
var (
	mothersAges = data.Age{From: 8, To: 75}
	lifeAges    = data.Age{From: 0, To: 131}
)

// agesOf says at which ages a series can be above zero.
var agesOf = []struct {
	series string
	ages   data.Age
}{
	{data.ASFR, mothersAges},
	{data.ASFRShare, mothersAges},
	{data.Births, mothersAges},
	{data.TFR, mothersAges},
	{data.Population, lifeAges},
	{data.Migration, lifeAges},
}

const ageCure = "A heading or a footnote's mark may be misread as an age: say what it means with --column or --label."

func (c *checker) checkAges() {
	for _, limit := range agesOf {
		for o := range c.AllOf(limit.series) {
			isOutside := o.Age.To <= limit.ages.From || o.Age.From >= limit.ages.To
			if isOutside && !o.Age.IsZero() && o.Value != 0 {
				c.note(oddAge, 1, o.Time, []string{o.Series}, func() string {
					return fmt.Sprintf("%v is %s, but it can only be at the ages %v. %s",
						o.Key, spell(o.Value), limit.ages, ageCure)
				})
			}
		}
	}
	c.checkPyramid()
}

// checkMeanAge finds a schedule of fertility that has slipped by an age group, which leaves its sum as it was.
func (c *checker) checkMeanAge(t table, weight func(data.Age) float64) {
	usual := span{23.5, 34.5}
	sum, areAll := t.sum(allAges, fertileAges, weight)
	timesMidpoint := func(a data.Age) float64 { return weight(a) * (float64(a.From) + years(a)/2) }
	moment, _ := t.sum(allAges, fertileAges, timesMidpoint)
	if meanAge := moment / sum; areAll && sum > 0 && !usual.has(meanAge) {
		c.note(oddMothers, usual.miss(meanAge), t[0].Time, []string{t[0].Series}, func() string {
			return fmt.Sprintf("the mean age of mothers that %s gives in %v is %.1f, but real ones are from %g to %g. "+
				"Its figures may be a row or a column out of step with their ages.",
				t[0].Series, t[0].Time, meanAge, usual.low, usual.high)
		})
	}
}

// checkPyramid doubts a population that has one year of age, and nothing else.
func (c *checker) checkPyramid() {
	var only data.Age
	for o := range c.AllOf(data.Population) {
		if o.Age.To != o.Age.From+1 || !only.IsZero() && o.Age != only {
			return
		}
		only = o.Age
	}
	if !only.IsZero() {
		c.note(loneAge, 1, c.Times(data.Population)[0], []string{data.Population}, func() string {
			return fmt.Sprintf("all the population is aged %v, but a pyramid has many ages. %s", only, ageCure)
		})
	}
}
