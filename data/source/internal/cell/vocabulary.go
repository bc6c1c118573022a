package cell

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// A phrase is the ways of writing one unit or series, in folded text.
type phrase[T any] struct {
	means T
	form  *regexp.Regexp
}

// newPhrase returns the phrase that is any of the patterns, as whole words.
func newPhrase[T any](means T, patterns ...string) phrase[T] {
	return phrase[T]{means: means, form: words(strings.Join(patterns, "|"))}
}

// words compiles a pattern that matches only whole words.
func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

// cutPhrase returns the meaning of the first of the phrases that text has, and
// text without it. If there is none, the meaning is zero.
func cutPhrase[T any](text string, phrases []phrase[T]) (means T, rest string) {
	for _, p := range phrases {
		if p.form.MatchString(text) {
			return p.means, p.form.ReplaceAllString(text, " ")
		}
	}
	return means, text
}

// denominator is what may follow "per 1,000". It belongs to the unit, so that
// "per 1,000 women" gives no sex, and "per 1,000 population" no series.
const denominator = `(?: (?:women|woman|females?|girls|males|men|persons|people|population))?(?: births)?`

// unitPhrases has the longer phrases first, since "per 1,000" also holds "000". Most scales are left to cutUnit.
var unitPhrases = []phrase[Unit]{
	newPhrase(Per100000, `per[ -]?100[,. ]?000`+denominator),
	newPhrase(Per10000, `per[ -]?10[,. ]?000`+denominator),
	newPhrase(Per1000, `(?:per[ -]?(?:1[,. ]?000|thousand|mille))`+denominator),
	newPhrase(Per100, `(?:(?:males?|boys)(?: births)? )?per[ -]?(?:100|hundred)`+denominator),
	newPhrase(PerOne,
		`(?:males?|boys)(?: births)? per (?:female|girl)(?: births?)?`,
		`per (?:woman|women|female|person)(?:-year)?|fraction`),
	newPhrase(Percent, `percent(?:age)?|per cent|pct`),
	newPhrase(Thousands, `ths|000s?`),
	newPhrase(Millions, `mio|mn`),
	newPhrase(Persons, `persons|people`),
}

// fertilityPhrases has the narrower series first, since "age-specific fertility" also holds "fertility".
var fertilityPhrases = []phrase[string]{
	newPhrase(data.ASFRShare, `asfr share|pasfr|percentasfr`),
	newPhrase(data.ASFR, `asfrs?|age[- ]specific (?:fertility|birth)`),
	newPhrase(data.GRR, `grr|gross reproduction`),
	newPhrase(data.TFR, `tfr|fertility|(?:children|births|babies)(?: born)? per wom[ae]n`),
}

// seriesPhrases ends with births and population, which the names of other series often mention.
var seriesPhrases = slices.Concat(fertilityPhrases, []phrase[string]{
	newPhrase(data.SexRatio, `srb|sex ratio at birth`),
	newPhrase(data.E0, `e0|ex|lex|life ?exp(?:ectancy)?(?: at birth)?|expectation of life(?: at birth)?`),
	newPhrase(data.DeathRate, `n?mx|m x(?:[ ,]n)?|asdr|(?:central )?(?:death|mortality) rates?(?: m x(?:[ ,]n)?)?`),
	newPhrase(data.Migration, `(?:net[- ])?migration|net (?:number of )?migrants`),
	newPhrase(data.GDPPerHead, gdpKeyword),
	newPhrase(data.Schooling, schoolingForms),
	newPhrase("participation", `(?:labou?r force )?participation`),
	newPhrase(data.Births, `births`),
	newPhrase(data.Population, `population|pop|inhabitants|residents`),
})

// SeriesNames returns the series that have words of their own.
func SeriesNames() []string {
	var names []string
	for _, p := range seriesPhrases {
		names = append(names, p.means)
	}
	return names
}
