package plausible

import (
	_ "embed" // for the table of sizes
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

//go:embed sizes.txt
var sizesText string

// The columns of sizes.txt.
const (
	firstYear = 1950
	lastYear  = 2020
	interval  = 10
)

// sizes has the people of each country in those years, by UN number.
var sizes = sync.OnceValue(func() map[int][]float64 {
	byCode := map[int][]float64{}
	for line := range strings.Lines(sizesText) {
		fields := strings.Fields(line)
		code, err := strconv.Atoi(fields[0])
		if err != nil {
			continue // a comment
		}
		for _, field := range fields[1:] {
			thousands, _ := strconv.ParseFloat(field, 64) // a test holds them to their source
			byCode[code] = append(byCode[code], 1000*thousands)
		}
	}
	return byCode
})

// Sources and borders differ by less than the first limit. Too few people are a contradiction
// only far beyond that, since a province may bear a country's name, as México does.
var (
	notTooMany = &rule{code: warning.Implausible, doubt: 1.5, contradiction: 8, cause: otherPeople}
	notTooFew  = &rule{code: warning.Implausible, doubt: 1.5, contradiction: 30, cause: otherPeople}
)

const otherPeople = "The table may be of another territory, another sex or only some of the people: " +
	"check what 'cohortfit data convert' has read."

// Outside the table's years, a population may have moved by these rates a year, in logarithms.
const (
	mostEarlierGrowth = 0.04
	mostLaterChange   = 0.025
	// mostEarlierSize allows for Ireland, which had almost three times as many people in 1841.
	mostEarlierSize = 2
)

// The shares of a country's people that other figures come to.
var (
	shareOfSex      = span{0.4, 0.6}
	shareOfYoungAge = span{0.005, 0.045} // one year of age, under oldAge
	birthsAYear     = span{0.0045, 0.06}
	migrantsAYear   = span{0, 0.4} // net, either way
)

const oldAge = 50

// checkSize holds the counts of a known country to its size.
func (c *checker) checkSize() {
	known := sizes()[c.Place.Code]
	if known == nil {
		return
	}
	seen := map[data.Key]bool{}
	for _, series := range []string{data.Population, data.Births, data.Migration} {
		for t := range c.tables(series) {
			o, share := c.broadest(t)
			if seen[o.Key] { // the sum of both sexes, again
				continue
			}
			seen[o.Key] = true
			about, bounds := sizeIn(known, float64(o.Time.From+o.Time.To)/2)
			expected := bounds.times(share)
			describe := func() string {
				return fmt.Sprintf("by the UN's figures the country had about %s people in %d",
					display.Number(about, 2), min(max(o.Time.From, firstYear), lastYear))
			}
			if series == data.Migration {
				o.Value = math.Abs(o.Value)
			}
			c.hold(notTooMany, o, span{math.Inf(-1), expected.high}, "", describe)
			c.hold(notTooFew, o, atLeast(expected.low), "", describe)
		}
	}
}

// broadest returns the figure that says most of a table's size, and the share of all people that it should be.
func (c *checker) broadest(t table) (o data.Observation, share span) {
	o = t.largest()
	for _, sex := range []data.Sex{data.BothSexes, o.Sex} {
		k := data.Key{Series: o.Series, Sex: sex, Time: o.Time}
		if total, ok := c.Value(k); ok {
			o = data.Observation{Key: k, Value: total}
			break
		}
	}

	share = exactly(1)
	switch {
	case o.Series == data.Migration:
		return o, migrantsAYear.times(exactly(float64(o.Time.Years())))
	case o.Series == data.Births:
		share = birthsAYear.times(exactly(float64(o.Time.Years())))
		if !o.Age.IsZero() {
			share.low = 0
		}
	case o.Age.IsZero():
	case o.Age.To <= oldAge:
		share = shareOfYoungAge.times(exactly(years(o.Age)))
	default:
		share = span{0, min(1, shareOfYoungAge.high*float64(o.Age.To-o.Age.From))}
	}
	if o.Sex != data.BothSexes {
		share = share.times(shareOfSex)
	}
	return o, share
}

// sizeIn returns a country's size in the nearest year that the table covers, and what it can be in the year itself.
func sizeIn(known []float64, year float64) (about float64, bounds span) {
	within := min(max(year, firstYear), lastYear)
	position := (within - firstYear) / interval
	before, after := known[int(position)], known[int(math.Ceil(position))]
	about = before * math.Pow(after/before, position-math.Floor(position))

	drift := exactly(1)
	switch {
	case year < firstYear:
		drift = span{math.Exp(mostEarlierGrowth * (year - firstYear)), mostEarlierSize}
	case year > lastYear:
		change := math.Exp(mostLaterChange * (year - lastYear))
		drift = span{1 / change, change}
	}
	return about, exactly(about).times(drift)
}
