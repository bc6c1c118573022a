package place

import (
	"strconv"
	"strings"
	"testing"
)

func TestEveryListedNameGivesItsNumber(t *testing.T) {
	for line := range strings.Lines(names) {
		fields := strings.Split(line, "|")
		want, err := strconv.Atoi(fields[0])
		if err != nil {
			continue
		}
		for _, name := range fields[1:] {
			if _, p := Identify(name, 0); p.Code != want {
				t.Errorf("%q gives %v, want number %d", name, p, want)
			}
		}
	}
}

func TestSpellings(t *testing.T) {
	for label, want := range map[string]int{
		"Côte d’Ivoire": 384, "Bahamas, The": 44, "St. Lucia": 662, "UK": 826, "GBR": 826, "EL": 300, "004": 4,
		"nam": 516, "TW": 158, "SS": 728, "SDN": 729, "CW": 531, "RS": 688, "XKX": 412, "QO": 0, "ZZ": 0, "Mu": 480, "Oz": 0,
	} {
		if _, p := Identify(label, 0); p.Code != want {
			t.Errorf("%q gives %v, want number %d", label, p, want)
		}
	}
}

func TestOtherLanguagesAndAggregates(t *testing.T) {
	for label, want := range map[string]int{"Türkei": 792, "BRASIL": 76, "Allemagne": 276, "日本": 392, "Macedonia, FYR": 807, "Atlantis": 0} {
		if _, p := Identify(label, 0); p.Code != want || p.Region || Known(label) != (want != 0) {
			t.Errorf("%s is %+v, want the country %d", label, p, want)
		}
	}
	for _, label := range []string{"Africa (UN)", "EA19", "EU27_2007", "IDA only", "Low & middle income", "Other small states", "DE_TOT"} {
		if _, p := Identify(label, 0); !p.Region {
			t.Errorf("%s is taken for a country", label)
		}
	}
}
