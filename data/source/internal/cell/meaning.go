package cell

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// GDPPerHead is the series of output a person, in the currency of its source.
const GDPPerHead = "gdp_per_head"

// A Meaning is what a heading, label or title says of the figures under it.
type Meaning struct {
	data.Key
	HasSex, HasAge, HasTime bool
	Unit                    Unit
	Projected               bool
}

// Or fills what m leaves unsaid from a wider context.
func (m Meaning) Or(wider Meaning) Meaning {
	m.Series, m.Projected = cmp.Or(m.Series, wider.Series), m.Projected || wider.Projected
	m.Unit = cmp.Or(m.Unit, wider.Unit)
	if !m.HasSex {
		m.Sex, m.HasSex = wider.Sex, wider.HasSex
	}
	if !m.HasAge {
		m.Age, m.HasAge = wider.Age, wider.HasAge
	}
	if !m.HasTime {
		m.Time, m.HasTime = wider.Time, wider.HasTime
	}
	return m
}

type phrase[T any] struct {
	means T
	form  *regexp.Regexp
}

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

const perWhom = `(?: (?:women|woman|females?|girls|males|men|persons|people|population))?(?: births)?`

// In both lists the first match wins.
var (
	unitPhrases = []phrase[Unit]{
		{Per100000, words(`per[ -]?100[,. ]?000` + perWhom)},
		{Per1000, words(`(?:per[ -]?(?:1[,. ]?000|thousand|mille))` + perWhom)},
		{Per100, words(`(?:(?:males?|boys)(?: births)? )?per[ -]?(?:100|hundred)` + perWhom)},
		{PerOne, words(`(?:males?|boys)(?: births)? per (?:female|girl)(?: births?)?|per (?:woman|person)(?:-year)?|fraction`)},
		{Percent, words(`percent(?:age)?|per cent|pct`)},
		{Thousands, words(`thousands?|ths|1[,. ]?000s?|000s?`)},
		{Millions, words(`millions?|mio|mn`)},
		{Persons, words(`persons|people`)},
	}
	seriesPhrases = []phrase[string]{
		{data.ASFRShare, words(`asfr share|pasfr|percentasfr`)},
		{data.ASFR, words(`asfrs?|age[- ]specific (?:fertility|birth)`)},
		{"grr", words(`grr|gross reproduction`)},
		{data.TFR, words(`tfr|fertility|(?:children|births|babies)(?: born)? per woman`)},
		{data.SexRatio, words(`srb|sex ratio at birth`)},
		{data.E0, words(`e0|lex|life ?exp(?:ectancy)?(?: at birth)?|expectation of life(?: at birth)?`)},
		{data.DeathRate, words(`n?mx|asdr|(?:central )?(?:death|mortality) rates?(?: m x n)?`)},
		{data.Migration, words(`(?:net[- ])?migration|net (?:number of )?migrants`)},
		{GDPPerHead, words(`gdp per (?:head|capita)|gdppercap`)},
		{"schooling", words(`schooling`)},
		{"participation", words(`(?:labou?r force )?participation`)},
		{data.Births, words(`births`)},
		{data.Population, words(`population|pop|inhabitants|residents`)},
	}

	punctuation = regexp.MustCompile(`[^\pL\d+<>.,-]+|[.,-](?: |$)`)
	asides      = words(`(?:1(?:st)? (?:january|july)|(?:january|july) 1(?:st)?|mid[- ]?year|(?:by|to) women|(?:1|5|one|five|single)[- ]year)`)
	timePhrase  = words(`(?:1[5-9]|2[0-2])\d\d(?:-\d{4})?`)
	agePhrase   = regexp.MustCompile(`(?:\bunder |<)?\b\d{1,3}\b(?: ?(?:-|to) ?\d+| ?\+| (?:years )?(?:and|or) (?:over|above|older|more))?`)
	fillers     = strings.Fields(`a abridged age aged ages all and annual as at both by combined complete count data estimate estimates
		figure group groups historical in live mean mother n number obs of on period rate rates ratio resident sex sexes size specific
		age-specific the total value values variant year years children births deaths`)
)

// SeriesNames returns the series that have words of their own.
func SeriesNames() []string {
	var names []string
	for _, p := range seriesPhrases {
		names = append(names, p.means)
	}
	return names
}

// take removes from text the first phrase that it has.
func take[T any](text *string, phrases []phrase[T]) (means T) {
	for _, p := range phrases {
		if p.form.MatchString(*text) {
			*text = p.form.ReplaceAllString(*text, " ")
			return p.means
		}
	}
	return means
}

// Heading reads the name of a column or series. It fails if any word is
// unknown, so that "urban population" is never taken for the population.
func Heading(text string) (m Meaning, ok bool) {
	if t, ok := Calendar(text); ok {
		m.Time, m.HasTime = t, true
		return m, true
	}
	if sex, ok := Sex(text); ok {
		m.Sex, m.HasSex = sex, sex != data.BothSexes || strings.HasPrefix(Fold(text), "both")
		return m, text != ""
	}
	if m.Age, m.HasAge = Age(text); m.HasAge {
		return m, true
	}
	m, rest := describe(text)
	if found := agePhrase.FindString(rest); found != "" {
		if m.Age, m.HasAge = Age(found); m.HasAge {
			rest = strings.Replace(rest, found, " ", 1)
		}
	}
	for word := range strings.FieldsSeq(rest) {
		if !slices.Contains(fillers, word) || word == "deaths" && m.Series != data.DeathRate || IsCount(m.Series) && (word == "rate" || word == "ratio" || word == "children") {
			return m, false
		}
	}
	return m, m.Unit.Suits(m.Series) || m.Series == ""
}

// describe returns the series, unit, time and sex in text, and the words left over.
func describe(text string) (m Meaning, rest string) {
	text = punctuation.ReplaceAllString(strings.ReplaceAll(Fold(text), "%", " percent "), " ")
	text = asides.ReplaceAllString(text, " ")
	whole := text
	m.Unit = take(&text, unitPhrases)
	if m.Series = take(&text, seriesPhrases); m.Unit == PerOne && (m.Series == "" || m.Series == data.Births) {
		m.Series, text = take(&whole, seriesPhrases[:4]), strings.ReplaceAll(text, "born", "")
	}
	if times := timePhrase.FindAllString(text, 2); len(times) == 1 {
		if t, ok := Calendar(times[0]); ok {
			m.Time, m.HasTime, text = t, true, strings.Replace(text, times[0], " ", 1)
		}
	}
	var others []string
	sexes := map[data.Sex]bool{}
	for word := range strings.FieldsSeq(text) {
		if sex, _ := Sex(word); sex != data.BothSexes {
			m.Sex, sexes[sex] = sex, true
		} else if word == "medium" || word == "projected" || strings.HasPrefix(word, "projection") {
			m.Projected = true
		} else {
			others = append(others, word)
		}
	}
	if m.HasSex = len(sexes) == 1; !m.HasSex {
		m.Sex, m.HasSex = data.BothSexes, strings.Contains(text, "both sexes")
	}
	return m, strings.Join(others, " ")
}
