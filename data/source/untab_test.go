package source

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

var unFolder = map[string]string{
	"README.md": "Notes",
	"memo.txt":  "Notes",
	"popF.txt": "\"country\"\t\"country_code\"\t\"age\"\t\"2005\"\t\"2010\"\n" +
		"\"Namibia\"\t516\t\"0-4\"\tNA\t166076.751\n",
	"tfr.txt":         "country_code\tname\t2005-2010\tlast.observed\n516\tNamibia\t4\t2008\n",
	"tfrprojMed.txt":  "country_code\tname\t2010-2015\n516\tNamibia\t3\n",
	"percentASFR.txt": "country_code\tname\tage\t2005-2010\t2010-2015\n516\tNamibia\t20-24\t2.5e1\t20\n",
	"mxM.txt": "country_code\tname\tage\t2005-2010\n" +
		"516\tNamibia\t0\t0.1\n" +
		"516\tNamibia\t1\t0.2\n" +
		"516\tNamibia\t5\t0.3\n" +
		"516\tNamibia\t10\t0.4\n" +
		"908\tEurope\t0\t0.1\n908\tEurope\t0\t0.2\n",
}

func TestUNFolder(t *testing.T) {
	dir := t.TempDir()
	for name, content := range unFolder {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sets := load(t, nil, Input{Path: dir})
	const want = head + `Namibia,asfr,,20-24,2005-2010,0.2
Namibia,asfr_share,,20-24,2005-2010,0.25
Namibia,mx,male,0,2005-2010,0.1
Namibia,mx,male,1-4,2005-2010,0.2
Namibia,mx,male,5-9,2005-2010,0.3
Namibia,mx,male,10+,2005-2010,0.4
Namibia,population,female,0-4,2010,166076751
Namibia,tfr,,,2005-2010,4
`
	if got := asCSV(t, sets[0]); got != want || len(sets[0].Sources) != 4 {
		t.Errorf("got\n%s from %v", got, sets[0].Sources)
	}
	for i, want := range [][]string{{"file-skipped"}, {"conflicting-rows", "file-skipped"}} {
		hasCode := func(w data.Warning, code string) bool { return w.Code == code }
		if !slices.EqualFunc(sets[i].Warnings, want, hasCode) {
			t.Errorf("warnings %v, want %v", sets[i].Warnings, want)
		}
	}
}

func TestHorizonHoldsForEveryPlaceOfAFolder(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"tfr.txt":       unFolder["tfr.txt"],
		"migration.txt": "country_code\tname\t2005-2010\t2010-2015\n908\tEurope\t1\t2\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	d := load(t, []string{"Europe"}, Input{Path: dir})[0]
	if got := asCSV(t, d); got != head+"Europe,migration,,,2005-2010,1000\n" || len(d.Warnings) > 0 {
		t.Errorf("got %q with %v", got, d.Warnings)
	}
	d = load(t, nil, Input{Path: filepath.Join(dir, "migration.txt")})[0]
	if len(d.Observations()) != 2 || len(d.Warnings) != 1 || d.Warnings[0].Code != "projections-unknown" {
		t.Errorf("the file alone gave %v with %v", d.Observations(), d.Warnings)
	}
}

func FuzzUNTab(f *testing.F) {
	for name, content := range unFolder {
		f.Add(name, content)
	}
	f.Fuzz(checkReadOrRefused)
}

func TestWPP2019(t *testing.T) {
	in := Input{Path: testenv.Reference(t, "data/wpp2019")}
	sets := load(t, nil, in)
	countries := slices.IndexFunc(sets, func(d *data.Dataset) bool { return d.Place.Region })
	if countries != 201 {
		t.Fatalf("%d countries, want 201", countries)
	}
	var numbers []string
	for _, d := range sets[:countries] {
		numbers = append(numbers, strconv.Itoa(d.Place.Code))
		if mx := d.Times(data.DeathRate); len(d.Warnings) > 0 || len(d.Sources) != 10 || mx[len(mx)-1].To != 2020 {
			t.Errorf("%v: warnings %v, %d sources, mx at %v", d.Place, d.Warnings, len(d.Sources), mx)
		}
	}
	written := text("all.csv", asCSV(t, sets...))
	again := load(t, nil, written)
	if got, want := placesOf(again), placesOf(sets); !slices.Equal(got, want) {
		t.Fatalf("places read back as\n%v, want\n%v", got[countries:], want[countries:])
	}
	for i, d := range sets {
		if !slices.Equal(d.Observations(), again[i].Observations()) {
			t.Errorf("%v reads back differently", d.Place)
		}
	}
	if got := placesOf(load(t, numbers, written)); !slices.Equal(got, placesOf(sets[:countries])) {
		t.Errorf("by number: %v", got)
	}
	key := data.Key{Series: data.Population, Sex: data.Female, Age: data.Age{From: 0, To: 5}, Time: data.Year(1950)}
	if got, _ := load(t, []string{"world"}, in)[0].Value(key); got != 166076751 {
		t.Errorf("%v = %v, want 166076751", key, got)
	}
}

func BenchmarkWPP2019(b *testing.B) {
	in := Input{Path: testenv.Reference(b, "data/wpp2019")}
	for name, places := range map[string][]string{"one": {"Turkey"}, "all": nil} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Load(b.Context(), []Input{in}, Options{Places: places}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// tabs returns a folder of files whose rows are all Kenya's. Spaces stand for tabs.
func tabs(t *testing.T, files map[string][]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, lines := range files {
		content := "country_code name " + strings.Join(lines, "\n404 Kenya ") + "\n"
		content = strings.ReplaceAll(content, " ", "\t")
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// checkTabs compares Kenya's figures, without the place, and the codes of its warnings.
func checkTabs(t *testing.T, in Input, want []string, codes ...string) {
	t.Helper()
	d := load(t, nil, in)[0]
	if got := asCSV(t, d); got != head+"Kenya,"+strings.Join(want, "\nKenya,")+"\n" {
		t.Errorf("%s: got\n%swant %q", in.Path, got, want)
	}
	hasCode := func(w data.Warning, code string) bool { return w.Code == code }
	if !slices.EqualFunc(d.Warnings, codes, hasCode) {
		t.Errorf("%s: warnings %v, want %v", in.Path, d.Warnings, codes)
	}
}

func TestUNTabNames(t *testing.T) {
	for name, want := range map[string]string{
		"mxF5.txt":         "mx,female,0-4,2010-2015,0.5",
		"mxM1.txt":         "mx,male,0-4,2010-2015,0.5",
		"mxB1.txt":         "mx,,0-4,2010-2015,0.5",
		"popF5.txt":        "population,female,0-4,2010,500",
		"popAgeM5.txt":     "population,male,0-4,2010,500",
		"popB5.txt":        "population,,0-4,2010,500",
		"migrationF.txt":   "migration,female,0-4,2010-2015,500",
		"percentASFR5.txt": "asfr_share,,15-19,2010-2015,0.005",
		"popMT5.txt":       "population,male,,2010,500",
		"e0F5.txt":         "e0,female,,2010-2015,0.5",
		"E0M1.TXT":         "e0,male,,2010-2015,0.5",
		"tfr5.txt":         "tfr,,,2010-2015,0.5",
		"mig5.txt":         "migration,,,2010-2015,500",
		"sexRatio5.txt":    "srb,,,2010-2015,0.5",
	} {
		cells := strings.Split(want, ",")
		lines := []string{"last.observed age " + cells[3], "2023 " + cells[2] + " 0.5"}
		in := Input{Path: filepath.Join(tabs(t, map[string][]string{name: lines}), name)}
		checkTabs(t, in, []string{want})
		in.Hints.Series = cells[0]
		checkTabs(t, in, []string{want})
	}
}

func TestSexInAnotherNameIsNeverLost(t *testing.T) {
	lines := []string{"2010-2015", "63.5"}
	dir := tabs(t, map[string][]string{"e0F_supplemental.txt": lines, "lifeF5.txt": lines})
	want := []string{"e0,female,,2010-2015,63.5"}
	in := Input{Path: filepath.Join(dir, "e0F_supplemental.txt")}
	in.Hints.Series = data.E0
	checkTabs(t, in, want)

	in.Path = filepath.Join(dir, "lifeF5.txt")
	_, err := loadToy(t.Context(), []Input{in}, Options{})
	testenv.Refused(t, err, "give --sex")
	in.Hints.Sex = data.Female
	checkTabs(t, in, want)
}

func TestOpenAgeMoves(t *testing.T) {
	dir := tabs(t, map[string][]string{
		"popF.txt": {"age 1980 1985 1990", "0-4 9 9 9", "80-84 NA 6 3", "85-89 NA NA 2", "90+ NA NA 1"},
		"popM.txt": {"age 1985 1990", "80+ 6 NA", "80-84 NA 4", "85+ NA 2"},
		"mxF.txt":  {"age 1980-1985 1985-1990", "80 0.2 0.1", "85 0 0.3", "90 0 NA"},
	})
	checkTabs(t, Input{Path: dir}, []string{
		"mx,female,80+,1980-1985,0.2",
		"mx,female,80-84,1985-1990,0.1",
		"mx,female,85+,1985-1990,0.3",
		"population,female,0-4,1980,9000",
		"population,female,0-4,1985,9000",
		"population,female,80+,1985,6000",
		"population,female,0-4,1990,9000",
		"population,female,80-84,1990,3000",
		"population,female,85-89,1990,2000",
		"population,female,90+,1990,1000",
		"population,male,80+,1985,6000",
		"population,male,80-84,1990,4000",
		"population,male,85+,1990,2000",
	}, "open-age-moved", "open-age-moved")
}

func TestUnmarkedProjectionsInTabFiles(t *testing.T) {
	estimates := []string{"population,,,2010,1000", "tfr,,,2005-2010,4"}
	for name, c := range map[string]struct {
		pop, tfr []string
	}{
		"populations go on":        {[]string{"2010 2015 2100", "1 2 3"}, []string{"2005-2010", "4"}},
		"populations, in the past": {[]string{"2010 2015", "1 2"}, []string{"2005-2010", "4"}},
		"fertility goes on":        {[]string{"2010", "1"}, []string{"2005-2010 2010-2015 2095-2100", "4 3 2"}},
	} {
		t.Run(name, func(t *testing.T) {
			in := Input{Path: tabs(t, map[string][]string{"pop.txt": c.pop, "tfr.txt": c.tfr})}
			checkTabs(t, in, estimates, "years-left-out")
			all, err := loadToy(t.Context(), []Input{in}, Options{Projections: KeepAllProjections})
			if err != nil || len(all[0].Observations()) <= len(estimates) || len(all[0].Warnings) > 0 {
				t.Errorf("with projections: got %v and the error %v", all, err)
			}
		})
	}
}

func TestTabFileAloneEndsAtThePresent(t *testing.T) {
	dir := tabs(t, map[string][]string{"pop.txt": {"2010 2100", "1 2"}})
	checkTabs(t, Input{Path: dir}, []string{"population,,,2010,1000"}, "projections-unknown", "years-left-out")

	dir = tabs(t, map[string][]string{"tfr5.txt": {"2095-2100", "2"}})
	_, err := loadToy(t.Context(), []Input{{Path: dir}}, Options{})
	testenv.Refused(t, err, "still to come")
}
