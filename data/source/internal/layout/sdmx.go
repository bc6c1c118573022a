package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// sdmxHeadings holds the usual headings of SDMX's concepts, by their codes.
var sdmxHeadings = map[string]string{
	"ref_area": "geography", "geo": "geography", "location": "geography", "country": "country", "region": "region",
	"time_period": "year", "obs_value": plainFigure,
	"sex": "sex", "gender": "sex", "sex_abs": "sex", "sexistat1": "sex",
	"age": "age", "age_group": "age", "eta": "age", "eta1": "age",
	"measure": "series", "indicator": "series", "series": "series", "data_type": "series",
}

// sdmxAside matches the concepts that describe a file or a figure, and divide nothing.
var sdmxAside = regexp.MustCompile(`^(?:structure|dataflow|action|last update|decimals|freq|unit|obs_|conf_|` +
	`time_horiz|time_format|base_per|source|data_source|note|comment|footnote|.*_(?:note|footnote|bound)s?$)`)

// sdmxUnits holds the codes of units that offices share. Counts of persons take their scale from UNIT_MULT.
var sdmxUnits = map[string]cell.Unit{
	"ps": cell.Persons, "pers": cell.Persons, "per": cell.Persons, "nr": cell.Persons, "num": cell.Persons,
	"psns": cell.Persons, "ths": cell.Thousands, "ths_per": cell.Thousands,
	"pt": cell.Percent, "pc": cell.Percent, "pct": cell.Percent, "pcnt": cell.Percent,
}

// sdmxMultipliers holds the unit of counts at each UNIT_MULT, a power of ten.
var sdmxMultipliers = map[string]cell.Unit{"0": cell.Persons, "3": cell.Thousands, "6": cell.Millions}

// sdmx is the layout of SDMX-CSV from any office, with codes, labels or both. Under
// the usual headings it is a typed table, so this only renames and chooses its columns.
func sdmx(h header) (*plan, error) {
	concepts := make([]string, len(h.names))
	for i, name := range h.names {
		concepts[i] = codeOf(name)
	}
	if !slices.Contains(concepts, "time_period") || !slices.Contains(concepts, "obs_value") {
		return nil, nil
	}
	file := sdmxFile{concepts: concepts, isLabel: labelColumns(h.cells)}
	headings := slices.Clone(h.cells)
	for i, concept := range concepts {
		file.isAside = append(file.isAside, file.isLabel[i] || sdmxAside.MatchString(concept) && concept != "obs_value")
		switch {
		case file.isAside[i]:
			h.settings.columns = append(slices.Clip(h.settings.columns), statedColumn{fmt.Sprint(i + 1), skipped})
		case sdmxHeadings[concept] != "" && (concept != "geo" || !slices.Contains(concepts, "ref_area")):
			headings[i] = sdmxHeadings[concept]
		default:
			headings[i] = "breakdown by " + headings[i] // and so never figures, whatever its name
		}
	}
	// The name of the dataflow says what the figures are, if no concept does.
	first := h.body.peek()
	h.titles = append(slices.Clip(h.titles), file.label(first, "structure_name"),
		file.label(first, "structure_id"), file.label(first, "dataflow"))
	h.body = &lookahead{Reader: sdmxRows{Reader: h.body, file: file, chosen: map[[3]string]string{}}}
	h.cells = headings

	p, err := typedUnder(h, stack{headings}, cell.Heading)
	if p == nil {
		return nil, err
	}
	// The user may name what the office's code does not, but not what its label denies.
	indicators := p.sample(p.series)
	named := p.settings.hint.Series
	if len(indicators) > 0 && named != "" && !p.mostly(cell.SeriesLabel, p.series) &&
		!slices.ContainsFunc(indicators, cell.OffTopic) {
		p.warn(warning.SeriesAssumed,
			fmt.Sprintf("the indicator %q is taken to be %s, as --series says", indicators[0], named))
		p.divisions = append(p.divisions, p.series)
		p.series = absent
	}
	p.label = func(cells []string, m *cell.Meaning) bool { return file.describe(p, cells, m) }
	return p, nil
}

// An sdmxFile knows a file's columns.
type sdmxFile struct {
	concepts []string // the folded code of each
	isLabel  []bool   // whether it holds the labels of the codes to its left
	isAside  []bool   // whether it is no column of the typed table
}

// labelColumns finds those whose headings are not codes, in a file that has both.
func labelColumns(headings []string) []bool {
	isCode := func(text string) bool { return text != "" && codeOf(text) == strings.ToUpper(codeOf(text)) }
	isLabel := make([]bool, len(headings))
	for i := 1; i < len(headings); i++ {
		isLabel[i] = isCode(headings[i-1]) && !isCode(headings[i])
	}
	return isLabel
}

// parts returns a row's code and label in a column. Either may be empty.
func (f sdmxFile) parts(cells []string, column int) (code, label string) {
	code, label, _ = strings.Cut(at(cells, column), ": ")
	if column >= 0 && column+1 < len(f.isLabel) && f.isLabel[column+1] {
		label = at(cells, column+1)
	}
	return code, label
}

func (f sdmxFile) code(cells []string, concept string) string {
	code, _ := f.parts(cells, slices.Index(f.concepts, concept))
	return strings.ToLower(code)
}

func (f sdmxFile) label(cells []string, concept string) string {
	code, label := f.parts(cells, slices.Index(f.concepts, concept))
	return cmp.Or(label, code)
}

// describe adds a row's unit, and whether it is projected. It reports false for a row that is of no use.
func (f sdmxFile) describe(p *plan, cells []string, m *cell.Meaning) bool {
	horizon := f.code(cells, "time_horiz")
	m.Projected = horizon == "p" || horizon == "proj" || f.code(cells, "obs_status") == "f"
	if !isOneOf(f.code(cells, "freq"), "", "a", "annual") {
		p.unread = "passed over the figures that are not annual"
		p.warn(warning.PassedOver, p.unread)
		return false
	}

	code := cmp.Or(f.code(cells, "unit_measure"), f.code(cells, "unit"))
	family, _, _ := strings.Cut(code, "_") // as in PT_POP, a percentage of the population
	label := cmp.Or(f.label(cells, "unit_measure"), f.label(cells, "unit"))
	m.Unit = cmp.Or(sdmxUnits[code], unitIn(label))
	if sdmxUnits[family] == cell.Percent {
		m.Unit = cell.Percent
	}
	series, _ := cell.Heading(at(cells, p.series))
	isCount := cell.IsCount(cmp.Or(series.Series, p.whole.Series))
	stated := cmp.Or(f.code(cells, "unit_mult"), f.code(cells, "unit_multiplier"))
	multiplier := cmp.Or(stated, "0")
	switch {
	case isCount && (m.Unit == cell.Persons || code == "") && sdmxMultipliers[multiplier] != unstated:
		if code != "" || stated != "" {
			m.Unit = sdmxMultipliers[multiplier]
		}
	case multiplier != "0", isCount && m.Unit != cell.Thousands && m.Unit != cell.Millions:
		p.unread = fmt.Sprintf("passed over the figures in the unit %q, times 10 to the power %s", label, multiplier)
		p.warn(warning.PassedOver, p.unread)
		return false
	case m.Unit == cell.Persons:
		m.Unit = unstated // a rate that is given as a "number"
	}
	return true
}

// sdmxRows puts, in each column of codes, whichever of code and label can be read.
type sdmxRows struct {
	rows.Reader
	file   sdmxFile
	chosen map[[3]string]string // by concept, code and label
}

func (r sdmxRows) Read() (rows.Row, error) {
	row, err := r.Reader.Read()
	if err != nil || isLone(row) {
		return row, err
	}
	for i, concept := range r.file.concepts[:min(len(r.file.concepts), len(row.Cells))] {
		code, label := r.file.parts(row.Cells, i)
		if label == "" || r.file.isAside[i] {
			continue
		}
		choice := [...]string{concept, code, label}
		if _, seen := r.chosen[choice]; !seen {
			name, _ := cell.NameOf(sdmxHeadings[concept])
			r.chosen[choice] = label
			if name.Dimension != 0 && !reads(name.Dimension, label) && reads(name.Dimension, code) {
				r.chosen[choice] = code
			}
		}
		row.Cells[i] = r.chosen[choice]
	}
	return row, err
}
