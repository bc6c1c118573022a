package source

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

const (
	maddisonHead = "countrycode,country,year,gdppc,pop\n"
	barroLeeHead = "BLcode,country,year,sex,agefrom,ageto,lu,yr_sch,yr_sch_pri,WBcode,region_code,pop\n"
	pennHead     = "countrycode,country,currency_unit,year,rgdpe,rgdpo,pop,emp,hc,rgdpna\n"
	bankHead     = "Country Name,Country Code,Indicator Name,Indicator Code,2000,2001\n"
)

var economySamples = []sample{
	{
		name:    "mpd.csv",
		content: maddisonHead + "PER,Peru,1,700,\nPER,Peru,1990,0,21.5\nPER,Peru,1991,,\n",
		want:    "gdp_per_head,,,1,700 population,,,1990,21500",
	},
	{
		name:    "resaved.csv",
		content: "countrycode,country,region,year,gdppc,pop,remark\nPER,Peru,Latin America,1.0,700.0,2.0,a\n",
		want:    "gdp_per_head,,,1,700 population,,,1,2000",
	},
	{
		name:    "own.csv",
		content: "countrycode,country,year,gdppc,pop,tfr\nPER,Peru,2000,700,26000000,3\n",
		want:    "gdp_per_head,,,2000,700 population,,,2000,26000000 tfr,,,2000,3",
	},
	{
		name: "BL.csv",
		content: barroLeeHead +
			"1,Peru,2000,MF,15,64,9.5,8.125,5,PER,Latin America,16000\n" +
			"1,Peru,2000,F,25,999,9.5,7,5,PER,Latin America,6000\n" +
			"1,Peru,2000,M,20,24,9.5,10,5,PER,Latin America,1200\n",
		want: "schooling,,15-64,2000,8.125 schooling,female,25+,2000,7 schooling,male,20-24,2000,10",
	},
	{
		name:     "extract.csv",
		content:  "Country,Year,Yr Sch,Pop\nPeru,2000,8,16000\n",
		want:     "schooling,,,2000,8",
		warnings: "passed-over",
	},
	{
		name:    "pwt.csv",
		content: pennHead + "PER,Peru,Sol,2000,1,2,25,10,2.5,150000\nPER,Peru,Sol,2001,1,2,,10,2.5,160000\n",
		want:    "gdp_per_head,,,2000,6000 population,,,2000,25000000",
	},
	{
		name:    "labor_detail.csv",
		content: "countrycode,year,emp,yr_sch,labsh\nPER,2000,10,8.5,0.4\n",
		want:    "schooling,,,2000,8.5",
	},
	{
		name: "wb.csv",
		content: bankHead +
			"Peru,PER,a,NY.GDP.PCAP.CN,7000,\n" +
			"Peru,PER,b,NY.GDP.PCAP.KD.ZG,1.5,\n" +
			"Peru,PER,c,NY.GDP.MKTP.KD,9e10,\n" +
			"Peru,PER,d,BAR.SCHL.15UP,8,\n" +
			"Peru,PER,e,BAR.SCHL.2024.FE,10,\n" +
			"Peru,PER,f,BAR.PRM.SCHL.15UP,5,\n",
		want: "gdp_per_head,,,2000,7000 schooling,,15+,2000,8 schooling,female,20-24,2000,10",

		warnings: "current-prices",
	},
	{
		name:    "owid.csv",
		content: "Entity,Code,Year,GDP per capita,GDP per capita (Annotations),1-annotations\nPeru,PER,730,900,a,b\n",
		want:    "gdp_per_head,,,730,900",
	},
	{
		name:    "a.csv",
		content: "Peru (thousands)\nyear,population,gdppc\n2000,26000,5000\n",
		want:    "gdp_per_head,,,2000,5000 population,,,2000,26000000",
	},
	{
		name:    "a.csv",
		content: "country,GDP per capita 2000,GDP per capita 2001\nPeru,5000,5100\n",
		want:    "gdp_per_head,,,2000,5000 gdp_per_head,,,2001,5100",
	},
	{
		name:    "a.csv",
		content: "country,year,gdp_pc,unit\nPeru,2000,5000,soles at market exchange rates\n",
		want:    "gdp_per_head,,,2000,5000",
	},
	{
		name:    "tidy.csv",
		content: head + "Peru,gdp_per_head,,,2000,0\nPeru,schooling,,,2000,31\n",
		want:    "gdp_per_head,,,2000,0 schooling,,,2000,31",
	},
}

func TestEconomyLayouts(t *testing.T) { checkSamples(t, economySamples) }

func TestEconomyHeadings(t *testing.T) {
	const (
		typed = "country,iso3,year,tfr,"
		owid  = "Entity,Code,Year,tfr,"
	)
	for _, c := range []struct {
		start, want string // the series, or "" if the column must be passed over
		headings    []string
	}{
		{typed, data.GDPPerHead, []string{
			"gdppc", "GDPPerCapita", "gdpPercap", "gdp_pc", "GDP/capita", "GDP per person", "Per capita GDP",
			"Real GDP per head (2011 US$)", "GDP per capita, PPP (constant 2017 international-$)",
		}},
		{typed, data.Schooling, []string{
			"yr_sch", "Mean years of schooling", "average_years_of_education", "YearsOfSchooling",
			"Schooling (years)", "Mean years of schooling (adults aged 25+)",
		}},
		{owid, data.GDPPerHead, []string{
			"GDP per capita (output, multiple price benchmarks)", "rgdpo_pc", "ny_gdp_pcap_pp_kd",
		}},
		{owid, data.Schooling, []string{
			"Average Total Years of Schooling for Adult Population (Lee-Lee (2016), Barro-Lee (2018) and UNDP (2018))",
			"Combined - average years of education for 15-64 years male and female youth and adults",
			"mf_youth_and_adults__15_64_years__average_years_of_education",
		}},
		{owid, "", []string{
			"GDP", "Total GDP", "GDP per capita growth (annual %)", "GDP per capita (annual %)", "ln_gdppc",
			"GDP per capita relative to the US", "GDP per person employed", "GDP per capita rate", "ny_gdp_pcap_kd_zg",
			"Expected years of schooling", "Average years of schooling (learning-adjusted)", "yr_sch_pri", "hc",
			"Combined - average years of education for 15-64 years female youth and adults",
		}},
	} {
		for _, heading := range c.headings {
			d := load(t, nil, text("a.csv", c.start+`"`+heading+"\"\nPeru,PER,2000,3,7\n"))[0]
			for _, series := range []string{data.GDPPerHead, data.Schooling} {
				got, found := d.Value(data.Key{Series: series, Time: data.Year(2000)})
				if found != (series == c.want) || found && got != 7 {
					t.Errorf("%q gave %v", heading, d.Observations())
				}
			}
		}
	}
}

func TestDoubtfulEconomiesAreRefused(t *testing.T) {
	for _, c := range []struct{ content, series, want string }{
		{"country,year,gdppc\nPeru,2000,0", "", "a.csv:2: 0 is implausible for gdp_per_head in 2000, as GDP"},
		{maddisonHead + "PER,Peru,2000,-5,1", "", "above zero: correct it"},
		{"country,year,schooling\nPeru,2000,31", "", "a.csv:2: 31 is implausible"},
		{"country,year,schooling\nPeru,2000,-1", "", "from 0 to 30"},
		{"country,year,gdppc\nPeru,2000,2.5%", "", "cannot be in percent"},
		{"country,year,gdppc,unit\nPeru,2000,2.5,annual change", "", "give its level"},
		{"country,year,GDP growth\nPeru,2000,2.5", data.GDPPerHead, "is a rate or a comparison"},
		{"Peru: GDP per capita (annual %)\nYear,Value\n2000,2.5", "", "--series"},
		{"Peru: expected years of schooling\nYear,Value\n2000,13", "", "--series"},
		{"BLcode,country,year,agefrom,ageto,pop\n1,Peru,2000,15,64,16000", "", "only yr_sch is read"},
	} {
		in := text("a.csv", c.content)
		in.Hints.Series = c.series
		_, err := loadToy(t.Context(), []Input{in}, Options{})
		testenv.Refused(t, err, c.want)
	}
}

func TestEconomiesGoByTheUNsNames(t *testing.T) {
	got := placesOf(load(t, nil,
		text("mpd.csv", maddisonHead+"COD,D.R. of the Congo,2000,1,1\nSUN,Former USSR,2000,1,1\n"+
			"YUG,Former Yugoslavia,2000,1,1\nCSK,Czechoslovakia,2000,1,1\n"),
		text("BL.csv", "country,year,WBcode,yr_sch\nZaire,2000,ZAR,1\n"+
			"Republic of Moldova,2000,ROM,1\nRomania,2000,ROM,2\nSerbia,2000,SER,1\n")))
	want := []data.Place{
		{Name: "Dem. Republic of the Congo", Code: 180},
		{Name: "Republic of Moldova", Code: 498},
		{Name: "Romania", Code: 642},
		{Name: "Serbia", Code: 688},
		{Name: "Czechoslovakia"},
		{Name: "Former USSR"},
		{Name: "Former Yugoslavia"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// workbookOf returns a workbook with a sheet for each text, whose cells commas part.
func workbookOf(t *testing.T, sheets map[string]string) Input {
	f := excelize.NewFile()
	for name, content := range sheets {
		if _, err := f.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(content, "\n") {
			if err := f.SetSheetRow(name, "A"+strconv.Itoa(i+1), new(strings.Split(line, ","))); err != nil {
				t.Fatal(err)
			}
		}
	}
	out, err := f.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return text("a.xlsx", out.String())
}

func TestSpareSheetsAreLeftUnread(t *testing.T) {
	const want = head + "Peru,gdp_per_head,,,2000,6000\nPeru,population,,,2000,25000000\n"
	for _, sheets := range []map[string]string{
		{
			"Notes":         "Citation policy",
			"Full data":     maddisonHead + "PER,Peru,2000,6000,25000",
			"GDP pc":        "year,Peru\n2000,6000",
			"Regional data": "Region,Year,Population\nWestern Offshoots,2000,336265",
		},
		{
			"Info":   "Penn World Table",
			"Legend": "Variable name,Variable definition",
			"Data":   pennHead + "PER,Peru,Sol,2000,1,2,25,10,2.5,150000",
		},
	} {
		sets := load(t, nil, workbookOf(t, sheets))
		if got := asCSV(t, sets...); got != want || len(sets[0].Warnings) > 0 {
			t.Errorf("got %q with %v", got, sets[0].Warnings)
		}
	}
}

// peerCountries returns the countries for which the real files have both series throughout.
func peerCountries(t *testing.T) (places []data.Place) {
	content, err := os.ReadFile(testenv.Reference(t, "peers/economy-fits.csv"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil || len(records) != 1+122 {
		t.Fatalf("%d records, %v", len(records), err)
	}
	for _, record := range records[1:] {
		code, _ := strconv.Atoi(record[0]) // a 0 matches no country
		places = append(places, data.Place{Name: record[1], Code: code})
	}
	return places
}

func TestRealEconomiesJoinTheUNsCountries(t *testing.T) {
	economy := Input{Path: testenv.Reference(t, "data/economy")}
	wpp := Input{Path: testenv.Reference(t, "data/wpp2019")}
	for _, inputs := range [][]Input{{economy, wpp}, {wpp, economy}} {
		byCode := map[int][]*data.Dataset{}
		for _, d := range load(t, nil, inputs...) {
			byCode[d.Place.Code] = append(byCode[d.Place.Code], d)
		}
		for _, p := range peerCountries(t) {
			sets := byCode[p.Code]
			if len(sets) != 1 || sets[0].Place != p {
				t.Fatalf("%v came out as %v", p, placesOf(sets))
			}
			checkComplete(t, sets[0])
		}
		if got := placesOf(byCode[0]); len(got) != 3 {
			t.Errorf("%v have no number, want only the three former states", got)
		}
	}
}

// checkComplete checks for the economy and the UN's figures in every fifth year, and for no needless warning.
func checkComplete(t *testing.T, d *data.Dataset) {
	for year := 1950; year <= 2015; year += 5 {
		for _, series := range []string{data.GDPPerHead, data.Schooling, data.TFR, data.Population} {
			if v, _ := d.Value(data.Key{Series: series, Time: data.Year(year)}); v <= 0 {
				t.Errorf("%s has no %s in %d", d.Place.Name, series, year)
			}
		}
	}
	if got := warningCodes(d); got != "overridden" {
		t.Errorf("%s has the warnings %v", d.Place.Name, d.Warnings)
	}
}

func TestRealEconomyFiles(t *testing.T) {
	for _, c := range []struct {
		file, series string
		year         int
		want         float64 // 0 for none
	}{
		{"mpd2020.xlsx", data.GDPPerHead, 2008, 16182.73},
		{"mpd2020.xlsx", data.Population, 2010, 77210154},
		{"BL_v3_MF1564.csv", data.Schooling, 2010, 7.436},
		{"BL_v3_MF1564.csv", data.Population, 2010, 0},
	} {
		d := load(t, []string{"TUR"}, Input{Path: testenv.Reference(t, "data/economy/"+c.file)})[0]
		got, _ := d.Value(data.Key{Series: c.series, Time: data.Year(c.year)})
		if math.Abs(got-c.want) > 0.005 || len(d.Warnings) > 0 {
			t.Errorf("%s gave %s of %v with %v, want %v", c.file, c.series, got, d.Warnings, c.want)
		}
	}
}

func BenchmarkEconomyFolder(b *testing.B) {
	in := Input{Path: testenv.Reference(b, "data/economy")}
	for b.Loop() {
		load(b, nil, in)
	}
}
