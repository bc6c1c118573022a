package settings

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestSpecialSpacesReadAsBlanks(t *testing.T) {
	const clean = "# Peru's run\n  country = \"South Africa\" # a \"note\ndata = [ 'my data.csv' ]\n[set]\n gamma = 0.2 \n"
	want := requestOf(t, clean, "")
	for _, space := range []string{"\u00a0", "\u202f", "\u3000", " \u200b", "\xa0"} {
		if got := requestOf(t, strings.ReplaceAll(clean, " ", space), ""); !reflect.DeepEqual(got, want) {
			t.Errorf("with %q, got %+v, want %+v", space, got, want)
		}
	}
}

func TestAFileKeepsTheNoBreakSpaceInItsName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "my\u00a0data.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := requestOf(t, "data\u00a0= ['"+path+"']", "").Data; len(got) != 1 || got[0] != path {
		t.Errorf("got %q", got)
	}
}

func TestAStrayCharacterIsNamed(t *testing.T) {
	for spec, words := range map[string]string{
		"seed = 1\ncountry = “Peru”": "U+201C '“'",
		"seed = 1\n•budget = 5":      "U+2022 '•'",
		"seed = −1":                  "U+2212 '−'",
	} {
		testenv.Refused(t, parseSpec("a.toml", []byte(spec), everyGroup, new(Request)), words)
	}
}
