package source

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// proposedFlag matches a flag with its value, as a refusal quotes it for a shell.
var proposedFlag = regexp.MustCompile(`--(sheet|header-rows|column|label) (?:'([^']*)'|"([^"]*)"|([^\s,:]+))`)

// proposals returns the hints that each line of a refusal proposes, and those of all its lines.
func proposals(given Hints, refusal string) []Hints {
	var all []Hints
	for _, advice := range append(strings.Split(refusal, "\n"), refusal) {
		h := given
		for _, m := range proposedFlag.FindAllStringSubmatch(advice, -1) {
			switch value := m[2] + m[3] + m[4]; m[1] {
			case "sheet":
				h.Sheet = value
			case "header-rows":
				h.HeaderRows = value
			case "column":
				h.Columns = strings.TrimSpace(h.Columns + "\n" + value)
			case "label":
				h.Labels = strings.TrimSpace(h.Labels + "\n" + value)
			}
		}
		if h != given {
			all = append(all, h)
		}
	}
	return all
}

var refusedCases = []typedCase{
	{content: "Age,Sex,2010|W 1. roku,Males,2500|1 year,Males,2400", country: "Peru", hints: ofPopulation, want: "population,male,0,2010,2500 population,male,1,2010,2400"},
	{content: "Peru: population, 2010|Age,Total|0-4,2500|Male,1300", want: "population,,0-4,2010,2500"},
	{content: "country,year,sex,e0|Peru,2000,Mężczyźni,70", want: "e0,male,,2000,70"},
	{content: "país,año,sexo,población|Peru,2000,M,14000000", want: "population,male,,2000,14000000"},
	{content: "Peru 2000: population|,Coast,,Andes,|Age,Male,Female,Male,Female|0-4,1500,1400,900,800"},
	{content: "Peru: population|Rok,Zgony|2000,150000"},
	{content: "Peru: population|Rok,Miasto,Wieś|2000,19000000,7000000"},
	{content: "Peru: births|Year,Wiek matki,,|,Ogółem,Poniżej,20-24|,,20,|2010,70000,4000,14000", want: "births,,,2010,70000 births,,0-19,2010,4000 births,,20-24,2010,14000"},
	{content: "country,year,strefa,tfr|Peru,2000,Miasto,2|Peru,2000,Wieś,4"},
	{content: "Country,Year,Residence,Population|Peru,soon,Total,29000000|Peru,2010,Urban,22000000"},
	{content: "Peru,2000,2.9|Peru,2001,2.8", hints: Hints{Series: "tfr"}, want: "tfr,,,2000,2.9 tfr,,,2001,2.8"},
	{content: "iso3,country,xx_2010,yy_2010|PER,Peru,13.5,8.4", hints: Hints{Series: "schooling"}, want: "schooling,,,2010,8.4"},
}

// Each table is tried with what its refusal proposes, and again with what the next refusal does.
func TestAdviceNeverGivesAWrongFigure(t *testing.T) {
	const rounds = 2
	tried := 0
	var follow func(c typedCase, round int)
	follow = func(c typedCase, round int) {
		got, _, err := c.read(t)
		isWrong := func(figure string) bool { return !slices.Contains(strings.Fields(c.want), figure) }
		if slices.ContainsFunc(got, isWrong) {
			t.Errorf("%s\nwith %+v gave %v", c.content, c.hints, got)
		}
		if err == nil || round == rounds {
			return
		}
		for _, c.hints = range proposals(c.hints, err.Error()) {
			tried++
			follow(c, round+1)
		}
	}
	for _, c := range slices.Concat(refusedCases, headingCases, subgroupCases, sectionCases) {
		follow(c, 0)
	}
	if tried < len(refusedCases) {
		t.Errorf("only %d proposals were found", tried)
	}
}

func TestAPlaceholderIsRefused(t *testing.T) {
	for _, h := range []Hints{{Labels: "Kobiety=<sex>"}, {Columns: "2=<meaning>"}} {
		_, _, err := typedCase{content: "country,year,tfr|Peru,2000,2", hints: h}.read(t)
		testenv.Refused(t, err, "by what it means")
	}
}
