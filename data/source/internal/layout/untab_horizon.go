package layout

// The UN's tab files mark the end of their estimates in different ways. Later
// revisions have a column last.observed. That of 2010 has none: its TFR ends
// with the estimates, but its populations go on to 2100. In that of 2008 it is
// the other way round. Death rates, migration and the rest tell nothing, since
// they go on into the projections.

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A horizon gathers the evidence for where projections begin. Each year is 0 until there is some.
type horizon struct {
	observed int // the latest year in a column last.observed
	counted  int // the latest year with an estimated population
	rated    int // the end of the latest estimated TFR or life expectancy
}

// see takes note of a row of a table.
func (h *horizon) see(table *unTable, lastObserved int) {
	h.observed = max(h.observed, lastObserved)
	if table.series == data.Population {
		h.counted = max(h.counted, table.estimatesEnd)
	} else {
		h.rated = max(h.rated, table.estimatesEnd)
	}
}

// year returns the last observed year, or else the year in which the first of populations and rates end, or else 0.
func (h *horizon) year() int {
	return cmp.Or(h.observed, min(h.counted, h.rated), h.counted, h.rated)
}

// or returns h with the evidence that it lacks taken from a wider horizon.
func (h *horizon) or(wider horizon) horizon {
	if h.observed != 0 {
		return *h
	}
	if h.year() == 0 {
		return wider
	}
	return horizon{counted: cmp.Or(h.counted, wider.counted), rated: cmp.Or(h.rated, wider.rated)}
}

// mayEndWithEstimates reports whether some revision ends the file of a series where its estimates end.
func mayEndWithEstimates(series string) bool {
	return series == data.Population || series == data.TFR || series == data.E0
}

// findEstimatesEnd returns the table's last year, or 0 if that says nothing of where estimates end.
func (t *unTable) findEstimatesEnd() int {
	if t.projected || !mayEndWithEstimates(t.series) || slices.Contains(t.toCome, true) {
		return 0
	}
	end := 0
	for _, when := range t.times {
		end = max(end, when.To)
	}
	return end
}

// observed reports whether the table's ith time is no projection. The period
// around the last observed year counts, as does the population that ends it.
func (t *unTable) observed(i, horizon int) bool {
	const periodYears = 5
	when := t.times[i]
	if when.From != when.To {
		return when.From < horizon
	}
	if when.From <= horizon {
		return true
	}
	return t.series == data.Population && i > 0 && t.times[i-1].From < horizon && when.From-horizon < periodYears
}

// kept tells for each time of one table's rows whether it is an observation. It
// warns where the files do not say so themselves.
func (p *unPlace) kept(rows []unRow, h horizon) []bool {
	r := &rows[0]
	table := r.table
	kept := slices.Repeat([]bool{true}, len(table.times))
	if p.keepAll {
		return kept
	}
	year := cmp.Or(r.lastObserved, h.year())
	if year == 0 {
		p.warn(warning.ProjectionsUnknown, "%s does not say where projections begin, "+
			"so all its years up to the present count as observed: "+
			"give a folder that also has tfr.txt and popF.txt", r.File)
	}
	for i := range kept {
		switch {
		case year != 0 && !table.observed(i, year):
			kept[i] = false
			if h.observed == 0 && mayEndWithEstimates(table.series) {
				p.warnOfInferredEnd(table.series, h)
			}
		case table.toCome[i]:
			kept[i] = false
			p.warn(warning.YearsLeftOut, "%s has years that are still to come, which are left out: "+
				"add --projections to use them", r.File)
		}
	}
	return kept
}

func (p *unPlace) warnOfInferredEnd(series string, h horizon) {
	ended := "the files of fertility and life expectancy end"
	if h.year() == h.counted {
		ended = "the files of population end"
	}
	p.warn(warning.YearsLeftOut, "%s after %d is left out as a projection, because %s then and none has a column "+
		"last.observed: add --projections to use it", series, h.year(), ended)
}

func (p *unPlace) warn(code warning.Code, format string, args ...any) {
	p.group.Warn(code.Newf(format, args...))
}
