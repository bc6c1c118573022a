package layout

// The R packages wpp2022 and wpp2024 date their yearly populations to 31 December, as their
// read-mes say. Their year t is thus the UN's 1 January of t+1, which is how it is read.
// Their five-yearly populations, and those of the earlier packages, are under the UN's years.

import (
	"regexp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// firstYearEnd begins the packages' yearly populations. All else of the UN's begins in 1950.
const firstYearEnd = 1949

var (
	// These match the packages' names of populations: popF1, popAge1dt; popAge5dt.
	yearlyName     = regexp.MustCompile(`(?i)(?:^|[^[:alpha:]])pop[[:alpha:]]*1(?:dt)?(?:$|[^[:alnum:]])`)
	fiveYearlyName = regexp.MustCompile(`(?i)(?:^|[^[:alpha:]])pop[[:alpha:]]*5(?:dt)?(?:$|[^[:alnum:]])`)

	laterPackage = regexp.MustCompile(`(?i)wpp[ _-]?202[24]`)
)

const doubtOfYearEnd = "its populations keep their years, but the yearly ones of the R packages wpp2022 and wpp2024 " +
	"are of 31 December, and belong to the next: if these are such, give them alone, named as popF1 or popAge1dt is"

// isBetweenSteps reports whether a year is none of the five-yearly ones.
func isBetweenSteps(t data.Time) bool { return t.From == t.To && t.From%groupYears != 0 }

// dateTable notes whether a tab file has yearly populations, and whether it shows that they are the packages'.
// One file that does speaks for the others of its input, such as those of its projections.
func (u *unTab) dateTable(h header, t *unTable) {
	if t.series != data.Population {
		return
	}
	isNamed := yearlyName.MatchString(h.stem())
	t.yearly = isNamed || slices.ContainsFunc(t.times, isBetweenSteps)
	isProven := isNamed || slices.Contains(t.times, data.Year(firstYearEnd)) || laterPackage.MatchString(h.File)
	u.atYearEnd = u.atYearEnd || t.yearly && isProven
}

// readPackageTable knows the packages' long tables, such as popAge1dt, among the typed ones.
func (p *plan) readPackageTable() {
	if !p.has("country_code") || !p.hasAny("popm", "popf") {
		return
	}
	p.countIn(cell.Thousands)
	if fiveYearlyName.MatchString(p.stem()) || p.time == absent {
		return
	}
	isYearly := yearlyName.MatchString(p.stem()) || slices.ContainsFunc(p.samples, p.isOfYearlyTable)
	hasOthers := p.anyValue(func(c column) bool { return c.Series != data.Population })
	switch {
	case isYearly && !hasOthers:
		variant := p.label
		p.label = func(cells []string, m *cell.Meaning) bool {
			year, ok := cell.Calendar(at(cells, p.time))
			m.Time, m.HasTime = yearAfter(year), ok
			return variant == nil || variant(cells, m)
		}
	case isYearly || p.age == absent: // five-yearly totals could have been picked from the yearly ones
		p.warn(warning.YearEnd, doubtOfYearEnd)
	}
}

// isOfYearlyTable reports whether a row has a year or a single age that no five-yearly table has.
func (p *plan) isOfYearlyTable(cells []string) bool {
	year, _ := cell.Calendar(at(cells, p.time))
	age, _ := cell.Age(at(cells, p.age))
	return isBetweenSteps(year) || isSingleYear(age) && age.From%groupYears != 0
}

func yearAfter(t data.Time) data.Time { return data.Time{From: t.From + 1, To: t.To + 1} }
