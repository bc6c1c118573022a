package source

import "testing"

func TestDataBankNotesDoNotSpoilTheirFolder(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"x_Data.csv":               "Country Code,Time Code,SP.DYN.TFRT.IN\nPER,YR2010,2.5\n",
		"x_Country - Metadata.csv": "Code,Long Name,Income Group,Region,Latest population census\nPER,Peru,Upper,America,2017\n",
	})
	if got := asCSV(t, load(t, nil, Input{Path: dir})...); got != head+"Peru,tfr,,,2010,2.5\n" {
		t.Errorf("got %q", got)
	}
}
