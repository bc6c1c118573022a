package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

func readBlock(constants string) ([]section, error) {
	source := "package warning\n\n// Fitting.\nconst (\n" + constants + "\n)"
	return readCatalogue(fstest.MapFS{"a.go": {Data: []byte(source)}}, []string{"a.go"})
}

func TestACommentBecomesARow(t *testing.T) {
	sections, err := readBlock(`// AtBound means that a value is
		// on a|bound.
		//
		// Give --free NAME=LO:HI to 'cohortfit fit'.
		AtBound Code = "at-bound"`)
	if err != nil {
		t.Fatal(err)
	}
	const want = "## Fitting\n\n| Code | Meaning | What to do |\n|---|---|---|\n" +
		"| `at-bound` | A value is on a\\|bound | Give `--free NAME=LO:HI` to `cohortfit fit` |\n"
	if got := page(sections); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant it to end with\n%s", got, want)
	}
}

func TestAnIncompleteEntryIsRefused(t *testing.T) {
	for fault, constant := range map[string]string{
		"no comment":   `A Code = "a"`,
		"no meaning":   "// A is odd.\n//\n// Mend it.\nA Code = \"a\"",
		"no remedy":    "// A means that it is odd.\nA Code = \"a\"",
		"no type":      "// A means that it is odd.\n//\n// Mend it.\nA = \"a\"",
		"another name": "// A means that it is odd.\n//\n// Mend it.\nA Code = \"b\"",
	} {
		if _, err := readBlock(constant); err == nil {
			t.Errorf("an entry with %s was accepted", fault)
		}
	}
}
