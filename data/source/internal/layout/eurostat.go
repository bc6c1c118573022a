package layout

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

var (
	eurostatTable  = regexp.MustCompile(`demo_(?:r_)?(?:d2)?(pjan|jan|frate|mlexpec|mlifexp)`)
	eurostatTables = map[string]string{"pjan": data.Population, "jan": data.Population, "frate": data.TFR, "mlexpec": data.E0, "mlifexp": data.E0}

	eurostatIndicators = map[string]cell.Meaning{
		"totferrt":  measure(data.TFR, cell.Standard, ""),
		"lifexp":    measure(data.E0, cell.Standard, ""),
		"deathrate": measure(data.DeathRate, cell.Standard, ""),
		"jan":       measure(data.Population, cell.Persons, ""),
		"fjan":      measure(data.Population, cell.Persons, data.Female),
		"mjan":      measure(data.Population, cell.Persons, data.Male),
		"lbirth":    measure(data.Births, cell.Persons, ""),
		"cnmigrat":  measure(data.Migration, cell.Persons, ""),
	}
)

// eurostat is the layout of Eurostat's TSV files, old and new, and of its SDMX-CSV files.
func eurostat(h header) (*plan, error) {
	packed := slices.IndexFunc(h.names, func(name string) bool { return strings.Contains(name, `\time`) })
	if packed < 0 && !h.has("geo", "time_period", "obs_value") {
		return nil, nil
	}
	if packed >= 0 {
		h = unpack(h)
	}
	p := newPlan(h, "Eurostat")
	p.addTimes()
	p.addNamed(map[string]cell.Meaning{"obs_value": {}})
	p.place, p.time, p.sex, p.age = h.column("geo"), h.column("time_period"), h.column("sex"), h.column("age")
	if p.place < 0 || len(p.values) == 0 {
		return nil, nil
	}
	p.body = &lookahead{Reader: codes{h.body, []int{p.place, p.sex, p.age}}}
	p.series, p.seriesOf = h.column("indic_de"), func(text string) (cell.Meaning, bool) {
		m, ok := eurostatIndicators[strings.ToLower(codeOf(text))]
		return m, ok
	}
	if p.whole = measure(eurostatSeries(h), cell.Standard, ""); p.whole.Series == "" && p.series < 0 {
		return nil, h.Errorf("%w: nothing says what this Eurostat table measures; keep its code, such as demo_pjan, in the file's name, or give --series", ErrUnknown)
	}
	p.label = eurostatLabel(h)
	return p, nil
}

// eurostatSeries tells the series from the table's code or, failing that, its dimensions.
func eurostatSeries(h header) string {
	first := h.body.peek()
	if m := eurostatTable.FindStringSubmatch(strings.ToLower(at(first, h.column("structure_id", "dataflow")) + " " + h.stem())); m != nil {
		return eurostatTables[m[1]]
	}
	var series string
	if h.has("agedef") && !h.has("sex") {
		series = data.TFR
	} else if h.has("sex", "age") && strings.EqualFold(codeOf(at(first, h.column("unit"))), "YR") {
		series = data.E0
	}
	return cmp.Or(h.settings.hint.Series, series)
}

func eurostatLabel(h header) func([]string, *cell.Meaning) bool {
	definition, age, unit := h.column("agedef"), h.column("age"), h.column("unit")
	return func(cells []string, m *cell.Meaning) bool {
		is := func(column int, texts ...string) bool {
			code := codeOf(at(cells, column))
			return slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(text, code) })
		}
		if is(age, "Y_OPEN", "Open-ended age class") {
			m.Age, m.HasAge = remainingAges, true
		}
		if is(unit, "THS", "THS_PER", "Thousand") {
			m.Unit = cell.Thousands
		} else if is(unit, "PC", "Percentage") {
			m.Unit = cell.Percent
		}
		return !is(age, "UNK", "Unknown") && (definition < 0 || is(definition, "COMPLET", "Age in completed years"))
	}
}

// codeOf returns the code in a cell such as "TR:Türkiye".
func codeOf(text string) string {
	code, _, _ := strings.Cut(text, ":")
	return code
}

// codes drops the labels that follow the codes in some columns.
type codes struct {
	rows.Reader
	columns []int
}

func (c codes) Read() (rows.Row, error) {
	row, err := c.Reader.Read()
	for _, i := range c.columns {
		if code := codeOf(at(row.Cells, i)); code != "" && i > 0 {
			row.Cells[i] = code
		}
	}
	return row, err
}

// unpack gives each dimension in a TSV file's first column a column of its own.
func unpack(h header) header {
	cells := append(strings.Split(h.cells[0], ","), h.cells[1:]...)
	for i := range cells {
		cells[i], _, _ = strings.Cut(cells[i], `\`)
	}
	if strings.Contains(h.cells[0], ",") {
		h.body = &lookahead{Reader: &unpacked{Reader: h.body}}
	}
	h.set(rows.Row{Position: h.Position, Cells: cells})
	return h
}

type unpacked struct {
	rows.Reader
	cells []string
}

func (u *unpacked) Read() (rows.Row, error) {
	row, err := u.Reader.Read()
	if err != nil {
		return row, err
	}
	u.cells = append(slices.AppendSeq(u.cells[:0], strings.SplitSeq(row.Cells[0], ",")), row.Cells[1:]...)
	row.Cells = u.cells
	return row, nil
}
