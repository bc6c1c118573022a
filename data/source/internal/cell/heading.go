package cell

import (
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// Heading reads the name of a column or series. It fails if any word is
// unknown, so that "urban population" is never taken for the population.
func Heading(text string) (m Meaning, ok bool) {
	if m, ok = heading(text); ok {
		return m, true
	}
	if spaced := SplitWords(text); spaced != text {
		if m, ok := heading(spaced); ok {
			return m, true
		}
	}
	if m, ok := Bilingual(text, heading); ok {
		return m, true
	}
	return m, false
}

// wordStart finds where a program has run two words together, as in popFemale or mxF5.
var wordStart = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(_\p{Lu})(\d)$`)

// SplitWords parts such words by underscores.
func SplitWords(text string) string {
	for range 2 { // a capital can end one match and begin the next
		text = wordStart.ReplaceAllString(text, "${1}${3}_${2}${4}")
	}
	return text
}

var (
	// footnoteMark matches a mark after a heading's words that can be no age: "(TFR)1", "[2]", "(a)" or "3/".
	// The first group is the end of the words.
	footnoteMark = regexp.MustCompile(`(\pL{2}|\))(?:(?: ?(?:\[\w\w?\]|\([1-9a-e]\)|[1-9a-e]/))+|(?: ?[1-9]\))+)$|` +
		`(\)) ?[1-9](?:,[1-9])*$`)

	// undpName matches the names of the Human Development Reports, in which alone these letters are a series.
	undpName   = regexp.MustCompile(`^(?:le|mys)(?:_[fm])?_\d{4}$`)
	undpSeries = strings.NewReplacer("le_", "e0_", "mys_", "schooling_")
)

// withoutMark returns a heading without the mark of its footnote.
func withoutMark(text string) string {
	bare := footnoteMark.ReplaceAllString(text, "$1$2")
	if strings.Count(bare, "(") > strings.Count(bare, ")") {
		return text // the number was the end of a remark, as in "(age 5)"
	}
	return bare
}

func heading(text string) (m Meaning, ok bool) {
	if t, ok := Calendar(text); ok {
		m.Time = t
		m.HasTime = true
		return m, true
	}
	if sex, ok := Sex(text); ok {
		m.Sex = sex
		// "Total" and "all" could as well speak of ages, so they leave the sex open.
		m.HasSex = sex != data.BothSexes || strings.HasPrefix(Fold(text), "both")
		return m, text != ""
	}
	if age, ok := Age(text); ok {
		m.Age = age
		m.HasAge = true
		return m, true
	}

	if undpName.MatchString(text) {
		text = undpSeries.Replace(text)
	}
	m, rest := describe(withoutMark(text))
	rest = m.cutAge(rest)
	if m == (Meaning{}) && strings.Trim(rest, " .,-") == "" {
		return m, false // it had only signs, or words that say nothing
	}
	for word := range strings.FieldsSeq(rest) {
		if word != "." && !isFiller(word, m.Series) { // the point is left of "(Mio.)"
			return m, false
		}
	}
	return m, m.Series == "" || m.Unit.Suits(m.Series)
}

// fillers are the words that a heading may have without changing what it measures.
var fillers = classes()[filler]

// isFiller reports whether a word leaves a heading about the series. Some words
// do so only for some series: a "fertility rate" is fertility, but a "migration
// rate" is not a count of migrants.
func isFiller(word, series string) bool {
	if isEconomic(series) {
		return isEconomicFiller(word, series)
	}
	switch word {
	case "deaths":
		return series == data.DeathRate
	case "x":
		return series == "" // as R puts before a number
	case "rate", "ratio", "children":
		return !IsCount(series)
	case "rates":
		return true
	}
	return filler.Has(word)
}
