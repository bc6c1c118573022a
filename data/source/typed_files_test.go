package source

import (
	"path/filepath"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// Small files in offices' layouts, with invented figures.
func TestTypedFiles(t *testing.T) {
	urfa, population := Hints{Place: "Urfa"}, Hints{Series: "population"}
	schooling := Hints{Series: "schooling"}
	for _, c := range []readCase{
		{file: "asfr-with-tfr.csv", hints: urfa, want: "Urfa,tfr,,,2023,3.27\n;Urfa,asfr,,45-49,2023,0.0025\n"},
		{file: "footnote-mark.csv", country: "Peru", want: "Peru,tfr,,,2010,1.91\n", not: "asfr"},
		{file: "two-age-columns.csv", country: "Peru", want: "Peru,schooling,,15-64,2010,8.8\n", not: "population"},
		{file: "bracketed-scale.csv", country: "China", hints: population, want: "China,population,,,2010,130000000\n"},
		{file: "Kenya table F.csv", want: "Kenya,population,,,2009,38610097\n", not: "female"},
		{file: "summed-rows.csv", country: "Kenya", want: "Kenya,population,,,2010,40000000\n"},
		{file: "block-per-sex.csv", country: "Brazil", want: "BRASIL,population,female,0-4,2010,6800000\n;BRASIL,population,,5+,2011,167000000\n;BRASIL,population,male,0-4,2010,7000000\n"},
		{file: "provinces-in-rows.csv", country: "Spain", hints: population, want: "Spain,population,,,2020,40000000\n"},
		{file: "provinces-in-rows.csv", country: "03 Alicante", hints: Hints{Series: "population", Place: "Spain"}, want: "03 Alicante,population,male,,2020,890000\n"},
		{file: "sheet-per-state.xlsx", country: "Brazil", want: "BRASIL,births,,,2010,2900000\n", warning: "passed-over"},
		{file: "first-year.csv", country: "Iceland", hints: population, want: "Iceland,population,male,0,2010,2500\n"},
		{file: "three-tables.xlsx", hints: urfa, want: "Urfa,population,male,85+,2023,1300\n;Urfa,e0,male,,2021-2024,74.3\n;Urfa,asfr,,15-19,2014,0.062\n;Urfa,tfr,,,2023,3.27\n"},
		{file: "three-tables.xlsx", hints: Hints{Place: "Urfa", HeaderRows: "29"}, want: "Urfa,asfr,,15-19,2014,0.062\n", not: "population"},
		{file: "statcan-fertility.csv", country: "Canada", want: "Canada,asfr,,20-24,2010,0.0505\n;Canada,tfr,,,2010,1.6\n", not: "births"},
		{file: "oecd-baseline.csv", country: "Netherlands", want: "Netherlands,population,male,0-4,2010,470500\n"},
		{file: "wittgenstein.csv", country: "Peru", hints: schooling, want: "Peru,schooling,,15+,2010,8.6\n"},
		{file: "undp.csv", country: "Peru", hints: schooling, want: "Peru,schooling,,,2010,8.4\n;Peru,e0,,,2010,73.5\n", not: "population"},
		{file: "ibge-indicators.csv", country: "Brazil", want: "Brazil,tfr,,,2010,1.8\n;Brazil,e0,,,2010,73.5\n;Brazil,population,,,2010,190000000\n"},
		{file: "foreign-note.csv", country: "Czechia", hints: Hints{Series: "tfr"}, want: "Czechia,tfr,,,2010,1.25\n"},
		{file: "all-races.csv", country: "USA", hints: Hints{Series: "asfr"}, want: "United States,asfr,,20-24,2010,0.0905\n"},
		{file: "split-headings.csv", country: "Peru", hints: Hints{Series: "births"}, want: "Peru,births,,20-24,2010,14000\n;Peru,births,,0-19,2010,4000\n;Peru,births,,25+,2010,52000\n"},
		{file: "variant-column.csv", country: "Malawi", hints: population, want: "Malawi,population,male,0-4,2010,1300000\n"},
		{file: "stray-cell.xlsx", country: "India", want: "India,population,,,2011,1200000000\n"},
	} {
		c.check(t, filepath.Join("testdata", "typed", c.file))
	}

	_, err := Load(t.Context(), []Input{{Path: "testdata/typed/urban-only.csv"}}, Options{})
	testenv.Refused(t, err, "a part is not the whole")
	_, err = Load(t.Context(), []Input{{Path: "testdata/typed/summed-rows.csv"}}, Options{Places: []string{"Peru"}})
	testenv.Refused(t, err, `unknown place "Peru"`)
}

func TestBarroAndLeesWorkbookAgreesWithTheirCSV(t *testing.T) {
	read := func(path string) string {
		return asCSV(t, load(t, []string{"Turkey"}, Input{Path: testenv.Reference(t, path)})...)
	}
	if got, want := read("data/offices/BL_v3_MF1564.xls"), read("data/economy/BL_v3_MF1564.csv"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
