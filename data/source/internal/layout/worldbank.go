package layout

import (
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// worldBank is the layout of the World Bank's downloads and of DataBank, with years or series across.
func worldBank(h header) (*plan, error) {
	if h.column("country name", "country code") < 0 {
		return nil, nil
	}
	p := newPlan(h, "World Bank")
	p.place, p.code, p.time = h.column("country name"), h.column("country code"), h.column("time", "year")
	p.series, p.seriesOf = h.column("indicator code", "series code"), worldBankSeries
	if p.series >= 0 {
		p.addTimes()
		p.addNamed(map[string]cell.Meaning{"value": {}})
	}
	for i, name := range h.names {
		if _, code, found := strings.Cut(name, "["); found && p.series < 0 {
			if m, ok := worldBankSeries(strings.TrimSuffix(code, "]")); ok {
				p.values = append(p.values, column{i, m})
			}
		}
	}
	if len(p.values) == 0 {
		return nil, nil
	}
	return p, nil
}

var (
	worldBankCodes = map[string]cell.Meaning{
		"sp.dyn.tfrt.in":    measure(data.TFR, cell.Standard, ""),
		"sp.pop.totl":       measure(data.Population, cell.Persons, ""),
		"sp.pop.totl.fe.in": measure(data.Population, cell.Persons, data.Female),
		"sp.pop.totl.ma.in": measure(data.Population, cell.Persons, data.Male),
		"sp.dyn.le00.in":    measure(data.E0, cell.Standard, ""),
		"sp.dyn.le00.fe.in": measure(data.E0, cell.Standard, data.Female),
		"sp.dyn.le00.ma.in": measure(data.E0, cell.Standard, data.Male),
		"sp.pop.brth.mf":    measure(data.SexRatio, cell.Standard, ""),
		"sm.pop.netm":       measure(data.Migration, cell.Persons, ""),
		"sp.ado.tfrt":       {Key: data.Key{Series: data.ASFR, Age: data.Age{From: 15, To: 20}}, HasAge: true, Unit: cell.Per1000},
		"ny.gdp.pcap.kd":    measure(cell.GDPPerHead, cell.Standard, ""),
		"ny.gdp.pcap.kn":    measure(cell.GDPPerHead, cell.Standard, ""),
		"ny.gdp.pcap.cd":    measure(cell.GDPPerHead, cell.Standard, ""),
		"ny.gdp.pcap.pp.kd": measure(cell.GDPPerHead, cell.Standard, ""),
		"ny.gdp.pcap.pp.cd": measure(cell.GDPPerHead, cell.Standard, ""),
	}
	// worldBankAges matches counts such as SP.POP.2024.FE, but not shares, which end in .5Y or .ZS.
	worldBankAges = regexp.MustCompile(`^sp\.pop\.(\d\d|ag)(\d\d|up)\.(fe|ma|to)(?:\.in)?$`)
)

func worldBankSeries(code string) (cell.Meaning, bool) {
	code = strings.ToLower(code)
	parts := worldBankAges.FindStringSubmatch(code)
	if parts == nil {
		m, ok := worldBankCodes[code]
		return m, ok
	}
	sex, _ := cell.Sex(parts[3][:1])
	m := measure(data.Population, cell.Persons, sex)
	m.Age, m.HasAge = cell.Age(strings.NewReplacer("ag-", "", "-up", "+").Replace(parts[1] + "-" + parts[2]))
	return m, m.HasAge
}
