package cell

// The words for GDP per head and for years of schooling. Both have near
// namesakes that must not pass for them, such as the growth of GDP per head and
// the years of schooling that a child can expect.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

const (
	// joint is what may part the words of a name, which programs also run together: "GDPPerCapita".
	joint = `[ .-]?`

	gdp     = `(?:(?:real|r)?gdp|gross domestic product)`
	perHead = `(?:per` + joint + `(?:head|capita|cap|person|inhabitant)|capita|pc)`

	// gdpKeyword replaces each way of writing GDP per head, before "per person" can be taken for a unit.
	gdpKeyword = "gdppc"

	// schoolingForms matches "schooling", "yr_sch" and "mean years of education".
	schoolingForms = `(?:(?:mean|average|avg)` + joint + `)?(?:total )?(?:` +
		`(?:years|yrs)` + joint + `(?:(?:of|in)` + joint + `)?(?:schooling|school|education)|` +
		`schooling(?:years)?|yrs?` + joint + `sch)`
)

var (
	gdpForms = words(gdp + joint + perHead + `|` + perHead + joint + `(?:real )?` + gdp)

	// priceBase matches the year whose prices are used, which is not the time of
	// the figures: "constant 2015", "2011 prices", "2011US$".
	priceBase = regexp.MustCompile(`(?:constant|chained|base|ppp)[ _]\d{4}|` +
		`\d{4}[ _]?(?:[$€£]|(?:usd?|international|intl?|dollars|euros?|prices|ppps?)\b)`)

	// priceWords say in which money GDP is counted.
	priceWords = strings.Fields(`
		real nominal constant current chained price prices ppp ppps purchasing power parity
		international intl int us u.s usd dollar dollars eur euro euros gbp pounds lcu local national currency`)

	// adultWords say whose schooling is meant.
	adultWords = strings.Fields(`adult adults average for population`)

	// comparisons turn a level into a rate, a rank or a ratio.
	comparisons = words(`growth|changes?|increase|rates?|ratios?|relative|gaps?|rank\w*|log\w*|ln|percent\w*|previous`)

	// otherSchooling is not the mean of all the years that adults have spent at school.
	otherSchooling = words(`expect\w+|primary|secondary|tertiary|compulsory|\w*adjusted|gini|inequality|parity|index`)
)

// cutPriceBase returns folded text without the base year of any GDP in it.
func cutPriceBase(text string) string {
	if !strings.Contains(text, "gdp") && !strings.Contains(text, "gross domestic") {
		return text
	}
	return priceBase.ReplaceAllString(text, " ")
}

// isEconomic reports whether a series is GDP per head or schooling.
func isEconomic(series string) bool { return series == data.GDPPerHead || series == data.Schooling }

// isEconomicFiller is isFiller for the series that are economic.
func isEconomicFiller(word, series string) bool {
	own := adultWords
	if series == data.GDPPerHead {
		own = priceWords
	}
	word = strings.Trim(word, ".,-") // what is left of "international-$"
	return word == "" || slices.Contains(own, word) || slices.Contains(fillers, word)
}

// isOtherEconomic is offTopic for the series that are economic.
func isOtherEconomic(m Meaning, rest string) bool {
	rest = strings.ReplaceAll(rest, "exchange rate", " ") // which only says how money was converted
	if !m.Unit.Suits(m.Series) || comparisons.MatchString(rest) {
		return true
	}
	return m.Series == data.Schooling && otherSchooling.MatchString(rest)
}

// Contradicts reports whether a heading or unit shows that its figures are not of
// a series that they are said to be of, as "% change" does of GDP, or "rate" of a count.
func Contradicts(text, series string) bool {
	if !isEconomic(series) && !IsCount(series) {
		return false
	}
	m, rest := describe(text)
	m.Series = series
	if IsCount(series) {
		return rates.MatchString(rest) || !m.Unit.Suits(series)
	}
	return isOtherEconomic(m, rest)
}

// These match folded text without accents, in which blanks part the words.
var (
	currentPrices = words(`nominal\w*|` +
		`curr(?:ent)? (?:market )?(?:prices?|ppps?|us\w?|u s|intl?|international|lcu|local|national|dollars?|eur\w*)|` +
		`current (?:pounds|gbp)|current$|` +
		`pcap (?:pp )?c[dn]|cp (?:eur|nac|pps)|ngdpd?pc|ppppc|` + // codes of the World Bank, Eurostat and the IMF
		`courants|corrientes|correntes|correnti|jeweiligen preisen|cari|lopende prijzen|lopande priser`)

	constantPrices = words(`real|constant\w*|chain\w*|volumes?|pcap (?:pp )?k[dn]`)
)

// CurrentPrices reports whether a heading, code or title puts money in each
// year's own prices. It is not told if the text speaks of no prices, or of both kinds.
func CurrentPrices(text string) (current, told bool) {
	parts, _ := tokenize(unaccent(Fold(currencySigns.Replace(SplitWords(text)))))
	text = strings.Join(parts, " ")
	text = strings.ReplaceAll(text, "constant ppp", "") // which fixes the rate of exchange, not the prices
	current = currentPrices.MatchString(text)
	return current, current != constantPrices.MatchString(text)
}

var currencySigns = strings.NewReplacer("$", " dollars ", "€", " euros ", "£", " pounds ")
