package reports

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// maxSchedules keeps annual data from filling the page with panels.
	maxSchedules = 32

	// maxLargeSchedules is as many panels as fill one row at full size.
	maxLargeSchedules = 2
)

// targetFigures draws each target as its shape suggests: over time, by age, or as rows of a table.
func targetFigures(r *fit.Result) []document.Block {
	totals := &document.Figure{ID: "fit", Caption: "Observed and fitted values. A period is drawn at its middle."}
	sparse := &document.Table{
		ID:      "single-figures",
		Caption: "Targets with too few observations for a plot.",
		Header:  []string{"Figure", "Unit", "When", "Observed", "Fitted"},
	}
	blocks := []document.Block{totals}
	for _, t := range r.Targets {
		s := describeSeries(r, t.Series)
		switch {
		case isSparse(r, t):
			for _, p := range t.Points {
				sparse.Join(document.Texts(s.Meaning, s.Unit, p.Time.String()), document.Numbers(p.Observed, p.Fitted))
			}
		case isTotal(t):
			fitted := overTime(r.Simulated, t.Series, chart.Curve{Name: "Fitted", Colour: chart.Blue})
			totals.Plots = append(totals.Plots, timePlot(s, fitted, observedDots(t.Points)))
		case t.Points[0].Sex == data.BothSexes:
			blocks = append(blocks, ageSchedules(s, t), residualMaps(s, t))
		default:
			blocks = append(blocks, residualMaps(s, t))
		}
	}
	return append(blocks, sparse)
}

// timesOf returns the times that some points cover, in order of appearance.
func timesOf(points []objectives.Point) []data.Time {
	return distinct(points, func(p objectives.Point) data.Time { return p.Time })
}

// agesOf returns the age groups that some points cover, youngest first.
func agesOf(points []objectives.Point) []data.Age {
	ages := distinct(points, func(p objectives.Point) data.Age { return p.Age })
	slices.SortFunc(ages, func(a, b data.Age) int { return a.From - b.From })
	return ages
}

// ageAxis has each group at its index.
func ageAxis(ages []data.Age) chart.Axis { return chart.Axis{Label: "Age", Names: labels(ages)} }

// periodAxis has each time at its index, under its first year.
func periodAxis(times []data.Time) chart.Axis {
	axis := chart.Axis{Label: "Year"}
	for _, time := range times {
		axis.Names = append(axis.Names, data.Year(time.From).String())
		if time.To != time.From {
			axis.Label = "First year of the period"
		}
	}
	return axis
}

// ageSchedules draws a panel for each period, all on one scale.
func ageSchedules(s model.Series, t objectives.Score) *document.Figure {
	f := &document.Figure{ID: "ages-" + t.Series, Caption: s.Meaning + ": observed (dots) and fitted (line)."}
	if t.Average {
		f.Caption += " The fitted values are means over the whole span."
	}
	sharedAxis := chart.Axis{Unit: s.Unit, Include: []float64{0}}
	for _, p := range t.Points {
		sharedAxis.Include = append(sharedAxis.Include, p.Observed, p.Fitted)
	}

	ages := agesOf(t.Points)
	times := timesOf(t.Points)
	positionOf := positions(ages)
	for _, time := range spaced(times, maxSchedules) {
		fitted := modelLine
		observed := chart.Curve{Style: chart.Dots}
		for _, p := range where(t.Points, func(p objectives.Point) bool { return p.Time == time }) {
			x := float64(positionOf[p.Age])
			fitted.Add(x, p.Fitted)
			observed.Add(x, p.Observed)
		}
		f.Plots = append(f.Plots, chart.Plot{
			Title:  time.String(),
			X:      ageAxis(ages),
			Y:      sharedAxis,
			Curves: []chart.Curve{fitted, observed},
			Small:  len(times) > maxLargeSchedules,
		})
	}
	return f
}

// residualMaps draws fitted minus observed by age and time, for each sex.
func residualMaps(s model.Series, t objectives.Score) *document.Figure {
	f := &document.Figure{
		ID: "residuals-" + t.Series,
		Caption: s.Meaning + ": fitted minus observed. " +
			"Orange is where the model is too high, blue where it is too low.",
	}
	ages := agesOf(t.Points)
	times := timesOf(t.Points)
	if len(times) < 2 && t.Points[0].Sex == data.BothSexes {
		return f // the one age schedule says it all
	}
	for _, sex := range distinct(t.Points, func(p objectives.Point) data.Sex { return p.Sex }) {
		title := "Residuals"
		if sex != data.BothSexes {
			title += ", " + string(sex)
		}
		points := where(t.Points, func(p objectives.Point) bool { return p.Sex == sex })
		f.Plots = append(f.Plots, chart.Plot{
			Title: title,
			X:     periodAxis(times),
			Y:     ageAxis(ages),
			Heat:  &chart.Heat{Values: residualGrid(points, ages, times), Label: s.Unit},
		})
	}
	return f
}

// residualGrid has a row for each age and a column for each time, with NaN where nothing was observed.
func residualGrid(points []objectives.Point, ages []data.Age, times []data.Time) [][]float64 {
	grid := make([][]float64, len(ages))
	for row := range grid {
		grid[row] = slices.Repeat([]float64{math.NaN()}, len(times))
	}
	rowOf, columnOf := positions(ages), positions(times)
	for _, p := range points {
		grid[rowOf[p.Age]][columnOf[p.Time]] = p.Fitted - p.Observed
	}
	return grid
}
