package layout

import (
	"cmp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// unPortal is the layout of an export from the UN's Data Portal, which has a figure a row.
func unPortal(h header) (*plan, error) {
	if !h.has("indicatorname", "locationid", "time", "value") {
		return nil, nil
	}
	p := newPlan(h, "United Nations, Population Division, Data Portal")
	p.place = h.column("location")
	p.number = h.column("locationid")
	p.time = h.column("time")
	p.series = h.column("indicatorname")
	p.sex = h.column("sex")
	p.age = h.column("age")
	p.add(h.column("value"), cell.Meaning{})
	p.seriesOf = unPortalSeries

	// The variant is "Median" for estimates too, so the method tells a projection.
	variant := h.column("variant")
	method := h.column("estimatemethod")
	p.label = func(cells []string, m *cell.Meaning) bool {
		m.Projected = strings.EqualFold(at(cells, method), "projection")
		return variant == absent || isCentralVariant(at(cells, variant))
	}
	return p, nil
}

// unPortalSeries reads an indicator's name, and adds the units that it leaves unsaid.
func unPortalSeries(text string) (cell.Meaning, bool) {
	m, ok := cell.Heading(text)
	switch {
	case cell.IsCount(m.Series):
		m.Unit = cmp.Or(m.Unit, cell.Persons)
	case m.Series == data.DeathRate:
		m.Unit = cell.Standard
	case m.Series == data.ASFR, m.Series == data.TFR && strings.Contains(cell.Fold(text), "by age"):
		m.Series = data.ASFR
		m.Unit = cell.Per1000
	}
	return m, ok && m.Series != ""
}
