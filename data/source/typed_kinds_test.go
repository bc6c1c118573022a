package source

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A typedCase is a table, and all that it gives.
type typedCase struct {
	name    string // of the file; a.csv if empty
	content string // rows parted by |; in a workbook, a row "=NAME" begins a sheet
	country string
	hints   Hints
	want    string // the tidy rows without their place, parted by blanks; for a refusal, the table's true figures
	says    string // in a warning
	refusal string
}

func (c typedCase) input(t *testing.T) Input {
	content := strings.ReplaceAll(c.content, "|", "\n")
	in := text(cmp.Or(c.name, "a.csv"), content)
	if strings.HasPrefix(content, "=") {
		in = text("a.xlsx", sheetsOf(t, content))
	}
	in.Hints = c.hints
	return in
}

func sheetsOf(t *testing.T, content string) string {
	book := excelize.NewFile()
	var sheet string
	var errs []error
	line := 0
	for row := range strings.SplitSeq(content, "\n") {
		line++
		if name, ok := strings.CutPrefix(row, "="); ok {
			_, err := book.NewSheet(name)
			errs = append(errs, err)
			sheet, line = name, 0
			continue
		}
		corner, err := excelize.CoordinatesToCellName(1, line)
		errs = append(errs, err, book.SetSheetRow(sheet, corner, new(strings.Split(row, ","))))
	}
	var out bytes.Buffer
	if err := errors.Join(append(errs, book.DeleteSheet("Sheet1"), book.Write(&out))...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// read returns the sorted figures and the warnings of the case's first place.
func (c typedCase) read(t *testing.T) (figures []string, warnings string, err error) {
	var places []string
	if c.country != "" {
		places = []string{c.country}
	}
	sets, err := loadToy(t.Context(), []Input{c.input(t)}, Options{Places: places})
	if err != nil {
		return nil, "", err
	}
	for row := range strings.Lines(strings.TrimPrefix(asCSV(t, sets[0]), head)) {
		_, figure, _ := strings.Cut(strings.TrimSpace(row), ",")
		figures = append(figures, figure)
	}
	for _, w := range sets[0].Warnings {
		warnings += w.Code + ": " + w.Message + "\n"
	}
	slices.Sort(figures)
	return figures, warnings, nil
}

func checkTyped(t *testing.T, cases []typedCase) {
	t.Helper()
	for _, c := range cases {
		got, warnings, err := c.read(t)
		if c.refusal != "" {
			if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%s\ngave %v, %v\nwant a refusal with %q", c.content, got, err, c.refusal)
			}
			continue
		}
		want := slices.Sorted(strings.FieldsSeq(c.want))
		if !slices.Equal(got, want) || !strings.Contains(warnings, c.says) {
			t.Errorf("%s\ngave %v, %v %s\nwant %v %s", c.content, got, err, warnings, want, c.says)
		}
	}
}

var (
	inPeru       = Hints{Place: "Peru"}
	ofPopulation = Hints{Series: "population"}
)

var headingCases = []typedCase{
	// Footnotes.
	{content: "Year,Population 1,Births2,TFR 3/|2010,29000000,600000,2.5", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000 tfr,,,2010,2.5"},
	{content: "Year,Population (2),Life expectancy [a],TFR¹,Births 4)|2010,29000000,73,2.5,600000", hints: inPeru, want: "population,,,2010,29000000 e0,,,2010,73 tfr,,,2010,2.5 births,,,2010,600000"},
	{content: "Jahr;Lebendgeborene1);Bevölkerung*|2010;600000;29000000", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Year,Population (thousands)12,TFR (11)|2010,29000,2.5", hints: inPeru, want: "population,,,2010,29000000 tfr,,,2010,2.5"},
	{content: "Indicator,2010|Population 1,29000000|Total fertility rate 2,2.5", hints: inPeru, want: "population,,,2010,29000000 tfr,,,2010,2.5"},
	{content: "Year,Population 0,Population 1,Population aged 2|2010,5000,6000,7000", hints: inPeru, want: "population,,0,2010,5000 population,,1,2010,6000 population,,2,2010,7000"},
	{content: "Year,Population (age 5),Life expectancy (65)|2010,5000,17", hints: inPeru, want: "population,,5,2010,5000"},
	{content: "Year,Population 1) 2)|2010 3/,29000000", hints: inPeru, want: "population,,,2010,29000000"},

	// Scales.
	{content: "Year;Population (10,000 persons);Births (100s)|2010;2900;6000", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Year,Population (100 million),Births (ten thousands)|2010,0.29,60", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Year,Population (x 10^6),Births (lakhs)|2010,29,6", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Year,Population (1000000),Births (100)|2010,29,6000", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Peru: population|Unit: 10 000 persons|Year,Value|2010,2900", want: "population,,,2010,29000000"},
	{content: "Peru: population (in 10 000)|Year,Male|2010,1400", want: "population,male,,2010,14000000"},
	{content: "Year,Ludność (tys.)|2010,29000", country: "Peru", hints: ofPopulation, refusal: "may have a scale", want: "population,,,2010,29000000"},
	{content: "Year,人口(万人)|2010,2900", country: "Peru", hints: ofPopulation, want: "population,,,2010,29000000"},
	{content: "Year,Population ('00),Births (万人)|2010,290000,60", hints: inPeru, want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Year,Population (Mio.),Births (천명)|2010,29,600", hints: inPeru, want: "population,,,2010,29000000"},
	{content: "Población total (millones)|Año 1/,Total|2010 (1),29", hints: inPeru, want: "population,,,2010,29000000"},

	// A title's unit.
	{content: "Peru: fertility per 1000 women|Age,2010|20-24,140|TFR,2.5", want: "asfr,,20-24,2010,0.14 tfr,,,2010,2.5"},
	{content: "Peru: total fertility rate per 1000 women|Year,Value|2010,2500", want: "tfr,,,2010,2.5"},
	{content: "Year,20-24,TFR|2010,140,2.5", hints: Hints{Place: "Peru", Series: "asfr", Unit: "per-1000"}, want: "asfr,,20-24,2010,0.14 tfr,,,2010,2.5"},
	{content: "Peru: population (thousands)|Year,Population,Births|2010,29000,600000", want: "population,,,2010,29000000 births,,,2010,600000"},
	{content: "Peru: population (thousands)|Year,Population,Births|2010,29000,600", want: "population,,,2010,29000000 births,,,2010,600000", says: "unit-guessed"},
	{content: "Peru: population (millions) and births (thousands)|Year,Population,Births|2010,29,600", want: "population,,,2010,29000000 births,,,2010,600000"},

	// Headings broken over rows, and two columns of ages.
	{content: "Year,Life,Net,Births|,expectancy,migration,rate|2010,73,-5000,21", hints: inPeru, want: "e0,,,2010,73 migration,,,2010,-5000"},
	{content: "Peru: births|Jahr,unter,20 bis,45 und|,20,24,mehr|2010,4000,14000,300", want: "births,,0-19,2010,4000 births,,20-24,2010,14000 births,,45+,2010,300"},
	{content: "Year,Age from,Age to,Population|2010,0,4,3000000|2010,5,999,26000000", hints: inPeru, want: "population,,0-4,2010,3000000 population,,5+,2010,26000000"},
	{content: "Año,Edad,,Población|2010,0,4,3000000|2010,5,9,2900000|2010,10,,23000000", hints: inPeru, refusal: "not an age", want: "population,,0-4,2010,3000000"},
	{content: "Year,Age,,Schooling,Population|2010,15.0,64.0,8.1,7000", hints: inPeru, want: "schooling,,15-64,2010,8.1"},
	{content: "Year,Age,,Schooling,Population|2010,15,+,8.1,7000", hints: inPeru, want: "schooling,,15+,2010,8.1"},
	{content: "Peru: female attainment|Year,Age,Age,Mean years of schooling,Population|2010,25,999,8.1,7000", want: "schooling,female,25+,2010,8.1"},

	// Labels and names in offices' own words.
	{content: "Aldur,2010|Á 1. ári,4900|1 ára,4700", country: "Peru", hints: ofPopulation, want: "population,,0,2010,4900 population,,1,2010,4700"},
	{content: "GEO,REF_DATE,Estimates,Components,VALUE|Peru,2010,,Births,600000|Peru,2010,,Deaths,150000", want: "births,,,2010,600000"},
	{content: "Country,Age,Year,Value|Peru,Population 85 and over,2010,90000|Peru,Population all ages,2010,29000000", want: "population,,85+,2010,90000 population,,,2010,29000000"},
	{content: "Life expectancy at birth|Area,Sex,Years,Period|Peru,Male,71.5,2010", want: "e0,male,,2010,71.5"},
	{content: "iso3,le_f_2010,mys_m_2010,eys_2010|PER,76,9.1,13", want: "e0,female,,2010,76 schooling,male,,2010,9.1"},
	{content: "Jahr,Bevölkerung (31.12.),Population on 1 July|2010,29000000,|2011,,29300000", hints: inPeru, want: "population,,,2010,29000000 population,,,2011,29300000"},

	// A letter for a sex.
	{name: "Peru annex M.csv", content: "Year,Population|2010,29000000", want: "population,,,2010,29000000"},
	{name: "Peru_F.csv", content: "Year,Population|2010,14000000", want: "population,female,,2010,14000000", says: "sex-assumed"},
	{content: "Table F. Population of Peru|Year,Value|2010,29000000", want: "population,,,2010,29000000"},
}

func TestAHeadingIsUnderstoodWholeOrNotAtAll(t *testing.T) { checkTyped(t, headingCases) }

var subgroupCases = []typedCase{
	{content: "Country,Year,Area,Population|Peru,2010,Rural,7000000", refusal: "not the whole"},
	{content: "País,Año,Nacionalidad,Población|Peru,2010,Venezolana,7000", refusal: "not the whole"},
	{content: "Land,Jahr,Gruppe,Bevölkerung|Peru,2010,Ausländer,7000", refusal: "not the whole"},
	{content: "Country,Year,Residence,Population|Peru,2000,Urban,19000000|Peru,2010,Total,29000000", want: "population,,,2010,29000000"},
	{content: "Country,Year,Residence,Population|Peru,2010,Razem,29000000", hints: Hints{Labels: "Razem=total"}, want: "population,,,2010,29000000"},
	{content: "Country,Year,Residence,Population|Peru,2010,De jure,29000000", hints: Hints{Columns: "3=skip"}, want: "population,,,2010,29000000"},
	{content: "Peru|Urban areas|Year,Population|2010,22000000", refusal: "only some people"},
	{content: "Residence: Rural|Country,Year,Population|Peru,2010,7000000", refusal: "only some people"},
	{content: "Población extranjera|Año,Total|2010,70000", country: "Peru", hints: ofPopulation, refusal: "only some people"},
	{name: "peru_urban.csv", content: "Year,Population|2010,22000000", refusal: "only some people"},
	{name: "peru_urban.csv", content: "Year,Population|2010,22000000", hints: Hints{Place: "Urban Peru"}, want: "population,,,2010,22000000"},
	{name: "peru_urban.csv", content: "Year,Population|2010,29000000", hints: Hints{Labels: "peru_urban=Peru"}, want: "population,,,2010,29000000"},
	{content: "Year,Urban|2010,22000000", country: "Peru", hints: ofPopulation, refusal: "only some people"},
	{content: "Peru: Ministry of Foreign Affairs|Year,Population|2010,29000000", want: "population,,,2010,29000000"},
	{content: "Peru: total and urban population|Year,Total population,Urban population|2010,29000000,22000000", want: "population,,,2010,29000000"},
	{content: "=Urban|Country,Year,Population|Peru,2000,19000000|=Total|Country,Year,Population|Peru,2010,29000000", want: "population,,,2010,29000000", says: "only some people"},

	// Totals.
	{content: "Births|Area,2010|Chile,250000|Bolivia,260000|Total,510000", country: "Peru", refusal: "unknown place"},
	{content: "Births|Region,2010|Lima,150000|Cusco,26000|Total,600000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Year,Births|2010,600000|2011,590000|Total,1190000", hints: inPeru, want: "births,,,2010,600000 births,,,2011,590000", says: "add up"},
	{content: "Land;Jahr;Geburten|Peru;2010;600000|Summe;;600000", want: "births,,,2010,600000"},
	{content: "location,series,sex,age,time,value|Peru,births,,,2010,600000|Total,,,,,600000", want: "births,,,2010,600000"},
	{content: "location,series,sex,age,time,value|Peru,births,,,2010,600000|Total,600000", want: "births,,,2010,600000"},
	{content: "location,series,sex,age,time,value|Peru,births,,,2010,600000|Peru,births,,,Total,600000", want: "births,,,2010,600000"},

	// Variants.
	{content: "Country,Scenario,Year,TFR|Peru,Main,2010,2.5|Peru,High,2011,3", want: "tfr,,,2010,2.5"},
	{content: "Country,Variant,Year,TFR|Peru,SSP2,2010,2.5", refusal: "'SSP2=<estimates or medium>'"},
	{content: "Country,Variant,Year,TFR|Peru,SSP2,2010,2.5|Peru,SSP3,2011,3", hints: Hints{Labels: "SSP2=estimates"}, want: "tfr,,,2010,2.5"},
	{content: "Country,Variant,Year,TFR|Peru,SSP2,2010,2.5", hints: Hints{Columns: "Variant=skip"}, want: "tfr,,,2010,2.5"},
}

func TestAPartIsNotTheWhole(t *testing.T) { checkTyped(t, subgroupCases) }

var sectionCases = []typedCase{
	// Under one header.
	{content: "Peru: births|Year,Total|2010,600000|San Juan de Lurigancho|2011,20000", want: "births,,,2010,600000", says: "not understood"},
	{content: "Births|Year,Total|Peru|2010,600000|Lima|2011,150000|Chile|2012,250000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Births|Year,Total|Chile|2010,250000|Peru|2010,600000|Total|2011,850000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Births|Year,Total|Peru|Males|2010,310000|Females|2010,290000|Lima|Males|2011,80000|Females|2011,70000", want: "births,male,,2010,310000 births,female,,2010,290000"},
	{content: "Births|Year,Total|Chile|Males|2010,130000|Peru|2010,600000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Peru: births|Year,Total|Males|2010,310000|Total|2011,600000", want: "births,male,,2010,310000 births,,,2011,600000"},
	{content: "Peru: births|Year,Total|Males|2010,310000|Kobiety|2011,290000", refusal: "seems to head a section", want: "births,male,,2010,310000 births,female,,2011,290000"},
	{content: "Peru: births|Year,Total|Kobiety|2011,290000|Dzieci|2012,1000", hints: Hints{Labels: "Kobiety=female\nDzieci=skip"}, want: "births,female,,2011,290000"},
	{content: "Peru: births|Year,Total|All races and origins|2010,600000|White|2011,90000", want: "births,,,2010,600000"},
	{content: "Peru: births|Year,Total|Urban|2011,400000|Total|2010,600000", want: "births,,,2010,600000"},
	{content: "Peru: births|Year,Total|Total Lima|2011,150000", refusal: "not understood"},
	{content: "Region: Peru|Year,Births|2010,600000|Region: Lima|2011,150000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Peru|Year,Male,Female|Life expectancy|2010,71,76|Population (thousands)|2010,14,15", want: "e0,male,,2010,71 e0,female,,2010,76 population,male,,2010,14000 population,female,,2010,15000"},
	{content: "Births|Country,2010|Andean states|Peru,600000|Southern cone|Chile,250000", country: "Peru", want: "births,,,2010,600000"},
	{content: "Country,Year,Births|Chłopcy|Peru,2010,310000|Dziewczęta|Peru,2011,290000", refusal: "seems to head a section"},
	{content: "Births|State,2010|Peru|Total,600000|Male,310000|Georgia|Total,9000|Male,4600", country: "Peru", want: "births,,,2010,600000 births,male,,2010,310000"},
	{content: "Births|,2010,2011|Lima|Total,,150000|Male,,80000|Total Nacional|Total,600000,|Male,310000,", country: "Peru", want: "births,,,2010,600000 births,male,,2010,310000"},
	{content: "Peru: births|Year,Total|2010,600000|Provisional data|2011,590000", want: "births,,,2010,600000 births,,,2011,590000"},
	{content: "Peru: births|Year,Total|Rates|2011,21|Number|2010,600000|Percent|2012,100", want: "births,,,2010,600000"},

	// One table under another.
	{content: "Births in 2010|Sex,Value|Male,310000||Zgony|Age,Value|0-4,9000", hints: inPeru, want: "births,male,,2010,310000", says: "no title names a series"},
	{content: "Peru: population (thousands)|Frauen|Alter,2010|0-4,14||Männer|Alter,2011|0-4,15", want: "population,female,0-4,2010,14000 population,male,0-4,2011,15000"},
	{content: "Peru: male population (thousands)|Age,2010|0-4,15||Total population|Age,2011|0-4,29", want: "population,male,0-4,2010,15000 population,,0-4,2011,29000"},
	{content: "Peru: male population (thousands), 2010|Age,Value|0-4,15||Births|Year,Value|2011,600000", want: "population,male,0-4,2010,15000 births,,,2011,600000"},
	{content: "Peru: female births|Year,Value|2010,290000||Chile|Year,Value|2011,120000", country: "Chile", want: "births,female,,2011,120000"},
	{content: "Peru|Year,Births|2010,600000|Source: INEI||Lima|Year,Births|2011,150000||Females|Year,Births|2012,70000", want: "births,,,2010,600000", says: "another place"},
	{content: "Peru|Year,Births|2010,600000||Lima: fertility|Year,TFR|2011,1.9", want: "births,,,2010,600000", says: "another place"},
	{content: "Peru: births|Year,Total|2010,600000||Marriages|Year,Total|2011,80000", want: "births,,,2010,600000", says: "passed over"},
	{content: "Peru: births|Year,Total|2010,600000||Peru: births (continued)|Year,Total|2011,590000", want: "births,,,2010,600000 births,,,2011,590000"},
	{content: "Peru: births|Year,Total|2010,600000||Age,Kobiety,Mężczyźni|0-4,5,6", want: "births,,,2010,600000", says: "passed over all"},
	{content: "Total fertility rate|2010,2.5|2011,2.4||Life expectancy in 2012|Men,71|Women,76", hints: inPeru, want: "tfr,,,2010,2.5 tfr,,,2011,2.4 e0,male,,2012,71 e0,female,,2012,76"},
	{content: "Peru|Rok,Urodzenia|2010,600000||Females|Rok,Urodzenia|2011,290000", hints: Hints{HeaderRows: "2", Columns: "1=year\n2=births"}, want: "births,,,2010,600000 births,female,,2011,290000"},
	{content: "Peru: births|Urban|Year,Value|2011,400000||Total|Year,Value|2010,600000", want: "births,,,2010,600000"},

	// Sheets.
	{content: "=Peru|Year,Births|2010,600000|=DHS|Year,TFR|2011,2.5", hints: inPeru, want: "births,,,2010,600000 tfr,,,2011,2.5", says: "of Peru too"},
	{content: "=Lima|Year,Births|2011,150000|=Peru|Year,Births|2010,600000", country: "Peru", want: "births,,,2010,600000"},
	{content: "=Total|Year,Births|2010,600000|=Lima|Year,Births|2011,150000", hints: inPeru, want: "births,,,2010,600000"},
	{content: "=Peru|Year,Births|2010,600000|=Chile|Year,Births|2011,250000", hints: inPeru, want: "births,,,2010,600000"},
	{content: "=1|Peru: births|Year,Total|2010,600000|=2|Peru: births in Lima|Year,Total|2011,150000", want: "births,,,2010,600000"},
	{content: "=Peru|Year,Births|2010,600000|=Lima|Year,TFR|2011,1.9", country: "Peru", want: "births,,,2010,600000"},
	{content: "=Lima|Year,Births|2011,150000|=Cusco|Year,Births|2010,26000", country: "Peru", refusal: "may tell this table"},
	{content: "=Lima|Year,Births|2011,150000|=Cusco|Year,Births|2010,26000", hints: Hints{Place: "Lima", Sheet: "Lima"}, want: "births,,,2011,150000"},
	{content: "=Chłopcy|Year,Births|2010,310000|=Dziewczęta|Year,Births|2011,290000|=Stare|Year,Births|2000,1", hints: Hints{Place: "Peru", Labels: "Chłopcy=male\nDziewczęta=female\nStare=skip"}, want: "births,male,,2010,310000 births,female,,2011,290000"},
	{content: "=Vitals|Year,Births|2010,600000|=DHS|Year,TFR|2011,2.5", country: "Peru", want: "births,,,2010,600000 tfr,,,2011,2.5"},

	// Notes and jottings.
	{content: "Year,TFR|2010,2.5|Źródło: GUS,|Uwaga:,dane wstępne|,druga linia", hints: inPeru, want: "tfr,,,2010,2.5"},
	{content: "Year,TFR|2010,2.5|Forrás,KSH", hints: inPeru, want: "tfr,,,2010,2.5"},
	{content: "Year,TFR|2010,2.5|2011,two", hints: inPeru, refusal: "not a finite number", want: "tfr,,,2010,2.5"},
	{content: "Year,TFR,,|2010,2.5,,7|,,,8|2011,2.4,,", hints: inPeru, want: "tfr,,,2010,2.5 tfr,,,2011,2.4", says: "to the right"},
	{content: "Year,TFR|2010,2,5", hints: inPeru, refusal: "has 3 cells", want: "tfr,,,2010,2.5"},
}

func TestNothingInheritsFromAboveAnUnknownHeading(t *testing.T) { checkTyped(t, sectionCases) }

func TestUnknownWordsAreNeverPassedInSilenceNorCostATableInVain(t *testing.T) {
	checkTyped(t, []typedCase{
		{content: "Peru|Indicator,2010|Population,29000000|Lima,|Total fertility rate,2.1", want: "population,,,2010,29000000", says: `"Lima"`},
		{content: "Peru: total fertility rate in Lima|Year,TFR|2010,2.1", want: "tfr,,,2010,2.1", says: "not understood (lima)"},
		{name: "cities.csv", content: "Location,Year,Population|Lima,2010,8500000", want: "population,,,2010,8500000"},
		{name: "cities.csv", content: "Location,Year,Population|Peru,2010,22000000", refusal: "only some people"},
		{content: "Peru: births by age of father|Age,2010|20-24,90000", refusal: "only some people"},
		{content: "Peru: population|Age,2017|Children,|0-4,2500000|Elderly,|65+,2400000", want: "population,,0-4,2017,2500000 population,,65+,2017,2400000", says: "only to group"},
		{content: "Peru: population|Age,2017|Lima,|0-4,700000|Cusco,|0-4,100000", refusal: "seems to head a section"},
		{content: "Peru: population|Year,Population|1993,22000000|Revised series,|2017,29000000", want: "population,,,1993,22000000 population,,,2017,29000000"},
		{content: "=INEI|Country,Year,TFR|Peru,2010,2.5|=CELADE|Country,Year,TFR|Peru,2015,2.3", want: "tfr,,,2010,2.5 tfr,,,2015,2.3"},
		{content: "=INEI|Country,Year,TFR|Peru,2010,2.5|=CELADE|Country,Year,TFR|Peru,2010,2.3", refusal: "not understood"},
		{content: "Year,Population 1,Population 2,Population 3|2010,5000,6000,7000", hints: inPeru, want: "population,,1,2010,5000 population,,2,2010,6000 population,,3,2010,7000"},
		{content: "Peru: population 2017|Age from,Age to,Male|75,79,200000|80,,250000", want: "population,male,75-79,2017,200000 population,male,80+,2017,250000"},
		{content: "Year,GDP per capita|2010,5047|Note: in current US dollars", hints: inPeru, want: "gdp_per_head,,,2010,5047", says: "current-prices"},
		{content: "Urfa: population (thousands)|Year,Population,Births|2010,1663,56000", hints: Hints{Place: "Urfa"}, want: "population,,,2010,1663000 births,,,2010,56000", says: "in its heading"},
	})
}

func TestAPlainTableIsReadAsItIs(t *testing.T) {
	checkTyped(t, []typedCase{
		{content: "year,firms,Jobs|2000,12,340.5|2100,13,", want: "firms,,,2000,12 firms,,,2100,13 Jobs,,,2000,340.5"},
		{content: "year,firms,notes|2000,12,rough|2001,13,", want: "firms,,,2000,12 firms,,,2001,13"},
		{content: "time,x,y,total|1,2,3,5", want: "x,,,1,2 y,,,1,3 total,,,1,5"},
		{content: "year,S,I,R|2000,990,10,0", want: "S,,,2000,990 I,,,2000,10 R,,,2000,0"},
		{content: "country,year,firms|Peru,2000,12", want: "firms,,,2000,12", says: "only a model of your own"},
		{content: "year,tfr,firms|2000,2.5,12", want: "tfr,,,2000,2.5 firms,,,2000,12", says: "only a model of your own"},
		{content: "year,urban_population|2000,12", want: "urban_population,,,2000,12", says: "only a model of your own"},
		{content: "year,dzietnosc|2000,2.5", country: "Peru", want: "dzietnosc,,,2000,2.5", says: "only a model of your own"},
		{content: "year,age,liczba|2000,0-4,12", country: "Peru", refusal: "no row names"},
		{content: "Population of Peru|year,kobiety,razem|2000,12,25", refusal: "no row names"},
	})
}
