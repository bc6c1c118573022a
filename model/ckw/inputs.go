package ckw

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// inputs is what all simulations of one case share.
type inputs struct {
	*cohort.Inputs
	form

	fertility  []cohort.Fertility            // the medium variant, by step
	before     cohort.Fertility              // in the five years before the first step
	asfrBefore [cohort.FertileGroups]float64 // f⁰

	participation, schooling, height profile // in the first year
	workingLife                      float64 // Λ, the years that a woman works
}

// A trait is a series that describes the first year's adults.
type trait struct {
	series, unit string
	first        int // the first group of a profile that is read
	least, most  float64
}

var (
	participationTrait = trait{"participation", "the share in the labour force", 0, 0, 1}
	schoolingTrait     = trait{"schooling", "mean years of school", 1, 0, 30}
	heightTrait        = trait{"height", "mean height in cm", 1, 100, 250}
)

func read(d *data.Dataset, steps []data.Time, f form) (*inputs, error) {
	demography, err := cohort.Read(d, steps)
	if err != nil {
		return nil, err
	}
	in, year := &inputs{Inputs: demography, form: f}, steps[0].From
	if !f.migration {
		in.closeBorders(len(d.Times(data.Migration)) > 0)
	}
	path, warnings, err := cohort.ReadFertility(d, append([]data.Time{{From: year - cohort.Width, To: year}}, steps...))
	if err != nil {
		return nil, err
	}
	in.before, in.fertility, in.Warnings = path[0], path[1:], append(in.Warnings, warnings...)
	for a, share := range in.before.Shares {
		in.asfrBefore[a] = in.before.TFR * share / cohort.Width
	}
	if err := cmp.Or(
		in.readTrait(d, participationTrait, year, &in.participation),
		in.readTrait(d, schoolingTrait, year, &in.schooling),
		in.readTrait(d, heightTrait, year, &in.height),
	); err != nil {
		return nil, err
	}
	for sex, rates := range in.participation {
		if slices.Max(rates[1:]) == 0 {
			return nil, refuse.Errorf("%s: %s participation is zero at all ages from 20 to 64; the model needs workers of both sexes", d.Place.Name, sexes[sex])
		}
	}
	for _, rate := range in.participation[women] {
		in.workingLife += cohort.Width * rate
	}
	const nigeria, paperYear = 566, 2010
	if d.Place.Code != nigeria || year != paperYear {
		in.warn("assumed-economy", "Unless set or fitted, output0, capital0, saving0, farm_share0 and modern_share0 are Nigeria's in 2010. Give those of %s in %d with --set.", d.Place.Name, year)
	}
	return in, nil
}

func (in *inputs) warn(code, format string, args ...any) {
	if w := (data.Warning{Code: code, Message: fmt.Sprintf(format, args...)}); !slices.Contains(in.Warnings, w) {
		in.Warnings = append(in.Warnings, w)
	}
}

// closeBorders leaves migration out, as the paper does.
func (in *inputs) closeBorders(observed bool) {
	for t := range in.Steps {
		in.Steps[t].Migrants = nil
	}
	in.Warnings = slices.DeleteFunc(in.Warnings, func(w data.Warning) bool { return w.Code == "assumed-migration" })
	if observed {
		in.warn("unused-migration", "The data's migration is left out, as in the paper. Use --set migration=on to include it.")
	}
}

var sexes = [...]data.Sex{women: data.Female, men: data.Male}

// readTrait fills a profile from the observations nearest to the year.
func (in *inputs) readTrait(d *data.Dataset, t trait, year int, into *profile) error {
	observed := d.Filter(func(k data.Key) bool { return k.Series == t.series })
	for sex := range into {
		for a := t.first; a < working; a++ {
			k := data.Key{Series: t.series, Sex: sexes[sex], Age: cohort.Age(adult + a), Time: data.Year(year)}
			o, ok := closest(observed, k)
			switch {
			case !ok:
				return refuse.Errorf("%s: no %s: the model needs %s, by sex, for ages %d to 64. Add it with another --data, in rows of location,series,sex,age,time,value; an empty age stands for all",
					d.Place.Name, k, t.unit, cohort.Age(adult+t.first).From)
			case o.Value < t.least || o.Value > t.most:
				return refuse.Errorf("%s: %s is %g; give %s, from %g to %g", d.Place.Name, o.Key, o.Value, t.unit, t.least, t.most)
			}
			if !o.Time.Contains(year) {
				in.warn("assumed-"+t.series, "No %s for %d: that of %s is used.", t.series, year, o.Time)
			}
			if o.Sex != k.Sex || o.Age != k.Age {
				in.warn("assumed-"+t.series, "The series %s is not by sex and five-year age group: a wider group's figure is used for each part of it.", t.series)
			}
			into[sex][a] = o.Value
		}
	}
	return nil
}

// closest returns the figure for a key from the nearest time that has one: for
// the group itself, or else for the narrowest that contains it.
func closest(d *data.Dataset, k data.Key) (data.Observation, bool) {
	distance := func(t data.Time) int { return max(t.From-k.Time.From, k.Time.From-(t.From+t.Years()-1), 0) }
	times := d.Times(k.Series)
	slices.SortStableFunc(times, func(a, b data.Time) int { return distance(a) - distance(b) })
	for _, t := range times {
		for _, sex := range []data.Sex{k.Sex, data.BothSexes} {
			best := data.Observation{Key: data.Key{Series: k.Series, Sex: sex, Age: k.Age, Time: t}}
			var found bool
			if best.Value, found = d.Value(best.Key); found {
				return best, true
			}
			for _, o := range d.Observations() {
				if o.Time == t && o.Sex == sex && o.Age.Contains(k.Age) && (!found || best.Age.Contains(o.Age)) {
					best, found = o, true
				}
			}
			if found {
				return best, true
			}
		}
	}
	return data.Observation{}, false
}
