package settings

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestWhatReadsInTwoWaysIsRefused(t *testing.T) {
	for line, cure := range map[string]string{
		"--set rho=0,1":                "write a number as 0.25 or 1000, and a list as 0.0,1",
		"--set rho=-1,5e-3":            "a list as -1.0,5e-3",
		"--set tau=0,7,0,25":           "a list as 0.0,7,0,25",
		"--set land=1,000,000":         "0.25 or 1000",
		"--free rho=0:1,5":             "bounds as 0.2:0.8",
		"--free rho=0:0,8":             "bounds as 0.2:0.8",
		"--free rho=0.2,0.8":           "bounds as 0.2:0.8",
		"--free gamma@1980,2000":       "each name in full",
		"--free tau.15-19,20-24":       "each name in full",
		"--target tfr=0,5":             "write a number as 0.25",
		"--target tfr=2,5:log":         "write a number as 0.25",
		"--target tfr:log:linear":      "one scale",
		"--guess gamma@1980,2000=0.5":  "one year",
		"--guess gamma=0,5":            "0.25",
		"--prior gamma=0,6:0,1":        "0.25",
		"--knots gamma=2,3":            "not a whole number",
		"--weight tfr@1950=0,5":        "0.25",
		"--weight tfr@1950,1960=2":     "2005-2010",
		"--weight asfr.15-19.20-24=0":  "one span of ages",
		"--weight deaths.male.female=": "one sex",
		"--time-limit 1,5h":            "1h30m",
		"--budget 20.000":              "write it as 5000",
	} {
		_, err := apply(t, fit.Spec{}, line)
		testenv.Refused(t, err, cure)
	}
}

func TestAListInASpecIsNotCutShort(t *testing.T) {
	for spec, cure := range map[string]string{
		`place = ["Kenya", "Uganda"]`:     "one for each file",
		`header-rows = [3, 4]`:            "one for each file",
		`sheet = ["a.xls=1", "a.xls=2"]`:  "one for each file",
		`place."a.csv" = [4, 28]`:         "one value",
		`label.Both = ["female", "male"]`: "one value",
		`set.rho = "0,1"`:                 "a list as 0.0,1",
		`set.rho = 0,1`:                   "numbers as 0.25, lists in [brackets]",
		`seeds = "1,000"`:                 "as 1000",
		`seeds = "0-1,000"`:               "as 1000",
		`seeds = ","`:                     "the list is empty",
		`countries = ","`:                 "the list is empty",
		`shard = "1,2/8"`:                 "not a whole number",
		`budget = 20.000`:                 "write it as 5000",
	} {
		testenv.Refused(t, parseSpec("a.toml", []byte(spec), ^Group(0), new(Request)), cure)
	}
}

func TestPlainListsAreKept(t *testing.T) {
	got := requestOf(t, "set.a = [0, 1]\nset.b = [1, 1000]", "--set c=0.0,1 --set d=1,1,2,2 --set e=100,200,300")
	want := map[string][]float64{"a": {0, 1}, "b": {1, 1000}, "c": {0, 1}, "d": {1, 1, 2, 2}, "e": {100, 200, 300}}
	if !reflect.DeepEqual(got.Set, want) {
		t.Errorf("got %v, want %v", got.Set, want)
	}

	var r Request
	err := applySeeds(&r, "009,010,1,5,100")
	if err != nil || !slices.Equal(r.Seeds, []uint64{9, 10, 1, 5, 100}) {
		t.Errorf("the seeds are %v (%v)", r.Seeds, err)
	}
}

func TestCountriesAreJoinedOnlyIntoANameWithAComma(t *testing.T) {
	for list, want := range map[string]string{
		"4,28":                  "4|28",
		"792,004":               "792|004",
		"PE,RU,CH,AD":           "PE|RU|CH|AD",
		"AND,Spain":             "AND|Spain",
		"Australia,New Zealand": "Australia|New Zealand",
		"Kenya,Low income":      "Kenya|Low income",

		"Congo,Congo, Rep.,Korea,Rep.":                  "Congo|Congo, Rep.|Korea, Rep.",
		"China,China, Hong Kong SAR":                    "China|China, Hong Kong SAR",
		"Less developed regions, excluding China,China": "Less developed regions, excluding China|China",
	} {
		var r Request
		err := applyCountries(&r, list)
		if got := strings.Join(r.Countries, "|"); err != nil || got != want {
			t.Errorf("%s gives %s (%v), want %s", list, got, err, want)
		}
	}
}

// A new setting fails this until it refuses a comma, or is listed here.
func TestEverySettingRefusesADecimalComma(t *testing.T) {
	lists := []string{"countries", "presets", "methods", "seeds"}
	texts := []string{"data", "out", "model-command", "place", "sheet", "label", "column"}
	// These are looked up among the known ones later, when the data is read or the fit is prepared.
	names := []string{
		"country", "model", "preset", "method", "loss", "standard-errors",
		"series", "unit", "encoding", "decimal", "header-rows",
	}
	for _, s := range table {
		isAlias := s.usage == ""
		if isAlias || slices.Contains(slices.Concat(lists, texts, names), s.name) {
			continue
		}
		for _, text := range []string{"1,5", "x=1,5", "x=1:1,5"} {
			if s.apply(new(Request), text) == nil {
				t.Errorf("--%s takes %s", s.name, text)
			}
		}
	}
}
