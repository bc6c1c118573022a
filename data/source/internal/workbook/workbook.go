// Package workbook reads the sheets of an xlsx file as rows.
package workbook

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// Read visits each sheet that has any cells.
func Read(ctx context.Context, file string, r *io.SectionReader, warn func(data.Warning), visit func(rows.Table) error) error {
	found, err := inspect(ctx, file, r)
	if err != nil {
		return err
	}
	if found.uncomputed > 0 {
		warn(data.Warning{Code: "formulas-not-computed", Message: fmt.Sprintf(
			"%s has %d formulas without a stored value, which were read as empty: open it in a spreadsheet and save it", file, found.uncomputed)})
	}
	b := book{ctx: ctx, file: file}
	var names []string
	err = b.safely(func() (err error) {
		if b.File, err = excelize.OpenReader(r, excelize.Options{ShortDatePattern: "yyyy-mm-dd"}); err != nil {
			return err
		}
		if names = b.GetSheetList(); len(names) == 0 || len(names) > found.sheets {
			return errors.New("a sheet is missing")
		}
		b.hasDates, err = formatOnlyDates(b.File, found.styles)
		return err
	})
	if b.File != nil {
		defer b.Close() //nolint:errcheck // it was only read
	}
	for i := 0; i < len(names) && err == nil; i++ {
		err = b.visit(names[i], visit)
	}
	return err
}

type book struct {
	*excelize.File
	ctx      context.Context
	file     string
	hasDates bool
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

func (b *book) visit(name string, visit func(rows.Table) error) error {
	s := &sheet{book: b, at: rows.Position{File: b.file, Sheet: name}}
	defer s.close()
	err := b.safely(func() (err error) {
		if s.raw, err = b.Rows(name); err == nil && b.hasDates {
			s.shown, err = b.Rows(name)
		}
		return err
	})
	if err != nil {
		return err
	}
	first, err := s.Read()
	if errors.Is(err, io.EOF) {
		return nil
	} else if err != nil {
		return err
	}
	s.unread = first.Cells
	return visit(rows.Table{File: b.file, Sheet: name, Reader: s})
}

// A sheet with dates is streamed twice in step: raw values keep every digit,
// but only formatted ones tell a date from a number.
type sheet struct {
	*book
	raw, shown *excelize.Rows
	at         rows.Position
	unread     []string
}

func (s *sheet) Read() (rows.Row, error) {
	cells := s.unread
	s.unread = nil
	for !rows.Tidy(cells) {
		if err := s.ctx.Err(); err != nil {
			return rows.Row{}, err
		}
		var more bool
		if err := s.safely(func() (err error) { cells, more, err = s.next(); return err }); err != nil {
			return rows.Row{}, err
		} else if !more {
			return rows.Row{}, io.EOF
		}
	}
	return rows.Row{Position: s.at, Cells: cells}, nil
}

func (s *sheet) next() (cells []string, more bool, err error) {
	if !s.raw.Next() {
		return nil, false, s.raw.Error()
	}
	s.at.Line++
	if cells, err = s.raw.Columns(excelize.Options{RawCellValue: true}); err != nil {
		return nil, false, err
	}
	var shown []string
	if s.shown != nil && s.shown.Next() {
		shown, err = s.shown.Columns()
	}
	for i, cell := range cells {
		if i < len(shown) && shown[i] != cell && isDate(shown[i]) {
			cells[i] = shown[i]
		} else {
			cells[i] = plain(cell)
		}
	}
	return cells, true, err
}

func (s *sheet) close() {
	for _, r := range []*excelize.Rows{s.raw, s.shown} {
		if r != nil {
			_ = r.Close() // it was only read
		}
	}
}

func isDate(s string) bool {
	_, err := time.Parse(time.DateOnly, s)
	return err == nil
}

// plain rewrites the stored forms 1.5E-3, 2.1499999999999999 and 2008-01-01T00:00:00.
func plain(cell string) string {
	const date, digits = len(time.DateOnly), 16
	if len(cell) > date && cell[date] == 'T' && isDate(cell[:date]) {
		return cell[:date]
	}
	if (len(cell) > digits || strings.ContainsAny(cell, "eE")) && storedNumber().MatchString(cell) {
		if v, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return strings.ToValidUTF8(cell, "\ufffd")
}

var storedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?\d+(\.\d+|(\.\d+)?[eE][-+]\d+)$`)
})
