// Package cell reads what people and publishers write in a cell: numbers, ages,
// times, sexes, and the words for series and units.
package cell

import (
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// Fold removes differences of case, spacing and kinds of dash.
func Fold(text string) string {
	return strings.Join(strings.Fields(strings.Map(plain, strings.ToLower(text))), " ")
}

// plain replaces a typographer's character with a typist's.
func plain(r rune) rune {
	if '！' <= r && r <= '～' { // full-width forms
		return r - '！' + '!'
	}
	switch r {
	case '‐', '‑', '‒', '–', '—', '−':
		return '-'
	case '\u00a0', '\u2009', '\u202f':
		return ' '
	case '’':
		return '\''
	}
	return r
}

// Missing reports whether text marks the absence of a figure.
func Missing(text string) bool {
	if text != "" && '0' <= text[0] && text[0] <= '9' {
		return false
	}
	switch text = Fold(text); text {
	case "na", "n/a", "n.a.", "n.a", "#n/a", `\n`, "nan", "null", "none", "missing", "no data", "not available", "x":
		return true
	}
	rest, marked := strings.CutPrefix(text, ":")
	return strings.Trim(text, ".-…?") == "" || marked && !strings.ContainsAny(rest, "0123456789")
}

// Sex reads a sex. No text means both.
func Sex(text string) (sex data.Sex, ok bool) {
	switch strings.Map(plain, strings.ToLower(text)) {
	case "f", "female", "females", "woman", "women", "girls":
		return data.Female, true
	case "m", "male", "males", "man", "men", "boys":
		return data.Male, true
	case "", "t", "total", "all", "both", "both sexes", "persons":
		return data.BothSexes, true
	}
	return "", false
}
