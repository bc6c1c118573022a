// Package workbook reads the sheets of an xlsx file as rows.
//
// The cells are decoded by excelize, with two additions. A first pass over the
// XML refuses the damage that would otherwise lose cells in silence (inspect.go).
// And number formats are dropped, so that no figure is rounded for display,
// except as they tell a date from a number (dates.go).
//
// The [Options] and the rules for dates also serve package xls.
package workbook

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// Read visits each sheet that has any cells. A table is valid only until visit returns.
func Read(ctx context.Context, file string, r *io.SectionReader, o Options, visit func(rows.Table) error) error {
	found, err := inspect(ctx, file, r, o)
	if err != nil {
		return err
	}
	if found.uncomputed > 0 {
		o.Warn(warning.FormulasNotComputed.Newf("%s has %d formulas without a stored value, which were read as empty: "+
			"open it in a spreadsheet and save it", file, found.uncomputed))
	}
	b := &book{ctx: ctx, file: file, options: o}
	defer b.close()
	if err := b.safely(func() error { return b.open(r, found) }); err != nil {
		return err
	}
	unread, err := o.Unread(file, b.sheets)
	if err != nil {
		return err
	}
	for _, name := range b.sheets {
		if slices.Contains(unread, name) {
			continue
		}
		if err := b.visit(name, visit); err != nil {
			return err
		}
	}
	return nil
}

// A book is a workbook that is being read.
type book struct {
	*excelize.File // nil until it is open

	ctx      context.Context
	file     string
	options  Options
	sheets   []string // their names, in order
	hasDates bool     // whether any cell has the style of a date
}

// open loads the workbook, and checks it against what the inspection found.
func (b *book) open(r io.Reader, found *inspection) (err error) {
	b.File, err = excelize.OpenReader(r, excelize.Options{ShortDatePattern: "yyyy-mm-dd"})
	if err != nil {
		return err
	}
	b.sheets = b.GetSheetList()
	if len(b.sheets) == 0 || len(b.sheets) > found.sheets {
		return errors.New("a sheet is missing")
	}
	b.hasDates, err = formatOnlyDates(b.File, found.styles)
	return err
}

func (b *book) close() {
	if b.File != nil {
		_ = b.Close() // it was only read
	}
}

// safely blames the file for the library's errors and panics.
func (b *book) safely(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = rows.Damaged(b.file, cause)
		}
	}()
	if err := f(); err != nil {
		return rows.Damaged(b.file, err)
	}
	return nil
}

// visit gives the named sheet to visit, unless it is empty.
func (b *book) visit(name string, visit func(rows.Table) error) error {
	s := &sheet{book: b, at: rows.Position{File: b.file, Sheet: name}}
	defer s.close()
	if err := b.safely(s.open); err != nil {
		return err
	}
	first, err := s.Read()
	if errors.Is(err, io.EOF) {
		return b.options.Empty(b.file, name)
	}
	if err != nil {
		return err
	}
	s.unread = first.Cells
	return visit(rows.Table{File: b.file, Sheet: name, Delimiter: rows.Typed, Reader: s})
}
