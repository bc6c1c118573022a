package layout

// A plain table, such as year,firms,jobs, is the data of a model of one's own. Its columns are series,
// under the names that head them. No built-in model reads those, so an unknown heading misleads none.

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// unnamedPlace is the place of a plain table for which nothing gives one.
const unnamedPlace = "Unnamed"

// outputName matches a heading that could name a model's output.
var outputName = regexp.MustCompile(`^\pL[\pL\d_]*$`)

// adoptOutputs makes a series of each column of numbers that names none, if the table is plain: it has
// times down, no label but a place, and no title or hint that could say what an unknown column is.
func (p *plan) adoptOutputs(roles []role) {
	var own []int
	var hasTime, hasPlace, hasSeries, hasUnknown bool
	for i, r := range roles {
		isSymbol := len(p.cells[i]) == 1 && !r.stated // x and m need be no age or sex
		switch {
		case r.Dimension == cell.TimeLabel:
			hasTime = true
		case r.Dimension == cell.PlaceName, r.Dimension == cell.PlaceCode, r.Dimension == cell.PlaceNumber:
			hasPlace = true
		case r.figures != nil && r.figures.Series != "":
			hasSeries = true
		case !isSymbol && (r.Dimension != 0 || r.figures != nil && (r.stated || r.figures.Key != data.Key{})):
			return
		case r.ignored && r.stated:
		case p.holdsNumbers(i) && outputName.MatchString(p.cells[i]):
			own = append(own, i)
			hasUnknown = hasUnknown || r.isUnknown()
		case r.figures != nil, !p.holdsNumbers(i) && len(p.sample(i)) > 0 && !p.hasDistinctTimes(roles):
			return
		}
	}
	namesSeries := func(text string) bool { return cell.Title(text).Series != "" }
	isDescribed := p.settings.hint.Series != "" || !hasSeries && slices.ContainsFunc(p.captions(), namesSeries)
	isPublished := hasPlace && hasSeries && !p.settings.OwnModel // whose other columns nobody wants
	if !hasTime || !hasUnknown || isPublished || isDescribed || len(p.stack) != 1 {
		return
	}
	for _, i := range own {
		roles[i] = role{figures: &column{index: i, Meaning: measure(p.cells[i], cell.Standard, data.BothSexes)}}
	}
	p.exact = !hasSeries
}

// hasDistinctTimes reports whether no time comes twice, so that a column of text divides nothing.
func (p *plan) hasDistinctTimes(roles []role) bool {
	times := p.sample(slices.IndexFunc(roles, func(r role) bool { return r.Dimension == cell.TimeLabel }))
	slices.Sort(times)
	return len(times) > 1 && len(slices.Compact(times)) == len(p.samples)
}

// isOwn reports whether a column is a series of the user's own.
func isOwn(c column) bool { return c.Series != "" && !slices.Contains(cell.SeriesNames(), c.Series) }

// warnOfOutputs says that the built-in models pass over such columns, wherever a user may have meant them to be read.
func (s *scan) warnOfOutputs() {
	for _, c := range s.values {
		if isOwn(c) && !s.settings.OwnModel && (s.where != unnamedPlace || !s.exact || cell.NamesSeries(c.Series)) {
			s.warn(warning.SeriesSpelling, fmt.Sprintf("column %d, %q, is kept as a series of that name, "+
				"which only a model of your own reads: if it is a standard series, say which with --column",
				c.index+1, c.Series))
		}
	}
}
