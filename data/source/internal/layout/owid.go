package layout

import (
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// ourWorldInData is the layout of a chart's download: Entity, Code, Year and a
// column a series. Its headings are in plain words, so typed does most of the work.
func ourWorldInData(h header) (*plan, error) {
	if !h.has("entity", "code", "year") {
		return nil, nil
	}
	p := typedBy(h, owidHeading)
	if p == nil {
		return nil, nil
	}
	p.credit = "Our World in Data"
	p.countIn(cell.Persons)
	variant := p.label
	p.label = func(cells []string, m *cell.Meaning) bool {
		if year, ok := cell.ParseNumber(at(cells, p.time)); ok && year.Value < 0 {
			p.warn(warning.PassedOver, "passed over the years BC")
			return false
		}
		return p.anyYear(cells, m) && (variant == nil || variant(cells, m))
	}
	return p, nil
}

// These match folded headings, with blanks for the underscores of short names.
// Any prices and sources may follow the first two.
var (
	owidGDP       = regexp.MustCompile(`^(?:(?:(?:\w+-side )?real )?gdp per capita|rgdp(?:e|o|na) pc$)`)
	owidSchooling = regexp.MustCompile(`^(?:(?:combined - |m?f? youth and adults .*)?` +
		`(?:average|mean)(?: total)? years of (?:schooling|education)|mys(?: sex total)?$)`)
	owidAges = regexp.MustCompile(`\b(\d\d)[- ](\d\d) years`)
)

// owidDimension matches what leads up to a sex, age or variant, in a long name or a short one:
//
//	Population - Sex: female - Age: 0-4 - Variant: estimates
//	population__sex_female__age_0_4__variant_estimates
var owidDimension = regexp.MustCompile(`(?:__| - )(sex|age|variant)(?:_|: )`)

// owidHeading is [cell.Heading], but also knows the long and short names of Our World in Data.
func owidHeading(text string) (cell.Meaning, bool) {
	folded := cell.Fold(text)
	parts := owidDimension.Split(folded, -1)
	if len(parts) == 1 {
		return owidSeries(text)
	}
	m, ok := owidSeries(parts[0])
	for i, lead := range owidDimension.FindAllStringSubmatch(folded, -1) {
		said, understood := owidCategory(lead[1], parts[i+1])
		m = said.Or(m)
		ok = ok && understood
	}
	return m, ok && m.Series != ""
}

// owidAgeWords respells an age such as "15_19", "65plus" or "at birth".
var owidAgeWords = strings.NewReplacer("at birth", "0", "at_birth", "0", "_plus", "+", "plus", "+", "_", "-")

// owidCategory reads the sex, age or variant in a name.
func owidCategory(dimension, text string) (m cell.Meaning, ok bool) {
	switch dimension {
	case "sex":
		m.Sex, m.HasSex = cell.Sex(text)
		return m, m.HasSex
	case "age":
		m.Age, m.HasAge = cell.Age(owidAgeWords.Replace(text))
		return m, m.HasAge
	}
	variant := strings.TrimSuffix(strings.TrimSuffix(text, "__projected"), " (projected)")
	m.Projected = isMediumVariant(variant)
	return m, isCentralVariant(variant)
}

// owidQualifier matches the words that tell a series from others of the publisher, and change nothing of its meaning.
var owidQualifier = regexp.MustCompile(`\b(?:hist|long-run)\b`)

// owidSeries reads a name without its sex, age and variant.
func owidSeries(text string) (cell.Meaning, bool) {
	if m, ok := cell.Heading(text); ok {
		return m, true
	}
	name := cell.Fold(strings.ReplaceAll(text, "_", " "))
	var m cell.Meaning
	switch {
	case isAnnotation(name):
		return m, false
	case owidGDP.MatchString(name):
		m = measure(data.GDPPerHead, cell.Standard, data.BothSexes)
	case owidSchooling.MatchString(name):
		m = measure(data.Schooling, cell.Standard, cell.Title(name).Sex)
		if ages := owidAges.FindStringSubmatch(name); ages != nil {
			m.Age, m.HasAge = cell.Age(ages[1] + "-" + ages[2])
		}
	case owidQualifier.MatchString(name):
		return cell.Heading(owidQualifier.ReplaceAllString(name, ""))
	default:
		return worldBankSeries(text)
	}
	return m, !cell.Contradicts(name, m.Series) && !cell.OffTopic(name)
}

// isAnnotation reports whether a folded heading is that of remarks on another column.
func isAnnotation(name string) bool { return strings.Contains(name, "annotations") }
