package layout

// Lines of metadata, such as "SEX,Females" or "Unit: thousands". They stand above
// a table, or between its parts, and hold for all the figures below them.

import (
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// The facts are what such lines have said so far.
type facts struct {
	cell.Meaning
	where string
	doubt error // of a sex or age that was not understood

	inherited cell.Meaning // from the table above, for what this one's titles leave unsaid
}

// keyAndValue returns the two parts of a line of metadata.
func keyAndValue(cells []string) (d cell.Dimension, value string, ok bool) {
	parts := filled(cells)
	if len(parts) == 1 {
		parts = strings.SplitN(parts[0], ": ", 2)
	}
	if len(parts) != 2 || cells[0] == "" {
		return 0, "", false
	}
	name, ok := cell.NameOf(parts[0])
	return name.Dimension, strings.TrimSpace(parts[1]), ok
}

// isMetadata tells such a line from the header of two columns, such as "Sex,Total", by the row under it.
func isMetadata(cells, below []string) bool {
	d, value, ok := keyAndValue(cells)
	if !ok || reads(d, at(below, 0)) && at(below, 0) != "" {
		return false
	}
	_, nextIsNamed := cell.NameOf(at(below, 0))
	_, isHeading := cell.Heading(value)
	return reads(d, value) || nextIsNamed && (!isHeading || d == cell.UnitLabel)
}

// learn takes in a line of metadata, and reports whether the row was one.
func (f *facts) learn(row rows.Row, labels relabelling) bool {
	d, written, ok := keyAndValue(row.Cells)
	value := labels.replace(written, d)
	switch {
	case !ok:
		return false
	case d == cell.SexLabel:
		f.Sex, f.HasSex = cell.Sex(value)
		if !f.HasSex {
			f.doubt = notASex(row, value)
		}
	case d == cell.AgeLabel:
		f.Age, f.HasAge = cell.Age(value)
		if _, isHeading := cell.Heading(value); !f.HasAge && !isHeading {
			f.doubt = notAnAge(row, value)
		}
	case d == cell.TimeLabel:
		f.Time, f.HasTime = cell.Calendar(value)
	case d == cell.UnitLabel:
		f.Unit = unitIn(value)
	case d == cell.PlaceName && place.Known(value):
		f.where = strings.Clone(value)
	}
	return true
}

// unitIn reads a text that is known to name a unit.
func unitIn(text string) cell.Unit {
	if isOneOf(cell.English(text), "number", "persons", "person", "nr") {
		return cell.Persons
	}
	return cell.Title(text).Unit
}

// ageLabel reads an age, which may come with its series, as in "Population 00-04". The TFR stands for all ages.
func ageLabel(text string) (m cell.Meaning, ok bool) {
	if m.Age, m.HasAge = cell.Age(text); m.HasAge {
		return m, true
	}
	m, ok = cell.Heading(text)
	isOfAllAges := m.Series == data.TFR || strings.HasSuffix(cell.English(text), "all ages")
	return m, ok && m.Series != "" && (m.HasAge || isOfAllAges)
}

// reads reports whether a text is a label of a dimension.
func reads(d cell.Dimension, text string) (ok bool) {
	switch d {
	case cell.PlaceName, cell.PlaceCode:
		return !isNumber(text) && place.Known(text)
	case cell.TimeLabel:
		_, ok = cell.Calendar(text)
	case cell.AgeLabel:
		m, isAge := ageLabel(text)
		return isAge && m.Age.From <= oldest
	case cell.SexLabel:
		_, ok = cell.Sex(text)
	case cell.SeriesLabel:
		m, isHeading := cell.Heading(text)
		return isHeading && m.Series != ""
	case cell.UnitLabel:
		return unitIn(text) != unstated
	default:
		return isNumber(text)
	}
	return ok
}
