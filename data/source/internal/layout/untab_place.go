package layout

import (
	"cmp"
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
)

// A unPlace is the rows of one place from all the UN tab files of an input.
type unPlace struct {
	group   *collect.Group
	rows    []unRow
	keepAll bool // projections too

	inputHorizon int // for a place whose own rows do not tell
}

func (p *unPlace) emit() error {
	p.widenAges()
	horizon, size := p.horizon(), 0
	for _, r := range p.rows {
		for _, t := range r.table.times {
			if horizon == 0 || t.From <= horizon {
				size++
			}
		}
	}
	p.group.Grow(size + size/8) // with room for the derived rates

	// Shares go last, when the TFR that turns them into rates is known.
	tfr := map[data.Time]float64{}
	for _, shares := range []bool{false, true} {
		for _, r := range p.rows {
			if (r.table.series == data.ASFRShare) != shares {
				continue
			}
			if err := p.emitRow(r, cmp.Or(r.lastObserved, horizon), tfr); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *unPlace) emitRow(r unRow, horizon int, tfr map[data.Time]float64) error {
	table := r.table
	if p.keepAll {
		horizon = math.MaxInt
	} else if horizon == 0 {
		horizon = math.MaxInt
		p.group.Warn(data.Warning{
			Code:    "projections-unknown",
			Message: r.File + " does not say where projections begin, so all its periods count as observed: give a folder that also has tfr.txt or popF.txt",
		})
	}
	for i, t := range table.times {
		text := at(r.Cells, table.columns[i])
		if cell.Missing(text) || !table.observed(i, horizon) {
			continue
		}
		v, err := r.number(text)
		if err != nil {
			return err
		}
		key := data.Key{Series: table.series, Sex: table.sex, Age: r.age, Time: t}
		p.group.Add(r.Position, key, v)
		switch table.series {
		case data.TFR:
			tfr[t] = v
		case data.ASFRShare:
			total, known := tfr[t]
			if rate := total * v / float64(r.age.To-r.age.From); known && !math.IsInf(rate, 0) {
				key.Series = data.ASFR
				p.group.Add(r.Position, key, rate)
			}
		}
	}
	return nil
}

// number reads a cell in standard units.
func (r *unRow) number(text string) (float64, error) {
	if m := &r.table.marks; m.point && m.given != ',' {
		if v, ok := cell.ShortDecimal(text, r.table.shift); ok {
			return v, nil
		}
	}
	n, ok := cell.ParseNumber(text)
	v, err := r.table.marks.resolve(r.Position, n, r.table.series, 0)
	if v = cell.Shift(v, r.table.shift); !ok || math.IsInf(v, 0) {
		return 0, r.Errorf("%q is not a finite number: write it as 1234.5, or NA", text)
	}
	return v, err
}

// observed reports whether the table's ith time is no projection. The period
// around the last observed year counts, as does the population that ends it.
func (t *unTable) observed(i, horizon int) bool {
	at := t.times[i]
	if at.From != at.To {
		return at.From < horizon
	}
	return at.From <= horizon || t.series == data.Population && i > 0 && t.times[i-1].From < horizon && at.From-horizon < 5
}

// horizon returns the year that ends the place's observations, or else the input's, or else 0.
func (p *unPlace) horizon() int {
	var own horizon
	for _, r := range p.rows {
		own.see(r.table, r.lastObserved)
	}
	return cmp.Or(own.year(), p.inputHorizon)
}

// A horizon gathers the evidence for where projections begin.
type horizon struct{ observed, counted int }

// see takes note of a row of a table.
func (h *horizon) see(table *unTable, lastObserved int) {
	h.observed = max(h.observed, lastObserved)
	if table.series == data.Population && !table.projected {
		for _, t := range table.times {
			h.counted = max(h.counted, t.From)
		}
	}
}

// year returns the last observed year, or else the last with a population, or else 0.
func (h *horizon) year() int { return cmp.Or(h.observed, h.counted) }

// widenAges turns the starting ages of death rates into groups. Ages 0, 1, 5,
// 10, … are an abridged table, in which a missing row stays a gap; the oldest
// age is open.
func (p *unPlace) widenAges() {
	oldest, singleYears := map[*unTable]int{}, map[*unTable]bool{}
	for _, r := range p.rows {
		if r.table.series == data.DeathRate {
			oldest[r.table] = max(oldest[r.table], r.age.From)
			singleYears[r.table] = singleYears[r.table] || r.age.From > 1 && r.age.From%5 != 0
		}
	}
	for i, r := range p.rows {
		age := &p.rows[i].age
		switch {
		case r.table.series != data.DeathRate || age.To != age.From+1:
		case age.From == oldest[r.table]:
			age.To = data.OpenEnd
		case age.From > 0 && !singleYears[r.table]:
			age.To = age.From/5*5 + 5
		}
	}
}
