package source

import (
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// sdmxOf returns a file whose rows have ACTION, REF_AREA, SEX, TIME_PERIOD, OBS_VALUE, UNIT_MEASURE, UNIT_MULT, COMMENT.
func sdmxOf(rows ...string) string {
	const lead = "\ndataflow,X:DF_POP(1.0),POP,"
	return "STRUCTURE,STRUCTURE_ID,INDICATOR,ACTION,REF_AREA,SEX,TIME_PERIOD,OBS_VALUE,UNIT_MEASURE,UNIT_MULT,COMMENT" +
		lead + strings.Join(rows, lead) + "\n"
}

func TestSDMXActionsAndAttributes(t *testing.T) {
	const (
		first, bareFirst   = "M,PER,F,2010,3100.5,PS,3,", "M,PER,F,2010,3100.5,,,"
		second, bareSecond = "M,PER,F,2011,3200,PS,3,", "M,PER,F,2011,3200,,,"
		last               = "population,female,,2011,3200000"
		both               = "population,female,,2010,3100500 " + last
	)
	for _, c := range []struct {
		want string
		rows []string
	}{
		{last, []string{"D,PER,F,2010,3100.5,PS,3,", second}},
		{last, []string{first, second, "D,PER,F,2010,,,,"}},
		{last, []string{first, second, "D,PER,F,2010,-,,,"}},
		{last, []string{first, second, "Delete,,~,2010,,,,"}},
		{last, []string{first, "D,PER,,,,,,", second}},
		{last, []string{first, second, "D,PER,F,2010,,,-,"}},
		{both, []string{first, second, "D,PER,F,2010,,,,-"}},
		{both, []string{first, second, "D,PER,M,,,,,", "D,KEN,,,,,,"}},
		{last, []string{"M,PER,F,2011,1,PS,3,", second}},
		{last, []string{first, second, "R,PER,F,2010,,PS,3,"}},
		{both, []string{"M,PER,F,,,PS,3,", bareFirst, bareSecond}},
		{both, []string{bareFirst, bareSecond, "I,PER,F,,,PS,3,"}},
		{both, []string{"M,,,,,PS,6,", "M,PER,,,,,3,", "M,KEN,,,,,0,", bareFirst, bareSecond}},
		{both, []string{"M,,,,,PS,6,", first, bareSecond, "M,PER,F,2011,,,3,"}},
		{both, []string{"I,PER,F,2010,310.05,PS,4,", "I,PER,F,2011,32000000,PS,-1,"}},
		{both, []string{"I,PER,F,2010,0.0031005,,9,", "I,PER,F,2011,32000,PS,Hundreds,"}},
		{both, []string{"I,PER,F,2010,3100.5,THS,3,", "I,PER,F,2011,3200,PS,3.0,"}},
	} {
		checkSamples(t, []sample{{name: "a.csv", content: sdmxOf(c.rows...), want: c.want}})
	}
	checkSamples(t, []sample{
		{
			name:    "retitled.csv",
			content: strings.ReplaceAll(sdmxOf("D,PER,F,2010,3100.5,PS,3,", second), "_", " "),
			want:    last,
		},
		{
			name: "reversed.csv",
			content: "UNIT_MULT,UNIT_MEASURE,OBS_VALUE,TIME_PERIOD,SEX,INDICATOR,REF_AREA,ACTION\n" +
				"3,PS,,,F,POP,PER,M\n,,3100,2010,F,POP,PER,M\n,,3200,2011,F,POP,PER,M\n,,,2010,,,,D\n",
			want: last,
		},
		{
			name: "labelled.csv",
			content: "ACTION,REF_AREA,Area,MEASURE,Measure,SEX,Sex,TIME_PERIOD,Time,OBS_VALUE,Value,UNIT_MULT,Multiplier\n" +
				"M,PER,Peru,X,Population,F,Female,2010,,3100,,,\nM,PER,Peru,X,Population,F,Female,2011,,3200,,,\n" +
				"M,PER,Peru,,,,,,,,,3,Thousands\nD,PER,Peru,,,,,2010,,,,,\n",
			want: last,
		},
		{
			name:    "a.csv",
			content: "REF_AREA;MEASURE;TIME_PERIOD;OBS_VALUE;UNIT_MULT\nPER;TFR;2010;2,512;0\nPER;TFR;2011;250,5;-2\n",
			want:    "tfr,,,2010,2.512 tfr,,,2011,2.505",
		},
		{
			name: "a.csv",
			content: "STRUCTURE,STRUCTURE_ID,ACTION,geo,sex,TIME_PERIOD,OBS_VALUE,UNIT_MULT\n" +
				"dataflow,ESTAT:DEMO_PJAN(1.0),M,PE,F,2011,3200,3\ndataflow,ESTAT:DEMO_PJAN(1.0),M,PE,F,2010,1,3\n" +
				"dataflow,ESTAT:DEMO_PJAN(1.0),D,PE,F,2010,1,3\ndataflow,ESTAT:DEMO_PJAN(1.0),D,KE,F,2011,1,3\n",
			want: last,
		},
		{
			name:    "a.csv",
			content: "REF_AREA,INDICATOR,TIME_PERIOD,OBS_VALUE\nPER,WB_WDI_SP_DYN_TFRT_IN,2010,2.5\n",
			want:    "tfr,,,2010,2.5",
		},
	})
}

func TestSDMXThatCannotBeFollowedIsRefused(t *testing.T) {
	// These rows outweigh what is held back.
	far := strings.Split(strings.Repeat("I,KEN,F,2010,1,,,"+strings.Repeat("x", 1<<19)+"\n", 70), "\n")[:70:70]
	for want, rows := range map[string][]string{
		`a.csv:2: "X" is not an action`:    {"X,PER,F,2010,1,PS,3,"},
		`a.csv:2: "k" is not a multiplier`: {"I,PER,F,2010,1,PS,k,"},
		"remove one of the rows":           {"I,PER,F,2010,1,PS,3,", "I,PER,F,2010,2,PS,3,"},
		"a.csv:72: this row may change":    append(far, "D,KEN,F,,,,,"),
		"too far above it":                 append(far, "M,KEN,F,,,PS,3,"),
	} {
		_, err := loadToy(t.Context(), []Input{text("a.csv", sdmxOf(rows...))}, Options{})
		testenv.Refused(t, err, want)
	}
}

func TestSDMXInCurrentPrices(t *testing.T) {
	const columns = "REF_AREA,MEASURE,TIME_PERIOD,OBS_VALUE,UNIT_MEASURE,PRICE_BASE\n"
	for row, want := range map[string]bool{
		"PER,B1GQ_POP: GDP per capita,2010,5000,USD,V":                 true,
		"PER,B1GQ_POP: GDP per capita,2010,5000,USD,V: Current prices": true,
		"PER,B1GQ_POP: GDP per capita,2010,5000,CUR: Current US$,":     true,
		"PER,NY_GDP_PCAP_CD,2010,5000,USD,":                            true,
		"PER,B1GQ_POP: GDP per capita,2010,5000,USD,L":                 false,
	} {
		d := load(t, nil, text("a.csv", columns+row))[0]
		if got := warningCodes(d); strings.Contains(got, "current-prices") != want {
			t.Errorf("%s: got %v", row, d.Warnings)
		}
	}
	checkSamples(t, []sample{{
		name:    "estat_nama_10_pc.tsv",
		content: "unit,geo\\TIME_PERIOD\t2010\nCP_EUR_HAB,PE\t5000\n",
		hints:   hintOf("gdp_per_head"),
		want:    "gdp_per_head,,,2010,5000", warnings: "current-prices",
	}})
}

func hintOf(series string) (h Hints) {
	h.Series = series
	return h
}
