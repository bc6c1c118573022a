package rows

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const BufferSize = 64 << 10
const maxRow = 1 << 20

// Delimited reads text whose cells are parted by tabs, if its first row has
// one between cells, or else by commas. Unlike encoding/csv it takes any line
// ending, and spaces around quoted cells.
func Delimited(file string, r io.Reader) Reader {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, BufferSize), maxRow)
	lines.Split(splitLines)
	return &delimited{lines: lines, at: Position{File: file}}
}

type delimited struct {
	lines     *bufio.Scanner
	at        Position
	separator byte
	cells     []string
}

func (d *delimited) Read() (Row, error) {
	for {
		line, err := d.line()
		if err != nil {
			return Row{}, err
		}
		if strings.Trim(line, " \t,") == "" {
			continue
		}
		if d.separator == 0 {
			d.separator = ','
			if strings.Count(line, "\t") > strings.Count(line, ",") {
				d.separator = '\t'
			}
		}
		start := d.at
		if err := d.split(line); err != nil {
			return Row{}, err
		}
		if slices.ContainsFunc(d.cells, func(cell string) bool { return cell != "" }) {
			return Row{start, d.cells}, nil
		}
	}
}

func (d *delimited) line() (string, error) {
	d.at.Line++
	more := d.lines.Scan()
	switch err := d.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return "", d.at.Errorf("the line is longer than %d bytes: save the table as CSV", maxRow)
	case err != nil:
		return "", fmt.Errorf("reading %s: %w", d.at.File, err)
	case !more:
		return "", io.EOF
	case d.at.Line == 1:
		return strings.TrimPrefix(d.lines.Text(), "\ufeff"), nil
	}
	return d.lines.Text(), nil
}

func (d *delimited) split(line string) error {
	d.cells = d.cells[:0]
	for more := true; more; {
		cell, rest, found := d.cut(line)
		if strings.HasPrefix(cell, `"`) {
			text, after, err := d.unquote(line[strings.IndexByte(line, '"')+1:])
			if err != nil {
				return err
			}
			if cell, rest, found = d.cut(after); cell != "" {
				return d.at.Errorf(`%q follows a closing quote: write a quote inside a cell as ""`, cell)
			}
			cell = strings.TrimSpace(text)
		}
		d.cells, line, more = append(d.cells, cell), rest, found
	}
	return nil
}

func (d *delimited) cut(s string) (cell, rest string, found bool) {
	if i := strings.IndexByte(s, d.separator); i >= 0 {
		return strings.TrimSpace(s[:i]), s[i+1:], true
	}
	return strings.TrimSpace(s), "", false
}

// unquote reads from just after an opening quote to its closing one, which may be on a later line.
func (d *delimited) unquote(s string) (text, rest string, err error) {
	var cell strings.Builder
	for opened := d.at; ; {
		before, after, found := strings.Cut(s, `"`)
		cell.WriteString(before)
		switch {
		case found && !strings.HasPrefix(after, `"`):
			return cell.String(), after, nil
		case found:
			cell.WriteByte('"')
			s = after[1:]
			continue
		}
		cell.WriteByte('\n')
		if s, err = d.line(); errors.Is(err, io.EOF) || cell.Len() > maxRow {
			return "", "", opened.Errorf("a quote is never closed: close or remove it")
		} else if err != nil {
			return "", "", err
		}
	}
}

// splitLines is a bufio.SplitFunc for lines that end in LF, CRLF or CR.
func splitLines(text []byte, atEOF bool) (advance int, line []byte, err error) {
	line, _, hasLF := bytes.Cut(text, []byte("\n"))
	if cr := bytes.IndexByte(line, '\r'); cr >= 0 && cr < len(line)-1 {
		return cr + 1, line[:cr], nil
	}
	if !hasLF && (!atEOF || len(text) == 0) {
		return 0, nil, nil
	}
	return min(len(line)+1, len(text)), bytes.TrimSuffix(line, []byte("\r")), nil
}
