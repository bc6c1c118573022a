package layout

// The rows of a typed table, put into the shape that the scan reads: labels filled
// in where a repeat was left blank, and lines without figures taken in (sections.go).

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A reshaping is the state that carries over from row to row.
type reshaping struct {
	outline
	hasSkipped         bool    // whether a section was passed over
	inNotes            bool    // whether the rows are notes, until figures come again
	notesCurrentPrices bool    // whether a note says that money is in those
	hasBegun           bool    // whether there have been figures
	lastLine           int     // of the row above
	sequel             *sequel // the table at which this one has ended

	stub      []stubColumn
	hasFilled bool
	reshaped  []string // the cells of the current row
}

// A stubColumn is a column of labels.
type stubColumn struct {
	index     int
	dimension cell.Dimension
	previous  string // its label in the row above
	fills     bool   // whether a blank may stand for that
	wasBlank  bool
}

// findStub lists the columns of labels from the left.
func (s *scan) findStub() {
	s.groupings = map[string]string{}
	for d, label := range s.labels() {
		if *label != absent {
			s.stub = append(s.stub, stubColumn{index: *label, dimension: d, fills: true})
		}
	}
	for _, i := range slices.Concat(s.totalsOf, s.divisions) {
		s.stub = append(s.stub, stubColumn{index: i, fills: true})
	}
	slices.SortFunc(s.stub, func(a, b stubColumn) int { return a.index - b.index })

	// A blank sex or age may also mean all. It does if the first of them
	// has no blank under it, or if filling it in would repeat a row.
	for i, c := range s.stub {
		isSexOrAge := c.dimension == cell.SexLabel || c.dimension == cell.AgeLabel
		if isSexOrAge && len(s.samples) > 1 && at(s.samples[1], c.index) != "" {
			s.stub[i].fills = false
		}
	}
	trial := slices.Clone(s.stub)
	seen := map[string]bool{}
	for _, sample := range s.samples[:s.firstSection] {
		cells := slices.Clone(sample)
		wasFilled := fillDown(trial, cells)
		var key []string
		for _, c := range trial {
			key = append(key, at(cells, c.index))
		}
		if wasFilled && seen[strings.Join(key, "\n")] {
			for i, c := range s.stub {
				s.stub[i].fills = c.dimension != cell.SexLabel && c.dimension != cell.AgeLabel
			}
		}
		seen[strings.Join(key, "\n")] = true
	}
}

// fillDown fills the blanks to the left of a row's first label, and reports whether it did.
// A column that has once spelt out a repeat does not leave repeats blank.
func fillDown(stub []stubColumn, cells []string) (wasFilled bool) {
	first := slices.IndexFunc(stub, func(c stubColumn) bool { return at(cells, c.index) != "" })
	outerChanged := false
	for i := range stub {
		c := &stub[i]
		text := at(cells, c.index)
		switch {
		case i < first && c.fills && c.previous != "":
			cells[c.index] = c.previous
			c.wasBlank = true
			wasFilled = true
			continue
		case text == c.previous && text != "" && !outerChanged && !c.wasBlank:
			c.fills = false
		case text != c.previous:
			outerChanged = true
			c.previous = strings.Clone(text)
		}
	}
	return wasFilled
}

// reshape returns a row ready for the scan, or false for one that has no more to give.
func (s *scan) reshape(row rows.Row, hasFigure, isLine bool) (rows.Row, bool, error) {
	if s.stack.includes(row.Cells) {
		return row, false, nil
	}
	row.Cells = s.withoutMargin(row)
	switch {
	case isBlank(row.Cells):
		return row, false, nil
	case isLine:
		return row, false, s.takeLine(row)
	case s.inNotes && (!s.fits(row) || !hasFigure):
		return row, false, nil
	case hasFigure:
		s.inNotes = false
		s.hasBegun = true
		if s.isLeftOut {
			return row, false, nil
		}
		if isRead, err := s.isInReadSection(row); !isRead || err != nil {
			return row, false, err
		}
	}

	s.reshaped = append(s.reshaped[:0], row.Cells...)
	row.Cells = s.reshaped
	if fillDown(s.stub, row.Cells) && !s.hasFilled {
		s.hasFilled = true
		s.warn(warning.FilledDown, "took blank labels at the start of a row to repeat those above")
	}
	for _, c := range s.stub {
		if c.index < len(row.Cells) {
			row.Cells[c.index] = s.settings.labels.replace(row.Cells[c.index], c.dimension)
		}
		if at(row.Cells, c.index) == skipped && s.settings.labels != nil {
			return row, false, nil
		}
	}
	for _, i := range s.totalsOf {
		if !cell.IsTotal(at(row.Cells, i)) {
			s.pass(fmt.Sprintf("read only the totals of column %d, %q, since a part is not the whole: "+
				"if a label there means total, say so with --label", i+1, s.cells[i]))
			return row, false, nil
		}
	}
	return row, true, nil
}

// isYearLine reports whether a row is metadata such as "Year,2005", which has a number where a figure may belong.
func (s *scan) isYearLine(row rows.Row) bool {
	return s.time == absent && len(row.Cells) > 1 && isBlank(row.Cells[2:]) && !isNumber(row.Cells[0]) &&
		reads(cell.TimeLabel, row.Cells[1]) && isDimensionName(row.Cells[0])
}

// withoutMargin returns a row without what is jotted beside the table: flags next to
// the last column that a heading spans, and anything beyond an empty column.
func (s *scan) withoutMargin(row rows.Row) []string {
	n := len(s.names)
	if len(row.Cells) <= n {
		return row.Cells
	}
	hasNumber := slices.ContainsFunc(row.Cells[n:], isNumber)
	switch {
	case hasNumber && row.Cells[n] == "":
		s.warn(warning.PassedOver, "passed over numbers to the right of the table, which have no heading")
	case hasNumber, row.Cells[n] != "" && len(s.stack) <= 1:
		return row.Cells
	}
	return row.Cells[:n]
}
