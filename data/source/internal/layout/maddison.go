package layout

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// maddisonGDP are the headings of GDP per head, the best first. Before 2020 there were two:
// rgdpnapc is meant for growth over time, and cgdppc for comparing countries.
var maddisonGDP = []string{"gdppc", "rgdpnapc", "cgdppc"}

// maddison is the layout of the Maddison Project Database's sheet "Full data", since 2018.
// Its headings are common ones, so a table with further series or labels is left to typed.
func maddison(h header) (*plan, error) {
	isWhole := h.has("countrycode", "country", "gdppc", "pop")
	isOf2018 := h.hasAny("rgdpnapc", "cgdppc") && h.hasAny("countrycode", "country")
	if !isWhole && !isOf2018 || !h.has("year") || slices.ContainsFunc(h.names, isForeignToMaddison) {
		return nil, nil
	}
	p := newPlan(h, "Maddison Project Database")
	p.place = h.column("country")
	p.code = h.column("countrycode")
	p.time = h.column("year")
	p.label = p.anyYear
	p.add(h.column(maddisonGDP...), measure(data.GDPPerHead, cell.Standard, data.BothSexes))
	p.addNamed(map[string]cell.Meaning{"pop": measure(data.Population, cell.Thousands, data.BothSexes)})
	p.useListedNames()
	p.rewrite(p.markZerosMissing)
	return p, nil
}

// markZerosMissing is for a table in which 0 stands for no figure.
func (p *plan) markZerosMissing(row rows.Row) error {
	for _, c := range p.values {
		if n, ok := cell.ParseNumber(at(row.Cells, c.index)); ok && n.Value == 0 {
			row.Cells[c.index] = "NA"
		}
	}
	return nil
}

func isForeignToMaddison(name string) bool {
	if name == "pop" || slices.Contains(maddisonGDP, name) {
		return false
	}
	m, understood := cell.Heading(name)
	return understood && m.Series != "" || isOneOf(name, "age", "sex", "unit")
}
