// Package reports presents results: on a terminal, and as the files of a run's
// folder. It draws only what a Result holds, and computes nothing.
package reports

import (
	"io"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/atomicfile"
	"github.com/cohortfit/cohortfit/internal/document"
)

// Print writes the brief report for a terminal: the parameters and the errors.
func Print(w io.Writer, r *fit.Result) error {
	d := document.Document{Title: title(r)}
	d.Add(document.Paragraph(outcome(r)), freeParameters(r), errorTable(r))
	return d.WriteText(w)
}

// Write draws a result into a folder: series.csv and report.md. Each file is
// written whole or not at all.
func Write(dir string, r *fit.Result) error {
	if err := atomicfile.Write(filepath.Join(dir, "series.csv"), func(w io.Writer) error { return data.WriteCSV(w, r.Simulated) }); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, "series.parquet"), func(w io.Writer) error { return data.WriteParquet(w, r.Simulated) }); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, "report.md"), runReport(r).WriteMarkdown)
}

func runReport(r *fit.Result) *document.Document {
	d := &document.Document{Title: title(r)}
	d.Add(document.Paragraph(outcome(r)), document.Heading("Errors"), errorTable(r), document.Heading("Parameters"), freeParameters(r))
	if len(r.Warnings) > 0 {
		var list document.List
		for _, w := range r.Warnings {
			list = append(list, w.Message)
		}
		d.Add(document.Heading("Warnings"), list)
	}
	return d
}
