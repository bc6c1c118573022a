package layout

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// yearsOfSchooling is Barro and Lee's heading, and what programs that tidy headings make of it.
var yearsOfSchooling = []string{"yr_sch", "yr sch", "yr.sch", "yrsch"}

// barroLee is the layout of Barro and Lee's files of educational attainment, for
// any sex and ages. Their pop counts only the ages of its row, and is never read.
func barroLee(h header) (*plan, error) {
	years := h.column(yearsOfSchooling...)
	isExtract := years != absent && h.hasAny("wbcode", "agefrom")
	if !h.has("blcode") && !isExtract || !h.has("year") {
		return nil, nil
	}
	if years == absent {
		return nil, h.Errorf("%w: of Barro and Lee's columns only yr_sch is read; download a file that has it",
			ErrUnknown)
	}
	p := newPlan(h, "Barro and Lee")
	p.place = h.column("country")
	p.code = h.column("wbcode")
	p.time = h.column("year")
	p.sex = h.column("sex")
	p.age = h.column("agefrom")
	p.lastAge = h.column("ageto")
	p.useListedNames()
	p.add(years, measure(data.Schooling, cell.Standard, data.BothSexes))
	return p, nil
}

// dropBarroLeePop passes over a column that a typed table has probably taken from Barro and Lee.
func (p *plan) dropBarroLeePop() {
	if !p.hasAny(yearsOfSchooling...) || !p.has("pop") {
		return
	}
	p.values = slices.DeleteFunc(p.values, func(c column) bool { return p.names[c.index] == "pop" })
	p.warn(warning.PassedOver, `passed over "pop", since beside "yr_sch" it is Barro and Lee's count of adults: `+
		`if it is the whole population, head it "population"`)
}
