package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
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
	`series_key|time_horiz|time_format|base_per|source|data_source|note|comment|footnote|` +
	`.*_(?:note|footnote|bound)s?$)`)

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
	if h.has("structure id", "obs value") { // a program has made words of the codes
		codes := slices.Clone(h.cells)
		for i := range codes {
			codes[i] = strings.ToUpper(strings.ReplaceAll(codes[i], " ", "_"))
		}
		h.set(rows.Row{Position: h.Position, Cells: codes})
	}
	file := newSDMXFile(h)
	if file.column("time_period") == absent || file.column("obs_value") == absent {
		return nil, nil
	}
	headings := slices.Clone(h.cells)
	for i, concept := range file.concepts {
		switch {
		case file.isAside[i]:
			h.settings.columns = append(slices.Clip(h.settings.columns), statedColumn{fmt.Sprint(i + 1), skipped})
		case sdmxHeadings[concept] != "" && (concept != "geo" || file.column("ref_area") == absent):
			headings[i] = sdmxHeadings[concept]
		default:
			headings[i] = "breakdown by " + headings[i] // and so never figures, whatever its name
		}
	}
	// The name of the dataflow says what the figures are, if no concept does.
	first := h.body.peek()
	h.titles = append(slices.Clip(h.titles), file.label(first, "structure_name"),
		file.label(first, "structure_id"), file.label(first, "dataflow"))
	h.replaySDMX(file)
	h.rewrite(file.chooseTexts)
	h.cells = headings

	p, err := typedUnder(h, stack{headings}, cell.Heading)
	if p == nil {
		return nil, cmp.Or(err, errNoHeader) // its rows are spent, so no other layout can try
	}
	p.seriesOf = worldBankHeading // the bank publishes SDMX too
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

	chosen map[[3]string]string // what chooseTexts has put for a concept, code and label
	units  map[string]cell.Unit // by label, since reading words is slow
}

func newSDMXFile(h header) sdmxFile {
	f := sdmxFile{isLabel: labelColumns(h.cells), chosen: map[[3]string]string{}, units: map[string]cell.Unit{}}
	for i, name := range h.names {
		concept := codeOf(name)
		f.concepts = append(f.concepts, concept)
		f.isAside = append(f.isAside, f.isLabel[i] || sdmxAside.MatchString(concept) && concept != "obs_value")
	}
	return f
}

// column returns the index of a concept, or absent.
func (f sdmxFile) column(concept string) int { return slices.Index(f.concepts, concept) }

// sdmxEnvelope matches the columns that are no concept of the data, and so never have labels beside them.
var sdmxEnvelope = regexp.MustCompile(`(?i)^(?:structure|dataflow|action|last update|series_key|obs_key)`)

// labelColumns finds those whose headings are not codes, in a file that has both.
func labelColumns(headings []string) []bool {
	isCode := func(text string) bool { return text != "" && codeOf(text) == strings.ToUpper(codeOf(text)) }
	isLabel := make([]bool, len(headings))
	for i := 1; i < len(headings); i++ {
		isLabel[i] = isCode(headings[i-1]) && !isCode(headings[i]) && !sdmxEnvelope.MatchString(headings[i-1])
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
	code, _ := f.parts(cells, f.column(concept))
	return strings.ToLower(code)
}

func (f sdmxFile) label(cells []string, concept string) string {
	code, label := f.parts(cells, f.column(concept))
	return cmp.Or(label, code)
}

// multiplier returns a row's UNIT_MULT, or "".
func (f sdmxFile) multiplier(cells []string) string {
	return cmp.Or(f.code(cells, "unit_mult"), f.code(cells, "unit_multiplier"))
}

// unitLabel returns what a row calls its unit, or "".
func (f sdmxFile) unitLabel(cells []string) string {
	return cmp.Or(f.label(cells, "unit_measure"), f.label(cells, "unit"))
}

// unit reads a row's unit from its code or else its label.
func (f sdmxFile) unit(cells []string) cell.Unit {
	code := cmp.Or(f.code(cells, "unit_measure"), f.code(cells, "unit"))
	family, _, _ := strings.Cut(code, "_") // as in PT_POP, a percentage of the population
	switch {
	case sdmxUnits[family] == cell.Percent:
		return cell.Percent
	case sdmxUnits[code] != unstated || code == "":
		return sdmxUnits[code]
	}
	label := f.unitLabel(cells)
	if _, seen := f.units[label]; !seen {
		f.units[strings.Clone(label)] = unitIn(label)
	}
	return f.units[label]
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

	m.Unit = f.unit(cells)
	named, _ := p.seriesOf(at(cells, p.series))
	series := cmp.Or(named.Series, p.whole.Series)
	label := f.unitLabel(cells)
	if series == data.GDPPerHead {
		f.notePrices(p, cells)
	}
	switch {
	case !cell.IsCount(series):
		if m.Unit == cell.Persons {
			m.Unit = unstated // a rate that is given as a "number"
		}
	case label == "":
		if !cell.Missing(f.multiplier(cells)) {
			m.Unit = cell.Persons
		}
	case m.Unit != cell.Persons && m.Unit != cell.Thousands && m.Unit != cell.Millions:
		p.unread = fmt.Sprintf("passed over the figures in the unit %q", label)
		p.warn(warning.PassedOver, p.unread)
		return false
	}
	return true
}

// notePrices warns of a row of GDP per head that is in current prices, which any concept may say.
func (f sdmxFile) notePrices(p *plan, cells []string) {
	const currentPrices = "v" // in the code list of the national accounts
	if f.code(cells, "price_base") == currentPrices || f.code(cells, "prices") == currentPrices ||
		inCurrentPrices(cells...) {
		p.warnOfCurrentPrices()
	}
}

// chooseTexts puts, in each column of codes, whichever of code and label can be read.
func (f sdmxFile) chooseTexts(row rows.Row) error {
	if isLone(row) {
		return nil
	}
	for i, concept := range f.concepts[:min(len(f.concepts), len(row.Cells))] {
		code, label := f.parts(row.Cells, i)
		if label == "" || f.isAside[i] {
			continue
		}
		choice := [...]string{concept, code, label}
		if _, seen := f.chosen[choice]; !seen {
			name, _ := cell.NameOf(sdmxHeadings[concept])
			f.chosen[choice] = label
			if name.Dimension != 0 && !reads(name.Dimension, label) && reads(name.Dimension, code) {
				f.chosen[choice] = code
			}
		}
		row.Cells[i] = f.chosen[choice]
	}
	return nil
}
