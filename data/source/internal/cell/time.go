package cell

import (
	"regexp"

	"github.com/cohortfit/cohortfit/data"
)

const (
	century = 100

	// usualPeriod is the longest period, in years, whose short end is taken to
	// lie in the next century, as in 1995-00.
	usualPeriod = 5

	// Outside these years, a number in a heading or a column is more likely a figure or a code.
	earliestYear = 1000
	latestYear   = 2300
)

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`

// The forms of a time, in folded text.
var (
	// yearForm matches a year that a program has dressed as a number or a name:
	// "2,008", "2008.0", "x2008" or "2008 [yr2008]". Its groups join to give the year.
	yearForm = regexp.MustCompile(`^(?:'|x|y|yr|year )?([12])[,. ']?(\d{3})(?:[.,]0+| \[yr\d{4}\])?$`)

	// dateForm has the year in one of its two groups, and leaves the other empty.
	dateForm = regexp.MustCompile(`^(?:` +
		`(\d{4})[-/.]\d\d?[-/.]\d\d?|` + // 2008-07-01
		`(?:\d\d?[-/.]\d\d?[-/.]|` + // 1/7/2008
		`(?:\d\d?[-. ]+)?` + monthName + `[- ](?:\d\d?,? )?)` + // 1 july 2008, july 1, 2008
		`(\d{4}))$`)

	// periodForm matches "2005 to 2010" or "2005/10".
	periodForm = regexp.MustCompile(`^x?(\d{4}) ?(?:-+|to|/|_|\.) ?(\d{4}|\d\d)$`)

	// officeYear matches a day in another language, "1 de enero de 2008", or the Dutch code 2008JJ00.
	officeYear = regexp.MustCompile(`^(?:(?:1|1er|1º|1°|31)\.? (?:de )?` +
		`(?:jan|ene|gen|oca|jul|jui|lug|tem|dec|déc|dez|des|dic|ara)\pL* (?:de )?(\d{4})|(\d{4})jj00)$`)

	// noteNumber matches the number of a footnote after a year: " (1)", " 2/" or " 3)".
	noteNumber = regexp.MustCompile(`(?: ?\(\d\)| \d[/)])$`)

	// timeOfDay matches what programs add to a date: " 00:00:00" or "t00:00:00z".
	timeOfDay = regexp.MustCompile(`[ t]\d\d?:\d\d(?::[\d.]+)?(?:z| [ap]m|[-+]\d\d:?\d\d)?$`)
)

// Time reads a year or period. A date stands for its year.
func Time(text string) (t data.Time, ok bool) {
	if err := t.UnmarshalText([]byte(text)); err == nil {
		return t, true
	}
	text = timeOfDay.ReplaceAllString(Fold(text), "")
	text = noteNumber.ReplaceAllString(flags.ReplaceAllString(text, ""), "")
	for _, form := range []*regexp.Regexp{yearForm, dateForm} {
		if m := form.FindStringSubmatch(text); m != nil {
			return data.Year(integer(m[1] + m[2])), true
		}
	}
	if m := periodForm.FindStringSubmatch(text); m != nil {
		return period(m[1], m[2])
	}
	if m := officeYear.FindStringSubmatch(text); m != nil {
		return data.Year(integer(m[1] + m[2])), true
	}
	return data.Time{}, false
}

// period reads the two ends of a period, of which the second may lack its century.
func period(from, to string) (data.Time, bool) {
	t := data.Time{From: integer(from), To: integer(to)}
	if len(to) < len(from) {
		t.To += t.From / century * century
		if t.To+century-t.From <= usualPeriod {
			t.To += century
		}
	}
	return t, t.From < t.To
}

// Calendar is Time for the years in which people have been counted or projected.
func Calendar(text string) (data.Time, bool) {
	t, ok := Time(text)
	return t, ok && earliestYear <= t.From && t.To <= latestYear
}
