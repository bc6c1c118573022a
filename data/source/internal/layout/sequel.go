package layout

// Tables that stand one under another in a sheet. Each is recognised and read by
// itself, and takes from the one above only what its own titles leave no doubt of.

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// errSequel stops a scan at the first row of another table. It never leaves the scan.
var errSequel = errors.New("another table begins")

// maxLinesBetween is the most rows from the first title of a further table to its header.
const maxLinesBetween = 8

// A sequel is the start of a further table.
type sequel struct {
	titles []string
	header []rows.Row // if that is the one above over again
}

// findSequel returns the table that begins at a row, or nil. A header
// that only comes again, as on a new page, begins none.
func (s *scan) findSequel(row rows.Row) *sequel {
	if len(s.stack) == 0 || !s.hasBegun {
		return nil
	}
	ahead := append([]rows.Row{row}, s.body.ahead(maxLinesBetween+len(s.stack))...)
	next := &sequel{}
	for i, row := range ahead[:min(len(ahead)-1, maxLinesBetween)] {
		_, _, isMetadata := keyAndValue(row.Cells)
		switch {
		case s.stack.includes(row.Cells) && next.titles == nil:
			return nil
		case s.stack[:1].includes(row.Cells):
			next.header = ahead[i:min(i+len(s.stack), len(ahead))]
			return next
		case s.isHeader(row.Cells, ahead[i+1].Cells):
			return next
		case !s.isYearLine(row) && (s.hasFigure(row) || !s.isLine(row)):
			if isBareList(next.titles, row.Cells) && (len(s.values) > 1 || !s.isLabelled(row.Cells)) {
				return next
			}
			return nil
		case i == 0 && s.isNoteLine(row):
			return nil
		case !isMetadata && !isNote(row.Cells[0]):
			next.titles = append(next.titles, strings.Join(filled(row.Cells), ", "))
		}
	}
	return nil
}

// isHeader reports whether a row of the body looks like the first of a header.
func (s *scan) isHeader(cells, below []string) bool {
	if slices.ContainsFunc(cells, isFigure) || len(filled(cells)) < 2 || isMetadata(cells, below) {
		return false
	}
	if corner := cells[0]; corner != "" {
		isCorner := isDimensionName(corner) || strings.EqualFold(corner, s.stack[0][0]) && !s.isLabelled(cells)
		return isCorner && len(filled(below)) > 1
	}
	return !s.isLabelled(cells) && !slices.ContainsFunc(filled(cells), func(text string) bool {
		said, _ := readHeading(text)
		return said.topics()&^ofUnit == 0 && !isDimensionName(text) && !cell.IsTotal(text)
	})
}

// isBareList reports whether a row is a label and a figure, straight under a title that says what that is.
func isBareList(titles, cells []string) bool {
	if len(titles) == 0 || len(filled(cells)) != 2 || cells[0] == "" || !isNumber(at(cells, 1)) {
		return false
	}
	said, _ := readHeading(titles[len(titles)-1])
	return said.Series != "" && !reads(cell.TimeLabel, cells[1])
}

// readTitle reads what it can of a title.
func readTitle(text string) facts { return facts{Meaning: cell.Title(text), where: placeIn(text)} }

// headerOf returns what is known of a further table before it is read. Its titles end the
// earlier ones as the headings of sections do. If it is strange, they have words that may mean anything.
func (s *scan) headerOf(next *sequel, isStrange bool) header {
	h := header{Position: s.Position, sheet: s.sheet, delimiter: s.delimiter, settings: s.settings, body: s.body}
	h.settings.hasHeaderRows = h.settings.hasHeaderRows && next.header != nil
	if next.header == nil {
		h.settings.columns = nil // they were said of another header
	} else {
		h.settings.firstHeaderRow = next.header[0].Line
		h.settings.lastHeaderRow = next.header[len(next.header)-1].Line
	}

	var own facts
	for _, title := range next.titles {
		said := readTitle(s.settings.labels.replace(title, 0))
		said.HasSex = said.HasSex || cell.IsTotal(title) && s.whole.HasSex
		own.Meaning = own.Or(said.Meaning)
		own.where += said.where
	}
	if own.where == "" {
		h.facts.where = cmp.Or(s.section.where, s.where)
	}
	if isStrange {
		return h
	}

	isTotal := slices.ContainsFunc(next.titles, isWholeOf)
	above := s.whole
	above.Unit = s.titleUnit
	ended := len(s.titles)
	endsSex := own.Series != "" || s.about&ofSex != 0
	for i, title := range s.titles {
		about := readTitle(title).topics()
		endsSex = endsSex || i > ended && about&ofSex != 0
		if about&own.topics()&^ofUnit != 0 || isTotal && cell.Subgroup.IsIn(title) {
			ended = min(ended, i)
		}
	}
	if own.Series != "" && own.Series != above.Series {
		above = cell.Meaning{}
	}
	if endsSex {
		above.Sex, above.HasSex = "", false
		above.Age, above.HasAge = data.Age{}, false
	}
	h.titles = slices.Clone(s.titles[:ended])
	h.facts.inherited = above
	if own.HasSex {
		h.facts.Sex, h.facts.HasSex = own.Sex, true
	}
	return h
}
