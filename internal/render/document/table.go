package document

import "slices"

// A Table has a header row. Columns that hold numbers align right.
type Table struct {
	ID      string // any text; its slug names the table in a page, and as a file
	Caption string
	Header  []string
	Rows    [][]Cell // each as long as the Header

	// Symbols, by column, replace headings in LaTeX.
	Symbols map[int]Cell

	// Sortable suits a long table: in a page it scrolls, and sorts by any column.
	Sortable bool
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Join appends a row made of several runs of cells.
func (t *Table) Join(runs ...[]Cell) { t.Add(slices.Concat(runs...)...) }

// heading returns a column's symbol, or else its header.
func (t *Table) heading(column int) Cell {
	if symbol, ok := t.Symbols[column]; ok {
		return symbol
	}
	return Text(t.Header[column])
}

// numeric reports whether a column holds any number.
func (t *Table) numeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].kind != textCell })
}

// texts returns the header and then the rows, each cell as format gives it.
func (t *Table) texts(format func(Cell) string) [][]string {
	var rows [][]string
	for _, cells := range append([][]Cell{Texts(t.Header...)}, t.Rows...) {
		row := make([]string, len(cells))
		for i, c := range cells {
			row[i] = format(c)
		}
		rows = append(rows, row)
	}
	return rows
}
