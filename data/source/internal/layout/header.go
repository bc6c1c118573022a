package layout

import (
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// A header is a row that may name a table's columns, with all else that is known of the table.
type header struct {
	rows.Position
	cells     []string
	names     []string // the cells, folded
	titles    []string // the rows above
	sheet     string
	delimiter rune
	settings  Settings
	body      *lookahead
}

func (h *header) set(row rows.Row) {
	h.Position, h.cells, h.names = row.Position, slices.Clone(row.Cells), nil
	for len(h.cells) > 1 && h.cells[len(h.cells)-1] == "" {
		h.cells = h.cells[:len(h.cells)-1]
	}
	for _, text := range h.cells {
		h.names = append(h.names, cell.Fold(text))
	}
}

func (h header) asTitle() string {
	if h.delimiter == ' ' {
		return strings.Join(h.cells, " ")
	}
	return strings.Trim(strings.Join(h.cells, ", "), ", ")
}

// column returns the index of the column with the earliest of the names, or -1.
func (h header) column(names ...string) int {
	for _, name := range names {
		if i := slices.Index(h.names, name); i >= 0 {
			return i
		}
	}
	return -1
}

func (h header) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return h.column(name) < 0 })
}

// stem returns the file's name without folders or extensions.
func (h header) stem() string {
	name := filepath.Base(h.File)
	for ext := filepath.Ext(name); ext != "" && len(ext) <= len(".parquet"); ext = filepath.Ext(name) {
		name = strings.TrimSuffix(name, ext)
	}
	return name
}

// each visits the rows of the body.
func (h *header) each(visit func(rows.Row) error) error {
	for {
		row, err := h.body.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

var footnote = regexp.MustCompile(`(?i)^(?:[*#†©]|\x60{3}|\(\w\) |\[\w\] |(?:data )?(?:sources?|notes?|footnotes?)\b|(?:last (?:updated?|modified)|data from|generated|exported|downloaded|printed)\b)`)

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
	return footnote.MatchString(first) || isLone(row) && strings.Count(first, " ") >= 3
}

func isNumber(text string) bool {
	_, ok := cell.ParseNumber(text)
	return ok
}

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(text string) bool { return text != "" })
}

// isLone reports whether a row has nothing but its first cell.
func isLone(row rows.Row) bool { return isBlank(row.Cells[1:]) }

// fits reports whether a row has a cell for each column. A workbook leaves off empty ones.
func (h *header) fits(row rows.Row) bool {
	n := len(h.names)
	if len(row.Cells) < n {
		return h.delimiter == 0
	}
	return isBlank(row.Cells[n:])
}

func (h *header) misfit(row rows.Row) error {
	return row.Errorf("the row has %d cells but the header has %d: give one for each column, and quote any text that has a comma", len(row.Cells), len(h.names))
}

// at returns the text in a column, or "" if the row has no such column.
func at(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}
