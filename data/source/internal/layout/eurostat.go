package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

var (
	// eurostatTable finds the subject in a table's code, such as demo_pjan or demo_r_d2jan.
	eurostatTable = regexp.MustCompile(`demo_(?:r_)?(?:d2)?(pjan|jan|frate|mlexpec|mlifexp)`)

	// eurostatTables holds the series of each subject.
	eurostatTables = map[string]string{
		"pjan":    data.Population,
		"jan":     data.Population,
		"frate":   data.TFR,
		"mlexpec": data.E0,
		"mlifexp": data.E0,
	}

	// eurostatIndicators holds the codes of the dimension indic_de, in tables of several series.
	eurostatIndicators = map[string]cell.Meaning{
		"totferrt":  measure(data.TFR, cell.Standard, data.BothSexes),
		"lifexp":    measure(data.E0, cell.Standard, data.BothSexes),
		"deathrate": measure(data.DeathRate, cell.Standard, data.BothSexes),
		"jan":       measure(data.Population, cell.Persons, data.BothSexes),
		"fjan":      measure(data.Population, cell.Persons, data.Female),
		"mjan":      measure(data.Population, cell.Persons, data.Male),
		"lbirth":    measure(data.Births, cell.Persons, data.BothSexes),
		"cnmigrat":  measure(data.Migration, cell.Persons, data.BothSexes),
	}
)

// eurostat is the layout of Eurostat's TSV files, old and new, which have years
// across, and of its SDMX-CSV files, which have a figure a row.
func eurostat(h header) (*plan, error) {
	isTSV := slices.ContainsFunc(h.names, func(name string) bool { return strings.Contains(name, `\time`) })
	if isTSV {
		h = unpack(h)
	} else if !h.has("geo", "time_period", "obs_value") {
		return nil, nil
	}
	p := newPlan(h, "Eurostat")
	p.addTimes()
	p.addNamed(map[string]cell.Meaning{"obs_value": {}})
	p.place = h.column("geo")
	p.time = h.column("time_period")
	p.sex = h.column("sex")
	p.age = h.column("age")
	if p.place == absent || len(p.values) == 0 {
		return nil, nil
	}
	if !isTSV {
		p.replaySDMX(newSDMXFile(h))
	}
	p.rewrite(p.dropLabels)
	p.series = h.column("indic_de")
	p.seriesOf = eurostatIndicator
	p.label = p.eurostatLabel()
	p.whole = measure(eurostatSeries(h), cell.Standard, data.BothSexes)
	if p.whole.Series == "" && p.series == absent {
		if !isTSV && !strings.Contains(at(h.body.peek(), h.column("structure_id", "dataflow")), "ESTAT") {
			return nil, nil // another office's
		}
		return nil, h.Errorf("%w: nothing says what this Eurostat table measures; "+
			"keep its code, such as demo_pjan, in the file's name, or give --series", ErrUnknown)
	}
	return p, nil
}

func eurostatIndicator(text string) (cell.Meaning, bool) {
	m, ok := eurostatIndicators[strings.ToLower(codeOf(text))]
	return m, ok
}

// eurostatSeries tells the series from the table's code, the user's hint or the table's dimensions.
func eurostatSeries(h header) string {
	first := h.body.peek()
	dataflow := at(first, h.column("structure_id", "dataflow"))
	if match := eurostatTable.FindStringSubmatch(strings.ToLower(dataflow + " " + h.stem())); match != nil {
		return eurostatTables[match[1]]
	}
	inYears := strings.EqualFold(codeOf(at(first, h.column("unit"))), "YR")
	switch {
	case h.settings.hint.Series != "":
		return h.settings.hint.Series
	case h.has("agedef") && !h.has("sex"):
		return data.TFR
	case h.has("sex", "age") && inYears:
		return data.E0
	}
	return ""
}

// eurostatLabel reads the open age group and the unit, from codes or their
// labels. Where ages are defined in two ways, it keeps those in completed years.
func (p *plan) eurostatLabel() func([]string, *cell.Meaning) bool {
	ageColumn := p.column("age")
	unitColumn := p.column("unit")
	definition := p.column("agedef")
	return func(cells []string, m *cell.Meaning) bool {
		age := codeOf(at(cells, ageColumn))
		if isOneOf(age, "Y_OPEN", "Open-ended age class") {
			m.Age = remainingAges
			m.HasAge = true
		}
		unit := codeOf(at(cells, unitColumn))
		if isOneOf(unit, "THS", "THS_PER", "Thousand") {
			m.Unit = cell.Thousands
		} else if isOneOf(unit, "PC", "Percentage") {
			m.Unit = cell.Percent
		}
		if p.whole.Series == data.GDPPerHead && inCurrentPrices(unit) {
			p.warnOfCurrentPrices()
		}
		if isOneOf(age, "UNK", "Unknown") {
			return false
		}
		return definition == absent || isOneOf(codeOf(at(cells, definition)), "COMPLET", "Age in completed years")
	}
}

// codeOf returns the code in a cell such as "TR:Türkiye".
func codeOf(text string) string {
	code, _, _ := strings.Cut(text, ":")
	return code
}

// dropLabels keeps only the codes in a row's place, sex and age. It spares the
// first column, where a colon marks a note.
func (p *plan) dropLabels(row rows.Row) error {
	for _, i := range [...]int{p.place, p.sex, p.age} {
		if code := codeOf(at(row.Cells, i)); code != "" && i > 0 {
			row.Cells[i] = code
		}
	}
	return nil
}

// unpack gives each dimension in a TSV file's first column, which is headed as
// in `unit,age,sex,geo\time`, a column of its own.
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

// unpacked splits the first cell of each row at its commas.
type unpacked struct {
	rows.Reader
	cells []string // reused from row to row
}

func (u *unpacked) Read() (rows.Row, error) {
	row, err := u.Reader.Read()
	if err != nil {
		return row, err
	}
	u.cells = slices.AppendSeq(u.cells[:0], strings.SplitSeq(row.Cells[0], ","))
	u.cells = append(u.cells, row.Cells[1:]...)
	row.Cells = u.cells
	return row, nil
}
