package rows

import (
	"errors"
	"io"
	"strings"
)

// delimited splits at one byte. Unlike encoding/csv it takes spaces around quoted cells.
type delimited byte

func (d delimited) split(cells []string, line string, more *lines) ([]string, error) {
	for found := true; found && len(cells) <= MaxColumns; {
		var cell, rest string
		cell, rest, found = d.cut(line)
		if cell != "" && cell[0] == '"' {
			opened := more.at
			text, after, err := unquote(line[strings.IndexByte(line, '"')+1:], more)
			if err != nil {
				return nil, err
			}
			var stray string
			switch stray, rest, found = d.cut(after); {
			case stray == "":
				cell = trim(text)
			case more.at != opened || strings.IndexByte(text, byte(d)) >= 0:
				return nil, more.at.Errorf(`%.40q follows a closing quote: write a quote inside a cell as ""`, stray)
			} // otherwise the cell only starts with a quotation, and stands as it is
		}
		cells, line = append(cells, cell), rest
	}
	return cells, nil
}

func (d delimited) cut(s string) (cell, rest string, found bool) {
	if i := strings.IndexByte(s, byte(d)); i >= 0 {
		return trim(s[:i]), s[i+1:], true
	}
	return trim(s), "", false
}

// unquote reads from just after an opening quote to its closing one, which may be on a later line.
func unquote(s string, more *lines) (text, rest string, err error) {
	var cell strings.Builder
	for opened := more.at; ; {
		before, after, found := strings.Cut(s, `"`)
		closed := found && !strings.HasPrefix(after, `"`)
		if closed && cell.Len() == 0 {
			return before, after, nil
		}
		cell.WriteString(before)
		switch {
		case closed:
			return cell.String(), after, nil
		case found:
			cell.WriteByte('"')
			s = after[1:]
			continue
		}
		cell.WriteByte('\n')
		if s, err = more.next(); errors.Is(err, io.EOF) || cell.Len() > MaxLine {
			return "", "", opened.Errorf("a quote is never closed: close or remove it")
		} else if err != nil {
			return "", "", err
		}
	}
}
