package layout

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// absent is the index of a column that a table does not have. It equals what slices.Index returns.
const absent = -1

// A header is a row that may name a table's columns, with all else that is known of the table.
type header struct {
	rows.Position
	cells     []string // as written, less any empty ones at the end
	names     []string // the cells after cell.Fold, which is how layouts spell them
	titles    []string // the rows above
	facts     facts    // what those say as metadata
	sheet     string
	delimiter rune // as in rows.Table
	settings  Settings
	body      *lookahead // the rows below
}

// set makes a copy of row the candidate for the header.
func (h *header) set(row rows.Row) {
	h.Position = row.Position
	h.cells = slices.Clone(row.Cells)
	for len(h.cells) > 1 && h.cells[len(h.cells)-1] == "" {
		h.cells = h.cells[:len(h.cells)-1]
	}
	h.names = make([]string, len(h.cells))
	for i, text := range h.cells {
		h.names[i] = cell.Fold(text)
	}
}

// asTitle joins the cells again, for a row that proved to be no header.
func (h header) asTitle() string {
	if h.delimiter == rows.Aligned {
		return strings.Join(h.cells, " ")
	}
	return strings.Trim(strings.Join(h.cells, ", "), ", ")
}

// addTitle takes the row for a title. Two rows of figures show that those above belong to another table.
func (h *header) addTitle() {
	hasFigures := func(cells []string) bool { return len(cells) > 1 && slices.ContainsFunc(cells[1:], isFigure) }
	switch {
	case hasFigures(h.cells) && hasFigures(h.body.peek()), hasFigures(h.cells) && len(h.titles) == 0:
		h.titles = nil
	default:
		h.titles = append(h.titles, h.asTitle())
	}
}

// column returns the index of the column with one of the names, or absent. Earlier names are preferred.
func (h header) column(names ...string) int {
	for _, name := range names {
		if i := slices.Index(h.names, name); i != absent {
			return i
		}
	}
	return absent
}

// has reports whether there is a column for each of the names.
func (h header) has(names ...string) bool {
	for _, name := range names {
		if h.column(name) == absent {
			return false
		}
	}
	return true
}

// hasAny reports whether there is a column for any of the names.
func (h header) hasAny(names ...string) bool { return h.column(names...) != absent }

// stem returns the file's name without folders or extensions.
func (h header) stem() string {
	const longestExtension = len(".parquet") // more than this after a dot is part of the name
	name := filepath.Base(h.File)
	for {
		ext := filepath.Ext(name)
		if ext == "" || len(ext) > longestExtension {
			return name
		}
		name = strings.TrimSuffix(name, ext)
	}
}

// lifeTableFile matches the Human Mortality Database's names of life tables, whose first letter is the sex.
var lifeTableFile = regexp.MustCompile(`(?i)(?:^|[._-])([fm])lt(?:per|coh)`)

// captions returns the texts that may describe the table: its titles, and the names of sheet and file.
func (h header) captions() []string {
	captions := append(slices.DeleteFunc(slices.Clone(h.titles), isNote), h.sheet)
	for i, text := range captions {
		captions[i] = h.settings.labels.replace(text, 0)
	}
	file := strings.ReplaceAll(cell.SplitWords(h.settings.labels.replace(h.stem(), 0)), "-", " ")
	if m := lifeTableFile.FindStringSubmatch(filepath.Base(h.File)); m != nil {
		sex, _ := cell.Sex(m[1])
		file += " " + string(sex)
	}
	return append(captions, file)
}
