package cell

import (
	"strconv"

	"github.com/cohortfit/cohortfit/data"
)

// A Unit is the scale in which figures are written. The zero Unit is unknown.
type Unit uint8

// The units. Standard is that of the tidy format, whatever the series. Those of
// counts come next and those of rates last, an order that Suits relies on.
const (
	Standard Unit = iota + 1
	Persons
	Thousands
	Millions
	PerOne
	Percent
	Per100
	Per1000
	Per100000
	Per10000
)

// scaled plus a power of ten is the unit of counts in a scale that has no name.
const scaled Unit = 100

// TimesTen returns the unit of counts that are to be multiplied by a power of ten.
func TimesTen(power int) Unit {
	for _, u := range []Unit{Persons, Thousands, Millions} {
		if u.Places() == power {
			return u
		}
	}
	const highest = 99 // far beyond any plausible count
	return scaled + Unit(min(max(power, 0), highest))
}

// UnitNames holds the names of the units from Standard on.
var UnitNames = []string{
	"standard",
	"persons", "thousands", "millions",
	"per-1", "percent", "per-100", "per-1000", "per-100000", "per-10000",
}

// String returns the name by which a user gives the unit.
func (u Unit) String() string {
	if u == 0 {
		return "unknown"
	}
	if u >= scaled {
		return "units of 1e" + strconv.Itoa(u.Places())
	}
	return UnitNames[u-Standard]
}

// powersOfTen holds the result of Places for each unit.
var powersOfTen = [...]int{
	Thousands: 3,
	Millions:  6,
	Percent:   -2,
	Per100:    -2,
	Per1000:   -3,
	Per10000:  -4,
	Per100000: -5,
}

// Places returns the power of ten that turns u into the standard unit.
func (u Unit) Places() int {
	if u >= scaled {
		return int(u - scaled)
	}
	return powersOfTen[u]
}

// Suits reports whether a series can be measured in u. The unknown unit suits any.
func (u Unit) Suits(series string) bool {
	switch {
	case u <= Standard:
		return true
	case u >= scaled:
		return Thousands.Suits(series)
	case IsCount(series):
		return u <= Millions
	case series == data.TFR:
		return u == PerOne || u == Per1000
	case series == data.E0, series == data.Schooling:
		return false // always in years
	case series == data.GDPPerHead:
		return u <= PerOne // a percentage is a growth rate or a comparison
	}
	return u >= PerOne
}

// IsCount reports whether a series counts persons.
func IsCount(series string) bool {
	return series == data.Population || series == data.Births || series == data.Migration
}
