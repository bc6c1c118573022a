package source

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

const (
	bulkHead = "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code," +
		"LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,"
	bulkPeru   = "1,604,,PER,PE,604,4,Country/Area,931,Peru,2,Medium,"
	modified   = "\tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)\n\n"
	unSheetTop = "Index,Variant,\"Region, subregion, country or area *\",Notes,Location code,Type,Parent code,"
)

// A sample is a file about Peru. want has its tidy rows without the location, parted by spaces.
type sample struct {
	name, content, want string
	warnings            string // their codes
	hints               Hints
}

var samples = []sample{
	{
		name: "WPP2024_Fertility.csv",
		content: bulkHead + "AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR\n" +
			bulkPeru + "2023,20-24,20,5,81.5,20\n" +
			bulkPeru + "2024,20-24,20,5,80,20\n" +
			strings.Replace(bulkPeru, "Medium", "High", 1) + "2023,20-24,20,5,99,20\n",
		want: "asfr,,20-24,2023,0.0815 asfr_share,,20-24,2023,0.2",
	},
	{
		name: "WPP2022_Indicators.csv",
		content: bulkHead + "TPopulation1Jan,TPopulation1July,SRB\n" +
			bulkPeru + "2021,10.5,11,104.1\n" +
			bulkPeru + "2022,12,13,104\n",
		want: "population,,,2021,10500 srb,,,2021,1.041",
	},
	{
		name:     "renamed.csv",
		content:  bulkHead + "TFR\n" + bulkPeru + "2021,2\n" + bulkPeru + "2022,3\n",
		want:     "tfr,,,2021,2",
		warnings: "revision-unknown",
	},
	{
		name: "life.csv",
		content: "LocID,Location,Variant,Time,Sex,AgeGrp,AgeGrpStart,AgeGrpSpan,mx,lx,Lx,ex\n" +
			"604,Peru,Medium,2015-2020,Male,0,0,1,0.01,1,1,73\n" +
			"604,Peru,Medium,2015-2020,Male,100,100,-1,0.5,1,1,2\n" +
			"604,Peru,Medium,2020-2025,Male,0,0,1,0.01,1,1,74\n",
		want: "e0,male,,2015-2020,73 mx,male,0,2015-2020,0.01 mx,male,100+,2015-2020,0.5",
	},
	{
		name: "sheet.csv",
		content: "United Nations\n" +
			"\"File POP/7-2: Male population by five-year age group, region, subregion and country," +
			" 1950-2100 (thousands)\"\n" +
			unSheetTop + "Reference date (as of 1 July),0-4,100+\n" +
			"1,Estimates,Peru,,604,Country/Area,931,2000,1 500,2\n" +
			"2,Estimates,Groups,,1803,Label/Separator,900,2000,...,...\n",
		want: "population,male,0-4,2000,1500000 population,male,100+,2000,2000",
	},
	{
		name: "sheet.csv",
		content: unSheetTop + `Year,"Total Population, as of 1 January (thousands)","Total Population,` +
			` as of 1 July (thousands)",` +
			`"Population Sex Ratio, as of 1 July (males per 100 females)",` +
			`Population Growth Rate (percentage),Births by women aged 15 to 19 (thousands),` +
			`Total Fertility Rate (live births per woman),` +
			`Sex Ratio at Birth (males per 100 female births),` +
			`Female Life Expectancy at Birth (years),Life Expectancy at Age 15 (years),` +
			`Net Number of Migrants (thousands),` +
			`"Net Migration Rate (per 1,000 population)",Total Deaths (thousands),` +
			`"Live Births Surviving to Age 1 (thousands)",Mean Age Childbearing (years)` +
			"\n" +
			"1,Estimates,Peru,,604,Country/Area,931,2000,10,11,99,1,3,2.5,105,75,60,-4,1,7,8,28\n",
		want: "births,,15-19,2000,3000 e0,female,,2000,75 migration,,,2000,-4000 " +
			"population,,,2000,10000 srb,,,2000,1.05 tfr,,,2000,2.5",
	},
	{
		name: "portal.csv",
		content: "IndicatorName,LocationId,Location,Time,Variant,Sex,Age,EstimateMethod,Value\n" +
			"Fertility rates by age of mother (5-year),604,Peru,2000,Median,Both sexes,20-24," +
			"Interpolation,140\n" +
			"Total fertility rate,604,Peru,2000,Median,Both sexes,15-49,Interpolation,2.8\n" +
			"Total fertility rate,604,Peru,2000,95% lower bound,Both sexes,15-49,Interpolation,2\n" +
			"Total fertility rate,604,Peru,2030,Median,Both sexes,15-49,Projection,2\n",
		want: "asfr,,20-24,2000,0.14 tfr,,,2000,2.8",
	},
	{
		name: "wb.csv",
		content: "Data Source,WDI,\n\n" +
			"Last Updated Date,2020-01-01,\n\n" +
			"Country Name,Country Code,Indicator Name,Indicator Code,2000,2001,\n" +
			"Peru,PER,a,SP.POP.80UP.FE,90,,\n" +
			"Peru,PER,b,SP.POP.80UP.FE.5Y,1,,\n" +
			"Peru,PER,c,SP.ADO.TFRT,,65,\n" +
			"Peru,PER,d,NY.GDP.PCAP.KD,3000.5,..,\n" +
			"Last Updated: 02/17/2022,,,,,,\n",
		want: "asfr,,15-19,2001,0.065 gdp_per_head,,,2000,3000.5 population,female,80+,2000,90",
	},
	{
		name:    "bank.csv",
		content: "Time,Time Code,Country Name,Country Code,Total [SP.POP.TOTL]\n2000,YR2000,Peru,PER,26\n",
		want:    "population,,,2000,26",
	},
	{
		name: "demo_pjan.tsv",
		content: "unit,age,sex,geo\\time\t2001 \t2000 \n" +
			"NR,Y_LT1,F,PE\t5 p\t: c\n" +
			"NR,Y1,F,PE\t6\t:\n" +
			"NR,Y_OPEN,F,PE\t7\t:\n" +
			"NR,UNK,F,PE\t0\t0\n",
		want: "population,female,0,2001,5 population,female,1,2001,6 population,female,2+,2001,7",
	},
	{
		name: "sdmx.csv",
		content: "DATAFLOW,freq,indic_de,sex,age,geo,TIME_PERIOD,OBS_VALUE\n" +
			"ESTAT:DEMO_MLIFETABLE(1.0),A,DEATHRATE:Rate,M:Males,Y_GE85:85 or over,PE:Peru,2000,0.2\n" +
			"ESTAT:DEMO_MLIFETABLE(1.0),A,LIFEXP,M,Y_LT1,PE,2000,70\n" +
			"ESTAT:DEMO_MLIFETABLE(1.0),A,PROBSURV,M,Y_LT1,PE,2000,0.9\n",
		want: "e0,male,,2000,70 mx,male,85+,2000,0.2",
	},
	{
		name: "Population.txt",
		content: "Peru, Population size (abridged)" + modified + "  Year   Age   Female   Male   Total\n" +
			"  1959-   110+   1.00   .   .\n" +
			"  1959+   110+   2.00   .   .\n",
		want: "population,female,110+,1959,2",
	},
	{
		name: "fltper.txt",
		content: "Peru, Life tables (period 5x5), Females" + modified + "  Year   Age   mx   qx   ex\n" +
			"  1950-1954   0   0.1   0.09   50.1\n" +
			"  1950-1954   1-4   0.01   0.04   55.0\n",
		want: "e0,female,,1950-1955,50.1 mx,female,0,1950-1955,0.1 mx,female,1-4,1950-1955,0.01",
	},
	{
		name: "asfr.txt",
		content: "Peru, Period fertility rates by year and age\n" +
			"Last modified: 19/01/2020\n" +
			"Year   Age   ASFR\n" +
			"2000   12-   0.00001\n" +
			"2000   55+   0.00002\n",
		want: "asfr,,12,2000,0.00001 asfr,,55+,2000,0.00002",
	},
	{
		name: "owid.csv",
		content: "Entity,Code,Year,Population - Sex: all - Age: 0-4 - Variant: estimates," +
			"population__sex_all__age_0_4__variant_medium\n" +
			"Peru,PER,2000,30,\n",
		want: "population,,0-4,2000,30",
	},
	{
		name:    "children-born-per-woman.csv",
		content: "Entity,Code,Year,Children born per woman\nPeru,PER,2000,3\n",
		want:    "tfr,,,2000,3",
	},
	{
		name:    "Peru-2019.csv",
		content: "Age,M,F\n5-Sep,-1400000,1300000\n80 and over,-2,3\n",
		want: "population,female,5-9,2019,1300000 population,female,80+,2019,3 " +
			"population,male,5-9,2019,1400000 population,male,80+,2019,2",
		warnings: "age-repaired",
	},
	{
		name: "a.csv",
		content: "Peru: births per 1,000 women, age-specific fertility\n" +
			"Age group;2000;2005–2009;Mean\n" +
			"15 to 19;65,5;n/a;1\n" +
			"20–24;140*;130 (p);1\n" +
			"Source: INEI, 2010\n",
		want:     "asfr,,15-19,2000,0.0655 asfr,,20-24,2000,0.14 asfr,,20-24,2005-2010,0.13",
		warnings: "passed-over",
	},
	{
		name: "a.csv",
		content: "COUNTRY;Date;Population (thousands);TFR;Urban population\n" +
			"Peru;01/07/2008;28.562,3;2,192;5\n" +
			"Peru;2009.0;28.793;-;5\n",
		want:     "population,,,2008,28562300 population,,,2009,28793000 tfr,,,2008,2.192",
		warnings: "passed-over",
	},
	{
		name:     "a.csv",
		content:  ",15,20,25\n2000,60,140,130\n",
		hints:    Hints{Series: "asfr", Place: "Peru"},
		want:     "asfr,,15-19,2000,0.06 asfr,,20-24,2000,0.14 asfr,,25-29,2000,0.13",
		warnings: "ages-widened unit-guessed",
	},
	{
		name:    "a.csv",
		content: "Age;Head count\n0-4;1,234\n",
		hints: Hints{
			Series:  "population",
			Unit:    "thousands",
			Place:   "PE",
			Time:    data.Year(2000),
			Sex:     data.Male,
			Decimal: "point",
		},
		want: "population,male,0-4,2000,1234000",
	},
	{
		name:     "a.csv",
		content:  "country,year,indicator,value\nPeru,2000,Total fertility rate,3\nPeru,2000,Inflation,4\n",
		want:     "tfr,,,2000,3",
		warnings: "passed-over",
	},
	{
		name: "population.csv",
		content: "Country,2000,2001\n" +
			"Peru,26000000,\n" +
			"Country,2000,2001\n" +
			"Peru,,２７000000\n" +
			"Source: UN, WPP, 2019\n",
		want: "population,,,2000,26000000 population,,,2001,27000000",
	},
	{
		name:    "a.csv",
		content: "Peru: population aged 65 and over (thousands)\nYear,Value\n2000,1200\n",
		want:    "population,,65+,2000,1200000",
	},
	{
		name:     "a.csv",
		content:  "Peru census 2007\nAge,Male\n0-4,1400000\nNot stated,5\n",
		want:     "population,male,0-4,2007,1400000",
		warnings: "series-assumed passed-over",
	},
	{
		name:    "a.csv",
		content: "Country,Period,TFR\nPeru (a),1995-00,3\nPeru,2000-05,2.7\n",
		want:    "tfr,,,1995-2000,3 tfr,,,2000-2005,2.7",
	},
	{
		name:    "a.csv",
		content: "Region,ISO3,Year,TFR\nSouth America,PER,2000,3\n",
		want:    "tfr,,,2000,3",
	},
	{
		name: "a.csv",
		content: "My figures\n" +
			"location;series;age;time;value\n" +
			"Peru;asfr;15–19;2000;65,5\n" +
			"Peru;My_Own;;2000;1 000\n",
		want: "My_Own,,,2000,1000 asfr,,15-19,2000,65.5",
	},
}

func TestLayouts(t *testing.T) { checkSamples(t, samples) }

func checkSamples(t *testing.T, samples []sample) {
	for _, s := range samples {
		in := text(s.name, s.content)
		in.Hints = s.hints
		sets, err := loadToy(t.Context(), []Input{in}, Options{})
		if err != nil {
			t.Errorf("%s\n%v", s.content, err)
			continue
		}
		var codes []string
		for _, w := range sets[0].Warnings {
			codes = append(codes, w.Code)
		}
		want := head + "Peru," + strings.ReplaceAll(s.want, " ", "\nPeru,") + "\n"
		if got := asCSV(t, sets...); got != want || !slices.Equal(codes, strings.Fields(s.warnings)) {
			t.Errorf("%s\ngave\n%s%v\nwant\n%s%s", s.content, got, sets[0].Warnings, want, s.warnings)
		}
	}
}

func TestDoubtfulTablesAreRefused(t *testing.T) {
	for _, c := range []struct {
		content string
		hints   Hints
		want    string
	}{
		{"country;year;population\nPeru;2000;26,459", Hints{}, "--decimal"},
		{"country,year,population\nPeru,2000,26459.9", Hints{}, "--unit"},
		{"country,year,tfr\nPeru,2000,285", Hints{}, "implausible"},
		{"country,year,tfr\nPeru,2000,2\nPeru,2001", Hints{}, "a.csv:3: the row has 2 cells"},
		{"country,year,tfr\nPeru,1999,2\nPeru,2000,2\n,2001,3", Hints{}, "a.csv:4: the country is empty"},
		{"country,year,population\nPeru,2000,26 m", Hints{}, `"26 m" is not`},
		{"country,2000\nPeru,2", Hints{}, "--series"},
		{"Peru: deaths by age and sex, 2007\nAge,Male,Female\n0-4,8000,7000", Hints{}, "--series"},
		{"Peru: urban population, 2007\nAge,Male,Female\n0-4,8000,7000", Hints{}, "only some people"},
		{"Peru: deaths\nNational Population Council\nYear,Value\n2007,80000", Hints{}, "--series"},
		{"Peru: foreign-born population\nYear,Value\n2007,80000", Hints{}, "only some people"},
		{"Peru: net migration rate\nYear,Value\n2007,-2", Hints{}, "--series"},
		{"Peru: births per 1,000 population\nYear,Value\n2007,21", Hints{}, "--series"},
		{"Peru: life expectancy at 65\nYear,Male\n2007,16", Hints{}, "ages other than 0"},
		{"Peru: life expectancy at age 65\nYear,Male\n2007,16", Hints{}, "ages other than 0"},
		{"country,year,tfr\n\x1b[32mPeru,2000,2", Hints{}, "control character"},
		{"country,tfr\nPeru,2", Hints{}, "--year"},
		{"year,tfr\n2000,2", Hints{}, "--place"},
		{"country,year,age,asfr\nPeru,2000,45421,0.1", Hints{}, "not an age"},
		{head, Hints{Unit: "thousand"}, `did you mean "thousands"`},
		{head, Hints{Series: "tfrs"}, `did you mean "tfr"`},
		{head, Hints{Decimal: "coma"}, `did you mean "comma"`},
	} {
		in := text("a.csv", c.content)
		in.Hints = c.hints
		_, err := loadToy(t.Context(), []Input{in}, Options{})
		if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gave %v, want a refusal with %q", c.content, err, c.want)
		}
	}
}

func TestTableWithoutPlaceIsOfTheOneWanted(t *testing.T) {
	d := load(t, []string{"PER"}, text("a.csv", "year,tfr\n2000,2"))[0]
	if d.Place.Name != "Peru" || len(d.Warnings) != 1 || d.Warnings[0].Code != "place-assumed" {
		t.Errorf("got %v with %v", d.Place, d.Warnings)
	}
}

func TestCountryUnderARegionsName(t *testing.T) {
	country := data.Place{Name: "Micronesia (Fed. States of)", Code: 583}
	for content, want := range map[string]data.Place{
		"Entity,Code,Year,TFR\nMicronesia,FSM,2000,4":    country,
		"LocID,Location,Time,TFR\n583,Micronesia,2000,4": country,
		"LocID,Location,Time,TFR\n954,Micronesia,2000,3": {Name: "Micronesia", Code: 954, Region: true},
	} {
		if got := load(t, nil, text("a.csv", content))[0].Place; got != want {
			t.Errorf("%q gave %+v, want %+v", content, got, want)
		}
	}
}

func TestProjectionModes(t *testing.T) {
	const future = bulkHead + "TFR\n" + bulkPeru + "2030,2\n"
	for _, c := range []struct {
		in   Input
		want [3]int // observations in each mode; 0 for a refusal
	}{
		{text("WPP2024.csv", future), [3]int{0, 1, 1}},
		{text("WPP2024.csv", future+bulkPeru+"2020,3\n"), [3]int{1, 1, 2}},
		{text("tfrprojMed.txt", "country_code\t2020-2025\n604\t2"), [3]int{0, 1, 1}},
	} {
		for mode, want := range c.want {
			sets, err := loadToy(t.Context(), []Input{c.in}, Options{Projections: Projections(mode)})
			if want == 0 {
				if err == nil || !strings.Contains(err.Error(), "--projections") {
					t.Errorf("%s in mode %d gave %v", c.in.Path, mode, err)
				}
				continue
			}
			warned := c.want[0] == 0 && Projections(mode) == KeepLoneProjections
			if err != nil || len(sets[0].Observations()) != want || (len(sets[0].Warnings) > 0) != warned {
				t.Errorf("%s in mode %d gave %v, %v", c.in.Path, mode, sets, err)
			}
		}
	}
}

func FuzzLayouts(f *testing.F) {
	for _, s := range slices.Concat(samples, economySamples, officeSamples) {
		f.Add(s.name, s.content)
	}
	f.Fuzz(checkReadOrRefused)
}
