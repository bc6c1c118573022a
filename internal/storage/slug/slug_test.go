package slug

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestDistinct(t *testing.T) {
	for names, want := range map[string]string{
		"Cheap|tau.25-29|Дешевле|安い": "cheap|tau-25-29|дешевле|安い",
		"Cheap|cheap":                "cheap-451c2879|cheap",
		"a|a|a-2|a":                  "a|a-3|a-2|a-4",
	} {
		if got := strings.Join(Distinct(strings.Split(names, "|")), "|"); got != want {
			t.Errorf("%s gives %s, want %s", names, got, want)
		}
	}
}

func TestNamesThatAFileSystemConfusesAreToldApartInAnyOrder(t *testing.T) {
	long := strings.Repeat("長", 300)
	for _, names := range [][]string{
		{"tau+20%", "tau-20%"},
		{"Cheap", "cheap"},
		{"ΦΟΡΟΣ", "φορος"},
		{"straße", "strasse"},
		{"sıcak", "sicak"},
		{"\ud55c", "\u1112\u1161\u11ab"}, // one syllable, whole and in its letters
		{"कि", "का"},                     // whose vowels are marks
		{"+", "-"},
		{long + "1", long + "2"},
	} {
		slugs := Distinct(names)
		if slugs[0] == Of(names[0]) && slugs[1] == Of(names[1]) || strings.EqualFold(slugs[0], slugs[1]) {
			t.Errorf("%q give %q", names, slugs)
		}
		if swapped := Distinct([]string{names[1], names[0]}); !slices.Equal(swapped, []string{slugs[1], slugs[0]}) {
			t.Errorf("%q give %q, but %q in the other order", names, slugs, swapped)
		}
	}
}

func TestEverySlugCanNameAFile(t *testing.T) {
	longest := strings.Repeat("x", maxBytes)
	names := []string{"CON", "nul", "Com1", "?", "../..", longest, longest, longest + "x", strings.Repeat("長", 300)}
	dir := t.TempDir()
	for _, slug := range Distinct(names) {
		if slices.Contains([]string{"", "con", "nul", "com1"}, slug) || !utf8.ValidString(slug) {
			t.Errorf("the slug %q is unfit", slug)
		}
		if err := atomicfile.WriteNew(filepath.Join(dir, slug+".csv"), nil); err != nil {
			t.Error(err)
		}
	}
}

func TestTheLimitCountsCharacters(t *testing.T) {
	longest := strings.Repeat("長", MaxName)
	if err := CheckName("scenario", longest); err != nil {
		t.Error(err)
	}
	testenv.Refused(t, CheckName("scenario", longest+"x"), "has 101 characters: shorten it to 100 or fewer")
}
