package reports

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/render/document"
)

var outerBandStyle = chart.Curve{Name: "95% band", Style: chart.Band, Colour: chart.Sky}

// projectionFigure draws history, the baseline with its bands, and every scenario.
func projectionFigure(r *fit.Result, projections []*analysis.Projection) *document.Figure {
	f := &document.Figure{
		ID: "projection",
		Caption: "History, the baseline with its bands, and the median effects of any scenarios. " +
			"A series without observations was not fitted, and is only what the model implies.",
	}
	baseline := longestBaseline(projections)
	scenarios := where(projections, func(p *analysis.Projection) bool { return p.Baseline != nil })
	var moved []*data.Dataset
	for _, p := range scenarios {
		moved = append(moved, withEffects(p))
	}
	drawn := drawnSeries(r)
	headline, _ := headlineSeries(r)
	drawn = append(drawn, where(headline, func(series string) bool { return !slices.Contains(drawn, series) })...)
	for _, series := range drawn {
		line := overTime(baseline, series, projectedLine)
		if len(line.X) < 2 {
			continue
		}
		line.Name = "Baseline"
		outer := bandOf(baseline, series+analysis.Lower95Suffix, series+analysis.Upper95Suffix, outerBandStyle)
		inner := bandOf(baseline, series+analysis.LowerSuffix, series+analysis.UpperSuffix, bandStyle)
		curves := []chart.Curve{anchored(outer, line), anchored(inner, line)}
		for i, p := range scenarios {
			curves = append(curves, overTime(moved[i], series, nthLine(cmp.Or(p.Scenario.Name, "Scenario"), i+1)))
		}
		score, _ := scoreOf(r.Targets, series)
		curves = append(curves, line, observedDots(score.Points))
		f.Plots = append(f.Plots, timePlot(describeSeries(r, series), curves...))
	}
	return f
}

// longestBaseline returns the baseline of the projection that reaches furthest, or nil if there is none.
func longestBaseline(projections []*analysis.Projection) *data.Dataset {
	if len(projections) == 0 {
		return nil
	}
	longest := slices.MaxFunc(projections, func(a, b *analysis.Projection) int { return a.Scenario.To - b.Scenario.To })
	return cmp.Or(longest.Baseline, longest.Series)
}

// anchored starts a band at the line's last point before it, which is the last observation.
func anchored(band, line chart.Curve) chart.Curve {
	anchor := len(line.X) - len(band.X) - 1
	if len(band.X) == 0 || anchor < 0 {
		return band
	}
	band.X = slices.Insert(band.X, 0, line.X[anchor])
	band.Y = slices.Insert(band.Y, 0, line.Y[anchor])
	band.Y2 = slices.Insert(band.Y2, 0, line.Y[anchor])
	return band
}
