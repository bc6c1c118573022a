// Package layout recognises how a table is laid out, and turns its rows into
// observations in standard units. Each layout has a file, and a line in New.
package layout

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

var (
	// ErrUnknown marks a table that no layout can read.
	ErrUnknown = errors.New("not a table that cohortfit reads")
	// ErrProjection marks a table that holds only projections.
	ErrProjection = errors.New("holds projections, not observations")
)

// A layout reads the tables of one input that are laid out in one way.
type layout interface {
	// recognises is given the header in lower case.
	recognises(h header) bool
	read(h header, body rows.Reader) error
	// finish emits what had to wait for the input's other tables.
	finish() error
}

// A Reader reads the tables of one input.
type Reader struct{ layouts []layout }

// New returns a Reader that gives its observations to c.
func New(c *collect.Collector) *Reader {
	return &Reader{[]layout{tidy{c}, newUNTab(c)}}
}

// Read reads one table, in whichever layout its header shows.
func (r *Reader) Read(file string, table rows.Reader) error {
	first, err := table.Read()
	if errors.Is(err, io.EOF) {
		return rows.Position{File: file, Line: 1}.Errorf("%w: the file is empty; save or download it again", ErrUnknown)
	} else if err != nil {
		return err
	}
	h := header{Position: first.Position}
	for _, cell := range first.Cells {
		h.names = append(h.names, strings.ToLower(cell))
	}
	for h.names[len(h.names)-1] == "" {
		h.names = h.names[:len(h.names)-1]
	}
	for _, l := range r.layouts {
		if l.recognises(h) {
			return l.read(h, table)
		}
	}
	return h.Errorf("%w: give it the header %s", ErrUnknown, strings.Join(tidyColumns, ","))
}

// Finish must be called after the last table.
func (r *Reader) Finish() error {
	for _, l := range r.layouts {
		if err := l.finish(); err != nil {
			return err
		}
	}
	return nil
}

// A header is the names of a table's columns, in lower case.
type header struct {
	rows.Position
	names []string
}

// column returns the index of the first column with one of the names, or -1.
func (h header) column(names ...string) int {
	return slices.IndexFunc(h.names, func(name string) bool { return slices.Contains(names, name) })
}

// each visits the rows of a body, refusing any that does not fit the header.
func (h header) each(body rows.Reader, visit func(rows.Row) error) error {
	for {
		row, err := body.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if n := len(h.names); len(row.Cells) < n || strings.Join(row.Cells[n:], "") != "" {
			return row.Errorf("the row has %d cells but the header has %d: give one for each column, and quote any text that has a comma", len(row.Cells), n)
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// cell returns the text in a column, or "" for column -1.
func cell(row rows.Row, column int) string {
	if column < 0 {
		return ""
	}
	return row.Cells[column]
}

// number reads a finite decimal times 10^shift. Moving the exponent rounds
// once, where multiplying would round twice.
func number(at rows.Position, text string, shift int) (float64, error) {
	scaled := text
	if shift != 0 {
		digits, exponent := text, int64(0)
		if e := strings.IndexAny(text, "eE"); e >= 0 {
			if n, err := strconv.ParseInt(text[e+1:], 10, 16); err == nil {
				digits, exponent = text[:e], n
			}
		}
		scaled = digits + "e" + strconv.Itoa(int(exponent)+shift)
	}
	v, err := strconv.ParseFloat(scaled, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) || strings.ContainsFunc(text, func(r rune) bool { return r == '_' || r == 'x' || r == 'X' }) {
		return 0, at.Errorf("%q is not a finite number: write it as 1234.5, or remove the row", text)
	}
	return v, nil
}
