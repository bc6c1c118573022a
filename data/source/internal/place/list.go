package place

import (
	"slices"
	"strings"
)

// IsList reports whether what a user has typed is several places. Spellings are
// compared without their punctuation, so Identify would take "PE,RU" for Peru,
// and "Australia,New Zealand" for the UN's region of both.
func IsList(text string) bool {
	items := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' })
	words := strings.FieldsFunc(text, isSeparator)
	return areSeveral(items, standsAlone) || areSeveral(words, isCode)
}

func areSeveral(parts []string, isPlace func(string) bool) bool {
	return len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return !isPlace(part) })
}

// standsAlone reports whether an item is a place, and not the end of "Less developed regions, excluding China".
func standsAlone(item string) bool { return Known(item) && !strings.HasPrefix(fold(item), "excl") }

func isCode(word string) bool {
	_, ok := byCode(word)
	return ok
}
