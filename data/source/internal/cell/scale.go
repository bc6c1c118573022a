package cell

// The scale of counts, however it is written: "(10,000)", "10^4", "ten thousands" or "100 million".

import (
	"regexp"
	"strconv"
	"strings"
)

// scaleWords holds the powers of ten that have names.
var scaleWords = map[string]int{
	"ten": 1, "hundred": 2, "thousand": 3, "lakh": 5, "million": 6, "crore": 7, "billion": 9,
}

const (
	scaleName   = `(?:ten|hundred|thousand|lakh|million|crore|billion)s?`
	scaleNumber = `1(?:0{0,2}(?:[,. ']?000)+)s?`
)

var (
	// scaleForm has any "per" before a scale in its first group, since that makes it a rate's.
	scaleForm = regexp.MustCompile(`(per[ -]?)?(?:` +
		`\b(?:(?:10{0,3} )?` + scaleName + `(?:(?: of |[ -])` + scaleName + `)*|(?:x ?)?` + scaleNumber + `)\b|` +
		`\b(?:x ?)?10(?:\^\d\b|[³⁴⁵⁶])|\((?:in |x ?)?100s?\)|'00+s?\b)`)

	superscripts = strings.NewReplacer("³", "^3", "⁴", "^4", "⁵", "^5", "⁶", "^6")

	// scaleKeyword is how spellScales writes a scale.
	scaleKeyword = regexp.MustCompile(`\btentothe(\d+)\b`)
)

// spellScales gives each scale in English text one spelling, which is safe from being taken for an age.
func spellScales(text string) string {
	return scaleForm.ReplaceAllStringFunc(text, func(scale string) string {
		if strings.HasPrefix(scale, "per") {
			return scale
		}
		return " tentothe" + strconv.Itoa(powerOf(scale)) + " "
	})
}

func powerOf(scale string) int {
	if _, exponent, ok := strings.Cut(superscripts.Replace(scale), "^"); ok {
		return integer(exponent)
	}
	power := strings.Count(scale, "0")
	words, _ := tokenize(scale)
	for _, word := range words {
		power += scaleWords[strings.TrimSuffix(word, "s")]
	}
	return power
}

// cutUnit returns the first unit in a text from spellScales, and the text without it.
func cutUnit(text string) (unit Unit, rest string) {
	unit, rest = cutPhrase(text, unitPhrases)
	scale := scaleKeyword.FindStringSubmatch(text)
	if scale == nil || unit > Persons {
		return unit, rest
	}
	return TimesTen(integer(scale[1])), strings.ReplaceAll(rest, scale[0], " ")
}

// HasScale reports whether a text has a word or a number that may scale its figures.
func HasScale(text string) bool {
	m, rest := describe(text)
	return m.Unit > Persons || namesScale(rest) || strings.ContainsAny(rest, "0123456789")
}

// namesScale reports whether a text has the word for a scale, in any language.
func namesScale(text string) bool {
	return scaleWord.IsIn(text) || scaleForm.MatchString(English(text)) || strings.ContainsAny(text, "万萬千億亿천만억")
}
