package rows

import (
	"bufio"
	"io"
	"strings"

	"github.com/cohortfit/cohortfit/data"
)

// BufferSize is how many bytes are usually read at once.
const BufferSize = 64 << 10

// Options says how to read text.
type Options struct {
	Encoding string // of text that is not Unicode; if empty, windows-1252 with a warning
	Warn     func(data.Warning)
}

// Text reads delimited or aligned text, finding its encoding and delimiter from
// its start. Errors of r are passed on as they are.
func Text(file string, r io.Reader, o Options) (Table, error) {
	charset, r, err := newCharset(r, o)
	if err != nil {
		return Table{}, err
	}
	l := &lines{scanner: bufio.NewScanner(r), charset: charset, at: Position{File: file}}
	l.scanner.Buffer(make([]byte, BufferSize), MaxLine)
	l.scanner.Split(splitLines)

	sample := l.peek()
	delimiter, s := declared(sample)
	if s != nil {
		sample[0] = ""
	} else {
		delimiter, s = sniff(sample)
	}
	return Table{File: file, Delimiter: delimiter, Reader: &text{lines: l, splitter: s}}, nil
}

// declared obeys a first line such as "sep=;", which is written for Excel.
func declared(sample []string) (rune, splitter) {
	if len(sample) == 0 {
		return 0, nil
	}
	rest, ok := strings.CutPrefix(strings.ToLower(strings.Trim(sample[0], `" `)), "sep=")
	if !ok || rest == "" || strings.Trim(rest, delimiters+`"`) != "" || rest[0] == '"' {
		return 0, nil
	}
	return rune(rest[0]), delimited(rest[0])
}

// A splitter appends the trimmed cells of the row that starts with line, taking more lines if the row goes on.
type splitter interface {
	split(cells []string, line string, more *lines) ([]string, error)
}

type text struct {
	lines    *lines
	splitter splitter
	cells    []string
}

func (t *text) Read() (Row, error) {
	for {
		line, err := t.lines.next()
		if err != nil {
			return Row{}, err
		}
		at := t.lines.at
		if t.cells, err = t.splitter.split(t.cells[:0], line, t.lines); err != nil {
			return Row{}, err
		}
		if len(t.cells) > MaxColumns {
			return Row{}, at.Errorf("the row has more than %d cells: give one row a line", MaxColumns)
		}
		for _, cell := range t.cells {
			if cell != "" {
				return Row{at, t.cells}, nil
			}
		}
	}
}
