package collect

// GDP per head has no standard unit: each series has its own currency and
// prices. Figures from two of them make no series, even where their years differ.

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A gdpFigure is an observation of GDP per head, and where it came from.
type gdpFigure struct {
	data.Observation
	at      rows.Position
	measure string // the heading or indicator that names its series; may be empty
}

// String names the figure's series as a message would.
func (f gdpFigure) String() string {
	if f.measure == "" {
		return fmt.Sprintf("that at %v", f.at)
	}
	return fmt.Sprintf("%q at %v", f.measure, f.at)
}

// AddGDP is Add for GDP per head. The measure is the heading or indicator that tells its series from others.
func (g *Group) AddGDP(at rows.Position, k data.Key, value float64, measure string) {
	g.Add(at, k, value)
	if g.listedOnly {
		return
	}
	g.gdp = append(g.gdp, gdpFigure{Observation: data.Observation{Key: k, Value: value}, at: at, measure: measure})
}

// checkGDP refuses figures that are not of one series. Two measures are one
// series only if they share a year, and agree wherever they do.
func (g *Group) checkGDP() error {
	byKey := map[data.Key]gdpFigure{}
	var links [][2]string // pairs of measures that agree on some figure
	for _, f := range g.gdp {
		first, seen := byKey[f.Key]
		switch {
		case !seen:
			byKey[f.Key] = f
		case Same(first.Value, f.Value):
			links = append(links, [2]string{first.measure, f.measure})
		case !isRepeatedRow(first, f):
			return g.twoSeries(first, f, fmt.Sprintf("give %v and %v for %v", first.Value, f.Value, f.Time))
		}
	}
	if len(g.gdp) == 0 {
		return nil
	}
	same := linkedTo(g.gdp[0].measure, links)
	if i := slices.IndexFunc(g.gdp, func(f gdpFigure) bool { return !same[f.measure] }); i >= 0 {
		return g.twoSeries(g.gdp[0], g.gdp[i], "share no year that would show them to be in the same money")
	}
	return nil
}

// isRepeatedRow reports whether two figures are one table's rows of one measure, which conflict as any rows do.
func isRepeatedRow(a, b gdpFigure) bool {
	sameTable := a.at.File == b.at.File && a.at.Sheet == b.at.Sheet
	return sameTable && a.measure == b.measure && a.at.Line != b.at.Line
}

// linkedTo returns the measures that some chain of links joins to the given one.
func linkedTo(measure string, links [][2]string) map[string]bool {
	linked := map[string]bool{measure: true}
	for before := 0; before < len(linked); {
		before = len(linked)
		for _, link := range links {
			if linked[link[0]] || linked[link[1]] {
				linked[link[0]] = true
				linked[link[1]] = true
			}
		}
	}
	return linked
}

func (g *Group) twoSeries(a, b gdpFigure, evidence string) error {
	return refuse.Errorf("%s has two different series of GDP per head, %v and %v, which %s: "+
		"keep one, and remove the other's column, rows or file", g.place.Name, a, b, evidence)
}
