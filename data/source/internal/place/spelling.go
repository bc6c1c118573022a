package place

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The Unicode block of combining diacritical marks, into which NFKD moves a letter's accents.
const (
	firstAccent = '\u0300'
	lastAccent  = '\u036f'
)

// fold removes differences of case, accents, width and spacing.
func fold(name string) string {
	plain := strings.Map(foldRune, norm.NFKD.String(name))
	return strings.Join(strings.Fields(plain), " ")
}

func foldRune(r rune) rune {
	if firstAccent <= r && r <= lastAccent {
		return -1
	}
	return unicode.ToLower(unicode.ToUpper(r)) // by way of the capital, for the dotless ı
}

// nameKey folds a name, and also removes the punctuation and small words on
// which publishers differ. "St. Lucia" and "Saint Lucia" both give "saintlucia".
// Numbers stay apart, or "4.0" would be the place 40.
func nameKey(name string) string {
	var key strings.Builder
	for word := range strings.FieldsFuncSeq(fold(name), isSeparator) {
		if word == "the" || word == "and" {
			continue
		}
		if word == "st" {
			word = "saint"
		}
		if key.Len() > 0 && unicode.IsDigit(rune(word[0])) {
			key.WriteByte(' ')
		}
		key.WriteString(word)
	}
	return key.String()
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
