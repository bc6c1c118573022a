package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAStoredNameOfAnyLengthIsReported(t *testing.T) {
	inCopyOf(t, "release-2")
	long := strings.Repeat("長", 300)
	stored, err := os.ReadFile("run/analysis.json")
	if err != nil {
		t.Fatal(err)
	}
	renamed := bytes.ReplaceAll(stored, []byte(`"cheaper"`), []byte(`"`+long+`"`))
	if err := os.WriteFile("run/analysis.json", renamed, 0o666); err != nil {
		t.Fatal(err)
	}
	expect(t, []step{{"report run --tables csv,latex --figures svg", exitDone, "Saved in"}})

	tables, _ := filepath.Glob("run/tables/effects-長*.tex")
	if len(tables) != 1 {
		t.Fatalf("the scenario has the tables %q", tables)
	}
	if table, _ := os.ReadFile(tables[0]); !bytes.Contains(table, []byte(long)) {
		t.Error("the caption lacks the whole name")
	}
}
