package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
)

// typed is any table that uses the usual words: long, or with years, ages,
// sexes or series across. A population pyramid is one of them.
func typed(h header) (*plan, error) {
	if len(h.names) < 2 {
		return nil, nil
	}
	p := newPlan(h, "")
	labelled := p.findLabels()
	unknown := p.addHeadings(0)
	if len(unknown) > 0 && unknown[0] == 0 && (len(p.values) >= 2 || labelled && len(p.values) > 0) && p.inferLabel(at(h.body.peek(), 0)) {
		unknown, labelled = unknown[1:], true
	}
	p.readContext()
	if len(p.values) == 0 && len(unknown) == 1 && h.settings.hint.Series != "" {
		p.values, unknown = []column{{index: unknown[0]}}, nil
	}
	// Where blanks part the cells, a title can look like a header.
	if !labelled || len(p.values) == 0 || h.delimiter == ' ' && !slices.ContainsFunc(h.body.peek(), isNumber) {
		return nil, nil
	}
	p.dropStrays()
	for _, i := range unknown {
		p.passColumn(i)
	}
	p.readSexes()
	p.readVariants()
	return p, nil
}

// dropStrays passes over columns such as "Mean" that stand beside years or series, and are neither.
func (p *plan) dropStrays() {
	years := p.time < 0 && p.anyValue(func(c column) bool { return c.HasTime })
	series := p.anyValue(func(c column) bool { return c.Series != "" })
	p.values = slices.DeleteFunc(p.values, func(c column) bool {
		stray := years && !c.HasTime || series && c.Key == data.Key{}
		if stray {
			p.passColumn(c.index)
		}
		return stray
	})
}

// findLabels finds the columns that say what a row is about, and reports whether there are any.
func (p *plan) findLabels() bool {
	h := p.header
	h.names = nil
	for _, name := range p.names {
		name, _, _ = strings.Cut(name, "(")
		h.names = append(h.names, strings.NewReplacer(" ", "", "_", "", ".", "", "-", "", "*", "", ":", "").Replace(name))
	}
	p.place = h.column("country", "countryname", "location", "place", "entity", "countryorarea", "country/area", "nation", "geo", "area", "region", "territory", "name")
	p.code = h.column("iso3", "iso3code", "iso3c", "iso", "isocode", "iso2", "countrycode", "code")
	if at(h.names, p.place) == "region" && strings.HasPrefix(at(h.names, p.code), "iso") {
		p.place = -1 // it only groups the countries
	}
	p.time = h.column("year", "time", "period", "timeperiod", "date", "yr", "years", "censusyear")
	p.age = h.column("age", "agegroup", "agegrp", "ages", "agegroups", "ageclass", "ageband", "agerange", "ageofmother")
	p.sex = h.column("sex", "gender")
	p.series = h.column("series", "indicator", "variable", "measure", "indicatorname", "seriesname", "metric")
	p.unit = h.column("unit", "units")
	return max(p.place, p.code, p.time, p.age, p.sex, p.series) >= 0
}

// inferLabel tells from its first cell what an unnamed first column holds.
func (p *plan) inferLabel(text string) bool {
	m, ok := cell.Heading(text)
	for _, role := range []struct {
		column *int
		shown  bool
	}{
		{&p.series, ok && m.Series != ""},
		{&p.time, ok && m.HasTime},
		{&p.age, ok && m.HasAge && (!isNumber(text) || p.time < 0 && p.place < 0)},
		{&p.sex, ok && m.HasSex},
		{&p.place, p.names[0] != "region" && !isNumber(text) && place.Known(text)},
	} {
		if role.shown && *role.column < 0 {
			*role.column = 0
			return true
		}
	}
	return false
}

// readContext takes what the columns leave unsaid from the hints, the titles, and the names of sheet and file.
func (p *plan) readContext() {
	p.whole = p.settings.hint
	p.whole.Unit = 0
	offTopic := false
	for _, title := range p.captions() {
		m := cell.Title(title)
		if offTopic = offTopic || cell.OffTopic(title); offTopic {
			m.Series = "" // a file named population.csv may hold the urban population
		}
		p.whole = p.whole.Or(m)
	}
	p.titleUnit, p.whole.Unit = p.whole.Unit, 0
}

// captions returns the titles, and the names of sheet and file.
func (h header) captions() []string {
	titles := slices.DeleteFunc(slices.Clone(h.titles), footnote.MatchString)
	return append(titles, h.sheet, strings.ReplaceAll(h.stem(), "-", " "))
}

// readSexes makes a total beside the sexes mean both, and takes ages by sex for a pyramid.
func (p *plan) readSexes() {
	across := p.anyValue(func(c column) bool { return c.HasSex })
	for i := range p.values {
		p.values[i].HasSex = p.values[i].HasSex || across && p.sex < 0
	}
	pyramid := p.whole.Series == "" && p.series < 0 && p.age >= 0 && (across || p.sex >= 0)
	if !pyramid || slices.ContainsFunc(p.captions(), cell.OffTopic) {
		return
	}
	p.whole.Series = data.Population
	if len(p.titles) > 0 && p.anyValue(func(c column) bool { return c.Series == "" }) {
		p.warn("series-assumed", "the title names no series, so figures by age and sex are taken to be the population: confirm that with --series")
	}
}

// readVariants heeds a column that tells estimates from projections.
func (p *plan) readVariants() {
	if variant := p.column("variant"); variant >= 0 {
		p.label = func(cells []string, m *cell.Meaning) bool {
			text := at(cells, variant)
			kept := text == "" || readVariant(text, m)
			if !kept {
				p.warn("passed-over", fmt.Sprintf("passed over the variant %q: only estimates and the medium variant are read", text))
			}
			return kept
		}
	}
}

func (p *plan) passColumn(i int) {
	if p.names[i] != "variant" || p.exact {
		p.warn("passed-over", fmt.Sprintf("passed over column %d, %q: if it holds figures, head it with a series such as population or tfr", i+1, p.cells[i]))
	}
}
