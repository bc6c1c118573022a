package layout

// The rows of a typed table, put into the shape that the scan reads: labels filled
// in where a repeat was left blank, and lines that head a section taken in.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A reshaping is the state that carries over from row to row.
type reshaping struct {
	section facts // from the lines above, within the body
	inNotes bool  // whether the rows are notes, until figures come again

	skipsSection  bool  // the user has said to leave out the current one
	unreadHeading error // of the current one, which is refused if it has figures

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
func (s *scan) reshape(row rows.Row) (rows.Row, bool, error) {
	if s.stack.includes(row.Cells) {
		return row, false, nil
	}
	// "Year,2005" has a number where a figure may belong.
	isYearLine := len(row.Cells) > 1 && isBlank(row.Cells[2:]) && !isNumber(row.Cells[0]) && s.time == absent &&
		reads(cell.TimeLabel, row.Cells[1]) && isDimensionName(row.Cells[0])
	if isYearLine || !s.hasFigure(row) {
		if s.takeLine(row) {
			return row, false, s.section.doubt
		}
	} else if s.inNotes && !s.fits(row) {
		return row, false, nil
	}
	s.inNotes = false
	if s.hasFigure(row) && (s.skipsSection || s.unreadHeading != nil) {
		return row, false, s.unreadHeading
	}
	if n := len(s.names); len(s.stack) > 1 && len(row.Cells) > n && !slices.ContainsFunc(row.Cells[n:], isNumber) {
		row.Cells = row.Cells[:n] // flags, beside the last column that a heading spans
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
			s.pass(fmt.Sprintf("read only the totals of column %d, %q", i+1, s.cells[i]))
			return row, false, nil
		}
	}
	return row, true, nil
}

// takeLine takes in a row without figures, if it is a note, metadata, or the head of a section.
func (s *scan) takeLine(row rows.Row) bool {
	first := row.Cells[0]
	if s.section.learn(row, s.settings.labels) {
		return true
	}
	if isNote(first) || isLone(row) && strings.HasSuffix(first, ":") && !isOneSex(strings.TrimSuffix(first, ":")) {
		s.inNotes = true
	}
	filled := slices.DeleteFunc(slices.Clone(row.Cells), func(text string) bool { return text == "" })
	if len(filled) != 1 {
		return s.inNotes
	}
	text := s.settings.labels.replace(strings.TrimSuffix(filled[0], ":"), 0)
	heads := func(d cell.Dimension) bool { return *s.labels()[d] == absent && reads(d, text) }
	switch {
	case s.sex == absent && isOneOf(text, "h", "m", "f"):
		s.section.Sex, s.section.doubt = s.sexOf(row, text)
		s.section.HasSex = true
	case heads(cell.SexLabel) && (isOneSex(text) || s.section.HasSex || !reads(cell.AgeLabel, text)):
		s.section.Sex, s.section.HasSex = cell.Sex(text)
	case text == skipped:
		s.skipsSection = true
		return true
	case isOneOf(cell.English(text), "projection", "projections", "projected", "estimates"):
		s.section.Projected = !strings.EqualFold(text, "estimates")
	case heads(cell.TimeLabel) && (first != "" || !s.anyValue(func(c column) bool { return c.HasTime })):
		s.section.Time, s.section.HasTime = cell.Calendar(text)
	case heads(cell.PlaceName) && len(text) > codeLength:
		s.section.where = text
	case first == "" && (reads(cell.UnitLabel, text) || isDimensionName(text)):
		s.section.Unit = unitIn(text) // as in Statistics Canada's tables, where "Years" heads the median age
	default:
		isLabel := slices.ContainsFunc(s.stub, func(c stubColumn) bool { return reads(c.dimension, text) })
		isUnread := !s.inNotes && !isLabel && !s.isAside(row, false)
		if isUnread && (s.section.HasSex || s.section.HasTime || s.section.where != "") {
			s.unreadHeading = row.Errorf("%q seems to head a section, but is not understood: "+
				"say what it means, as in %s", text, display.Shell("--label", text+"=female"))
		}
		if isUnread && s.place == absent {
			s.warn(warning.PassedOver,
				fmt.Sprintf("passed over the line %q: if it heads a section, say what it means with --label", text))
		}
		return s.inNotes
	}
	s.inNotes = false
	s.skipsSection = false
	s.unreadHeading = nil
	return true
}
