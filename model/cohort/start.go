package cohort

import (
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// stationary returns the population that constant births and these life tables
// would sustain. It guides the splitting of groups that are too coarse.
func stationary(female, male lifeTable, sexRatio float64) Pyramid {
	p := Pyramid{Female: female.personYears}
	for a, years := range male.personYears {
		p.Male[a] = sexRatio * years
	}
	return p
}

// hasPyramid reports whether a year's population comes in usable age groups.
func hasPyramid(d *data.Dataset, year int) bool {
	return hasAgesBySex(d, year) || hasAges(d, data.BothSexes, year)
}

func hasAgesBySex(d *data.Dataset, year int) bool {
	return hasAges(d, data.Female, year) && hasAges(d, data.Male, year)
}

// hasAges wants all ages, in groups of at most ten years until fertility ends.
func hasAges(d *data.Dataset, sex data.Sex, year int) bool {
	const (
		fertilityEnds = (FirstAdult + FertileGroups) * Width
		maxWidth      = 10
	)
	tooWide := func(a data.Age) bool { return a.From < fertilityEnds && a.To-a.From > maxWidth }
	ages := d.Ages(data.Population, sex, data.Year(year))
	return ages != nil && !slices.ContainsFunc(ages, tooWide)
}

// pyramid returns a year's population. What the data does not split by sex or
// by five-year group is split in proportion to guide.
func (r *reader) pyramid(year int, guide Pyramid) (Pyramid, error) {
	var p Pyramid
	switch {
	case !hasPyramid(r.d, year):
		return p, errNoPyramid(r.d, year)
	case hasAgesBySex(r.d, year):
		p.Female = r.ageGroups(data.Female, year, guide.Female)
		p.Male = r.ageGroups(data.Male, year, guide.Male)
	default:
		r.assume(warning.AssumedStartSex, data.Year(year),
			"The population of %s is not by sex: it is split as the life tables imply.")
		for a, both := range r.ageGroups(data.BothSexes, year, guide.Female) {
			p.Female[a] = both * shareOf(guide.Female[a], guide.Sum(a, a+1))
			p.Male[a] = both - p.Female[a]
		}
	}
	hasNegative := slices.Min(p.Female[:]) < 0 || slices.Min(p.Male[:]) < 0
	if hasNegative || p.Sum(FirstAdult, FirstAdult+FertileGroups) == 0 {
		return p, refuse.Errorf(
			"%s: the population of %d has a negative group, or nobody aged 15-49; correct the series population",
			r.d.Place.Name, year)
	}
	r.compareWithTotal(&p, year)
	return p, nil
}

// ageGroups regroups one sex's population, splitting wider groups in proportion to guide.
func (r *reader) ageGroups(sex data.Sex, year int, guide [Groups]float64) (people [Groups]float64) {
	k := data.Key{Series: data.Population, Sex: sex, Time: data.Year(year)}
	observed := r.d.Ages(k.Series, sex, k.Time)
	counts, _ := r.values(k, observed) // the ages are the data's own, so none is missing
	for a := range people {
		k.Age = Age(a)
		if count, ok := r.d.Value(k); ok {
			people[a] = count
			continue
		}
		r.assume(warning.AssumedStartAges, k.Time,
			"The population of %s has age groups wider than five years below 80: "+
				"they are split as the life tables imply.")
		for i, group := range observed {
			whole := 0.0
			for b := range guide {
				whole += guide[b] * overlap(group, b)
			}
			people[a] += counts[i] * shareOf(guide[a]*overlap(group, a), whole)
		}
	}
	return people
}

// overlap is the part of one of our groups that lies within ages. The last group counts as 80-99.
func overlap(ages data.Age, group int) float64 {
	const endOfLife = 100 // gives the open group a width
	ours := Age(group)
	ours.To = min(ours.To, endOfLife)
	ages.From = min(ages.From, endOfLife-1)
	shared := max(0, min(ages.To, ours.To)-max(ages.From, ours.From))
	return float64(shared) / float64(ours.To-ours.From)
}

// compareWithTotal warns if the data also gives a total that the age groups do not sum to.
func (r *reader) compareWithTotal(p *Pyramid, year int) {
	const (
		tolerance = 0.1 // per cent; less may be the publisher's rounding
		digits    = 9   // enough to show where the two differ
	)
	total, ok := r.d.Value(data.Key{Series: data.Population, Time: data.Year(year)})
	if !ok {
		return
	}
	sum := p.Sum(0, Groups)
	excess := 100 * (sum/total - 1)
	if math.Abs(excess) > tolerance {
		// The result is itself a format, hence the doubled per cent signs.
		format := fmt.Sprintf(
			"The age groups of %%s sum to %s, which differs by %+.2f%%%% from the total given, %s. "+
				"Both are left as they are.",
			display.Number(sum, digits), excess, display.Number(total, digits))
		r.assume(warning.StartMismatch, data.Year(year), format)
	}
}
