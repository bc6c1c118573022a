package xls

import (
	"testing"
	"unicode/utf8"

	"github.com/cohortfit/cohortfit/data/source/internal/workbook"
)

func TestCodePagesOfDOSAndTheMac(t *testing.T) {
	for _, c := range []struct {
		codePage  int
		raw, want string
	}{
		{857, "A\xa7r\x8d Mu\x9f", "Ağrı Muş"},
		{10029, "\xfc\x97d\x90", "Łódź"},
		{10081, "\xdczmir Mu\xdf", "İzmir Muş"},
		{10006, "\xb0\xf5\xdc\xee\xe1", "Αθήνα"},
		{10079, "\xdej\x97\xdd", "Þjóð"},
		{775, "R\x8cga", "Rīga"},
		{858, "\xd5", "€"},
		{65001, "Mu\xc5\x9f", "Muş"},
		{7, "Peru", "Peru"},
	} {
		cells := rec(recordLabel, 0, 0, plainStyle, len(c.raw), c.raw)
		book := compound("Book", stream(biff5, rec(recordCodePage, c.codePage), cells))
		if got, err := dump(t.Context(), book, workbook.Options{}); got != "A1 "+c.want || err != nil {
			t.Errorf("code page %d gave %q (%v)", c.codePage, got, err)
		}
	}
	for codePage, upper := range upperHalves {
		if n := utf8.RuneCountInString(upper); n != 128 {
			t.Errorf("code page %d has %d characters", codePage, n)
		}
	}
}
