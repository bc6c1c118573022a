package source

import (
	"path/filepath"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestATabFileMayBeNamedForItsPlace(t *testing.T) {
	for name, want := range map[string]string{
		"popF_KEN.tsv":              "population,female,0-4,2010,500",
		"Kenya popM (2).txt":        "population,male,0-4,2010,500",
		"wpp2019-mxB-Kenya.tsv":     "mx,,0-4,2010,0.5",
		"percentASFR_404.tsv":       "asfr_share,,0-4,2010,0.005",
		"migration_South_Sudan.tsv": "migration,,0-4,2010,500",
	} {
		dir := tabs(t, map[string][]string{name: {"last.observed age 2010", "2023 0-4 0.5"}})
		checkTabs(t, Input{Path: dir}, []string{want})
	}
	const file = "country_code,name,age,2010\n404,Kenya,0-4,3000000\n"
	for _, name := range []string{"popF_urban.csv", "popF_HI.csv", "tfr_80l.csv", "pop_Kenya.csv"} {
		_, err := loadToy(t.Context(), []Input{text(name, file)}, Options{})
		testenv.Refused(t, err, "must tell its series")
	}
	in := Input{Path: tabs(t, map[string][]string{"pop_Kenya.txt": {"2010", "40000000"}}), Hints: hintOf("population")}
	checkTabs(t, in, []string{"population,,,2010,40000000"})
}

func TestYearlyTabFilesAreOfTheYearsEnd(t *testing.T) {
	file := func(name string, lines ...string) Input {
		return Input{Path: filepath.Join(tabs(t, map[string][]string{name: lines}), name)}
	}
	checkTabs(t, file("popF1.txt", "age 2010", "0 31.5"), []string{"population,female,0,2011,31500"})
	checkTabs(t, file("popF_KEN.tsv", "age 1949", "0 31.5"), []string{"population,female,0,1950,31500"})
	checkTabs(t, file("wpp2024_pop.txt", "2023", "31.5"), []string{"population,,,2024,31500"})
	checkTabs(t, file("wpp2024_pop.txt", "2020", "31.5"), []string{"population,,,2020,31500"})
	checkTabs(t, file("tfr1.txt", "1949", "3"), []string{"tfr,,,1949,3"})

	// Nothing shows where this one is from.
	checkTabs(t, file("popF_GMB.tsv", "age 2009 2010", "0 30.5 31.5"),
		[]string{"population,female,0,2009,30500", "population,female,0,2010,31500"}, "year-end")

	dir := tabs(t, map[string][]string{"pop.txt": {"1949 2023", "1 2"}, "popprojMed.txt": {"2024", "3"}})
	sets, err := loadToy(t.Context(), []Input{{Path: dir}}, Options{Projections: KeepAllProjections})
	const want = head + "Kenya,population,,,1950,1000\nKenya,population,,,2024,2000\nKenya,population,,,2025,3000\n"
	if err != nil || asCSV(t, sets...) != want {
		t.Errorf("got %s (%v)", asCSV(t, sets...), err)
	}
}

func TestYearlyLongTablesAreOfTheYearsEnd(t *testing.T) {
	const byAge, totals = "country_code,name,year,age,popF\n604,Peru,", "country_code,name,year,popF\n604,Peru,"
	checkSamples(t, []sample{
		{name: "a.csv", content: byAge + "2020,1,31.5\n", want: "population,female,1,2021,31500"},
		{name: "a.csv", content: byAge + "2020,0-4,31.5\n", want: "population,female,0-4,2020,31500"},
		{name: "a.csv", content: totals + "2023,31.5\n", want: "population,female,,2024,31500"},
		{name: "pop1dt.csv", content: totals + "2020,31.5\n", want: "population,female,,2021,31500"},
		{name: "pop5dt.csv", content: totals + "2020,31.5\n", want: "population,female,,2020,31500"},
		{name: "a.csv", content: totals + "2020,31.5\n", want: "population,female,,2020,31500", warnings: "year-end"},
		{
			name: "a.csv", content: "country_code,name,year,popF,tfr\n604,Peru,2021,31.5,2\n",
			want: "population,female,,2021,31500 tfr,,,2021,2", warnings: "year-end",
		},
	})
}
