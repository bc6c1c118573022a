package layout

// What each column of a typed table is for. The user's word comes first, then the
// column's headings, and then the first rows under them.

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
)

// A role is a column's purpose. With no field set, the column is not understood.
type role struct {
	cell.Name         // if it holds labels
	figures   *column // if it holds figures
	ignored   bool    // if it is of no use, and nobody expects it to be read
	isVariant bool    // if it tells estimates from projections; it is then ignored too
	stated    bool    // whether the user said so
}

func (r role) isUnknown() bool { return r.Dimension == 0 && r.figures == nil && !r.ignored }

// lifeTableColumn matches the headings of the other columns of a life table.
var lifeTableColumn = regexp.MustCompile(`^n?[aqpldst] ?\(?x(?:,n)?\)?$`)

// roleOf reads a column's headings.
func (p *plan) roleOf(index int, parts []string) role {
	figures := column{index: index}
	var r role
	described, understood := false, true
	if len(parts) == 1 && isOneOf(cell.English(parts[0]), "variant", "scenario") {
		return role{ignored: true, isVariant: true}
	}
	parts = p.mendLines(index, parts)
	for _, text := range parts {
		if name, ok := cell.NameOf(text); ok {
			r.Name = name // the lowest names the column, and the others the headings beside them
			continue
		}
		if lifeTableColumn.MatchString(cell.Fold(text)) {
			return role{ignored: true}
		}
		if r.Dimension != 0 && strings.HasPrefix(text, "(") {
			continue // a remark on the name above
		}
		described = true
		understood = p.readPart(&figures, text) && understood
	}
	// Under "Age" stand ages, but "Age" may also stand under a heading of its block.
	isLabel := r.Dimension != 0 && (!described || isDimensionName(parts[len(parts)-1]))
	switch {
	case isLabel:
		return r
	case len(parts) > 1 && figures.Unit == unstated && cell.Contradicts(strings.Join(parts, " "), figures.Series):
		return role{} // "Births" over "rate"
	case described && understood:
		return role{figures: &figures}
	}
	return role{}
}

// readPart adds what one heading says to a column, and reports whether it was understood.
func (p *plan) readPart(c *column, text string) bool {
	if lastNumber.MatchString(text) {
		text = withoutMark(text, p.stack.rowWith(text))
	}
	m, understood := p.headingOf(text)
	age, isDate := cell.AgeFromDate(text)
	switch {
	case isDate && (!understood || slices.ContainsFunc(p.cells, namesTime)):
		// The date is no time, so a spreadsheet made it of an age group such as 5-9.
		m = cell.Meaning{Key: data.Key{Age: age}, HasAge: true}
		p.warnOfDate(text, age)
	case isOneOf(text, "open-ended age class"):
		m = cell.Meaning{Key: data.Key{Age: remainingAges}, HasAge: true}
	case !understood && len(text) > codeLength && !isNumber(text) && place.Known(text):
		c.where = text
		return true
	case !understood:
		return false
	}
	c.Meaning = m.Or(c.Meaning)
	return true
}

func namesTime(heading string) bool {
	name, _ := cell.NameOf(heading)
	return name.Dimension == cell.TimeLabel
}

// sample returns the filled cells of a column, in the first rows that have figures.
func (p *plan) sample(column int) []string {
	var texts []string
	for _, cells := range p.samples {
		if text := at(cells, column); !cell.Missing(text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// mostly reports whether a column's sample is, by and large, of labels of a dimension.
func (p *plan) mostly(d cell.Dimension, column int) bool {
	texts := p.sample(column)
	unread := slices.DeleteFunc(slices.Clone(texts), func(text string) bool {
		return reads(d, p.settings.labels.replace(text, d))
	})
	// A column of series or places may rightly have many that are not known.
	isOpen := d == cell.SeriesLabel || d == cell.PlaceName
	return 2*len(unread) < len(texts) || isOpen && len(unread) < len(texts)
}

// holdsNumbers reports whether a column's sample has only numbers, and some.
func (p *plan) holdsNumbers(column int) bool {
	texts := p.sample(column)
	return len(texts) > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !isNumber(text) })
}

// correctLabels heeds the cells of a column where they belie its name. "Years" may be the unit of
// figures, and "Province" may name the sections of a table whose rows are sexes or ages.
func (p *plan) correctLabels(roles []role) {
	hasFigures := slices.ContainsFunc(roles, func(r role) bool { return r.figures != nil })
	hasOtherTime := func(i int) bool {
		return slices.ContainsFunc(slices.Concat(p.cells[:i], p.cells[i+1:]), namesTime)
	}
	for i, r := range roles {
		switch {
		case r.stated:
		case r.Dimension == cell.TimeLabel && !hasFigures && cell.English(p.cells[i]) == "years" &&
			p.holdsNumbers(i) && !p.mostly(cell.TimeLabel, i) && hasOtherTime(i):
			roles[i] = role{figures: &column{index: i}}
		case r.Dimension == cell.PlaceName && i == 0 && !p.holdsNumbers(i):
			for _, d := range []cell.Dimension{cell.SexLabel, cell.AgeLabel} {
				if p.mostly(d, i) && isTelling(d, p.sample(i)) {
					roles[i].Name = cell.Name{Dimension: d}
				}
			}
		}
	}
}

// endsAges reports whether a column has the last ages of groups that begin in the column to its left.
func (p *plan) endsAges(column int) bool {
	isEnd := func(cells []string) bool {
		first, isAge := cell.Age(at(cells, column-1))
		text := strings.TrimSuffix(at(cells, column), ".0")
		last, err := strconv.Atoi(text)
		isLast := err == nil && first.From <= last && (last <= oldest || last == openAge)
		return isAge && isSingleYear(first) && (isLast || text == "+")
	}
	ends := 0
	for _, cells := range p.samples {
		if isEnd(cells) {
			ends++
		}
	}
	return 2*ends > len(p.samples)
}

// adoptNeighbours gives an unnamed column the role of the codes to its left, if it holds their labels.
// Beside ages it may hold the ends of their groups.
func (p *plan) adoptNeighbours(roles []role) {
	for i := 1; i < len(roles); i++ {
		d := roles[i-1].Dimension
		isUnnamed := roles[i].isUnknown() && p.names[i] == ""
		isSpanned := isUnnamed || !roles[i].stated && (p.names[i] == p.names[i-1] || cell.English(p.cells[i]) == "to")
		switch {
		case d == cell.AgeLabel && isSpanned && p.endsAges(i) && !slices.Equal(p.sample(i), p.sample(i-1)):
			roles[i] = role{Name: cell.Name{Dimension: cell.LastAge}}
		case d != 0 && isUnnamed && p.mostly(d, i):
			roles[i].Name = roles[i-1].Name
		}
	}
}

// inferLabels tells from their cells what unnamed columns hold. The corner of a
// table may be any label, but elsewhere only the words for sexes and series are sure enough.
func (p *plan) inferLabels(roles []role) {
	has := func(d cell.Dimension) bool {
		return slices.ContainsFunc(roles, func(r role) bool { return r.Dimension == d })
	}
	isCorner := true
	for i := range roles {
		isCorner = isCorner && roles[i].figures == nil
		texts := p.sample(i)
		if !roles[i].isUnknown() || len(texts) == 0 {
			continue
		}
		candidates := []cell.Dimension{cell.SexLabel}
		if !slices.ContainsFunc(roles, func(r role) bool { return r.figures != nil && r.figures.Series != "" }) {
			candidates = append(candidates, cell.SeriesLabel)
		}
		if isCorner && (i == 0 || p.names[i] == "") {
			candidates = []cell.Dimension{
				cell.SeriesLabel, cell.TimeLabel, cell.AgeLabel, cell.SexLabel, cell.PlaceName,
			}
		}
		for _, d := range candidates {
			// Beside a column of times or places, bare numbers may only count the rows.
			mayCountRows := d == cell.AgeLabel && i == 0 && p.holdsNumbers(i) &&
				(has(cell.TimeLabel) || has(cell.PlaceName))
			// A heading that is itself such a label is the first row of figures.
			isDataRow := p.names[i] != "" && reads(d, p.cells[i]) && d != cell.SeriesLabel
			if d == cell.TimeLabel && p.holdsBirthYears(roles, i) {
				roles[i].ignored = true
				break
			}
			if !has(d) && !mayCountRows && !isDataRow && p.mostly(d, i) && isTelling(d, texts) {
				roles[i].Dimension = d
				break
			}
		}
	}
}

// birthYears matches the usual headings of a column of them, in any language.
var birthYears = regexp.MustCompile(`birth|cohort|naissance|geburt|nacim|nascim|nascita|geboorte|dogum|fodels|fodsel`)

// holdsBirthYears reports whether a column of years says when people were born: it then falls as their ages rise.
func (p *plan) holdsBirthYears(roles []role, column int) bool {
	ages := slices.IndexFunc(roles, func(r role) bool { return r.Dimension == cell.AgeLabel })
	if ages < 0 || !p.mostly(cell.TimeLabel, column) {
		return false
	}
	years, sums := map[int]bool{}, map[int]bool{}
	for _, cells := range p.samples {
		born, isYear := cell.Calendar(at(cells, column))
		if age, isAge := cell.Age(at(cells, ages)); isYear && isAge {
			years[born.From] = true
			sums[born.From+age.From] = true
		}
	}
	return len(years) > 1 && len(sums) == 1 || birthYears.MatchString(cell.English(p.cells[column]))
}

// isTelling reports whether labels could be of no other dimension, as "Total" could.
func isTelling(d cell.Dimension, texts []string) bool {
	return slices.ContainsFunc(texts, func(text string) bool {
		if d == cell.SexLabel {
			return len(text) > 1 && isOneSex(text) || strings.HasPrefix(cell.Fold(text), "both sexes")
		}
		return reads(d, text) && !cell.IsTotal(text)
	})
}

// inferFigures takes the one column of numbers that is left over, if something else names its series.
func (p *plan) inferFigures(roles []role) error {
	var numeric []int
	for i, r := range roles {
		if r.figures != nil {
			return nil
		}
		if r.isUnknown() && p.holdsNumbers(i) && !isCodeHeading(p.names[i]) {
			numeric = append(numeric, i)
		}
	}
	named := p.settings.hint.Series
	hasSeries := slices.ContainsFunc(roles, func(r role) bool { return r.Dimension == cell.SeriesLabel })
	if len(numeric) != 1 || named == "" && !hasSeries {
		return nil
	}
	i := numeric[0]
	if cell.Contradicts(p.cells[i], named) {
		return p.Cell(i).Errorf("%w: %q is a rate or a comparison, and so is not %s: "+
			"give the figures themselves", ErrUnknown, p.cells[i], named)
	}
	if cell.HasScale(p.cells[i]) || cell.Subgroup.IsIn(p.cells[i]) {
		return p.Cell(i).Errorf("%w: %q is not understood, and may have a scale or count only some people: "+
			"say what it is with %s, and give any --unit", ErrUnknown, p.cells[i], columnFlag(i))
	}
	roles[i].figures = &column{index: i}
	return nil
}

func isCodeHeading(name string) bool {
	return strings.HasSuffix(name, "code") || strings.HasSuffix(name, "id")
}

// chooseLabel returns the best of the columns that name a dimension, or absent. Where
// a code stands beside its label, that is the one whose cells can be read, and of two the later.
func (p *plan) chooseLabel(roles []role, columns []int, d cell.Dimension) int {
	candidates := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return roles[i].Dimension != d })
	if len(candidates) == 0 {
		return absent
	}
	merit := func(i int) int {
		switch {
		case roles[i].stated:
			return 2
		case p.mostly(d, i):
			return 1
		}
		return 0
	}
	return slices.MinFunc(candidates, func(a, b int) int {
		return cmp.Or(merit(b)-merit(a), roles[a].Rank-roles[b].Rank, b-a)
	})
}
