package source

import (
	"testing"

	"github.com/cohortfit/cohortfit/internal/warning"
)

func TestCurrentPricesDrawAWarning(t *testing.T) {
	under := func(heading string) string { return "Entity,Code,Year,\"" + heading + "\"\nPeru,PER,2000,500\n" }
	const typed = "country,year,GDP per capita\nPeru,2000,500\n"
	for content, want := range map[string]bool{
		bankHead + "Peru,PER,GDP per capita (current US$),NY.GDP.PCAP.CD,500,\n":     true,
		bankHead + "Peru,PER,a,NY.GDP.PCAP.PP.CD,500,\n":                             true,
		bankHead + "Peru,PER,a,NY.GDP.PCAP.PP.KD,500,\n":                             false,
		"Country Code,Time Code,NY.GDP.PCAP.CN\nPER,YR2000,500\n":                    true,
		"country,year,nominal_gdp_pc\nPeru,2000,500\n":                               true,
		"country,year,GDPPerCapitaCurrentUSD\nPeru,2000,500\n":                       true,
		"country,year,GDP per head (current €)\nPeru,2000,500\n":                     true,
		"country,indicator,2000\nPeru,\"GDP per capita, current prices\",500\n":      true,
		"country,year,series,unit,value\nPeru,2000,GDP per capita,current US$,500\n": true,
		"GDP per capita at current market prices\n" + typed:                          true,
		"A precios corrientes\n" + typed:                                             true,
		"Current prices and constant PPPs\n" + typed:                                 true,
		"Constant prices and current PPPs\n" + typed:                                 false,
		"Current Population Survey\n" + typed:                                        false,
		"Wages in current prices\ncountry,year,Real GDP per capita\nPeru,2000,500\n": false,
		"Wages in current prices\ncountry,year,tfr\nPeru,2000,3\n":                   false,
		under("GDP per capita, PPP (current international $)"):                       true,
		under("ny_gdp_pcap_cd"):                                                      true,
		under("GDP per capita, PPP (constant 2021 international $)"):                 false,
	} {
		d := load(t, nil, text("a.csv", content))[0]
		if warning.Has(d.Warnings, warning.CurrentPrices) != want {
			t.Errorf("%s\nhas the warnings %v", content, d.Warnings)
		}
	}
}

func TestReplacedPricesDrawNoWarning(t *testing.T) {
	current := text("a.csv", bankHead+"Peru,PER,a,NY.GDP.PCAP.CD,500,\n")
	constant := text("b.csv", bankHead+"Peru,PER,a,NY.GDP.PCAP.KD,900,\n")
	if d := load(t, nil, current, constant)[0]; warning.Has(d.Warnings, warning.CurrentPrices) {
		t.Errorf("got %v", d.Warnings)
	}
	if d := load(t, nil, constant, current)[0]; !warning.Has(d.Warnings, warning.CurrentPrices) {
		t.Errorf("got %v", d.Warnings)
	}
}
