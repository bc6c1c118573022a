package ckw

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// A trait is a series that describes the first year's adults.
type trait struct {
	series      string
	unit        string       // as messages ask for it
	first       int          // the first group of a profile that is read
	least, most float64      // a figure beyond these is probably in another unit
	assumed     warning.Code // for a figure of another year, or of a wider group
}

// Schooling and height are read from 20-24 on, because comeOfAge computes those of 15-19.
var (
	participationTrait = trait{
		series: "participation", unit: "the share in the labour force", most: 1,
		assumed: warning.AssumedParticipation,
	}
	schoolingTrait = trait{
		series: "schooling", unit: "mean years of school", first: 1, most: 30,
		assumed: warning.AssumedSchooling,
	}
	heightTrait = trait{
		series: "height", unit: "mean height in cm", first: 1, least: 100, most: 250,
		assumed: warning.AssumedHeight,
	}
)

// sexes names the rows of a profile.
var sexes = [...]data.Sex{women: data.Female, men: data.Male}

// readAdults reads the three traits, and derives women's working life.
func (in *inputs) readAdults(d *data.Dataset, year int) error {
	err := cmp.Or(
		in.readTrait(d, participationTrait, year, &in.participation),
		in.readTrait(d, schoolingTrait, year, &in.schooling),
		in.readTrait(d, heightTrait, year, &in.height),
	)
	if err != nil {
		return err
	}
	for sex, rates := range in.participation {
		if slices.Max(rates[1:]) == 0 {
			return refuse.Errorf(
				"%s: %s participation is zero at all ages from 20 to 64; the model needs workers of both sexes",
				d.Place.Name, sexes[sex])
		}
	}
	for _, rate := range in.participation[women] {
		in.workingLife += cohort.Width * rate
	}
	return nil
}

// readTrait fills a profile from the observations nearest to the year.
func (in *inputs) readTrait(d *data.Dataset, t trait, year int, into *profile) error {
	observed := d.Filter(func(k data.Key) bool { return k.Series == t.series })
	for sex := range into {
		for a := t.first; a < working; a++ {
			k := data.Key{Series: t.series, Sex: sexes[sex], Age: cohort.Age(adult + a), Time: data.Year(year)}
			o, ok := closest(observed, k)
			switch {
			case !ok:
				return refuse.Errorf(
					"%s: no %s: the model needs %s, by sex, for ages %d to 64. "+
						"Add it with another --data, in rows of location,series,sex,age,time,value; "+
						"an empty age stands for all",
					d.Place.Name, k, t.unit, cohort.Age(adult+t.first).From)
			case o.Value < t.least || o.Value > t.most:
				return refuse.Errorf("%s: %s is %g; give %s, from %g to %g",
					d.Place.Name, o.Key, o.Value, t.unit, t.least, t.most)
			}
			if !o.Time.Contains(year) {
				in.warn(t.assumed, "No %s for %d: that of %s is used.", t.series, year, o.Time)
			}
			if o.Sex != k.Sex || o.Age != k.Age {
				in.warn(t.assumed,
					"The series %s is not by sex and five-year age group: "+
						"a wider group's figure is used for each part of it.",
					t.series)
			}
			into[sex][a] = o.Value
		}
	}
	return nil
}

// closest returns the figure for a key from the nearest time that has one. It
// prefers the key's own sex to both sexes together.
func closest(d *data.Dataset, k data.Key) (data.Observation, bool) {
	year := k.Time.From
	distance := func(t data.Time) int {
		lastYear := t.From + t.Years() - 1
		return max(t.From-year, year-lastYear, 0)
	}
	times := d.Times(k.Series)
	slices.SortStableFunc(times, func(a, b data.Time) int { return distance(a) - distance(b) })
	for _, t := range times {
		for _, sex := range []data.Sex{k.Sex, data.BothSexes} {
			if o, ok := narrowest(d, data.Key{Series: k.Series, Sex: sex, Age: k.Age, Time: t}); ok {
				return o, true
			}
		}
	}
	return data.Observation{}, false
}

// narrowest returns the figure for a key's age group, or else for the narrowest
// group that contains it. The dataset must hold the key's series alone.
func narrowest(d *data.Dataset, k data.Key) (best data.Observation, found bool) {
	if v, ok := d.Value(k); ok {
		return data.Observation{Key: k, Value: v}, true
	}
	for o := range d.All() {
		if o.Time != k.Time || o.Sex != k.Sex || !o.Age.Contains(k.Age) {
			continue
		}
		if !found || best.Age.Contains(o.Age) {
			best = o
			found = true
		}
	}
	return best, found
}
