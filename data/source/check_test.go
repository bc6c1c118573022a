package source_test

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

func inMemory(name, text string) source.Input {
	return source.Input{Path: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

func doubtsOf(d *data.Dataset) (messages []string) {
	for _, w := range d.Warnings {
		if w.Code == "implausible" || w.Code == "figures-disagree" {
			messages = append(messages, w.Message)
		}
	}
	return messages
}

const (
	ratesHeader = "Country,Year,ASFR 15-19,ASFR 20-24,ASFR 25-29,ASFR 30-34,ASFR 35-39,ASFR 40-44,ASFR 45-49"
	ratesRow    = "Urfa,2010,0.02,0.1,0.14,0.1,0.03,0.01,0" // a TFR of 2
)

// womenAndRates has 100,000 women of each age group, who have 40,000 children.
func womenAndRates(births int) string {
	header, row := ratesHeader+",Births (persons)", fmt.Sprint(ratesRow, ",", births)
	for age := 15; age < 50; age += 5 {
		header += fmt.Sprintf(",Female population %d-%d (persons)", age, age+4)
		row += ",100000"
	}
	return header + "\n" + row
}

// constantMortality gives a life expectancy of 50.
func constantMortality(e0 float64) string {
	text := fmt.Sprintf("Country,Year,Series,Age,Value\nUrfa,2010,e0,,%v\nUrfa,2010,mx,80+,0.02\n", e0)
	for age := 0; age < 80; age += 5 {
		text += fmt.Sprintf("Urfa,2010,mx,%d-%d,0.02\n", age, age+4)
	}
	return text
}

func TestFiguresAreHeldToEachOtherAndToRealOnes(t *testing.T) {
	const (
		people = "Country,Year,Population (persons)\n"
		sexes  = "Country,Year,Population (persons),Female population (persons),Male population (persons)\n"
		ages   = "Country,Year,Age,Population (persons)\n"
	)
	for _, c := range []struct {
		text      string
		says      string // empty if all is well
		isRefused bool
	}{
		{text: ratesHeader + ",TFR\n" + ratesRow + ",2.04"},
		{ratesHeader + ",TFR\n" + ratesRow + ",2.3", "tfr in 2010 is 2.3, but asfr gives 2.", false},
		{ratesHeader + ",TFR\n" + ratesRow + ",0.98", "tfr in 2010 is 0.98, but asfr gives 2. A figure may be of one sex", true},
		{"Country,Year,ASFR 20-24,ASFR 25-29,TFR\nUrfa,2010,0.3,0.3,1.5", "tfr in 2010 is 1.5, but asfr gives 3.", true},
		{text: "Country,Year,ASFR 20-24,ASFR 25-29,TFR\nUrfa,2010,0.1,0.1,3"},
		{ratesHeader + "\nUrfa,2010,2e-5,1e-4,1.4e-4,1e-4,3e-5,1e-5,0", "the TFR that asfr gives in 2010 is 0.002", true},
		{ratesHeader + "\nUrfa,2010,0,0,0.02,0.1,0.14,0.1,0.03", "mean age of mothers that asfr gives in 2010 is 37.8", false},
		{"Country,Year,Age,ASFR\nUrfa,2010,1,0.19", "asfr 1 in 2010 is 0.19, but it can only be at the ages 8-74", true},
		{"Country,Year,TFR\nUrfa,2010,0.3", "tfr in 2010 is 0.3, but real ones are from 0.55 to 10.5", false},
		{"Country,Year,TFR,GRR\nUrfa,2010,2,2", "tfr in 2010 is 2, but grr gives 4.1", true},

		{text: womenAndRates(41_000)},
		{womenAndRates(20_000), "births in 2010 is 20,000, but the women and their asfr give 40,000", false},
		{womenAndRates(200_000), "births in 2010 is 200,000, but the women and their asfr give 40,000. A figure of five years", true},

		{text: constantMortality(50.5)},
		{constantMortality(55), "e0 in 2010 is 55, but mx gives 50.", false},
		{constantMortality(75), "e0 in 2010 is 75, but mx gives 50.", true},
		{"Country,Year,e0,Female e0,Male e0\nUrfa,2010,70,78,74", "it is 78 for women and 74 for men", false},

		{sexes + "Urfa,2010,20000,20000,", "is 20,000, but one sex alone has 20,000", false},
		{"Country,Year,Male population (persons)\nKenya,2019,47564296", "population male in 2019 is 47,564,296, but by the UN", false},
		{text: sexes + "Urfa,2010,20100,10000,10000"},
		{sexes + "Urfa,2010,10000,10000,10000", "population in 2010 is 10,000, but its sexes add up to 20,000", true},
		{ages + "Urfa,2010,Total,5000\nUrfa,2010,0-49,40000\nUrfa,2010,50+,10000", "is 5,000, but its age groups add up to 50,000. A unit", true},
		{ages + "Urfa,2010,Total,60000\nUrfa,2010,0-49,40000\nUrfa,2010,50+,10000", "is 60,000, but its age groups add up to 50,000", false},
		{text: ages + "Urfa,2010,Total,60000\nUrfa,2010,0-49,40000"},
		{ages + "Urfa,2000,64,4000\nUrfa,2010,64,5000", "all the population is aged 64", false},
		{"Country,Year,Age,Sex,Population (persons)\nUrfa,2010,0-4,Male,10000\nUrfa,2010,0-4,Female,20000", "the girls are 20,000", false},

		{text: people + "Kenya,2009,38610097\nKenya,1900,3000000\nIreland,1841,8175000"},
		{people + "Kenya,2019,14831700", "is 14,831,700, but by the UN's figures the country had about 53,000,000 people in 2019", false},
		{people + "Kenya,2010,40000", "population in 2010 is 40,000, but by the UN's figures the country had about 42,000,000", true},
		{people + "Kenya,2010,420000000", "population in 2010 is 420,000,000", true},
		{people + "World,2010,7000000", "population in 2010 is 7,000,000", false},
		{ages + "Turkey,2010,64,52000000", "population 64 in 2010 is 52,000,000", true},
		{"Country,Year,Births (persons)\nBrazil,2010,2900", "births in 2010 is 2,900", true},
	} {
		inputs := []source.Input{inMemory("table.csv", c.text)}
		_, err := source.Load(t.Context(), inputs, source.Options{})
		if c.isRefused {
			testenv.Refused(t, err, c.says)
			testenv.Refused(t, err, "--insist")
		} else if err != nil {
			t.Errorf("%s\n%v", c.text, err)
		}

		insisted, err := source.Load(t.Context(), inputs, source.Options{Insist: true})
		if err != nil {
			t.Fatalf("%s\n%v", c.text, err)
		}
		var tidy strings.Builder
		_ = data.WriteCSV(&tidy, insisted...)
		again, err := source.Load(t.Context(), []source.Input{inMemory("table.csv", tidy.String())}, source.Options{})
		if err != nil {
			t.Fatalf("as tidy data: %v", err)
		}
		for _, d := range slices.Concat(insisted, again) {
			doubts := strings.Join(doubtsOf(d), "\n")
			if !strings.Contains(doubts, c.says) || c.says == "" && doubts != "" {
				t.Errorf("%s\ndoubts %q, want %q", c.text, doubts, c.says)
			}
		}
	}
}

func TestFiguresAreHeldToEachOtherAcrossInputs(t *testing.T) {
	rates := inMemory("rates.csv", ratesHeader+"\n"+ratesRow)
	_, err := source.Load(t.Context(), []source.Input{rates, inMemory("tfr.csv", "Country,Year,TFR\nUrfa,2010,4")}, source.Options{})
	testenv.Refused(t, err, "rates.csv with tfr.csv: Urfa: tfr in 2010 is 4, but asfr gives 2")

	// Tidy data excuses the figures that it gives, and no others.
	tidy := func(row string) source.Input { return inMemory("tidy.csv", "location,series,time,value\n"+row) }
	if _, err := source.Load(t.Context(), []source.Input{rates, tidy("Urfa,tfr,2010,4")}, source.Options{}); err != nil {
		t.Error(err)
	}
	few := inMemory("few.csv", "Country,Year,Population (persons)\nKenya,2010,40000")
	_, err = source.Load(t.Context(), []source.Input{few, tidy("Kenya,tfr,2010,4\nKenya,population,2000,3e7")}, source.Options{})
	testenv.Refused(t, err, "few.csv: Kenya")
}

func TestRealFilesRaiseFewDoubts(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads large files")
	}
	root := testenv.Reference(t, "data")
	var paths []string
	for _, pattern := range []string{"wpp*", "downloads/*", "economy/*", "offices/*"} {
		matches, _ := filepath.Glob(filepath.Join(root, pattern))
		paths = append(paths, matches...)
	}
	for _, path := range paths {
		in := source.Input{Path: path}
		if filepath.Base(path) == "BE0101N1.csv" {
			in.Hints = source.Hints{Place: "Sweden", Series: data.Population}
		}
		options := source.Options{Projections: source.KeepLoneProjections}
		if strings.HasSuffix(path, "projected") {
			options.Projections = source.KeepAllProjections
		}
		all, err := source.Load(t.Context(), []source.Input{in}, options)
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		countries := slices.DeleteFunc(all, func(d *data.Dataset) bool { return d.Place.Region })
		var doubted []string
		for _, d := range countries {
			if doubtsOf(d) != nil {
				doubted = append(doubted, d.Place.Name)
			}
		}
		if len(doubted) > 0 {
			t.Logf("%s: %d of %d are doubted: %v", filepath.Base(path), len(doubted), len(countries), doubted)
		}
		if len(doubted) > 0 && 50*len(doubted) >= len(countries) {
			t.Errorf("%s: that is 2%% or more", path)
		}
	}
}

func TestTheTableOfSizesIsTheUNsRounded(t *testing.T) {
	all, err := source.Load(t.Context(), []source.Input{{Path: testenv.Reference(t, "data/wpp2019")}}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	sizes, _ := os.ReadFile("internal/plausible/sizes.txt")
	for _, d := range slices.DeleteFunc(all, func(d *data.Dataset) bool { return d.Place.Region }) {
		line := fmt.Sprint("\n", d.Place.Code)
		for year := 1950; year <= 2020; year += 10 {
			people, _ := d.Value(data.Key{Series: data.Population, Time: data.Year(year)})
			unit := math.Pow(10, math.Floor(math.Log10(people))-1)
			line += fmt.Sprintf(" %.0f", math.Round(people/unit)*unit/1000)
		}
		if !strings.Contains(string(sizes), line+"\n") {
			t.Errorf("it lacks the line %q", line)
		}
	}
}
