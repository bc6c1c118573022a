// Package document is a small model of a report, and writes it in several
// formats. All strings in it are plain text: each writer escapes them for its format.
package document

import "fmt"

// A Document is a title and a sequence of blocks.
type Document struct {
	Title  string
	Blocks []Block
}

// A Block is a Heading, Paragraph, List, Code or *Table.
type Block interface{ isBlock() }

// The blocks that are only text.
type (
	// A Heading starts a section.
	Heading string
	// A Paragraph is running text.
	Paragraph string
	// A List is a list of bullet points.
	List []string
	// Code is text to be shown and copied exactly.
	Code string
)

// A Table has a header row. Columns that hold numbers align right.
type Table struct {
	ID      string // names it in a page, and as a file
	Caption string
	Header  []string
	Rows    [][]Cell
}

func (Heading) isBlock()   {}
func (Paragraph) isBlock() {}
func (List) isBlock()      {}
func (Code) isBlock()      {}
func (*Table) isBlock()    {}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// Say appends a paragraph.
func (d *Document) Say(format string, args ...any) { d.Add(Paragraph(fmt.Sprintf(format, args...))) }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// numeric reports whether a column holds any number.
func (t *Table) numeric(column int) bool {
	for _, row := range t.Rows {
		if row[column].digits != 0 {
			return true
		}
	}
	return false
}
