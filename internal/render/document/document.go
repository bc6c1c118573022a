// Package document is a small model of a report, and writes it in several formats.
//
// A Document is a flat list of blocks. It can be written for a terminal, as Markdown or
// as one HTML page, and its tables also as CSV or LaTeX. All strings in it are plain
// text: each writer escapes them for its format. Empty blocks and sections are dropped
// as they are added, so a caller need not ask whether it has anything to show.
package document

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/storage/slug"
)

// A Document is a title and a sequence of blocks.
type Document struct {
	Title  string
	Blocks []Block
}

// A Block is a Heading, Paragraph, List, Code, *Table or *Figure.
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

// A Figure is one or more plots of one size. Only a page shows it.
type Figure struct {
	ID      string // as a Table's
	Caption string
	Plots   []chart.Plot
}

func (Heading) isBlock()   {}
func (Paragraph) isBlock() {}
func (List) isBlock()      {}
func (Code) isBlock()      {}
func (*Table) isBlock()    {}
func (*Figure) isBlock()   {}

// Add appends blocks, but not a table, figure or list that is empty.
func (d *Document) Add(blocks ...Block) {
	for _, block := range blocks {
		if !isEmpty(block) {
			d.Blocks = append(d.Blocks, block)
		}
	}
}

// Section appends blocks under a heading, unless they are all empty.
func (d *Document) Section(heading string, blocks ...Block) {
	if slices.ContainsFunc(blocks, func(b Block) bool { return !isEmpty(b) }) {
		d.Add(Heading(heading))
		d.Add(blocks...)
	}
}

// Say appends a paragraph, formatted as by fmt.Sprintf.
func (d *Document) Say(format string, args ...any) { d.Add(Paragraph(fmt.Sprintf(format, args...))) }

// withSlugs returns a copy in which each table and figure has a slug of its own for an ID.
func (d *Document) withSlugs() *Document {
	blocks := slices.Clone(d.Blocks)
	var ids []*string // within the copy
	for i, block := range blocks {
		switch block := block.(type) {
		case *Table:
			table := *block
			blocks[i] = &table
			ids = append(ids, &table.ID)
		case *Figure:
			figure := *block
			blocks[i] = &figure
			ids = append(ids, &figure.ID)
		}
	}
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = *id
	}
	for i, distinct := range slug.Distinct(names) {
		*ids[i] = distinct
	}
	return &Document{Title: d.Title, Blocks: blocks}
}

func isEmpty(block Block) bool {
	switch block := block.(type) {
	case *Table:
		return len(block.Rows) == 0
	case *Figure:
		return len(block.Plots) == 0
	case List:
		return len(block) == 0
	}
	return false
}
