package rows

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"sync"
)

// delimiters are in order of preference: the comma is last, as it is common within cells.
const delimiters = "\t;|,"

// sniff chooses the splitter that leaves the most figures whole. Counting
// delimiters instead would be misled by titles and decimal commas.
func sniff(sample []string) (rune, splitter) {
	delimiter, best := ',', trial{}
	for _, d := range delimiters {
		t := try(delimited(d), sample)
		if cmp.Or(cmp.Compare(t.figures, best.figures), cmp.Compare(t.rows, best.rows)) > 0 {
			delimiter, best = d, t
		}
	}

	gaps, words := try(&aligned{gaps: true}, sample), try(&aligned{words: true}, sample)
	order := cmp.Or(cmp.Compare(gaps.rows, words.rows), cmp.Compare(gaps.figures, words.figures))
	blanks := gaps
	if order < 0 {
		blanks = words
	}
	// Blanks also come in titles and names, so they must do clearly better.
	clearly := best.figures == 0 || blanks.rows > best.rows || gaps.figures > best.figures
	if delimiter == '\t' {
		clearly = clearly && blanks.figures > 2*best.figures // a tab is a blank too
	}
	if clearly && blanks.rows > 1 && blanks.figures > best.figures {
		agree := gaps.width == words.width
		return ' ', &aligned{gaps: agree || order >= 0, words: agree || order < 0, width: blanks.width}
	}
	return delimiter, delimited(delimiter)
}

// A trial is how well a splitter does on the rows that it parts.
type trial struct {
	figures int // the bytes in cells that are figures
	width   int // the commonest number of cells
	rows    int // how many rows have it
}

func try(s splitter, sample []string) (t trial) {
	reader := text{lines: &lines{ahead: sample, err: io.EOF}, splitter: s}
	widths := map[int]int{}
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return t
		}
		filled, figures := 0, 0 // a row in error has no cells
		for _, cell := range row.Cells {
			filled += min(len(cell), 1)
			if isFigure(cell) {
				figures += len(cell)
			}
		}
		if filled < 2 {
			continue
		}
		t.figures += figures
		n := len(row.Cells)
		if widths[n]++; widths[n] >= t.rows {
			t.width, t.rows = n, widths[n]
		}
	}
}

// isFigure reports whether a cell looks like a number, in any country's style, or a range.
func isFigure(cell string) bool {
	return cell != "" && cell[0] <= '9' && len(cell) <= 40 && figure().MatchString(cell)
}

var figure = sync.OnceValue(func() *regexp.Regexp {
	const number = `[-+]?(\d+|\d{1,3}([,.'’\pZ]\d{3})+)([.,]\d+)?([eE][-+]?\d+|%)?`
	return regexp.MustCompile(`^(` + number + `|\d+ ?([-–+]|to) ?\d*)$`)
})
