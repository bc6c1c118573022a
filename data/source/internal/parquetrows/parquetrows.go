// Package parquetrows reads a flat Parquet file of any schema as rows.
//
// The metadata and numbers are decoded by parquet-go, but the pages are walked
// here: its readers drop a page that they cannot decode, and allocate whatever
// size a damaged file asks for, which no recover can catch.
package parquetrows

import (
	"errors"
	"fmt"
	"io"

	"github.com/xitongsys/parquet-go/parquet"

	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Open returns the table, whose first row is the columns' names. It calls spend
// with each amount that it is about to unpack, and stops at an error from it.
func Open(file string, r *io.SectionReader, spend func(int64) error) (rows.Table, error) {
	t := &table{at: rows.Position{File: file}, r: r}
	t.spend = func(n int64) error {
		t.stopped = spend(n)
		return t.stopped
	}
	if err := t.safely(t.open); err != nil {
		return rows.Table{}, err
	}
	return rows.Table{File: file, Reader: t}, nil
}

type table struct {
	at      rows.Position
	r       *io.SectionReader
	spend   func(int64) error
	stopped error // by spend

	columns []*column
	groups  []*parquet.RowGroup // those not begun
	left    int64               // rows in the current group
	cells   []string
}

// unsupported is what a sound file may have, but is not read.
type unsupported string

func (u unsupported) Error() string { return string(u) }

// safely turns errors, and the panics of sizes that point outside a page, into refusals.
func (t *table) safely(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = rows.Damaged(t.at.File, cause)
		}
	}()
	if err = f(); err == nil || t.stopped != nil {
		return t.stopped
	}
	if _, ok := errors.AsType[unsupported](err); ok {
		return refuse.Errorf("%s: %w", t.at.File, err)
	}
	return rows.Damaged(t.at.File, err)
}

func (t *table) open() error {
	meta, err := readFooter(t.r)
	if err != nil {
		return err
	}
	fields := meta.Schema[1:]
	if len(fields) == 0 || len(fields) > rows.MaxColumns {
		return unsupported(fmt.Sprintf("it has %d columns: give from 1 to %d", len(fields), rows.MaxColumns))
	}
	for _, field := range fields {
		c, err := newColumn(field, len(fields), t.spend)
		if err != nil {
			return err
		}
		t.columns, t.cells = append(t.columns, c), append(t.cells, text(field.Name))
	}
	var total int64
	for _, g := range meta.RowGroups {
		if g.NumRows < 0 || g.NumRows > 1<<40 || len(g.Columns) != len(fields) {
			return errors.New("a row group does not fit the schema")
		}
		if err := t.spend(g.NumRows * int64(len(fields))); err != nil {
			return err
		}
		total += g.NumRows
	}
	if total != meta.NumRows {
		return errors.New("the row groups do not add up")
	}
	t.groups = meta.RowGroups
	return nil
}

func (t *table) Read() (rows.Row, error) {
	for {
		if t.at.Line > 0 { // the names are there from the start
			if err := t.safely(t.next); err != nil {
				return rows.Row{}, err
			}
		}
		if t.left < 0 {
			return rows.Row{}, io.EOF
		}
		if t.at.Line++; rows.Tidy(t.cells) {
			return rows.Row{Position: t.at, Cells: t.cells}, nil
		}
	}
}

// next fills the cells or, after the last row, makes t.left negative.
func (t *table) next() (err error) {
	for t.left--; t.left < 0; t.left-- {
		if len(t.groups) == 0 {
			return nil
		}
		g := t.groups[0]
		t.groups, t.left = t.groups[1:], g.NumRows
		for i, c := range t.columns {
			if err := c.begin(t.r, g.Columns[i].MetaData, g.NumRows); err != nil {
				return err
			}
		}
	}
	for i, c := range t.columns {
		if t.cells[i], err = c.next(); err != nil {
			return fmt.Errorf("column %q: %w", c.field.Name, err)
		}
	}
	return nil
}
