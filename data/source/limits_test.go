package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// wideTable has a thousand figures in each row, which differ from those of the row above.
func wideTable(rows int, name func(row int) string) string {
	const years = 1000
	var table strings.Builder
	table.WriteString("Total fertility rate\nCountry")
	for year := range years {
		fmt.Fprint(&table, ",", 1001+year)
	}
	for row := range rows {
		table.WriteString("\n" + name(row) + strings.Repeat(fmt.Sprint(",", 1+row%2), years))
	}
	return table.String()
}

func onePlace(int) string     { return "Peru" }
func newPlace(row int) string { return fmt.Sprint("Town ", row) }

func gzipped(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write([]byte(text))
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFiguresWithoutEndAreRefused(t *testing.T) {
	const repeats, tooDense = "the same figures over and over", "give it as plain CSV"
	members := map[string]string{}
	for i := range 70 {
		members[fmt.Sprint(i, ".csv")] = wideTable(10, newPlace)
	}
	tabFile := "country_code\tname\t1950-1955\t1955-1960\n" + strings.Repeat("604\tPeru\t2\t2\n", 150_000)
	for _, c := range []struct{ name, content, says string }{
		{"differing.csv", wideTable(600, onePlace), repeats},
		{"members.zip", string(zipOf(t, members)), repeats},
		{"tfr.txt", tabFile, repeats},
		{"distinct.csv.gz", gzipped(t, wideTable(600, newPlace)), tooDense},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := filepath.Join(folderOf(t, map[string]string{c.name: c.content}), c.name)
			_, err := loadToy(t.Context(), []Input{{Path: path}}, Options{})
			if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %.300v, want a refusal with %q", err, c.says)
			}
		})
	}
}

func TestALargeTableMayBeGivenTwice(t *testing.T) {
	const places = 400
	table := wideTable(places, newPlace)
	folder := folderOf(t, map[string]string{"a.csv": table, "b.csv": table})
	if got := len(load(t, nil, Input{Path: folder})); got != places {
		t.Errorf("got %d places, want %d", got, places)
	}
}

func TestOnlySoManyWarningsOfAKindAreListed(t *testing.T) {
	const listed = 20
	files := map[string]string{"z.csv": head + "Per\xfa,tfr,,,2008,2.15\n"}
	for i := range 3 * listed {
		files[fmt.Sprint(i, ".pdf")] = "%PDF-1.4"
	}
	d := load(t, nil, Input{Path: folderOf(t, files)})[0]
	if want := strings.Repeat("file-skipped ", listed+1) + "encoding-assumed"; warningCodes(d) != want {
		t.Fatalf("got the warnings %s, want %s", warningCodes(d), want)
	}
	if last := d.Warnings[listed].Message; !strings.Contains(last, "there are more") {
		t.Errorf("the last of its kind is %q", last)
	}
}
