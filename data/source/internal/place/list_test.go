package place

import (
	"strings"
	"testing"
)

func TestAListIsNotThePlaceThatItSpells(t *testing.T) {
	for list, spelled := range map[string]string{
		"4,28":                  "Latvia",
		"4 28":                  "Latvia",
		"PE,RU":                 "Peru",
		"CH AD":                 "Chad",
		"NOR;GE":                "Norway",
		"AND,Spain":             "Spain",
		"Australia,New Zealand": "Australia/New Zealand",
	} {
		if !IsList(list) || NewQuery(list).Matches(Identify(spelled, 0)) {
			t.Errorf("%s passes for %s", list, spelled)
		}
	}
}

func TestNoListedSpellingIsAList(t *testing.T) {
	for line := range strings.Lines(names) {
		for _, spelling := range strings.Split(strings.TrimSpace(line), "|")[1:] {
			if IsList(spelling) {
				t.Errorf("%s passes for a list", spelling)
			}
		}
	}
}

func TestNumbersDoNotRunTogether(t *testing.T) {
	for _, label := range []string{"7,92", "4.0", "1-2"} {
		if _, p := Identify(label, 0); p.Code != 0 {
			t.Errorf("%s passes for the place %d", label, p.Code)
		}
	}
}
