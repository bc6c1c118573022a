package layout

// Headings that only their neighbours make whole: a phrase broken over rows, and a number that may mark a footnote.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// mendLines joins the headings of a column that are one phrase, broken over rows: "Under" above "20".
func (p *plan) mendLines(index int, parts []string) []string {
	isWhole := func(text string) bool {
		_, isHeading := p.headingOf(text)
		return isHeading || isDimensionName(text)
	}
	isBroken := func(text string) bool { return !isWhole(text) }
	for first := range parts {
		for end := len(parts); end > first+1; end-- {
			lines := parts[first:end]
			phrase := strings.Join(lines, " ")
			_, isAge := cell.Age(phrase)
			isAge = isAge && !isDimensionName(lines[0]) && !p.mostly(cell.AgeLabel, index)
			if isAge || isWhole(phrase) && slices.ContainsFunc(lines, isBroken) {
				return slices.Concat(parts[:first], []string{phrase}, p.mendLines(index, parts[end:]))
			}
		}
	}
	return parts
}

// lastNumber matches words that end in a small number, as "Population 1" and "TFR (11)" do, but not a program's
// name such as pop_1. Its groups are the words and the number.
var lastNumber = regexp.MustCompile(`^(.*\p{Lu}.*[\pL)]|.* .*[\pL)]) ?([1-9]\d?|\([1-9]\d\))$`)

// withoutMark takes such a number for the mark of a footnote. It stays an age if the words say so,
// if peers with the same words have ages that are hardly marks, or if it is hardly one itself.
func withoutMark(text string, peers []string) string {
	m := lastNumber.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	words, number := m[1], m[2]
	whole, isUnderstood := cell.Heading(text)
	bare, _ := cell.Heading(words)
	var ages []string // of the peers with the same words
	for _, peer := range peers {
		other, hasWords := strings.CutPrefix(peer, words)
		other = strings.Trim(other, " ()")
		if hasWords && peer != text && reads(cell.AgeLabel, other) {
			ages = append(ages, other)
		}
	}
	isHardlyMark := func(age string) bool { return age == "0" || len(age) > 1 }
	isAmongAges := len(ages) > 1 || slices.ContainsFunc(ages, isHardlyMark)
	english := strings.Fields(cell.English(words))
	switch {
	case isUnderstood && !isSingleYear(whole.Age), bare.Series == "" && !bare.HasSex, isAmongAges:
		return text
	case isOneOf(english[len(english)-1], "age", "aged", "at", "under"):
		return text
	case len(number) == 1:
		return words
	}
	isSetApart := strings.HasSuffix(words, ")") || number[0] == '('
	if bare.Series == data.TFR || isSetApart && bare.Series != data.E0 {
		return words
	}
	return text
}
