package reports

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

// Options add to a report. Figures and Tables ask for files of their own, for a paper.
type Options struct {
	Figures []string // svg, pdf or png, into the folder "figures"
	Tables  []string // csv or latex, into the folder "tables"

	// Findings, if not nil, adds a run's analyses to its report.
	Findings *analysis.Findings
}

func (o Options) extras() document.Extras {
	return document.Extras{Figures: o.Figures, Tables: o.Tables}
}

// Print writes the brief report for a terminal: the parameters, what they mean, and the errors.
func Print(w io.Writer, r *fit.Result) error {
	d := document.Document{Title: title(r)}
	d.Add(document.Paragraph(outcome(r)), nearBestTable(r, "estimates"), glossary(r))
	d.Add(levelTable(r), errorTable(r), holdoutTable(r))
	return d.WriteText(w)
}

// Write draws a result into a folder: report.html, report.md, series.csv and
// series.parquet. Each file is written whole or not at all.
func Write(dir string, r *fit.Result, o Options) error {
	if err := runReport(r, o.Findings).Save(dir, o.extras()); err != nil {
		return err
	}
	writeCSV := func(w io.Writer) error { return data.WriteCSV(w, r.Simulated) }
	writeParquet := func(w io.Writer) error { return data.WriteParquet(w, r.Simulated) }
	return saveCSVAndParquet(dir, "series", writeCSV, writeParquet)
}

// saveCSVAndParquet saves one table in both formats, under one name.
func saveCSVAndParquet(dir, name string, writeCSV, writeParquet func(io.Writer) error) error {
	if err := atomicfile.Write(filepath.Join(dir, name+".csv"), writeCSV); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, name+".parquet"), writeParquet)
}

// runReport is the outline of a fit's report. A section with nothing to show drops out.
func runReport(r *fit.Result, findings *analysis.Findings) *document.Document {
	d := &document.Document{Title: title(r)}
	d.Add(document.Paragraph(task(r)), closeness(r), document.Paragraph(outcome(r)))
	warnings := r.Warnings
	if findings != nil {
		warnings = slices.Concat(warningsOf(findings), warnings)
	}
	var sampler []document.Block
	if findings != nil && findings.Posterior != nil {
		d.Section(posteriorHeading, posteriorSection(r, findings.Posterior)...)
		sampler = append(sampler, convergenceTable(r, findings.Posterior))
	}
	d.Section("Warnings", warningList(warnings))
	d.Section("Observed and fitted", targetFigures(r)...)
	d.Section("The hold-out", holdoutTable(r), holdoutFigure(r))
	d.Section("Errors", errorSection(r)...)
	d.Section("Parameters", append(paperTables(r, findings),
		fittedParameters(r), levelTable(r), parameterPaths(r), fixedParameters(r))...)
	d.Section("How firmly the data fixes them", standardErrors(r), correlationMap(r), rivalTable(r))
	if findings != nil {
		addFindings(d, r, findings)
	}
	d.Section("Inside the model", pyramids(r), unfittedNote(r), featuredSeries(r))
	d.Section("The search", searchFigure(r))
	d.Section("The sampler", sampler...)
	d.Section("To repeat this run", provenance(r)...)
	return d
}
