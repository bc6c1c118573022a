package reproduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/document"
	"github.com/cohortfit/cohortfit/model"
)

// A thesisSearch is a search for the seven τ. If the thesis ran it, its published outcome is given.
type thesisSearch struct {
	name, method string
	spec         fit.Spec
	tau          []float64
	mse, mad     float64
}

// thesisSearches are tables 4 to 7 of Dural-Selçuk (2015), then two of our own.
func thesisSearches() []thesisSearch {
	table6 := []float64{0.70, 0.25, 0.25, 0.30, 0.79, 0.81, 0.74}
	return []thesisSearch{
		{
			"table-4", "(3+15) evolution strategy, 300 generations", fit.Spec{Method: "es", Budget: 3 + 15*300, Starts: 2},
			[]float64{0.87, 0.21, 0.32, 0.30, 0.73, 0.62, 0.82}, 0.0030, 0.0375,
		},
		{
			"table-5", "random draws in steps of 0.01", fit.Spec{Method: "random", Budget: 1e6, Step: 0.01},
			[]float64{0.61, 0.25, 0.25, 0.39, 0.82, 0.77, 0.78}, 0.0022, 0.0413,
		},
		{"table-6", "random draws in steps of 0.01", fit.Spec{Method: "random", Budget: 3e6, Step: 0.01}, table6, 0.0020, 0.0356},
		{
			"table-7", "random draws in steps of 0.001, within 0.05 of the published table 6",
			fit.Spec{Method: "random", Budget: 3e6, Step: 0.001, Free: around(table6)},
			[]float64{0.731, 0.250, 0.250, 0.343, 0.829, 0.857, 0.780}, 0.0019, 0.0351,
		},
		{name: "nelder-mead", method: "Nelder–Mead simplex", spec: fit.Spec{Method: "nelder-mead", Budget: 10_000}},
		{name: "evolution", method: "differential evolution", spec: fit.Spec{Method: "evolution", Budget: 10_000}},
	}
}

// around bounds each τ within 0.05 of a value, but not under 0.25.
func around(tau []float64) []model.Free {
	var free []model.Free
	for i, v := range tau {
		hundredths := math.Round(100 * v)
		free = append(free, model.Free{
			Name:  fmt.Sprintf("tau.%d-%d", 15+5*i, 19+5*i),
			Lower: max(25, hundredths-5) / 100, Upper: (hundredths + 5) / 100,
		})
	}
	return free
}

func thesis(l *lab) (*document.Document, error) {
	methods := &document.Table{ID: "searches", Header: []string{"Search", "Method", "Evaluations"}}
	errors := &document.Table{ID: "errors", Header: []string{
		"Search", "Published MSE", "Our score of it", "Our search", "Published MAD", "Our score of it", "Our search", "Score agrees",
	}}
	points := &document.Table{ID: "tau", Header: []string{"Search", "τ", "15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49", "On a bound"}}
	bestPublished := math.Inf(1)
	for _, s := range thesisSearches() {
		// The default τ is the thesis's own answer, so searches start mid-box instead.
		s.spec.Preset, s.spec.Start = "thesis", map[string]float64{}
		for _, f := range around(make([]float64, 7)) {
			s.spec.Start[f.Name] = 0.55
		}
		found, err := l.search(s.name, s.spec)
		if err != nil {
			return nil, err
		}
		name, none, ours := document.Text(s.name), document.Text(""), found.Targets[0]
		methods.Add(name, document.Text(s.method), document.Count(found.Evaluations))
		if s.tau == nil {
			errors.Add(name, none, none, precise(ours.MSE), none, none, precise(ours.MAD), none)
		} else {
			scored, err := fit.Run(l.ctx, fit.Spec{Preset: "thesis", Set: map[string][]float64{"tau": s.tau}})
			if err != nil {
				return nil, err
			}
			theirs := scored.Targets[0]
			bestPublished = min(bestPublished, theirs.MSE)
			agrees := math.Abs(theirs.MSE-s.mse) <= 0.00005 && math.Abs(theirs.MAD/s.mad-1) <= 0.01
			errors.Add(name, precise(s.mse), precise(theirs.MSE), precise(ours.MSE),
				precise(s.mad), precise(theirs.MAD), precise(ours.MAD), yesOrNo(agrees))
			points.Add(tauRow(s.name, "published", s.tau, "")...)
		}
		points.Add(tauRow(s.name, "found", found.Parameters.Point(), strings.Join(agesOnBound(found), ", "))...)
	}

	d := &document.Document{Title: "The τ optimization of Dural-Selçuk (2015)"}
	d.Say("The thesis tunes seven child costs τ so that the age pattern of births, averaged over 100 years, matches Turkey's in 2006. " +
		"Each of its four searches is run here in full, with τ from 0.25 to 0.85 except in table 7; it states no bounds for table 4.")
	d.Add(methods, document.Heading("Errors"), errors)
	d.Say("A score agrees if the MSE rounds to the published one and the MAD is within 1%% of it.")
	d.Add(document.Heading("Child costs"), points)
	concludeThesis(d, l.runs, bestPublished)
	return d, nil
}

func concludeThesis(d *document.Document, runs []run, bestPublished float64) {
	best := slices.MinFunc(runs, func(a, b run) int { return cmp.Compare(a.Loss, b.Loss) })
	d.Say("The lowest MSE found is %s (%s, %s evaluations), against %s for the best published τ.",
		precise(best.Loss), best.name, document.Count(best.Evaluations), precise(bestPublished))
	if ages := agesOnBound(best.Result); len(ages) > 0 {
		d.Say("There %d of the 7 τ sit on a bound (%s): the bounds decide those values, not the data.", len(ages), strings.Join(ages, ", "))
	}
}

func agesOnBound(r *fit.Result) []string {
	var ages []string
	for _, p := range r.Parameters {
		if p.AtBound() {
			ages = append(ages, strings.TrimPrefix(p.Name, "tau."))
		}
	}
	return ages
}

func tauRow(search, origin string, tau []float64, onBound string) []document.Cell {
	row := []document.Cell{document.Text(search), document.Text(origin)}
	for _, v := range tau {
		row = append(row, document.Digits(v, 3))
	}
	return append(row, document.Text(onBound))
}

func precise(v float64) document.Cell { return document.Digits(v, 5) }

func yesOrNo(yes bool) document.Cell {
	if yes {
		return document.Text("yes")
	}
	return document.Text("no")
}
