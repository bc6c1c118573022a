package cell

import (
	"regexp"

	"github.com/cohortfit/cohortfit/data"
)

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`

var (
	yearForm   = regexp.MustCompile(`^(?:'|x|y|yr|year )?([12])[,. ']?(\d{3})(?:[.,]0+| \[yr\d{4}\])?$`)
	periodForm = regexp.MustCompile(`^x?(\d{4}) ?(?:-+|to|/|_|\.) ?(\d{4}|\d\d)$`)
	dateForm   = regexp.MustCompile(`^(?:(\d{4})[-/.]\d\d?[-/.]\d\d?|(?:\d\d?[-/.]\d\d?[-/.]|(?:\d\d?[-. ]+)?` + monthName + `[- ](?:\d\d?,? )?)(\d{4}))$`)
)

// Time reads a year or period. A date stands for its year.
func Time(text string) (t data.Time, ok bool) {
	if t.UnmarshalText([]byte(text)) == nil {
		return t, true
	}
	text = flags.ReplaceAllString(midnight.ReplaceAllString(Fold(text), ""), "")
	for _, form := range []*regexp.Regexp{yearForm, dateForm} {
		if m := form.FindStringSubmatch(text); m != nil {
			return data.Year(integer(m[1] + m[2])), true
		}
	}
	m := periodForm.FindStringSubmatch(text)
	if m == nil {
		return t, false
	}
	t = data.Time{From: integer(m[1]), To: integer(m[2])}
	if len(m[2]) == 2 {
		t.To += t.From / 100 * 100
		if next := t.To + 100; next-t.From <= 5 { // as in 1995-00
			t.To = next
		}
	}
	return t, t.From < t.To
}

// Calendar is Time for the years in which people have been counted or projected.
func Calendar(text string) (data.Time, bool) {
	t, ok := Time(text)
	return t, ok && 1000 <= t.From && t.To <= 2300
}
