package layout

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

const unCredit = "United Nations, Population Division, World Population Prospects"

// unColumns are the columns of the bulk files. Of the totals, only that of 1 January is read.
var unColumns = map[string]cell.Meaning{
	"popmale":         measure(data.Population, cell.Thousands, data.Male),
	"popfemale":       measure(data.Population, cell.Thousands, data.Female),
	"poptotal":        measure(data.Population, cell.Thousands, ""),
	"tpopulation1jan": measure(data.Population, cell.Thousands, ""),
	"births":          measure(data.Births, cell.Thousands, ""),
	"netmigrations":   measure(data.Migration, cell.Thousands, ""),
	"tfr":             measure(data.TFR, cell.Standard, ""),
	"asfr":            measure(data.ASFR, cell.Per1000, ""),
	"pasfr":           measure(data.ASFRShare, cell.Percent, ""),
	"srb":             measure(data.SexRatio, 0, ""), // per girl in 2019, and per 100 since
	"lex":             measure(data.E0, cell.Standard, ""),
	"lexmale":         measure(data.E0, cell.Standard, data.Male),
	"lexfemale":       measure(data.E0, cell.Standard, data.Female),
	"ex":              measure(data.E0, cell.Standard, ""),
	"mx":              measure(data.DeathRate, cell.Standard, ""),
}

// unBulk is the layout of the UN's CSV files, from the 2019 revision on.
func unBulk(h header) (*plan, error) {
	if !h.has("locid", "time") {
		return nil, nil
	}
	p := newPlan(h, unCredit)
	p.place, p.number, p.time = h.column("location"), h.column("locid"), h.column("time")
	p.age, p.sex = h.column("agegrp"), h.column("sex")
	if p.addNamed(unColumns); len(p.values) == 0 {
		return nil, nil
	}
	switch revision := unRevision(h); {
	case revision > 2019:
		p.lastObserved = revision - 1
	case revision > 0:
		p.lastObserved = (revision + 2) / 5 * 5 // these estimate whole five-year periods
	default:
		p.lastObserved = 2021
		p.warn("revision-unknown", "the name does not tell the revision, so years after 2021 count as projections: begin it as the UN does, with WPP2022 or WPP2024")
	}
	variant, start, span := h.column("variant"), h.column("agegrpstart"), h.column("agegrpspan")
	p.label = func(cells []string, m *cell.Meaning) bool {
		if variant >= 0 && !readVariant(at(cells, variant), new(cell.Meaning)) {
			return false
		}
		if start >= 0 && span >= 0 {
			m.Age, m.HasAge = unAge(at(cells, start), at(cells, span))
		}
		return true
	}
	return p, nil
}

var revisionInName = regexp.MustCompile(`(?i)wpp[ _-]?(20\d\d)`)

// unRevision returns the year of a bulk file's revision, or 0. Those of 2022 and 2024 have the same columns.
func unRevision(h header) int {
	if all := revisionInName.FindAllStringSubmatch(h.File, -1); all != nil {
		year, _ := strconv.Atoi(all[len(all)-1][1]) // four digits
		return year
	}
	if h.column("sortorder", "iso3_code", "loctypeid", "tpopulation1jan") < 0 {
		return 2019
	}
	return 0
}

func unAge(start, span string) (data.Age, bool) {
	from, errFrom := strconv.Atoi(start)
	years, errYears := strconv.Atoi(span)
	age := data.Age{From: from, To: from + years}
	if years < 0 {
		age.To = data.OpenEnd
	}
	return age, errFrom == nil && errYears == nil && from >= 0 && from <= oldest && years != 0 && years <= oldest
}

// readVariant reports whether a variant is the estimates or the central projection, and notes which.
func readVariant(text string, m *cell.Meaning) bool {
	is := func(name string) bool { return strings.EqualFold(name, text) }
	m.Projected = slices.ContainsFunc([]string{"medium", "medium variant", "median"}, is)
	return m.Projected || is("estimates") || is("estimate")
}

// unWorkbook is the layout of the UN's Excel files: a title that names the
// series over years or ages, or else a column an indicator.
func unWorkbook(h header) (*plan, error) {
	name := slices.IndexFunc(h.names, func(name string) bool {
		return strings.Contains(name, "region, subregion, country or area") || strings.HasPrefix(name, "major area, region")
	})
	if name < 0 {
		return nil, nil
	}
	p := newPlan(h, unCredit)
	p.place, p.number = name, h.column("country code", "location code")
	p.time = slices.IndexFunc(h.names, func(name string) bool {
		return name == "year" || name == "period" || strings.HasPrefix(name, "reference date")
	})
	p.age, p.whole = h.column("age (x)"), unTitle(h)
	p.addHeadings(max(name, p.number, p.time) + 1)
	january := slices.ContainsFunc(h.names, func(name string) bool { return strings.Contains(name, "1 january") })
	p.values = slices.DeleteFunc(p.values, func(c column) bool {
		across := (c.HasAge || c.HasTime) && p.whole.Series != ""
		return c.Series == "" && !across || january && strings.Contains(h.names[c.index], "1 july")
	})
	p.addNamed(map[string]cell.Meaning{"expectation of life e(x)": unColumns["ex"]})
	for i, c := range p.values {
		if c.Series == data.DeathRate || c.Series == data.E0 {
			p.values[i].Unit = cell.Standard
		}
	}
	if len(p.values) == 0 {
		return nil, h.Errorf("%w: this UN table has none of the series %s", ErrUnknown, strings.Join(cell.SeriesNames(), ", "))
	}
	variant, span := h.column("variant"), h.column("age interval (n)")
	p.label = func(cells []string, m *cell.Meaning) bool {
		if span >= 0 {
			m.Age, m.HasAge = unAge(at(cells, p.age), at(cells, span))
		}
		return variant < 0 || readVariant(at(cells, variant), m)
	}
	return p, nil
}

var unFileTitle = regexp.MustCompile(`(?i)^file [^:]+: (.*?),? by .*?(\([^()]*\))?$`)

// unTitle reads a line such as "File POP/7-2: Male population by age, 1950-2100 (thousands)".
func unTitle(h header) cell.Meaning {
	for _, title := range h.titles {
		if parts := unFileTitle.FindStringSubmatch(title); parts != nil {
			if m, ok := cell.Heading(parts[1] + " " + parts[2]); ok {
				return m
			}
			m := cell.Title(parts[1])
			return cell.Meaning{Key: data.Key{Sex: m.Sex}, HasSex: m.HasSex}
		}
	}
	return h.settings.hint
}

// unPortal is the layout of an export from the UN's Data Portal.
func unPortal(h header) (*plan, error) {
	if !h.has("indicatorname", "locationid", "time", "value") {
		return nil, nil
	}
	p := newPlan(h, "United Nations, Population Division, Data Portal")
	p.place, p.number, p.time = h.column("location"), h.column("locationid"), h.column("time")
	p.series, p.sex, p.age = h.column("indicatorname"), h.column("sex"), h.column("age")
	p.values, p.countUnit = []column{{index: h.column("value")}}, cell.Persons
	p.seriesOf = func(text string) (cell.Meaning, bool) {
		m, ok := cell.Heading(text)
		if m.Series == data.DeathRate {
			m.Unit = cell.Standard
		} else if m.Series == data.ASFR || m.Series == data.TFR && strings.Contains(cell.Fold(text), "by age") {
			m.Series, m.Unit = data.ASFR, cell.Per1000
		}
		return m, ok && m.Series != ""
	}
	variant, method := h.column("variant"), h.column("estimatemethod")
	p.label = func(cells []string, m *cell.Meaning) bool {
		kept := variant < 0 || readVariant(at(cells, variant), m)
		m.Projected = strings.EqualFold(at(cells, method), "projection")
		return kept
	}
	return p, nil
}
