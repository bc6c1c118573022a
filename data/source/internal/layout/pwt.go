package layout

import (
	"cmp"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// pennWorldTable is the layout of the Penn World Table since version 8, and of
// its labour detail. Its hc is an index of human capital, not years of schooling.
func pennWorldTable(h header) (*plan, error) {
	// The first follows the national accounts, so it suits growth over time. An extract may lack it.
	gdp := h.column("rgdpna", "rgdpo", "rgdpe")
	hasOutput := gdp != absent && h.has("pop")
	isLabourDetail := h.has("countrycode", "yr_sch") && h.hasAny("labsh", "emp", "avh", "hc")
	if !hasOutput && !isLabourDetail || !h.has("year") {
		return nil, nil
	}
	p := newPlan(h, "Penn World Table")
	p.place = h.column("country")
	p.code = h.column("countrycode", "isocode")
	p.time = h.column("year")
	p.useListedNames()
	p.addNamed(map[string]cell.Meaning{"yr_sch": measure(data.Schooling, cell.Standard, data.BothSexes)})
	if hasOutput {
		p.add(h.column("pop"), measure(data.Population, cell.Millions, data.BothSexes))
		p.add(gdp, measure(data.GDPPerHead, cell.Standard, data.BothSexes))
		p.divideByPopulation(gdp, h.column("pop"))
	}
	return p, nil
}

// divideByPopulation turns each row's GDP into one per head. Both are in millions.
// It leaves out a GDP that has no population, and leaves what is no number for the scan to refuse.
func (p *plan) divideByPopulation(gdp, population int) {
	marks := newMarks(p.header)
	for _, row := range p.body.ahead(sampleRows) {
		marks.observeCells(row.Cells, gdp, population)
	}
	p.rewrite(func(row rows.Row) error {
		marks.observeCells(row.Cells, gdp, population)
		total, ok := cell.ParseNumber(at(row.Cells, gdp))
		if !ok {
			return nil
		}
		heads, _ := cell.ParseNumber(at(row.Cells, population))
		money, errMoney := marks.resolve(row.Position, total, data.GDPPerHead, cell.Millions)
		people, errPeople := marks.resolve(row.Position, heads, data.Population, cell.Millions)
		money = cell.Shift(money, cell.Millions.Places())
		people = cell.Shift(people, cell.Millions.Places())
		row.Cells[gdp] = "NA"
		if people >= 1 {
			row.Cells[gdp] = inPlaceOf(total, money/people)
		}
		return cmp.Or(errMoney, errPeople)
	})
}
