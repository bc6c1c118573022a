package cell

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

var (
	// otherMeasures turn a title about a series into one about something else.
	otherMeasures = words(`density|growth|change|median|urban|rural|crude|infant|child|maternal|under-five|` +
		`healthy|cohort|dependency|share|wanted|adolescent|sex ratio of|foreign|[ie]m?migra\w+|` +
		`(?:un)?employ\w+|married|marriages|literate|enrol\w+|probabilit\w+|survivors|n?[ql]x`)

	deaths = words(`deaths`)
	rates  = words(`rates?`)

	// These lead up to an age: "population aged 65 and over", "life expectancy at age 65".
	aged  = words(`aged `)
	atAge = words(`at (?:exact )?(?:age )?`)
)

// Title reads what it can from free text. It gives no series for a title that is [OffTopic].
func Title(text string) Meaning {
	m, rest := describe(text)
	if offTopic(m, rest) {
		m.Series = ""
	}
	switch {
	case m.Series == data.E0:
		m.Age, m.HasAge = ageAfter(atAge, rest)
	case IsCount(m.Series):
		m.Age, m.HasAge = ageAfter(aged, rest)
	}
	m.Projected = false // a title may speak of "estimates and projections"
	return m
}

// ageAfter reads the age that directly follows the first match of lead. Other
// numbers in a title are no ages: they may count tables or pages.
func ageAfter(lead *regexp.Regexp, text string) (data.Age, bool) {
	at := lead.FindStringIndex(text)
	if at == nil {
		return data.Age{}, false
	}
	after := text[at[1]:]
	span := agePhrase.FindStringIndex(after)
	if span == nil || span[0] != 0 {
		return data.Age{}, false
	}
	return Age(after[:span[1]])
}

// OffTopic reports whether a title speaks of something that is no series, such as deaths or the urban population.
func OffTopic(title string) bool { return offTopic(describe(title)) }

// offTopic is OffTopic for the results of describe.
func offTopic(m Meaning, rest string) bool {
	if otherMeasures.MatchString(rest) {
		return true
	}
	if m.Series != data.DeathRate && deaths.MatchString(rest) {
		return true
	}
	if isEconomic(m.Series) {
		return isOtherEconomic(m, rest)
	}
	// A "migration rate" and "births per 1,000" name a count, but are not one.
	return IsCount(m.Series) && (rates.MatchString(rest) || !m.Unit.Suits(m.Series))
}

// cutSeries returns all the series that described text names, and the text without them.
func cutSeries(text string) (named []string, rest string) {
	for {
		series, rest := cutPhrase(text, seriesPhrases)
		if series == "" {
			return named, rest
		}
		named = append(named, series)
		text = rest
	}
}

// UnknownWords returns the words of a title that [Title] makes nothing of, and that may narrow what it is about.
func UnknownWords(title string) []string {
	_, rest := describe(title)
	_, rest = cutSeries(rest)
	words, _ := tokenize(rest)
	return slices.DeleteFunc(words, func(word string) bool {
		word = strings.TrimRight(word, "0123456789") // as in Sheet1
		return len(word) <= 1 || filler.Has(word) || titleWord.Has(word) || remark.Has(word)
	})
}

// IsRemark reports whether a line says only how the figures came about, as "Provisional data" does.
func IsRemark(line string) bool {
	words, _ := tokenize(English(line))
	isOther := func(word string) bool { return !remark.Has(word) && !filler.Has(word) }
	return remark.IsIn(line) && !slices.ContainsFunc(words, isOther) && !NamesSeries(line)
}

// SubgroupOf returns the one subgroup, such as urban, that a title is about, or "".
// That must be all that it says, unless it names a series: a Ministry of Foreign Affairs counts everybody.
func SubgroupOf(title string) string {
	var groups, others []string
	for _, word := range UnknownWords(title) {
		if Subgroup.Has(word) {
			groups = append(groups, word)
		} else if _, isName := nameOf(word); !isName && !Breakdown.Has(word) {
			others = append(others, word)
		}
	}
	m, _ := describe(title)
	if len(slices.Compact(groups)) != 1 || m.Series == "" && others != nil || isWide(title) {
		return ""
	}
	return groups[0]
}

// totalAnd matches a total that a title lists beside its parts: "total and urban population".
var totalAnd = regexp.MustCompile(`\btotal(?: population)?(?:,| and\b)|\band total\b`)

func isWide(title string) bool { return widening.IsIn(title) || totalAnd.MatchString(English(title)) }

// clause matches a part of a title, up to the end of its brackets or a semicolon.
var clause = regexp.MustCompile(`[^);]+[);]?`)

// UnitFor returns the unit that a title gives a series, as "Population (millions) and births (thousands)" does.
// If it gives none, it returns the other series that it gives one.
func UnitFor(title, series string) (unit Unit, others []string) {
	var named []string
	for _, text := range clause.FindAllString(title, -1) {
		m, rest := describe(text)
		more, _ := cutSeries(rest)
		named = slices.Concat(named, more, []string{m.Series})
		if m.Unit == 0 {
			continue
		}
		named = slices.DeleteFunc(named, func(s string) bool { return s == "" || !m.Unit.Suits(s) })
		// "Fertility" is also said of the rates by age.
		isNamed := slices.Contains(named, series) || series == data.ASFR && slices.Contains(named, data.TFR)
		if isNamed || len(named) == 0 {
			return m.Unit, nil
		}
		others = append(others, named...)
		named = nil
	}
	return 0, others
}

// NamesSeries reports whether a text has the name of any series in it, whatever else it says.
func NamesSeries(text string) bool {
	m, _ := describe(SplitWords(text))
	return m.Series != ""
}
