package reports

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

var yearAxis = chart.Axis{Label: "Year", Whole: true}

// Curves without points, which give one meaning one look in every figure.
var (
	modelLine     = chart.Curve{Colour: chart.Blue}
	observedStyle = chart.Curve{Name: "Observed", Style: chart.Dots}
	bandStyle     = chart.Curve{Name: "80% band", Style: chart.Band, Colour: chart.Blue}
	projectedLine = chart.Curve{Name: "Projection", Colour: chart.Blue}
)

// nthLine returns an empty curve in the look of the i-th of several.
func nthLine(name string, i int) chart.Curve {
	colour, style := chart.Nth(i)
	return chart.Curve{Name: name, Style: style, Colour: colour}
}

// segment returns a horizontal line at height y.
func segment(from, to, y float64, colour chart.Colour) chart.Curve {
	return chart.Curve{Colour: colour, X: []float64{from, to}, Y: []float64{y, y}}
}

// midpoint places a period on the axis of years.
func midpoint(t data.Time) float64 { return float64(t.From+t.To) / 2 }

// overTime fills an empty curve with a series' total, for both sexes and all ages.
func overTime(d *data.Dataset, series string, curve chart.Curve) chart.Curve {
	for o := range d.AllOf(series) {
		if o.Sex == data.BothSexes && o.Age.IsZero() {
			curve.Add(midpoint(o.Time), o.Value)
		}
	}
	return curve
}

// bandOf fills an empty band with two series as its edges. It stays empty unless they match.
func bandOf(d *data.Dataset, lower, upper string, empty chart.Curve) chart.Curve {
	band := overTime(d, lower, empty)
	band.Y2 = overTime(d, upper, chart.Curve{}).Y
	if len(band.Y2) != len(band.Y) {
		return empty
	}
	return band
}

// observedDots draws a target's observations over time.
func observedDots(points []objectives.Point) chart.Curve {
	dots := observedStyle
	for _, p := range points {
		dots.Add(midpoint(p.Time), p.Observed)
	}
	return dots
}

// timePlot puts the curves of one series on an axis of years. Empty ones stay out of the legend.
func timePlot(s model.Series, curves ...chart.Curve) chart.Plot {
	curves = where(curves, func(c chart.Curve) bool { return len(c.X) > 0 })
	return chart.Plot{
		Title:  s.Meaning,
		X:      yearAxis,
		Y:      chart.Axis{Unit: s.Unit, Log: chart.NeedsLog(curves)},
		Curves: curves,
	}
}
