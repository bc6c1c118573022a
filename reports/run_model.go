package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/render/document"
	"github.com/cohortfit/cohortfit/model"
)

// pyramids draws the first and last population, if the model has one by sex and age.
func pyramids(r *fit.Result) *document.Figure {
	f := &document.Figure{ID: "pyramids", Caption: "The model's population at the start and at the end."}
	times := where(r.Simulated.Times(data.Population), func(t data.Time) bool {
		return len(r.Simulated.Ages(data.Population, data.Female, t)) > 1
	})
	for _, time := range spaced(times, 2) {
		f.Plots = append(f.Plots, pyramid(r, time))
	}
	return f
}

// pyramid draws men to the left and women to the right, with any observations as dots.
func pyramid(r *fit.Result, time data.Time) chart.Plot {
	men := chart.Curve{Name: "Men", Style: chart.Bars, Colour: chart.Blue}
	women := chart.Curve{Name: "Women", Style: chart.Bars, Colour: chart.Orange}
	observed := chart.Curve{Style: chart.Dots} // named only once it has a point

	ages := r.Simulated.Ages(data.Population, data.Female, time)
	addBar := func(bars *chart.Curve, sex data.Sex, direction float64, row int) {
		key := data.Key{Series: data.Population, Sex: sex, Age: ages[row], Time: time}
		people, _ := r.Simulated.Value(key) // a missing group has no bar
		bars.Add(direction*people, float64(row))
		if people, ok := r.Data.Value(key); ok {
			observed.Name = observedStyle.Name
			observed.Add(direction*people, float64(row))
		}
	}
	for row := range ages {
		addBar(&men, data.Male, -1, row)
		addBar(&women, data.Female, 1, row)
	}
	return chart.Plot{
		Title:  "Population in " + time.String(),
		X:      chart.Axis{Unit: describeSeries(r, data.Population).Unit, Mirror: true},
		Y:      ageAxis(ages),
		Curves: []chart.Curve{men, women, observed},
	}
}

// featuredSeries draws what the model holds worth seeing, apart from the targets.
func featuredSeries(r *fit.Result) *document.Figure {
	f := &document.Figure{ID: "series", Caption: "Other series that the fitted model implies."}
	for _, s := range currentDescription(r).Series {
		if !s.Featured || isPlottedTarget(r, s.Name) {
			continue
		}
		simulated := overTime(r.Simulated, s.Name, modelLine)
		observed := overTime(r.Data, s.Name, observedStyle)
		if len(simulated.X) > 0 {
			f.Plots = append(f.Plots, timePlot(describeSeries(r, s.Name), simulated, observed))
		}
	}
	return f
}

// unfittedNote warns against reading the model's paths as findings, where a fit
// has left out series that only data can give a level.
func unfittedNote(r *fit.Result) document.List {
	d := currentDescription(r)
	var unfitted, presets []string
	for _, s := range d.Series {
		if s.LevelScale == "" {
			continue
		}
		if score, isTarget := scoreOf(r.Targets, s.Name); isTarget && !score.ScoreOnly {
			continue
		}
		unfitted = append(unfitted, s.Name)
		for _, p := range d.Presets {
			matches := slices.ContainsFunc(p.Targets, func(t model.Target) bool { return t.Series == s.Name })
			if matches && !slices.Contains(presets, p.Name) {
				presets = append(presets, p.Name)
			}
		}
	}
	if unfitted == nil {
		return nil
	}
	note := fmt.Sprintf("The model was not fitted to %s. The paths below are only what it needs to match its "+
		"targets: they are not evidence about %s, and another fit as good may have quite different ones.",
		strings.Join(unfitted, " or "), r.Place.Name)
	if presets != nil {
		note += fmt.Sprintf(" To tie them to data, supply it and use --preset %s.", presets[0])
	}
	return document.List{note}
}

// currentDescription prefers a built-in model's own description to the stored
// one, which has no presets, and lacks what a later version has come to feature.
func currentDescription(r *fit.Result) model.Description {
	if r.Spec.Custom != nil {
		return r.Spec.Custom.Describe()
	}
	if m, err := fit.ModelNamed(r.Model.Name); err == nil && r.Model.Name != "" && r.Spec.RecordedCommand == "" {
		return m.Describe()
	}
	return r.Model
}
