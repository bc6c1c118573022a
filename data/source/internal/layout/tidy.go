package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/storage/spreadsheet"
	"github.com/cohortfit/cohortfit/internal/warning"
)

var tidyColumns = []string{"location", "series", "sex", "age", "time", "value"}

// tidy is the layout that data.WriteCSV writes. Its columns may come in any
// order, sex and age may be absent, and a unit may be added.
func tidy(h header) (*plan, error) {
	if !h.has("location", "series", "time", "value") {
		return nil, nil
	}
	p := newPlan(h, "")
	for i, name := range h.names {
		known := slices.Contains(tidyColumns, name)
		if known && h.column(name) != i {
			return nil, h.Errorf("column %d, %q, is repeated: keep one", i+1, name)
		}
		if !known && name != "unit" {
			p.passColumn(i)
		}
	}
	p.exact = true
	p.place = h.column("location")
	p.series = h.column("series")
	p.sex = h.column("sex")
	p.age = h.column("age")
	p.time = h.column("time")
	p.unit = h.column("unit")
	p.add(h.column("value"), cell.Meaning{})
	p.seriesOf = p.tidySeries
	if h.settings.hint.Unit.Places() != 0 {
		p.warn(warning.HintUnused,
			"--unit does not apply to the tidy format, which is in standard units: add a unit column instead")
	}
	return p, nil
}

// tidySeries accepts any name, as users may have series of their own, but warns of a near miss such as "TFR".
func (p *plan) tidySeries(text string) (cell.Meaning, bool) {
	usual := strings.TrimRight(cell.Fold(text), ".")
	if usual != text && slices.Contains(cell.SeriesNames(), usual) {
		p.warn(warning.SeriesSpelling,
			fmt.Sprintf("the series %q is kept as written, but models read %q: rename it", text, usual))
	}
	return measure(spreadsheet.Unguard(text), unstated, data.BothSexes), true
}
