package source

import (
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

// peru returns a tidy file of rows about Peru, given without their location.
func peru(name string, rows ...string) Input {
	return text(name, head+"Peru,"+strings.Join(rows, "\nPeru,")+"\n")
}

func warningCodes(d *data.Dataset) string {
	var codes []string
	for _, w := range d.Warnings {
		codes = append(codes, w.Code)
	}
	return strings.Join(codes, " ")
}

func TestOverridesAreReported(t *testing.T) {
	total := peru("total.csv", "population,,,2000,100", "population,,,2005,200", "tfr,,,2000,3")
	pyramid := peru("pyramid.csv", "tfr,,,2000,3.1",
		"population,female,0-49,2000,40", "population,female,50+,2000,10", "population,male,0+,2000,51",
		"population,female,0+,2005,120", "population,male,0+,2005,120")
	for _, c := range []struct {
		inputs []Input
		total  float64  // in 2005
		want   []string // a part of each warning
	}{
		{[]Input{total, total}, 200, nil},
		{[]Input{total, peru("b.csv", "population,female,,2005,90", "population,male,,2005,110")}, 200, nil},
		{[]Input{total, pyramid}, 240, []string{
			"Peru: pyramid.csv overrides total.csv for population between 2000 and 2005, tfr in 2000; " +
				"the largest difference is in population in 2005, from 200 to 240: " +
				"the later input wins, so change the order of --data",
		}},
		{[]Input{pyramid, total}, 200, []string{"from 240 to 200"}},
		{
			[]Input{total, pyramid, peru("c.csv", "tfr,,,2000,4")},
			240,
			[]string{"pyramid.csv overrides total.csv", "c.csv overrides pyramid.csv for tfr in 2000"},
		},
		{
			[]Input{peru("a.csv", "schooling,,15-64,2000,8"), peru("b.csv", "schooling,,25+,2000,7")},
			0,
			[]string{"schooling in 2000, from 8 to 7"},
		},
	} {
		d := load(t, nil, c.inputs...)[0]
		if got, _ := d.Value(data.Key{Series: data.Population, Time: data.Year(2005)}); got != c.total {
			t.Errorf("the total is %v, want %v", got, c.total)
		}
		if len(d.Warnings) != len(c.want) {
			t.Fatalf("got %v, want %q", d.Warnings, c.want)
		}
		for i, w := range d.Warnings {
			if w.Code != "overridden" || !strings.Contains(w.Message, c.want[i]) {
				t.Errorf("got %v, want %q", w, c.want[i])
			}
		}
	}
}

// gdp returns a typed table of Peru's GDP per head, from rows such as "2000,5".
func gdp(name string, rows ...string) Input {
	return text(name, "country,year,gdppc\nPeru,"+strings.Join(rows, "\nPeru,")+"\n")
}

func TestTwoGDPSeriesAreRefused(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"a.csv": "country,year,gdppc\nPeru,2000,5\n",
		"b.csv": "country,year,gdppc\nPeru,2000,6\n",
	})
	const constant, current = "Peru,PER,a,NY.GDP.PCAP.KD,", "Peru,PER,b,NY.GDP.PCAP.CD,"
	for want, inputs := range map[string][]Input{
		`"NY.GDP.PCAP.KD" at a.csv:2 and "NY.GDP.PCAP.CD" at a.csv:3, which give 5 and 6 for 2000: keep one`: {
			text("a.csv", bankHead+constant+"5,\n"+current+"6,\n"),
		},
		"share no year that would show": {text("a.csv", bankHead+constant+"5,\n"+current+",6\n")},
		`"gdppc" at a.csv:2 and "GDP per head" at a.csv:2`: {
			text("a.csv", "country,year,gdppc,GDP per head\nPeru,2000,5,6\n"),
		},
		"b.csv:2, which give 5 and 6": {{Path: folder}},
		"that of a.csv (between 2000 and 2001) and that of b.csv (in 2001), which disagree": {
			gdp("a.csv", "2000,5", "2001,6"), gdp("b.csv", "2001,7"),
		},
		"share no year; joining them could mix currencies": {gdp("a.csv", "2000,5"), gdp("b.csv", "2001,7")},
		"remove one of the rows":                           {gdp("a.csv", "2000,5", "2000,6")},
	} {
		for _, places := range [][]string{nil, {"Peru"}} {
			_, err := loadToy(t.Context(), inputs, Options{Places: places})
			testenv.Refused(t, err, want)
		}
	}
}

func TestOneGDPSeriesMayComeInParts(t *testing.T) {
	const want = head + "Peru,gdp_per_head,,,2000,5\nPeru,gdp_per_head,,,2001,6\n"
	for _, c := range []struct {
		inputs   []Input
		warnings string
	}{
		{[]Input{gdp("a.csv", "2000,9"), gdp("b.csv", "2000,5", "2001,6")}, "overridden"},
		{[]Input{gdp("a.csv", "2000,5", "2001,6"), gdp("b.csv", "2001,6")}, ""},
		{[]Input{text("a.csv", "country,year,gdppc,gdp_pc\nPeru,2000,5,5\nPeru,2001,,6\n")}, ""},
	} {
		d := load(t, nil, c.inputs...)[0]
		if got := asCSV(t, d); got != want || warningCodes(d) != c.warnings {
			t.Errorf("got %q with %v", got, d.Warnings)
		}
	}
}

func TestTwoGDPSeriesCostOnlyTheirPlace(t *testing.T) {
	inputs := []Input{
		text("a.csv", "country,year,gdppc,tfr\nChile,2000,9,2\nPeru,2000,5,3\nPeru,2001,6,\n"),
		gdp("b.csv", "2001,7"),
	}
	load(t, []string{"Chile"}, inputs...)
	_, err := loadToy(t.Context(), inputs, Options{Places: []string{"Chile", "Peru"}})
	testenv.Refused(t, err, "Peru has two different series")

	sets := load(t, nil, inputs...)
	const want = head + "Chile,gdp_per_head,,,2000,9\nChile,tfr,,,2000,2\nPeru,tfr,,,2000,3\n"
	if got := asCSV(t, sets...); got != want || warningCodes(sets[1]) != "conflicting-gdp" {
		t.Errorf("got %q with %v", got, sets[1].Warnings)
	}
}
