// Package layout recognises how a table is laid out, and turns its rows into
// observations in standard units.
//
// A layout looks at a header and describes the table as a plan. One scan reads
// the rows of any plan, and settles number formats and units at the table's end.
// Only the UN's tab files, which depend on one another, have a reader of their own.
package layout

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

var (
	// ErrUnknown marks a table that no layout can read.
	ErrUnknown = errors.New("not a table that cohortfit reads")
	// ErrProjection marks a table that holds only projections.
	ErrProjection = errors.New("holds projections, not observations")
)

// maxTitles is the most rows that may come before a header.
const maxTitles = 50

// layouts each return a plan for a header of theirs, or else nil. The most particular come first.
var layouts = []func(header) (*plan, error){tidy, unBulk, unWorkbook, unPortal, worldBank, eurostat, humanDatabase, ourWorldInData, typed}

// A Reader reads the tables of one input.
type Reader struct {
	collector *collect.Collector
	settings  Settings
	tabs      *unTab

	observed  bool     // whether any figure was no projection
	projected []figure // held back until it is known that there is nothing else
	leftOut   string   // a file whose projections were not kept
	passed    string   // why some figures were passed over
}

// New returns a Reader that gives its observations to c.
func New(c *collect.Collector, s Settings) *Reader {
	return &Reader{collector: c, settings: s, tabs: newUNTab(c, s)}
}

// Read reads one table, in whichever layout its header shows.
func (r *Reader) Read(table rows.Table) error {
	body := &lookahead{Reader: table.Reader}
	h := header{sheet: table.Sheet, delimiter: table.Delimiter, settings: r.settings, body: body}
	start := rows.Position{File: table.File, Line: 1}
	for range maxTitles {
		row, err := body.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if h.set(row); len(h.titles) == 0 {
			start = row.Position
		}
		if r.tabs.recognises(h) {
			return r.tabs.read(h)
		}
		for _, describe := range layouts {
			if p, err := describe(h); err != nil {
				return err
			} else if p != nil {
				return r.scan(p)
			}
		}
		h.titles = append(h.titles, h.asTitle())
	}
	if len(h.titles) == 0 {
		return start.Errorf("%w: the file is empty; save or download it again", ErrUnknown)
	}
	return start.Errorf("%w: no row names the columns; head them with words such as country, year, age, sex and population, name the series with --series, or use the header %s",
		ErrUnknown, strings.Join(tidyColumns, ","))
}

// Finish must be called after the last table.
func (r *Reader) Finish() error {
	observed, err := r.tabs.finish(r.observed)
	switch {
	case err != nil || observed:
		return err
	case r.leftOut != "":
		return refuse.Errorf("%s %w: add --projections to use them", r.leftOut, ErrProjection)
	case len(r.projected) == 0 && r.passed != "":
		return refuse.Errorf("no observations: %s", r.passed)
	}
	for _, f := range r.projected {
		f.group.Add(f.at, f.key, f.Value)
		f.group.Warn(onlyProjections(f.at.File))
	}
	return nil
}

func onlyProjections(file string) data.Warning {
	return data.Warning{Code: "projections-only", Message: file + " holds only projections, which a fit leaves out unless you add --projections"}
}

// emit hands over a settled figure, or holds it back if it is a projection.
func (r *Reader) emit(f figure) {
	if f.projected && !r.settings.KeepAll {
		r.projected = append(r.projected, f)
		return
	}
	r.observed, r.projected = true, nil
	f.group.Add(f.at, f.key, f.Value)
}

// A lookahead lets a layout see the first row under a header.
type lookahead struct {
	rows.Reader
	held bool
	row  rows.Row
	err  error
}

func (l *lookahead) Read() (rows.Row, error) {
	if l.held {
		l.held = false
		return l.row, l.err
	}
	return l.Reader.Read()
}

// peek returns the cells of the next row, if there is one.
func (l *lookahead) peek() []string {
	l.row, l.err = l.Read()
	l.held = true
	return slices.Clone(l.row.Cells)
}
