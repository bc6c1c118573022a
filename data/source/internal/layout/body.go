package layout

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// sampleRows is how many rows under a header are looked at, to tell what its columns hold.
const sampleRows = 60

// A lookahead lets a layout see the first rows under a header without taking them from the scan.
type lookahead struct {
	rows.Reader
	held []rows.Row // copies, for Read to return first
	err  error      // to follow them
}

func (l *lookahead) Read() (rows.Row, error) {
	if len(l.held) > 0 {
		row := l.held[0]
		l.held = l.held[1:]
		return row, nil
	}
	if l.err != nil {
		return rows.Row{}, l.err
	}
	return l.Reader.Read()
}

// ahead returns the next n rows, or as many as there are. An error waits for Read.
func (l *lookahead) ahead(n int) []rows.Row {
	for len(l.held) < n && l.err == nil {
		var row rows.Row
		row, l.err = l.Reader.Read()
		if l.err == nil {
			row.Cells = slices.Clone(row.Cells)
			l.held = append(l.held, row)
		}
	}
	return l.held[:min(n, len(l.held))]
}

// unread puts a row back, to be read next.
func (l *lookahead) unread(row rows.Row) { l.held = slices.Insert(l.held, 0, row) }

// peek returns the cells of the next row, if there is one.
func (l *lookahead) peek() []string {
	if next := l.ahead(1); len(next) > 0 {
		return slices.Clone(next[0].Cells)
	}
	return nil
}

// each visits the rows of the body, and stops at the first error.
func (h *header) each(visit func(rows.Row) error) error {
	for {
		row, err := h.body.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// footnote matches the start of a note above or below a table.
var footnote = regexp.MustCompile(`(?i)^(?:` +
	`[*#†©]|\x60{3}|\(\w\) |\[\w\] |_{3}|https?://|` + // a sign, a Markdown fence, "(a) ", "[1] ", a rule or a link
	`(?:data )?(?:sources?|notes?|footnotes?)\b|` +
	`(?:last (?:updated?|modified)|data from|generated|exported|(?:data )?extracted|downloaded|printed|` +
	`release date|how to cite|table:|special value|symbol legend|available flags)(?:\b|$| ))`)

// isNote reports whether a text begins as a note does, in any language of the vocabulary.
func isNote(text string) bool {
	word, _, hasColon := strings.Cut(text, ":")
	return footnote.MatchString(text) || hasColon && isOneOf(cell.English(word), "source", "note")
}

// isAside reports whether a row is a note, or the header over again. One with
// figures where they belong is a note only if it begins as "Source:" does.
func (h *header) isAside(row rows.Row, hasFigures bool) bool {
	if n := len(h.cells); len(row.Cells) >= n && slices.EqualFunc(row.Cells[:n], h.cells, strings.EqualFold) {
		return true
	}
	first := row.Cells[0]
	if hasFigures && !strings.Contains(first, ": ") {
		return false
	}
	return isNote(first) || isLone(row) && isProse(first)
}

func isProse(text string) bool {
	const sentenceSpaces = 3 // of four words
	return strings.Count(text, " ") >= sentenceSpaces
}

// fits reports whether a row has a cell for each column. A workbook leaves off empty ones.
func (h *header) fits(row rows.Row) bool {
	n := len(h.names)
	if len(row.Cells) < n {
		return h.delimiter == rows.Typed
	}
	// A workbook may have flags beside its last column.
	return isBlank(row.Cells[n:]) || h.delimiter == rows.Typed && !slices.ContainsFunc(row.Cells[n:], isNumber)
}

// misfit refuses a row that does not fit.
func (h *header) misfit(row rows.Row) error {
	return row.Errorf("the row has %d cells but the header has %d: "+
		"give one for each column, and quote any text that has a comma", len(row.Cells), len(h.names))
}

// at returns the text in a column, or "" if the column is absent or the row too short.
func at(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}

// isLone reports whether a row has nothing but its first cell.
func isLone(row rows.Row) bool { return isBlank(row.Cells[1:]) }

// filled returns the cells that are not empty.
func filled(cells []string) []string {
	return slices.DeleteFunc(slices.Clone(cells), func(text string) bool { return text == "" })
}

// isFigure reports whether a text is a number that could head no column, as a year or an age could.
func isFigure(text string) bool {
	return isNumber(text) && !reads(cell.TimeLabel, text) && !reads(cell.AgeLabel, text)
}

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(text string) bool { return text != "" })
}

func isNumber(text string) bool {
	_, ok := cell.ParseNumber(text)
	return ok
}

// isOneOf reports whether text is among the choices, in any case.
func isOneOf(text string, choices ...string) bool {
	for _, choice := range choices {
		if strings.EqualFold(text, choice) {
			return true
		}
	}
	return false
}
