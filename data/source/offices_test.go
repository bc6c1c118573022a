package source

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// A readCase is a file, the least that must be said of it, and some of its tidy rows.
type readCase struct {
	file, country string
	hints         Hints
	want          string // rows, parted by semicolons
	not           string // what no row may have
	warning       string // a code that it must draw
}

func (c readCase) check(t *testing.T, path string) {
	t.Helper()
	var places []string
	if c.country != "" {
		places = []string{c.country}
	}
	sets, err := loadToy(t.Context(), []Input{{Path: path, Hints: c.hints}}, Options{Places: places})
	if err != nil {
		t.Errorf("%s: %v", c.file, err)
		return
	}
	got := asCSV(t, sets...)
	for row := range strings.SplitSeq(c.want, ";") {
		if !strings.Contains(got, "\n"+row) {
			t.Errorf("%s lacks %s:\n%.600s", c.file, row, got)
		}
	}
	if c.not != "" && strings.Contains(got, c.not) || !strings.Contains(warningCodes(sets[0]), c.warning) {
		t.Errorf("%s has %q, or lacks the warning %q: %v", c.file, c.not, c.warning, sets[0].Warnings)
	}
}

func TestSmallFilesInOfficesLayouts(t *testing.T) {
	for _, c := range []readCase{
		{file: "m1-tab-name/mxF5.txt", hints: Hints{Series: "mx"}, want: "Kenya,mx,female,0,2010-2015,0.04\n", not: "2095"},
		{file: "m1-tab-name/e0F5.txt", hints: Hints{Series: "e0"}, want: "Kenya,e0,female,,2010-2015,63.5\n"},
		{file: "m2-future-years.csv", want: "Kenya,tfr,,,2010,4.4\n;Kenya,tfr,,,2015,3.9\n", not: "2050", warning: "years-to-come"},
		{file: "m3-life-table", want: "Kenya,mx,female,0,2010-2015,0.04\n;Kenya,mx,female,1-4,2010-2015,0.004\n;Kenya,mx,female,5-9,2010-2015,0.001\n"},
		{file: "m4-hmd-no-title/fltper_1x1.txt", hints: Hints{Place: "NLD"}, want: "Netherlands,mx,female,0,2000,0.004\n;Netherlands,e0,female,,2000,81\n"},
		{file: "m5-column-M.csv", hints: Hints{Place: "Spain", Series: "mx"}, want: "Spain,mx,,0,2000,0.004\n", warning: "sex-assumed"},
		{file: "m6-row-as-header.csv", hints: Hints{Series: "schooling"}, want: "Kenya,schooling,,,2019,6.6\n;Ghana,schooling,,,2019,7.3\n;Peru,schooling,,,2019,9.7\n"},
		{file: "r-idb-asfr.csv", want: "Kenya,asfr,,15-19,2010,0.1005\n;Kenya,asfr,,20-24,2010,0.2301\n"},
		{file: "r-R-X1990/asfr.csv", want: "Kenya,asfr,,15-19,1990,0.11\n;Kenya,asfr,,20-24,1990,0.26\n"},
		{file: "r-gapminder-suffix/population_total.csv", want: "Kenya,population,,,2000,31900000\n;Iceland,population,,,2000,281000\n"},
		{file: "r-portal-names", want: "Kenya,population,female,15-49,2000,7400000\n;Kenya,mx,female,20-24,2000,0.004\n"},
		{file: "r-un-yearbook.csv", country: "Kenya", want: "Kenya,tfr,,,2010,4.4\n;Kenya,e0,female,,2010,62.4\n"},
		{file: "r-variant-label.csv", want: "Kenya,asfr,,15-19,1950-1955,0.17\n"},
		{file: "r-oecd-sdmx.csv", want: "Turkey,population,,20-24,2020,6600000\n;Turkey,population,female,0-4,2020,3000000\n"},
		{file: "r-code-and-label.csv", want: "Australia,asfr,,15-19,2017,0.0102\n"},
		{file: "r-both-sexes-code.csv", want: "Kenya,schooling,,15-64,2010,6.5\n", not: "population"},
		{file: "r-both-sexes-b.csv", want: "Kenya,mx,,0,2000,0.06\n;Kenya,mx,female,0,2000,0.055\n"},
		{file: "r-two-row-header.csv", country: "GBR", want: "United Kingdom,mx,male,0,2017-2020,0.0043\n;United Kingdom,mx,female,0,2017-2020,0.0035\n"},
		{file: "r-turkstat.csv", country: "Turkey", want: "Turkey,population,male,0,2025,450000\n;Turkey,population,female,0,2025,420000\n"},
		{file: "r-eurostat-sheet.csv", country: "Belgium", want: "Belgium,population,female,0,2012,62000\n;Belgium,population,female,1,2012,64000\n"},
		{file: "r-statcan.csv", want: "Canada,population,female,0-4,2021,930000\n"},
		{file: "r-destatis.csv", want: "Germany,population,male,0,2014,360000\n;Germany,population,female,0,2014,340000\n"},
		{file: "r-insee-open-age.csv", country: "France", want: "France,population,male,100+,2000,1100\n"},
		{file: "r-maddison-year-1.csv", want: "Turkey,gdp_per_head,,,2008,16000\n;Turkey,population,,,2008,75000400\n"},
		{file: "r-dhs.csv", want: "Kenya,tfr,,,2014,3.9\n"},
		{file: "r-old-excel.xls", want: "Kenya,tfr,,,2010,4.4\n"},
	} {
		c.check(t, filepath.Join("testdata", "faults", c.file))
	}
	for file, says := range map[string]string{
		"m6b-row-as-header.csv": `"migration_rate_1000" is a rate`,
		"r-pcaxis.px":           "PC-Axis",
		"r-rdata.rda":           "R data file",
	} {
		in := Input{Path: filepath.Join("testdata", "faults", file), Hints: Hints{Series: "migration"}}
		_, err := loadToy(t.Context(), []Input{in}, Options{})
		testenv.Refused(t, err, says)
	}
}

func TestOfficesRealFiles(t *testing.T) {
	for _, c := range []readCase{
		{file: "turkstat-provinces.xls", country: "Turkey", want: "Turkey,population,male,0,2025,446676\n;Turkey,population,,,2007,70586256\n"},
		{file: "nationallifetables3yearuk.xlsx", want: "United Kingdom,mx,female,0,2017-2020,0.003542\n;United Kingdom,e0,male,,2016-2019,79.25\n"},
		{file: "demo_pjan.xlsx", country: "Belgium", want: "Belgium,population,female,0,2012,62808\n;Belgium,population,female,100+,2012,1576\n"},
		{file: "1710000501-eng.csv", want: "Canada,population,,0-4,2021,1902883\n;Canada,population,,100+,2025,12281\n"},
		{file: "BE0101N1.csv", hints: Hints{Place: "Sweden", Series: "population"}, want: "Sweden,population,,,1968,7931193\n"},
		{file: "WPP2015_MORT_F17_3_ABRIDGED_LIFE_TABLE_FEMALE.XLS", want: "Zambia,mx,female,0,1950-1955,0.150549;Zambia,mx,female,85+,2010-2015,0.21665", not: "2015-2020"},
	} {
		c.check(t, testenv.Reference(t, "data/offices/"+c.file))
	}
}

// The province of Muş has the letters of Mauritius's code.
func TestAProvinceNeverPassesForACountry(t *testing.T) {
	sets := load(t, nil, Input{Path: testenv.Reference(t, "data/offices/turkstat-provinces.xls"), Hints: Hints{Place: "Turkey"}})
	for _, p := range placesOf(sets) {
		if p.Code != 0 && p.Name != "Turkey" {
			t.Errorf("got %+v", p)
		}
	}
}

var officeSamples = []sample{
	{
		name:    "mothers.csv",
		content: "Peru: age-specific fertility per 1000 women\nAge,2000\n<20,60\n20-24,140\n45+,5",
		want:    "asfr,,15-19,2000,0.06 asfr,,20-24,2000,0.14 asfr,,45-49,2000,0.005", warnings: "ages-closed ages-closed",
	},
	{
		name:    "pandas.csv",
		content: ",country,year,asfr_15_19,popFemale_80_plus\n0,Peru,2000,0.1,1200000",
		want:    "asfr,,15-19,2000,0.1 population,female,80+,2000,1200000", hints: Hints{Unit: "persons"},
	},
	{
		name:    "letters.csv",
		content: "Perú: población (personas)\nAño;Edad;H;M\n2000;De 0 a 4 años;1500;1400\n2000;85 y más años;20;30",
		want:    "population,female,0-4,2000,1400 population,female,85+,2000,30 population,male,0-4,2000,1500 population,male,85+,2000,20",
	},
	{
		name:    "letters-down.csv",
		content: "país,año,sexo,población (miles)\nPeru,2000,M,14\nPeru,2000,H,15",
		want:    "population,female,,2000,14000 population,male,,2000,15000",
	},
	{
		name:    "before.csv",
		content: "Land;Jahr;Alter;Bevölkerung in Tausend\nPeru;2000;3 bis unter 6 Jahre;9\nPeru;2000;6 tot 10 jaar;8\nPeru;2000;10 t/m 14 jaar;7",
		want:    "population,,3-5,2000,9000 population,,6-9,2000,8000 population,,10-14,2000,7000",
	},
	{
		name:    "residence.csv",
		content: "country,year,residence,tfr\nPeru,2000,Urban,2.2\nPeru,2000,Total,2.9\nPeru,2000,Rural,4.3",
		want:    "tfr,,,2000,2.9", warnings: "passed-over",
	},
	{
		name:    "blank-is-both.csv",
		content: "sex,year,country,e0\nfemale,2000,Peru,73\nmale,2000,Peru,69\n,2000,Peru,71",
		want:    "e0,,,2000,71 e0,female,,2000,73 e0,male,,2000,69",
	},
	{
		name:    "cohorts.csv",
		content: "Pérou: population au 1er janvier 2020 (milliers)\nAnnée de naissance;Âge révolu;Nombre d'hommes\n2019;0;360\n2018;1;365",
		want:    "population,male,0,2020,360000 population,male,1,2020,365000",
	},
	{
		name:    "centred.csv",
		content: "Peru: population (x 1 000)\nAge,,2019,,,2020,\n,Total,Male,Female,Total,Male,Female\n0-4,3,1,2,30,10,20",
		want: "population,,0-4,2019,3000 population,,0-4,2020,30000 population,female,0-4,2019,2000 " +
			"population,female,0-4,2020,20000 population,male,0-4,2019,1000 population,male,0-4,2020,10000",
	},
	{
		name:    "shared-ends.csv",
		content: "GEO,REF_DATE,Age group,SCALAR_FACTOR,population\nPeru,2000,0 to 5 years,thousands,3\nPeru,2000,5 to 10 years,thousands,2",
		want:    "population,,0-4,2000,3000 population,,5-9,2000,2000", warnings: "ages-parted",
	},
	{
		name:    "comma.csv",
		content: "Peru: age specific fertility rate per 10 000 women, 2001-2020\n,Age group,\nYear,15-19,20-24\n2019,170,840",
		want:    "asfr,,15-19,2019,0.017 asfr,,20-24,2019,0.084",
	},
	{
		name:    "last-is-both.csv",
		content: "Peru\nSex,Year,Life expectancy\nMale,2019,74\nFemale,2019,79\n,2020,75",
		want:    "e0,,,2020,75 e0,female,,2019,79 e0,male,,2019,74",
	},
	{
		name:    "across.csv",
		content: "Total fertility rate\nYear,Peru\n2000,2.9",
		want:    "tfr,,,2000,2.9",
	},
	{
		name: "labelled.csv",
		content: "DATAFLOW,REF_AREA:Geographic area,INDICATOR:Indicator,SEX:Sex,RESIDENCE:Residence,TIME_PERIOD:Time period,OBS_VALUE:Observation Value,UNIT_MEASURE:Unit,UNIT_MULT:Multiplier\n" +
			"X:DM(1.0),PER: Peru,DM_POP_TOT: Total population,F: Female,_T: Total,2000,13200.5,PS: Persons,3: Thousands\n" +
			"X:DM(1.0),PER: Peru,DM_POP_TOT: Total population,F: Female,U: Urban,2000,9000,PS: Persons,3: Thousands\n" +
			"X:DM(1.0),PER: Peru,DM_POP_TOT: Total population,F: Female,_T: Total,2000,50.1,PT_POP: Share,0: Units\n" +
			"X:DM(1.0),PER: Peru,DM_FRATE_TOT: Total fertility rate,_T: Total,_T: Total,2000,2.9,NUM: Number,0: Units\n",
		want: "population,female,,2000,13200500 tfr,,,2000,2.9", warnings: "passed-over passed-over",
	},
	{
		name:    "Polish.csv",
		content: "Ludność według płci i wieku\nRok;Wiek;Płeć;Uwagi;Liczba osób\n2000;0-4;1;a;1500\n2000;0-4;2;b;1400\n2000;85 i więcej;2;c;30\n2000;nieznany;2;d;1",
		hints: Hints{
			Place: "Peru", Series: "population", Unit: "persons", HeaderRows: "2",
			Columns: "Rok=year\nB=age\n3=sex\n4=skip\nLiczba osób=value",
			Labels:  "1=male\n2=female\n85 i więcej=85+\nnieznany=skip",
		},
		want: "population,female,0-4,2000,1400 population,female,85+,2000,30 population,male,0-4,2000,1500",
	},
	{
		name:    "Japanese.csv",
		content: "年齢別人口,,,,\n年齢,男,,女,\n,2000,2005,2000,2005\n0～4歳,15,16,14,13",
		hints:   Hints{Place: "Peru", Series: "population", Unit: "thousands", HeaderRows: "2-3", Columns: "1=age", Labels: "男=male\n女=female\n0～4歳=0-4"},
		want:    "population,female,0-4,2000,14000 population,female,0-4,2005,13000 population,male,0-4,2000,15000 population,male,0-4,2005,16000",
	},
	{
		name:    "headless.csv",
		content: "Peru,2000,2.9,71\nPeru,2001,2.8,72",
		hints:   Hints{HeaderRows: "none", Columns: "1=place\n2=year\n3=tfr\n4=female life expectancy"},
		want:    "e0,female,,2000,71 e0,female,,2001,72 tfr,,,2000,2.9 tfr,,,2001,2.8",
	},
}

func TestOfficesShapes(t *testing.T) { checkSamples(t, officeSamples) }

func TestARefusalShowsTheTableAndTheCure(t *testing.T) {
	for content, says := range map[string][]string{
		"Ludność\nRok;Wiek;Liczba\n2000;0-4;1500": {
			`not understood: "Rok", "Wiek", "Liczba"`, "2 header  Rok | Wiek | Liczba",
			"--header-rows 2 --column 1=year --column 2=age --column '3=<meaning>'",
		},
		"Peru,2000,2.9\nPeru,2001,2.8":                                                              {"have no header above them", "--header-rows none"},
		"country,year,sex,tfr\nPeru,2000,Kobiety,2":                                                 {"--label 'Kobiety=<sex>'"},
		"país,año,sexo,población\nPeru,2000,M,14000000":                                             {"mujer or masculino"},
		"country,year,area type,tfr\nPeru,2000,Coast,2\nPeru,2000,Andes,4":                          {`column 3, "area type", may tell them apart`},
		"Peru 2000: population\n,Coast,,Andes,\nAge,Male,Female,Male,Female\n0-4,1500,1400,900,800": {"columns 2 and 4 both give"},
		"Peru: Bevölkerung\nAlter;2020\nMännlich;\n0-4;2030000\nWeibl.;\n5-9;1800000":               {"seems to head a section"},
		"Sex,Kobiety\nAge,2000\n0-4,1500":                                                           {`"Kobiety" is not a sex`},
	} {
		_, err := loadToy(t.Context(), []Input{text("a.csv", content)}, Options{})
		for _, want := range says {
			testenv.Refused(t, err, want)
		}
	}
}
