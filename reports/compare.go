package reports

import (
	"fmt"
	"io"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Run is a result under a name, such as that of its folder.
type Run struct {
	Name string
	*fit.Result
	// Findings, if not nil, adds the run's projections to the comparison.
	Findings *analysis.Findings
}

// PrintComparison sets runs side by side for a terminal.
func PrintComparison(w io.Writer, runs []Run) error { return comparison(runs).WriteText(w) }

// WriteComparison sets runs side by side in report.html and report.md.
func WriteComparison(dir string, runs []Run, o Options) error {
	return comparison(runs).Save(dir, o.extras())
}

func comparison(runs []Run) *document.Document {
	runs = withUniqueNames(runs)
	d := &document.Document{Title: fmt.Sprintf("%d runs compared", len(runs))}
	if slices.ContainsFunc(runs, func(r Run) bool { return !r.Comparable(runs[0].Result) }) {
		d.Say("These runs differ in their observations or in how errors are weighed, so their losses cannot be ranked.")
	}
	d.Add(comparisonTable(runs), overlays(runs))
	d.Section("Projections", comparedProjections(runs)...)
	return d
}

// withUniqueNames adds its position to each run that shares its name.
func withUniqueNames(runs []Run) []Run {
	uses := map[string]int{}
	for _, run := range runs {
		uses[run.Name]++
	}
	renamed := slices.Clone(runs)
	for i, run := range runs {
		if uses[run.Name] > 1 {
			renamed[i].Name = fmt.Sprintf("%s (%d)", run.Name, i+1)
		}
	}
	return renamed
}

// targetsOf names the series that any run has as a target.
func targetsOf(runs []Run) []string {
	var all []objectives.Score
	for _, r := range runs {
		all = append(all, r.Targets...)
	}
	return distinct(all, targetName)
}

// freeParametersOf names the parameters that are free in any run.
func freeParametersOf(runs []Run) []string {
	var all objectives.Parameters
	for _, r := range runs {
		all = append(all, r.Parameters.Free()...)
	}
	return distinct(all, parameterName)
}

// comparisonTable has a column for each run, with a dash where it lacks a target or a parameter.
func comparisonTable(runs []Run) *document.Table {
	t := &document.Table{ID: "comparison", Header: []string{"Run"}}
	for _, r := range runs {
		t.Header = append(t.Header, r.Name)
	}
	addRow := func(name string, cell func(Run) document.Cell) {
		cells := document.Texts(name)
		for _, r := range runs {
			cells = append(cells, cell(r))
		}
		t.Add(cells...)
	}

	addRow("Place", func(r Run) document.Cell { return document.Text(r.Place.Name) })
	addRow("Span", func(r Run) document.Cell { return document.Text(span(r.Result)) })
	addRow("Model", func(r Run) document.Cell { return document.Text(r.Model.Name) })
	addRow("Preset", func(r Run) document.Cell { return document.Text(r.Spec.Preset) })
	addRow("Method", func(r Run) document.Cell { return document.Text(r.Spec.Method) })
	addRow("Status", func(r Run) document.Cell { return document.Text(string(r.Status)) })
	addRow("Free parameters", func(r Run) document.Cell { return document.Count(len(r.Parameters.Free())) })
	addRow("Evaluations", func(r Run) document.Cell { return document.Count(r.Evaluations) })
	addRow("Loss", func(r Run) document.Cell { return document.Digits(r.Loss, lossDigits) })
	for _, series := range targetsOf(runs) {
		addRow(series+" MSE", func(r Run) document.Cell { return document.Number(mse.of(r.Targets, series)) })
		addRow(series+" MAD", func(r Run) document.Cell { return document.Number(mad.of(r.Targets, series)) })
	}
	for _, name := range freeParametersOf(runs) {
		addRow(name, func(r Run) document.Cell { return document.Number(parameterValue(r.Parameters, name)) })
	}
	return t
}

// overlays draws all runs in one plot for each target, and in one of their searches.
func overlays(runs []Run) *document.Figure {
	f := &document.Figure{
		ID: "overlay",
		Caption: "Each run as a line, and its observations as dots. " +
			"Series by age are drawn for each run's last period.",
	}
	for _, series := range targetsOf(runs) {
		f.Plots = append(f.Plots, overlay(runs, series))
	}
	var searches []chart.Curve
	for i, r := range runs {
		searches = append(searches, bestSoFar(r.Result, nthLine(r.Name, i)))
	}
	f.Plots = append(f.Plots, convergencePlot(chart.Axis{Label: "Loss", Log: true}, searches...))
	return f
}

// overlay draws one target of the runs that have it. The last of them gives the title and the axes.
func overlay(runs []Run, series string) chart.Plot {
	var plot chart.Plot
	var lines, dots []chart.Curve
	for i, r := range runs {
		score, ok := scoreOf(r.Targets, series)
		if !ok {
			continue
		}
		plot = timePlot(describeSeries(r.Result, series))
		line := nthLine(r.Name, i)
		observed := chart.Curve{Style: chart.Dots, Colour: line.Colour}
		if last := score.Points[len(score.Points)-1]; last.Age.IsZero() {
			line = overTime(r.Simulated, series, line)
			for _, p := range score.Points {
				observed.Add(midpoint(p.Time), p.Observed)
			}
		} else {
			plot.X = chart.Axis{Label: "Age, at the start of the group", Whole: true}
			for _, p := range lastSchedule(score.Points) {
				line.Add(float64(p.Age.From), p.Fitted)
				observed.Add(float64(p.Age.From), p.Observed)
			}
		}
		lines = append(lines, line)
		dots = append(dots, observed)
	}
	plot.Curves = slices.Concat(lines, mergeIfShared(dots))
	return plot
}

// lastSchedule returns the points with the time and sex of the last one.
func lastSchedule(points []objectives.Point) []objectives.Point {
	last := points[len(points)-1]
	return where(points, func(p objectives.Point) bool { return p.Time == last.Time && p.Sex == last.Sex })
}

// mergeIfShared draws observations once, in black, if all runs have the same. Otherwise they keep their run's colour.
func mergeIfShared(dots []chart.Curve) []chart.Curve {
	if len(distinct(dots, func(c chart.Curve) string { return fmt.Sprint(c.X, c.Y) })) != 1 {
		return dots
	}
	shared := observedStyle
	shared.X, shared.Y = dots[0].X, dots[0].Y
	return []chart.Curve{shared}
}
