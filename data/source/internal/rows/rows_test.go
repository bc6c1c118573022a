package rows

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

// FuzzDelimited checks that whatever encoding/csv writes reads back.
func FuzzDelimited(f *testing.F) {
	f.Add("a,\"b\"\n\nc", " d\t")
	f.Fuzz(func(t *testing.T, a, b string) {
		if strings.Contains(a+b, "\r") {
			t.Skip("line endings are not kept")
		}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll([][]string{{"head"}, {"x", a, b}}); err != nil {
			t.Fatal(err)
		}
		r := Delimited("f", strings.NewReader(text.String()))
		if _, err := r.Read(); err != nil {
			t.Fatal(err)
		}
		row, err := r.Read()
		if want := []string{"x", strings.TrimSpace(a), strings.TrimSpace(b)}; err != nil || row.Line != 2 || !slices.Equal(row.Cells, want) {
			t.Errorf("got %q at line %d (%v), want %q", row.Cells, row.Line, err, want)
		}
	})
}
