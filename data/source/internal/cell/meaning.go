package cell

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// A Meaning is what a heading, label or title says of the figures under it.
type Meaning struct {
	data.Key

	// These tell a part of the key that was stated, such as "both sexes", from one left unsaid.
	HasSex, HasAge, HasTime bool

	Unit      Unit
	Projected bool // the figures are a projection, not estimates
}

// Or fills what m leaves unsaid from a wider context.
func (m Meaning) Or(wider Meaning) Meaning {
	m.Series = cmp.Or(m.Series, wider.Series)
	m.Unit = cmp.Or(m.Unit, wider.Unit)
	m.Projected = m.Projected || wider.Projected
	if !m.HasSex {
		m.Sex = wider.Sex
		m.HasSex = wider.HasSex
	}
	if !m.HasAge {
		m.Age = wider.Age
		m.HasAge = wider.HasAge
	}
	if !m.HasTime {
		m.Time = wider.Time
		m.HasTime = wider.HasTime
	}
	return m
}

var (
	// punctuation spares the marks that are part of a number or an age, as in "1,000", "15-19" and "80+".
	punctuation = regexp.MustCompile(`[^\pL\d+<>.,-]+|[.,-](?: |$)`)

	// asides would be misread as an age or a sex: "1 july", "5-year", "births by women", "table f".
	asides = words(`(?:1(?:st|er)? (?:january|july|janvier|januari?|enero|gennaio)|31\.12|` +
		`(?:january|july) 1(?:st)?|mid[- ]?year|` +
		`(?:table|annex|appendix|sheet|figure|panel|part) [a-z]|` +
		`(?:by|to) women|(?:1|5|one|five|single)[- ]year)`)

	// dayOfYear matches the usual days of a count, after a word: "on 01/07" or "(31.12.)".
	dayOfYear = regexp.MustCompile(`(\pL \(?)(?:0?1[./]0?[17]|30[./]0?6|31[./]12)\b[./]?`)

	// timePhrase matches a year from 1500 to 2299, or a period that starts in one.
	timePhrase = words(`(?:1[5-9]|2[0-2])\d\d(?:-\d{4})?`)

	// agePhrase matches "under 5", "15 to 19", "80+" or "65 years and over".
	agePhrase = regexp.MustCompile(`(?:\bunder |<)?\b\d{1,3}\b` +
		`(?: ?(?:-|to) ?\d+| ?\+| (?:years )?(?:and|or) (?:over|above|older|more|plus))?`)
)

// describe returns the series, unit, time and sex in text, and the words left
// over. Each step cuts out what it has understood, so that no word is read twice.
func describe(text string) (m Meaning, rest string) {
	rest = strings.ReplaceAll(English(text), "%", " percent ")
	rest = strings.ReplaceAll(rest, "‰", " per 1000 ")
	rest = dayOfYear.ReplaceAllString(rest, "$1 ")
	rest = spellScales(joinAges(rest))
	rest = cutPriceBase(rest)
	rest = punctuation.ReplaceAllString(rest, " ")
	rest = gdpForms.ReplaceAllString(rest, gdpKeyword)
	rest = asides.ReplaceAllString(rest, " ")
	rest = m.cutMeasure(rest)
	rest = m.cutTime(rest)
	rest = m.cutSexAndVariant(rest)
	return m, rest
}

// programAges matches an age group in a name made by a program: "asfr_15_19", "pop0.4" or "age_80_plus".
var programAges = regexp.MustCompile(`(^|[a-z_.])(\d{1,3})(?:[_.](\d{1,3})|[_.]?(?:plus|over)|\.$)($|_|\.[a-z])`)

// joinAges respells such a group as people write it.
func joinAges(text string) string {
	m := programAges.FindStringSubmatch(text)
	if m == nil || strings.Contains(text, " ") {
		return text
	}
	age := m[2] + "+"
	if m[3] != "" {
		age = m[2] + "-" + m[3]
	}
	return strings.Replace(text, m[0], m[1]+" "+age+" "+m[4], 1)
}

// cutMeasure sets the unit and the series, and returns text without them.
func (m *Meaning) cutMeasure(text string) (rest string) {
	m.Unit, rest = cutUnit(text)
	m.Series, rest = cutPhrase(rest, seriesPhrases)
	if m.Unit == PerOne && (m.Series == "" || m.Series == data.Births) {
		// In "children born per woman" the unit is part of the series' name, so look at the uncut text.
		m.Series, _ = cutPhrase(text, fertilityPhrases)
		rest = strings.ReplaceAll(rest, "born", "")
	}
	return rest
}

// cutTime sets the time if text has exactly one, and returns text without it.
func (m *Meaning) cutTime(text string) (rest string) {
	times := timePhrase.FindAllString(text, 2)
	if len(times) != 1 {
		return text
	}
	t, ok := Calendar(times[0])
	if !ok {
		return text
	}
	m.Time = t
	m.HasTime = true
	return strings.Replace(text, times[0], " ", 1)
}

// cutSexAndVariant sets the sex and whether the figures are projected, and
// returns the other words. Text that names each sex, as a title over two
// columns may, leaves the sex open.
func (m *Meaning) cutSexAndVariant(text string) (rest string) {
	var others []string
	var hasFemale, hasMale bool
	for word := range strings.FieldsSeq(text) {
		sex, _ := englishSex(word)
		switch {
		case sex == data.Female:
			hasFemale = true
		case sex == data.Male:
			hasMale = true
		case word == "medium", word == "projected", strings.HasPrefix(word, "projection"):
			m.Projected = true
		default:
			others = append(others, word)
		}
	}
	switch {
	case hasFemale && !hasMale:
		m.Sex = data.Female
	case hasMale && !hasFemale:
		m.Sex = data.Male
	}
	m.HasSex = m.Sex != data.BothSexes || strings.Contains(text, "both sexes")
	return strings.Join(others, " ")
}

// cutAge sets the age from the first phrase that may be one, and returns text without it.
func (m *Meaning) cutAge(text string) (rest string) {
	found := agePhrase.FindString(text)
	if found == "" {
		return text
	}
	m.Age, m.HasAge = Age(found)
	if !m.HasAge {
		return text
	}
	return strings.Replace(text, found, " ", 1)
}
