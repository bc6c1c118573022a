package cohort

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// migrantShares spreads net migrants over the age groups. It is the rounded
// mean pattern implied by the UN's World Population Prospects 2019.
var migrantShares = [Groups]float64{
	0.06, 0.07, 0.07, // 0-14
	0.11, 0.18, 0.18, 0.12, 0.08, 0.05, 0.03, // 15-49
	0.02, 0.015, 0.01, 0.005, // 50-69; none are older
}

// migrants returns a step's net arrivals, in as much detail as the data has.
// It returns nil if there are none.
func (r *reader) migrants(step data.Time) *Pyramid {
	var p Pyramid
	var hasFemale, hasMale bool
	p.Female, hasFemale = r.migrantsOf(data.Female, step)
	p.Male, hasMale = r.migrantsOf(data.Male, step)
	if !hasFemale || !hasMale {
		both, ok := r.migrantsOf(data.BothSexes, step)
		if !ok {
			r.assumeNoMigration(step)
		}
		for a, people := range both {
			p.Female[a] = people / 2
			p.Male[a] = people / 2
		}
	}
	if p == (Pyramid{}) {
		return nil
	}
	return &p
}

// migrantsOf takes the age groups that the data has, and spreads what remains
// of the total over the other groups.
func (r *reader) migrantsOf(sex data.Sex, step data.Time) (byAge [Groups]float64, found bool) {
	k := data.Key{Series: data.Migration, Sex: sex, Time: step}
	remaining, hasTotal := r.flow(k)
	var unknown []int
	unknownShare := 0.0
	for a := range byAge {
		k.Age = Age(a)
		if people, ok := r.flow(k); ok {
			byAge[a] = people
			found = true
			remaining -= people
		} else {
			unknown = append(unknown, a)
			unknownShare += migrantShares[a]
		}
	}
	if hasTotal {
		for _, a := range unknown {
			byAge[a] = remaining * shareOf(migrantShares[a], unknownShare)
		}
	}
	return byAge, found || hasTotal
}

// flow returns the migration of a whole step or, failing that, the sum over
// those of its years that the data has.
func (r *reader) flow(k data.Key) (sum float64, found bool) {
	if whole, ok := r.d.Value(k); ok {
		return whole, true
	}
	step := k.Time
	for year := step.From; year < step.To; year++ {
		k.Time = data.Year(year)
		if people, ok := r.d.Value(k); ok {
			sum += people
			found = true
		}
	}
	if found {
		r.assumeNoMigration(step)
	}
	return sum, found
}

func (r *reader) assumeNoMigration(step data.Time) {
	r.assume(warning.AssumedMigration, step,
		"Migration is missing for years in %s: none is assumed in those years. "+
			"Supply the series migration to change it.")
}
