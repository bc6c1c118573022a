package cell

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

var (
	ageNoise = regexp.MustCompile(`^'|^y_?|\b(?:aged?s?|of age|old)\b|(?:years?|yrs?|y)\b|\.0+$`)
	ageRange = regexp.MustCompile(`^(\d+)(?: ?(?:-+|to|_) ?(\d+))?$`)
	ageOpen  = regexp.MustCompile(`^(?:(\d+) ?(?:\+|plus|(?:and|or|&) (?:over|above|older|more|up))|(?:ge|>=|≥|over) ?(\d+))$`)
	ageUnder = regexp.MustCompile(`^(?:lt|<|under|less than|below) ?(\d+)$`)
)

// Age reads an age or age group. No text means all ages.
func Age(text string) (age data.Age, ok bool) {
	if age.UnmarshalText([]byte(text)) == nil {
		return age, true
	}
	switch text = Fold(text); text {
	case "total", "all", "all ages":
		return data.Age{}, true
	}
	text = Fold(ageNoise.ReplaceAllString(text, ""))
	if m := ageOpen.FindStringSubmatch(text); m != nil {
		text = m[1] + m[2] + "+"
	} else if m := ageUnder.FindStringSubmatch(text); m != nil {
		text = "0-" + strconv.Itoa(integer(m[1])-1)
	} else if m := ageRange.FindStringSubmatch(text); m != nil {
		text = strings.TrimSuffix(m[1]+"-"+m[2], "-")
	}
	ok = text != "" && age.UnmarshalText([]byte(text)) == nil
	return age, ok
}

// UnknownAge reports whether text labels the people whose age was not recorded.
func UnknownAge(text string) bool {
	switch Fold(text) {
	case "unknown", "age unknown", "not stated", "age not stated", "not known", "not specified", "unspecified":
		return true
	}
	return false
}

var (
	dateParts = regexp.MustCompile(`\d+|\pL+`)
	midnight  = regexp.MustCompile(`[ t]\d\d?:\d\d(?::[\d.]+)?(?:z| [ap]m|[-+]\d\d:?\d\d)?$`)
	months    = map[string]int{"jan": 1, "apr": 4, "may": 5, "mai": 5, "sep": 9, "oct": 10, "okt": 10}
)

// AgeFromDate recovers the groups 1-4, 5-9 and 10-14 from the dates that spreadsheets make of them.
func AgeFromDate(text string) (age data.Age, ok bool) {
	var parts []int
	named := false
	for _, part := range dateParts.FindAllString(midnight.ReplaceAllString(Fold(text), ""), -1) {
		n := integer(part) % 100
		if month := months[part[:min(3, len(part))]]; month > 0 {
			n, named = month, true
		}
		parts = append(parts, n)
	}
	if len(parts) != 3 && (len(parts) != 2 || !named) {
		return age, false
	}
	matches := 0
	for _, group := range []data.Age{{From: 1, To: 5}, {From: 5, To: 10}, {From: 10, To: 15}} {
		if slices.Contains(parts, group.From) && slices.Contains(parts, group.To-1) {
			age = group
			matches++
		}
	}
	return age, matches == 1
}

// integer returns -1 for text that is no integer.
func integer(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return -1
	}
	return n
}
