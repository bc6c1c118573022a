package source

import (
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestMaddisonOf2018(t *testing.T) {
	const file = "countrycode,country,year,cgdppc,rgdpnapc,pop\n" +
		"KEN,Kenya,2010,2500,2600,40000\nTUR,Turkey,1,800,800,8000\n"
	const want = head + "Kenya,gdp_per_head,,,2010,2600\nKenya,population,,,2010,40000000\n" +
		"Turkey,gdp_per_head,,,1,800\nTurkey,population,,,1,8000000\n"
	if got := asCSV(t, load(t, nil, text("mpd2018.csv", file))...); got != want {
		t.Errorf("got\n%s", got)
	}
	checkSamples(t, []sample{
		{
			name:    "stata.csv",
			content: "countrycode,country,year,cgdppc,rgdpnapc,pop,i_cig,i_bm\nPER,Peru,1600,700,0,1300,Extrapolated,\n",
			want:    "population,,,1600,1300000",
		},
		{name: "extract.csv", content: "country,year,cgdppc\nPeru,1,700\n", want: "gdp_per_head,,,1,700"},
	})
}

func TestPennWorldTableKeepsItsDecimalMark(t *testing.T) {
	checkSamples(t, []sample{{
		name:    "pwt.csv",
		content: "country;year;rgdpna;pop\nPeru;2000;150.750;25,125\nPeru;2001;1,5;2\n",
		want:    "gdp_per_head,,,2000,6000 gdp_per_head,,,2001,0.75 population,,,2000,25125000 population,,,2001,2000000",
	}})
	_, err := loadToy(t.Context(), []Input{text("pwt.csv", "country;year;rgdpna;pop\nPeru;2000;150,750;25\n")}, Options{})
	testenv.Refused(t, err, "--decimal")
}

func TestWorldBankCodesAsHeadings(t *testing.T) {
	const want = "gdp_per_head,,,2010,5000 tfr,,,2010,2.5"
	for _, content := range []string{
		"Country Code,Time Code,NY.GDP.PCAP.KD,SP.DYN.TFRT.IN\nPER,YR2010,5000,2.5\n",
		"Time Code,Country Name,NY.GDP.PCAP.KD,SP.DYN.TFRT.IN,SP.URB.TOTL\nYR2010,Peru,5000,2.5,9\n",
		"Country Code,Series Code,YR2010\nPER,NY.GDP.PCAP.KD,5000\nPER,SP.DYN.TFRT.IN,2.5\n",
		"Country Name,Year,NY.GDP.PCAP.KD,TFR\nPeru,2010,5000,2.5\n",
		"country,iso3c,year,NY.GDP.PCAP.KD,SP.DYN.TFRT.IN\nPeru,PER,2010,5000,2.5\n",
		"countrycode,year,ny_gdp_pcap_kd,sp_dyn_tfrt_in\nPER,2010,5000,2.5\n",
		"economy,time,NY.GDP.PCAP.KD,SP.DYN.TFRT.IN\nPER,YR2010,5000,2.5\n",
	} {
		checkSamples(t, []sample{{name: "bank.csv", content: content, want: want}})
	}
}

func TestNamesOfOurWorldInData(t *testing.T) {
	for heading, want := range map[string]string{
		"fertility_rate_hist":                                              "tfr,,,2010,4.5",
		"Fertility rate (period), historical":                              "tfr,,,2010,4.5",
		"fertility_rate__sex_all__age_all__variant_estimates":              "tfr,,,2010,4.5",
		"Fertility rate - Sex: all - Age: all - Variant: estimates":        "tfr,,,2010,4.5",
		"life_expectancy_0":                                                "e0,,,2010,4.5",
		"life_expectancy_0__sex_total__age_0":                              "e0,,,2010,4.5",
		"life_expectancy__sex_female__age_0__variant_estimates":            "e0,female,,2010,4.5",
		"Life expectancy - Sex: male - Age: at birth - Variant: estimates": "e0,male,,2010,4.5",
		"Period life expectancy at birth - Sex: all - Age: 0":              "e0,,,2010,4.5",
		"population_historical":                                            "population,,,2010,4.5",
		"population__sex_all__age_65plus__variant_estimates":               "population,,65+,2010,4.5",
		"population__sex_male__age_0_4__variant_estimates":                 "population,male,0-4,2010,4.5",
		"Population - Sex: female - Age: 100+ - Variant: estimates":        "population,female,100+,2010,4.5",
		"births__sex_all__age_15_19__variant_estimates":                    "births,,15-19,2010,4.5",
		"net_migration__sex_all__age_all__variant_estimates":               "migration,,,2010,4.5",
	} {
		content := "Entity,Code,Year,\"" + heading + "\"\nPeru,PER,2010,4.5\n"
		checkSamples(t, []sample{{name: "chart.csv", content: content, want: want}})
	}
	checkSamples(t, []sample{
		{
			name: "chart.csv",
			content: "entity,code,year,births__sex_all__age_all__variant_estimates," +
				"births__sex_all__age_all__variant_medium__projected,births__sex_all__age_all__variant_high," +
				"birth_rate__sex_all__age_all__variant_estimates\nPeru,PER,2023,5,,6,7\nPeru,PER,2024,,8,,\n",
			want: "births,,,2023,5", warnings: "passed-over passed-over",
		},
		{
			name:    "chart.csv",
			content: "Entity,Code,Year,population_historical\nPeru,PER,-10000,9\nPeru,PER,100,500\n",
			want:    "population,,,100,500", warnings: "passed-over",
		},
	})
}

func TestSheetsOfMetadataAreLeftUnread(t *testing.T) {
	for _, sheets := range []map[string]string{
		{
			"Data":               "Country Code,Time Code,NY.GDP.PCAP.KD\nPER,YR2010,5000",
			"Country - Metadata": "Code,Long Name,Income Group,Region,Latest population census\nPER,Peru,Upper,America,2017",
		},
		{
			"Legend":    "Variable name,Variable definition",
			"Full data": "countrycode,country,year,cgdppc,rgdpnapc,pop\nPER,Peru,2010,4000,5000,",
			"cgdppc":    "year,Peru\n2010,4000",
			"pop":       "year,Peru\n2010,29000",
		},
	} {
		sets := load(t, nil, workbookOf(t, sheets))
		if got := asCSV(t, sets...); got != head+"Peru,gdp_per_head,,,2010,5000\n" || len(sets[0].Warnings) > 0 {
			t.Errorf("got %q with %v", got, sets[0].Warnings)
		}
	}
}
