package layout

import (
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// ourWorldInData is the layout of a chart's download: Entity, Code, Year and a column a series.
func ourWorldInData(h header) (*plan, error) {
	if !h.has("entity", "code", "year") {
		return nil, nil
	}
	for i, name := range h.names {
		if strings.HasPrefix(name, "gdp per capita") && !strings.Contains(name, "growth") && !strings.Contains(name, "annotation") {
			h.cells[i] = cell.GDPPerHead // whatever prices follow
		}
	}
	p, err := typed(h)
	if p != nil {
		p.credit, p.countUnit = "Our World in Data", cell.Persons
	}
	return p, err
}
