package layout

import (
	"regexp"
	"strconv"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// unBulk is the layout of the UN's CSV files, from the 2019 revision on.
func unBulk(h header) (*plan, error) {
	if !h.has("locid", "time") {
		return nil, nil
	}
	p := newPlan(h, unCredit)
	p.place = h.column("location")
	p.number = h.column("locid")
	p.time = h.column("time")
	p.age = h.column("agegrp")
	p.sex = h.column("sex")
	p.addNamed(unColumns)
	p.streams = h.delimiter == ',' // as published, so that no decimal mark is in doubt
	if len(p.values) == 0 {
		return nil, nil
	}

	lastObserved := p.unEstimatesEnd()
	variant := h.column("variant")
	start := h.column("agegrpstart")
	span := h.column("agegrpspan")
	p.label = func(cells []string, m *cell.Meaning) bool {
		if variant != absent && !isCentralVariant(at(cells, variant)) {
			return false
		}
		if start != absent && span != absent {
			m.Age, m.HasAge = unAge(at(cells, start), at(cells, span))
		}
		m.Time, m.HasTime = cell.Calendar(at(cells, p.time))
		m.Projected = m.Time.To > lastObserved
		return true
	}
	return p, nil
}

// unEstimatesEnd returns the year after which a bulk file's figures are projections.
// These files call estimates and projections alike "Medium", so the revision must part them.
func (p *plan) unEstimatesEnd() int {
	switch revision := unRevision(p.header); {
	case revision > lastFiveYearRevision:
		return revision - 1
	case revision > 0:
		return (revision + 2) / 5 * 5 // the nearest end of a five-year period
	}
	p.warn(warning.RevisionUnknown,
		"the name does not tell the revision, so years after 2021 count as projections: "+
			"begin it as the UN does, with WPP2022 or WPP2024")
	return 2021 // as in 2022, the earlier of the revisions that it may be
}

// lastFiveYearRevision is the last to estimate five-year periods rather than single years.
const lastFiveYearRevision = 2019

var revisionInName = regexp.MustCompile(`(?i)wpp[ _-]?(20\d\d)`)

// unRevision returns the year of a bulk file's revision, or 0. Those of 2022 and 2024 have the same columns.
func unRevision(h header) int {
	if matches := revisionInName.FindAllStringSubmatch(h.File, -1); matches != nil {
		innermost := matches[len(matches)-1]  // the file's own name outranks its folder's
		year, _ := strconv.Atoi(innermost[1]) // four digits
		return year
	}
	if !h.hasAny("sortorder", "iso3_code", "loctypeid", "tpopulation1jan") {
		return lastFiveYearRevision
	}
	return 0
}
