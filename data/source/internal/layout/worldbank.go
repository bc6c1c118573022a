package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// worldBank is the layout of the World Bank's downloads and of DataBank, with years or series across.
func worldBank(h header) (*plan, error) {
	if h.has("code") && (h.has("long name", "income group") || h.has("indicator name", "long definition")) {
		return nil, h.Errorf("%w: it has only DataBank's notes; give the file of data", ErrUnknown)
	}
	if !h.hasAny("country name", "country code") {
		return worldBankExtract(h), nil
	}
	p := newPlan(h, "World Bank")
	p.place = h.column("country name")
	p.code = h.column("country code")
	p.time = h.column("time", "year", "time code")
	p.series = h.column("indicator code", "series code")
	p.seriesOf = worldBankSeries
	if p.series != absent {
		p.addTimes()
		p.addNamed(map[string]cell.Meaning{"value": {}})
	} else {
		p.addWorldBankSeries()
	}
	if len(p.values) == 0 {
		return worldBankExtract(h), nil
	}
	return p, nil
}

// addWorldBankSeries takes figures from columns headed as "Population, total [SP.POP.TOTL]" is
// or, where DataBank was asked for codes only, as "SP.POP.TOTL".
func (p *plan) addWorldBankSeries() {
	for i, name := range p.names {
		_, code, isNamed := strings.Cut(name, "[")
		if !isNamed && p.has("time code") {
			code = name
		}
		if m, ok := worldBankSeries(strings.TrimSuffix(code, "]")); ok {
			p.add(i, m)
		}
	}
}

// worldBankExtract plans a typed table that has the bank's codes for headings, as packages for R and Python write.
// It returns nil for any other, and for that of Our World in Data, which has such headings too.
func worldBankExtract(h header) *plan {
	isCode := func(name string) bool {
		_, ok := worldBankSeries(name)
		return ok
	}
	if !slices.ContainsFunc(h.names, isCode) || h.has("entity") {
		return nil
	}
	return typedBy(h, worldBankHeading)
}

// worldBankHeading is [cell.Heading], but also knows the bank's codes.
func worldBankHeading(text string) (cell.Meaning, bool) {
	if m, ok := worldBankSeries(text); ok {
		return m, true
	}
	return cell.Heading(text)
}

// worldBankCodes are the indicators that are read, besides the population and schooling by age.
var worldBankCodes = map[string]cell.Meaning{
	"sp.dyn.tfrt.in":    measure(data.TFR, cell.Standard, data.BothSexes),
	"sp.pop.totl":       measure(data.Population, cell.Persons, data.BothSexes),
	"sp.pop.totl.fe.in": measure(data.Population, cell.Persons, data.Female),
	"sp.pop.totl.ma.in": measure(data.Population, cell.Persons, data.Male),
	"sp.dyn.le00.in":    measure(data.E0, cell.Standard, data.BothSexes),
	"sp.dyn.le00.fe.in": measure(data.E0, cell.Standard, data.Female),
	"sp.dyn.le00.ma.in": measure(data.E0, cell.Standard, data.Male),
	"sp.pop.brth.mf":    measure(data.SexRatio, cell.Standard, data.BothSexes),
	"sm.pop.netm":       measure(data.Migration, cell.Persons, data.BothSexes),
	"ny.gdp.pcap.kd":    measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"ny.gdp.pcap.kn":    measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"ny.gdp.pcap.cn":    measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"ny.gdp.pcap.cd":    measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"ny.gdp.pcap.pp.kd": measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"ny.gdp.pcap.pp.cd": measure(data.GDPPerHead, cell.Standard, data.BothSexes),
	"sp.ado.tfrt": { // adolescent fertility
		Key:    data.Key{Series: data.ASFR, Age: data.Age{From: 15, To: 20}},
		HasAge: true,
		Unit:   cell.Per1000,
	},
}

// worldBankAges matches counts such as SP.POP.2024.FE, SP.POP.80UP.MA and
// SP.POP.AG05.FE.IN, but not shares, which end in .5Y or .ZS.
var worldBankAges = regexp.MustCompile(`^sp\.pop\.(\d\d|ag)(\d\d|up)\.(fe|ma|to)(?:\.in)?$`)

// worldBankSchooling matches Barro and Lee's mean years, such as BAR.SCHL.15UP and
// BAR.SCHL.2024.FE, but not those at one level, such as BAR.PRM.SCHL.15UP.
var worldBankSchooling = regexp.MustCompile(`^bar\.schl\.(\d\d)(\d\d|up)(?:\.(fe|ma))?$`)

// worldBankSeries reads an indicator's code, also as programs spell it: sp_pop_totl, WB_WDI_SP_POP_TOTL.
func worldBankSeries(code string) (cell.Meaning, bool) {
	code = strings.TrimPrefix(strings.ReplaceAll(strings.ToLower(code), "_", "."), "wb.wdi.")
	if parts := worldBankAges.FindStringSubmatch(code); parts != nil {
		return worldBankGroup(data.Population, cell.Persons, parts)
	}
	if parts := worldBankSchooling.FindStringSubmatch(code); parts != nil {
		return worldBankGroup(data.Schooling, cell.Standard, parts)
	}
	m, ok := worldBankCodes[code]
	return m, ok
}

// worldBankGroup returns the meaning of a series for the ages and sex that a code's match holds.
func worldBankGroup(series string, unit cell.Unit, parts []string) (cell.Meaning, bool) {
	from, to, sexCode := parts[1], parts[2], parts[3]
	sex := map[string]data.Sex{"fe": data.Female, "ma": data.Male}[sexCode]
	ages := strings.NewReplacer("ag-", "", "-up", "+").Replace(from + "-" + to)
	m := measure(series, unit, sex)
	m.Age, m.HasAge = cell.Age(ages)
	return m, m.HasAge
}
