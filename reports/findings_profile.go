package reports

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/numeric/descriptive"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/render/document"
)

const (
	// nearProfileRatio is the caption's "within 10% of the fit's".
	nearProfileRatio = 1.1

	// A profile beats the fit if it is below this share of its loss, by more than rounding error.
	betterProfileRatio = 0.99
	lossRoundingError  = 1e-15

	// A profile that rises to steepProfileRatio times the fit's loss takes a log axis,
	// unless the fit is all but perfect, when most decades would show rounding error.
	steepProfileRatio = 20
	perfectLoss       = 1e-12
)

// profileSection tabulates and draws the profiles, and says so if one has found a better fit.
func profileSection(r *fit.Result, profiles []analysis.Profile) []document.Block {
	t := &document.Table{
		ID: "profiles",
		Caption: "The loss along each parameter, with the others refitted. " +
			"The values tried are near if their loss is within 10% of the fit's.",
		Header: []string{"Parameter", "Fitted", "Near from", "Near to", "Lowest loss", "At"},
	}
	f := &document.Figure{
		ID:      "profile-curves",
		Caption: "A flat profile means that other parameters can make up for this one.",
	}
	blocks := []document.Block{t, f}
	values := r.Values()
	for _, p := range profiles {
		if len(p.Values) == 0 {
			continue
		}
		fitted := cmp.Or(p.Fitted, values[p.Name]) // the first profiles were stored without it
		nearFrom, nearTo := descriptive.RangeBelow(p.Values, p.Losses, nearProfileRatio*r.Loss, fitted)
		lowestLoss := slices.Min(p.Losses)
		lowestAt := p.Values[slices.Index(p.Losses, lowestLoss)]

		t.Join(document.Texts(p.Name), document.Numbers(fitted, nearFrom, nearTo, lowestLoss, lowestAt))
		f.Plots = append(f.Plots, profilePlot(p, fitted, r.Loss))
		if lowestLoss < betterProfileRatio*r.Loss-lossRoundingError {
			blocks = append(blocks, refitAdvice(p.Name, lowestAt))
		}
	}
	return blocks
}

func profilePlot(p analysis.Profile, fitted, loss float64) chart.Plot {
	steep := slices.Max(p.Losses) > steepProfileRatio*loss && loss > perfectLoss
	return chart.Plot{
		Title: "Profile of " + p.Name,
		X:     chart.Axis{Label: p.Name, Log: p.Log},
		Y:     chart.Axis{Label: "Loss", Log: steep},
		Curves: []chart.Curve{
			{Name: "Others refitted", Colour: chart.Blue, X: p.Values, Y: p.Losses},
			{Name: "The fit", Style: chart.Dots, X: []float64{fitted}, Y: []float64{loss}},
		},
	}
}

func refitAdvice(name string, value float64) document.Paragraph {
	return document.Paragraph(fmt.Sprintf(
		"With %s at %s the loss is lower than the fit's. Fit again with --free %s --guess %s=%.4g.",
		name, display.Number(value, 4), name, name, value))
}
