package document

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

// Extras ask for a document's figures and tables as files of their own, in these formats.
type Extras struct {
	Figures []string // svg, pdf or png
	Tables  []string // csv or latex
}

// The files that every saved document has.
const (
	pageFile     = "report.html"
	markdownFile = "report.md"
)

// A tableFormat is a way to save a table on its own.
type tableFormat struct {
	extension string
	write     func(*Table, io.Writer) error
}

var tableFormats = map[string]tableFormat{
	"csv":   {extension: "csv", write: (*Table).WriteCSV},
	"latex": {extension: "tex", write: (*Table).WriteLaTeX},
}

// Check refuses an unknown format.
func (e Extras) Check() error {
	for _, format := range e.Figures {
		if err := chart.CheckFormat(format); err != nil {
			return err
		}
	}
	for _, format := range e.Tables {
		if _, known := tableFormats[format]; !known {
			return refuse.Unknown("table format", format, slices.Sorted(maps.Keys(tableFormats)))
		}
	}
	return nil
}

// Save writes report.html, report.md and the extras into a folder. Each file is written whole or not at all.
func (d *Document) Save(dir string, extras Extras) error {
	if err := extras.Check(); err != nil {
		return err
	}
	for _, f := range d.files(extras) {
		path := filepath.Join(dir, f.path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(path, f.write); err != nil {
			return err
		}
	}
	return nil
}

// A file is one that is yet to be written.
type file struct {
	path  string // within the document's folder
	write func(io.Writer) error
}

// files lists what Save writes.
func (d *Document) files(extras Extras) []file {
	files := []file{
		{path: pageFile, write: d.WriteHTML},
		{path: markdownFile, write: d.WriteMarkdown},
	}
	for _, block := range d.withSlugs().Blocks {
		switch block := block.(type) {
		case *Figure:
			for _, format := range extras.Figures {
				files = append(files, figureFile(block, format))
			}
		case *Table:
			for _, format := range extras.Tables {
				files = append(files, tableFile(block, tableFormats[format]))
			}
		}
	}
	return files
}

func figureFile(f *Figure, format string) file {
	return file{
		path:  "figures/" + f.ID + "." + format,
		write: func(w io.Writer) error { return chart.Write(w, format, f.Plots) },
	}
}

func tableFile(t *Table, format tableFormat) file {
	return file{
		path:  "tables/" + t.ID + "." + format.extension,
		write: func(w io.Writer) error { return format.write(t, w) },
	}
}
