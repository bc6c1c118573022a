// Package rows turns text into a stream of rows, each with its line number. It
// knows nothing of what the cells mean.
package rows

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// The most that a row may hold.
const (
	MaxLine    = 1 << 20 // bytes
	MaxColumns = 1 << 14 // as in a spreadsheet
)

// A Table is a text file, a Parquet file or a sheet of a workbook.
//
// Its rows come in order, titles included. Typed numbers are plain decimals with
// a point, dates are written as 2006-01-02, and error cells as their text (#N/A).
type Table struct {
	File  string // as messages name it: "a.csv", "a.zip/inner.csv"
	Sheet string
	// Delimiter is ',', ';', '\t' or '|'; ' ' for text aligned by blanks; 0 for workbooks and Parquet.
	Delimiter rune
	Reader
}

// A Reader streams rows.
type Reader interface {
	// Read returns the next row, or io.EOF. The next call reuses the row's slice of cells.
	Read() (Row, error)
}

// A Row has at least one cell that is not empty. Cells are valid UTF-8 without outer spaces.
type Row struct {
	Position
	Cells []string
}

// A Position is a line of a file or a row of a sheet, and perhaps one of its cells.
type Position struct {
	File   string
	Sheet  string
	Line   int // from 1
	Column int // from 1; 0 for the whole row
}

// Cell returns the position of the cell with index i, counted from 0, in p's row.
func (p Position) Cell(i int) Position {
	p.Column = i + 1
	return p
}

// String gives "a.csv:17" or "a.xlsx, Sheet1 row 17" and, for a cell, "a.csv:17:3" or "a.xlsx, Sheet1!C17".
func (p Position) String() string {
	switch {
	case p.Sheet == "" && p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	case p.Sheet == "":
		return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
	case p.Column == 0:
		return fmt.Sprintf("%s, %s row %d", p.File, p.Sheet, p.Line)
	}
	letters := ""
	for n := p.Column; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return fmt.Sprintf("%s, %s!%s%d", p.File, p.Sheet, letters, p.Line)
}

// Errorf refuses the input at p.
func (p Position) Errorf(format string, args ...any) error {
	return refuse.Errorf("%v: %w", p, fmt.Errorf(format, args...))
}

// Tidy trims the cells in place, and reports whether any is left with text.
func Tidy(cells []string) (filled bool) {
	for i, cell := range cells {
		cells[i] = trim(cell)
		filled = filled || cells[i] != ""
	}
	return filled
}

// trim removes outer spaces, no-break and zero-width ones included.
func trim(s string) string {
	if s == "" || isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isSpace)
}

func isPlain(b byte) bool { return b-'!' <= '~'-'!' }

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// Damaged refuses a file that its format shows to be incomplete or corrupt. The
// cause is not wrapped, lest an early io.EOF pass for the end of a table.
func Damaged(file string, cause any) error {
	return refuse.Errorf("%s is damaged or cut short (%v): save or download it again", file, cause)
}
