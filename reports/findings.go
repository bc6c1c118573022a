package reports

import (
	"io"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/document"
)

// PrintFindings writes the tables of some analyses for a terminal.
func PrintFindings(w io.Writer, r *fit.Result, f *analysis.Findings) error {
	d := &document.Document{Title: title(r)}
	if f.Posterior != nil {
		d.Section(posteriorHeading, posteriorSection(r, f.Posterior)...)
	}
	addFindings(d, r, f)
	return d.WriteText(w)
}

const posteriorHeading = "What the data says of the parameters"

// addFindings adds a section for each kind of analysis that was made, apart from the posterior, which leads.
func addFindings(d *document.Document, r *fit.Result, f *analysis.Findings) {
	d.Section("Profiles", profileSection(r, f.Profiles)...)
	if f.Intervals != nil {
		d.Section("Intervals", intervalSection(r, f.Intervals)...)
	}
	var sweeps []document.Block
	for _, s := range f.Sweeps {
		sweeps = append(sweeps, sweepSection(r, s)...)
	}
	d.Section("Sweeps", sweeps...)
	if f.Sobol != nil {
		d.Section("Sobol indices", sobolSection(f.Sobol)...)
	}
	d.Section("Projection", projectionSection(r, projectionsOf(f))...)
}

// warningsOf gathers the warnings of the analyses, each once. A projection's stand beside it.
func warningsOf(f *analysis.Findings) []data.Warning {
	var all []data.Warning
	if f.Posterior != nil {
		all = append(all, f.Posterior.Warnings...)
	}
	for _, p := range f.Profiles {
		all = append(all, p.Warnings...)
	}
	if f.Intervals != nil {
		all = append(all, f.Intervals.Warnings...)
	}
	for _, s := range f.Sweeps {
		all = append(all, s.Warnings...)
	}
	if f.Sobol != nil {
		all = append(all, f.Sobol.Warnings...)
	}
	return distinct(all, func(w data.Warning) data.Warning { return w })
}
