package layout

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A unPlace is the rows of one place from all the UN tab files of an input.
type unPlace struct {
	group        *collect.Group
	rows         []unRow // those of a table adjoin
	keepAll      bool    // projections too
	atYearEnd    bool    // as in unTab
	inputHorizon horizon // for what the place's own rows do not tell
}

// A unBlock is the rows of one place in one table, and how to read each of the table's times.
type unBlock struct {
	rows     []unRow
	kept     []bool // false for a projection that is left out
	openAges []int  // as from movedOpenAges
}

// emit gives the place's figures to its group, and finishes that.
// It only reads what places share, so they can emit at once.
func (p *unPlace) emit() error {
	blocks := p.blocks()
	p.group.Grow(expectedSize(blocks))

	// Shares go last, when the TFR that turns them into rates is known.
	tfr := map[data.Time]float64{}
	for _, wantShares := range []bool{false, true} {
		for _, b := range blocks {
			isShare := b.rows[0].table.series == data.ASFRShare
			if isShare != wantShares {
				continue
			}
			for i := range b.rows {
				if err := p.emitRow(&b.rows[i], b, tfr); err != nil {
					return err
				}
			}
		}
	}
	p.rows = nil
	return p.group.Finish()
}

// blocks parts the rows by table, and settles their ages and times.
func (p *unPlace) blocks() []unBlock {
	var own horizon
	for i := range p.rows {
		own.see(p.rows[i].table, p.rows[i].lastObserved)
	}
	h := own.or(p.inputHorizon)

	var blocks []unBlock
	for rest := p.rows; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].table == rest[0].table {
			end++
		}
		rows := rest[:end]
		rest = rest[end:]

		if rows[0].table.yearly && !p.atYearEnd {
			p.warn(warning.YearEnd, "%s: %s", rows[0].File, doubtOfYearEnd)
		}
		widenAges(rows)
		kept := p.kept(rows, h)
		blocks = append(blocks, unBlock{rows: rows, kept: kept, openAges: p.movedOpenAges(rows, kept)})
	}
	return blocks
}

// expectedSize estimates the number of observations, so that room is made only once.
func expectedSize(blocks []unBlock) int {
	size := 0
	for _, b := range blocks {
		for _, isKept := range b.kept {
			if isKept {
				size += len(b.rows)
			}
		}
	}
	return size + size/8 // with room for the derived rates
}

// emitRow emits the figures that a row of a block keeps. A row of the TFR fills
// tfr, and a row of shares draws on it to emit age-specific rates as well.
func (p *unPlace) emitRow(r *unRow, b unBlock, tfr map[data.Time]float64) error {
	table := r.table
	for i, t := range table.times {
		text := at(r.Cells, table.columns[i])
		if !b.kept[i] || cell.Missing(text) {
			continue
		}
		if table.yearly && p.atYearEnd {
			t = yearAfter(t)
		}
		key := data.Key{Series: table.series, Sex: table.sex, Age: r.age, Time: t}
		if open := b.openAges[i]; open != 0 && r.age.From >= open {
			if r.age.From > open {
				continue // a zero that pads the column
			}
			key.Age.To = data.OpenEnd
		}
		value, err := r.number(text)
		if err != nil {
			return err
		}
		p.group.Add(r.Position, key, value)
		switch table.series {
		case data.TFR:
			tfr[t] = value
		case data.ASFRShare:
			total, known := tfr[t]
			rate := total * value / float64(r.age.To-r.age.From)
			if known && !math.IsInf(rate, 0) {
				key.Series = data.ASFR
				p.group.Add(r.Position, key, rate)
			}
		}
	}
	return nil
}

// number reads a cell in standard units.
func (r *unRow) number(text string) (float64, error) {
	table := r.table
	// Nearly every cell is a plain decimal, which needs no full parse.
	if table.marks.point && table.marks.given != ',' {
		if value, ok := cell.ShortDecimal(text, table.shift); ok {
			return value, nil
		}
	}
	n, ok := cell.ParseNumber(text)
	value, err := table.marks.resolve(r.Position, n, table.series, unstated)
	value = cell.Shift(value, table.shift)
	if !ok || math.IsInf(value, 0) {
		return 0, r.Errorf("%q is not a finite number: write it as 1234.5, or NA", text)
	}
	return value, err
}
