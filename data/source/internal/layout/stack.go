package layout

// Headers of several rows. A heading that spans columns stands in the first of
// them, whether its cells were merged or only left blank:
//
//	Age   Males             Females
//	x     mx    qx    ex    mx    qx    ex
//
// Each column gets the headings above it as its parts: here "Females" and "mx".

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// maxHeaderRows is the most that are taken for a header unasked.
const maxHeaderRows = 5

// A stack is the rows of a header, from the top.
type stack [][]string

// stackFrom returns h's row, and those under it that go on with the header.
func stackFrom(h header) stack {
	s := stack{h.cells}
	below := h.body.ahead(maxHeaderRows)
	// A title that has a comma also has several cells, but its first stands over that of the header.
	corner := h.cells[0]
	isTitle := corner != "" && !isDimensionName(corner) &&
		(at(h.body.peek(), 0) != "" || cell.Title(corner).Series != "" && len(h.cells) == 2)
	if len(h.cells) < 2 || isTitle {
		return s
	}
	for _, row := range below[:max(len(below)-1, 0)] { // a header has a row under it
		if !s.isContinuedBy(row) {
			break
		}
		s = append(s, row.Cells)
	}
	if last := len(s) - 1; last > 0 && isMetadata(s[last], below[last].Cells) {
		return s[:last] // it heads the first section of the body
	}
	return s
}

func isDimensionName(text string) bool {
	_, ok := cell.NameOf(text)
	return ok
}

// isContinuedBy tells a further row of headings from the first row of figures.
func (s stack) isContinuedBy(row rows.Row) bool {
	above := s[len(s)-1]
	hasHeading := false
	numbers, spanned := 0, 0
	for i, text := range row.Cells {
		switch {
		case cell.Missing(text) && (i > 0 || text != "x"):
			continue
		case isFigure(text):
			return false
		case isNumber(text) && i > 0 && !isDimensionName(at(above, i)) && endsPhrase(at(above, i), text):
		case isNumber(text):
			numbers++
			if at(above, i) == "" || i > 0 && at(above, i) == at(above, i-1) {
				spanned++
			}
		case i == 0 && !isDimensionName(text) && !strings.HasPrefix(text, "("):
			return false // it labels a row
		}
		hasHeading = true
	}
	// Years or ages head columns only under a heading that spans them, or beside their dimension's name.
	first := row.Cells[0]
	return hasHeading && (numbers == 0 || isDimensionName(first) || first == "" && spanned > 0)
}

// endsPhrase reports whether a number ends an age that the heading above it begins, as "Under" does.
func endsPhrase(above, number string) bool {
	_, isWhole := cell.Heading(above)
	return above != "" && !isWhole && reads(cell.AgeLabel, above+" "+number)
}

// rowWith returns the row that has a heading, or nil.
func (s stack) rowWith(text string) []string {
	for _, row := range s {
		if slices.Contains(row, text) {
			return row
		}
	}
	return nil
}

func (s stack) width() int {
	width := 0
	for _, row := range s {
		for i, text := range row {
			if text != "" {
				width = max(width, i+1)
			}
		}
	}
	return width
}

// parts returns each column's headings from the top, with those that span it.
func (s stack) parts() [][]string {
	parts := make([][]string, s.width())
	begins := make([]bool, len(parts)) // whether a higher heading begins at the column
	for level := range s {
		row := s.uncentred(level)
		isSole := s.hasSoleHeading(level)
		spanning := ""
		for i := range parts {
			text := at(row, i)
			switch {
			case text != "":
				spanning = ""
				isSoleHeading := isSole && i > 0 && !isDimensionName(text)
				if isSoleHeading || s[level+1:].hasText(i) && (i > 0 || !isDimensionName(text)) {
					spanning = text
				}
				begins[i] = true
			case isSole && s.hasText(i), !begins[i] && s[level+1:].hasText(i):
				text = spanning
			case !isSole:
				spanning = ""
			}
			if text != "" {
				parts[i] = append(parts[i], text)
			}
		}
	}
	return parts
}

// uncentred returns a row with each heading moved to the start of its span, if the
// row below shows the spans by repeating itself, and each has just one heading.
func (s stack) uncentred(level int) []string {
	if level+1 == len(s) {
		return s[level]
	}
	row, below := s[level], s[level+1]
	isHeading := func(text string) bool { return text != "" && !isDimensionName(text) }
	var starts []int
	if first := slices.IndexFunc(below, isHeading); first >= 0 {
		for i, text := range below {
			if text == below[first] {
				starts = append(starts, i)
			}
		}
	}
	if len(starts) < 2 {
		return row
	}
	moved := make([]string, max(len(row), len(below)))
	copy(moved, row)
	width := starts[1] - starts[0]
	for _, start := range starts {
		span := moved[start:min(start+width, len(moved))]
		i := slices.IndexFunc(span, isHeading)
		if i < 0 || slices.ContainsFunc(span[i+1:], isHeading) {
			return row
		}
		span[0], span[i] = span[i], span[0]
	}
	return moved
}

// hasSoleHeading reports whether a row of a taller header has just one heading of figures. That holds for them all.
func (s stack) hasSoleHeading(level int) bool {
	headings := 0
	for _, text := range s[level][min(1, len(s[level])):] {
		if text != "" && !isDimensionName(text) {
			headings++
		}
	}
	return len(s) > 1 && headings == 1
}

// hasText reports whether any row has a heading in a column.
func (s stack) hasText(column int) bool {
	return slices.ContainsFunc(s, func(row []string) bool { return at(row, column) != "" })
}

// includes reports whether a row of the body is one of the header's over again.
func (s stack) includes(cells []string) bool {
	return slices.ContainsFunc(s, func(row []string) bool {
		for i := range max(len(row), len(cells)) {
			if !strings.EqualFold(at(row, i), at(cells, i)) {
				return false
			}
		}
		return true
	})
}
