package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// typed is the layout of tables that people type or offices publish, in the usual
// words: long, or with years, ages, sexes, series or places across, under one row
// of headings or several. It needs a column that labels rows and one of figures.
func typed(h header) (*plan, error) {
	if s := stackFrom(h); len(s) > 1 && !hasPublishersRow(h, s) {
		if p, err := typedUnder(h, s, cell.Heading); p != nil {
			return p, err
		}
	}
	return typedUnder(h, stack{h.cells}, cell.Heading)
}

// typedBy is typed for one row of headings, with a given reader of them. It returns nil for a row that is no header.
func typedBy(h header, headingOf func(string) (cell.Meaning, bool)) *plan {
	p, _ := typedUnder(h, stack{h.cells}, headingOf) // typed meets the error again
	return p
}

// typedUnder plans a table whose header is a stack, and takes its further rows
// from the body. It returns nil if that is no header, with an error if it is the wrong one.
func typedUnder(h header, s stack, headingOf func(string) (cell.Meaning, bool)) (*plan, error) {
	below := h.body.ahead(len(s) + sampleRows)[max(len(s)-1, 0):]
	p := newPlan(h, "")
	p.stack = s
	p.headingOf = headingOf
	p.takeSamples(below)
	roles, err := p.findRoles()
	if err != nil || !p.isHeaderOver(below, roles) {
		return nil, err
	}
	for range len(s) - 1 {
		_, _ = h.body.Read() // ahead has read it
	}

	p.readContext()
	blocks := p.splitBlocks(roles)
	for _, block := range blocks {
		block.dropStrays()
		block.dropBarroLeePop()
		block.dropAdults()
		block.doubtLoneM()
		block.readSexes()
		block.readVariants(roles)
		block.readPackageTable()
	}
	blocks[0].beside = blocks[1:]
	blocks[0].passUnknown(roles)
	return blocks[0], nil
}

// takeSamples keeps the first rows with figures, up to any further table.
func (p *plan) takeSamples(below []rows.Row) {
	for i, row := range below {
		_, _, isMetadata := keyAndValue(row.Cells)
		hasFigures := slices.ContainsFunc(row.Cells, isNumber) && !isLone(row) && !isMetadata
		isApart := len(p.samples) > 0 && (row.Line > below[i-1].Line+1 || !hasFigures) && !p.stack.includes(row.Cells)
		isHeader := isApart && !isMetadata && !isLone(row) && isDimensionName(row.Cells[0])
		if isHeader || isApart && isLone(row) && cell.NamesSeries(row.Cells[0]) && row.Line > below[i-1].Line+1 {
			break
		}
		if hasFigures {
			p.samples = append(p.samples, row.Cells)
		} else if p.firstSection == 0 {
			p.firstSection = len(p.samples)
		}
	}
	p.firstSection = cmp.Or(p.firstSection, len(p.samples))
}

// findRoles also gives the plan a single heading for each column, for messages.
func (p *plan) findRoles() ([]role, error) {
	parts := p.stack.parts()
	for p.settings.hasHeaderRows && len(p.samples) > 0 && len(parts) < len(p.samples[0]) {
		parts = append(parts, nil)
	}
	headings := make([]string, len(parts))
	for i := range parts {
		headings[i] = strings.Join(parts[i], " ")
	}
	p.cells = headings
	p.names = make([]string, len(parts))
	for i, text := range headings {
		p.names[i] = cell.Fold(text)
	}
	if len(parts) < 2 {
		return nil, nil
	}

	stated, err := p.settings.columns.find(p.header, parts)
	if err != nil {
		return nil, err
	}
	spellSexLetters(parts)
	roles := make([]role, len(parts))
	for i := range parts {
		roles[i] = p.statedRole(i, parts[i], stated[i])
	}
	p.correctLabels(roles)
	p.adoptNeighbours(roles)
	p.inferLabels(roles)
	if err := p.inferFigures(roles); err != nil {
		return nil, err
	}
	p.adoptOutputs(roles)
	return roles, nil
}

// isHeaderOver reports whether the roles make a table of the rows below.
func (p *plan) isHeaderOver(below []rows.Row, roles []role) bool {
	labels, figures, named := 0, 0, 0
	for i, r := range roles {
		switch {
		case r.figures != nil:
			figures++
		case r.Dimension != 0:
			labels++
			if r.stated || isDimensionName(p.cells[i]) || len(p.stack) > 1 {
				named++
			}
		}
	}
	// A corner without a name needs the other headings to vouch for it.
	if labels == 0 || figures == 0 || named == 0 && figures < 2 && p.cells[0] != "" {
		return false
	}
	if p.settings.hasHeaderRows {
		return true
	}
	// Where blanks part the cells, a title can look like a header.
	isTitle := p.delimiter == rows.Aligned && (len(below) == 0 || !slices.ContainsFunc(below[0].Cells, isNumber))
	isDataRow := named == 0 && slices.ContainsFunc(p.cells, isFigure)
	return !isTitle && !isDataRow && !p.isAboveHeader(below, roles, named > 0)
}

// isAboveHeader reports whether the row below is the true header.
// Unless a label is named, any text under a heading shows it.
func (p *plan) isAboveHeader(below []rows.Row, roles []role, isNamed bool) bool {
	if len(below) == 0 || p.stack.includes(below[0].Cells) {
		return false
	}
	next := below[0].Cells
	if len(below) > 1 && isMetadata(next, below[1].Cells) && slices.ContainsFunc(below[1].Cells[1:], isNumber) &&
		!isDimensionName(below[1].Cells[0]) {
		return false
	}
	hasText := func(r role) bool {
		return r.figures != nil && !cell.Missing(at(next, r.figures.index)) && !isNumber(at(next, r.figures.index))
	}
	return isDimensionName(next[0]) || !isNamed && slices.ContainsFunc(roles, hasText)
}

// passUnknown warns of the columns that are not read. Of one that divides the figures further, it keeps the totals.
func (p *plan) passUnknown(roles []role) {
	for i, r := range roles {
		texts := p.sample(i)
		isUnused := r.Dimension != 0 && !p.isLabelOfAnyBlock(i) && !p.isTwin(roles, i)
		isUnread := r.isUnknown() || r.Dimension != 0 && !p.isLabelOfAnyBlock(i)
		switch {
		case isUnread && p.holdsSubgroups(i):
			p.totalsOf = append(p.totalsOf, i)
		case !r.isUnknown() && !isUnused, p.names[i] == "" && (i == 0 || !p.holdsNumbers(i)):
			continue
		case p.holdsNumbers(i) || len(texts) == 0:
			p.passColumn(i)
		case slices.ContainsFunc(texts, cell.IsTotal):
			p.totalsOf = append(p.totalsOf, i)
		default:
			p.divisions = append(p.divisions, i)
			if !isUnused {
				p.passColumn(i)
			}
		}
	}
}

// holdsSubgroups reports whether a column tells some of a place's people from others, even if it has no total.
func (p *plan) holdsSubgroups(column int) bool {
	texts := p.sample(column)
	if len(texts) == 0 || p.holdsNumbers(column) {
		return false
	}
	isSubgroup := func(text string) bool { return cell.SubgroupOf(text) != "" }
	isBreakdown := cell.Breakdown.IsIn(p.cells[column]) || cell.Subgroup.IsIn(p.cells[column])
	return slices.ContainsFunc(texts, isSubgroup) || isBreakdown && !p.mostly(cell.PlaceName, column)
}

// readContext takes what the columns leave unsaid from the hints and then the captions.
func (p *plan) readContext() {
	p.whole = p.facts.Or(p.settings.hint)
	p.whole.Unit = p.facts.Unit
	p.where = p.facts.where
	offTopic := false
	for _, caption := range p.captions() {
		m := cell.Title(caption)
		offTopic = offTopic || cell.OffTopic(caption)
		if offTopic {
			m.Series = "" // a file named population.csv may hold the urban population
		}
		if years := m.Time.To - m.Time.From; years > 1 && years%groupYears != 0 && !looksInclusive(m.Time) {
			m.Time.To++ // "the years 2017-2019" are three
		}
		p.doubtSexLetter(caption, m)
		p.whole = p.whole.Or(m)
	}
	if !offTopic {
		p.whole = p.whole.Or(p.facts.inherited)
	}
	// A unit may suit only some of the series, so it is left to assumeUnit.
	p.titleUnit = p.whole.Unit
	p.whole.Unit = unstated
}

// dropStrays passes over columns such as "Mean" that stand beside years or series, and are neither.
func (p *plan) dropStrays() {
	yearsAcross := p.time == absent && p.anyValue(func(c column) bool { return c.HasTime })
	seriesAcross := p.anyValue(func(c column) bool { return c.Series != "" })
	var kept []column
	for _, c := range p.values {
		stray := yearsAcross && !c.HasTime || seriesAcross && c.Key == data.Key{} && c.where == ""
		isShare := c.Unit == cell.Percent && c.Series == "" && strings.HasPrefix(p.names[c.index], "%")
		if stray || isShare && len(p.values) > 1 {
			p.passColumn(c.index)
		} else {
			kept = append(kept, c)
		}
	}
	p.values = kept
}

// dropAdults passes over a population beside schooling, where two columns bound the ages, as in
// Barro and Lee's workbooks. It counts only the adults of its row, and would pass for a pyramid.
func (p *plan) dropAdults() {
	if p.lastAge != absent && p.anyValue(func(c column) bool { return c.Series == data.Schooling }) {
		p.values = slices.DeleteFunc(p.values, func(c column) bool { return c.Series == data.Population })
	}
}

// readSexes makes a total beside the sexes mean both, and takes ages by sex for a pyramid.
func (p *plan) readSexes() {
	sexesAcross := p.anyValue(func(c column) bool { return c.HasSex })
	if sexesAcross && p.sex == absent {
		for i := range p.values {
			p.values[i].HasSex = true
		}
	}

	unnamed := p.whole.Series == "" && p.series == absent
	byAge := p.age != absent || p.anyValue(func(c column) bool { return c.HasAge })
	byAgeAndSex := byAge && (sexesAcross || p.sex != absent)
	if !unnamed || !byAgeAndSex || slices.ContainsFunc(p.captions(), cell.OffTopic) {
		return
	}
	p.whole.Series = data.Population
	if len(p.titles) > 0 && p.anyValue(func(c column) bool { return c.Series == "" }) {
		p.warn(warning.SeriesAssumed, "the title names no series, so figures by age and sex are taken to be "+
			"the population: confirm that with --series")
	}
}

// readVariants heeds a column that tells estimates from projections, unless the user has said what it is.
func (p *plan) readVariants(roles []role) {
	variant := slices.IndexFunc(roles, func(r role) bool { return r.isVariant })
	if variant == absent {
		return
	}
	p.label = func(cells []string, m *cell.Meaning) bool {
		text := p.settings.labels.replace(at(cells, variant), 0)
		m.Projected = isMediumVariant(text)
		if text == "" || isCentralVariant(text) || isBaseline(text) {
			return true
		}
		if text != skipped {
			p.unread = fmt.Sprintf("passed over the variant %q: if it is the estimates or the medium variant, "+
				"say which with %s", text, labelFlag(text, "estimates or medium"))
			p.warn(warning.PassedOver, p.unread)
		}
		return false
	}
}

// isBaseline reports whether a variant is an office's main one, and nothing more.
func isBaseline(text string) bool {
	isOther := func(word string) bool { return !cell.Baseline.Has(word) && word != "scenario" }
	return cell.Baseline.IsIn(text) && !slices.ContainsFunc(cell.UnknownWords(text), isOther)
}
