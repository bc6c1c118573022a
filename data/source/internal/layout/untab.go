package layout

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/parallel"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// A unFile is what the name of a UN tab file says of its figures.
type unFile struct {
	name   string
	series string
	sex    data.Sex
	shift  int // the power of ten that gives standard units
	byAge  bool
}

var unFiles = []unFile{
	{"popF", data.Population, data.Female, 3, true},
	{"popM", data.Population, data.Male, 3, true},
	{"pop", data.Population, data.BothSexes, 3, false},
	{"tfr", data.TFR, data.BothSexes, 0, false},
	{"percentASFR", data.ASFRShare, data.BothSexes, -2, true},
	{"mxF", data.DeathRate, data.Female, 0, true},
	{"mxM", data.DeathRate, data.Male, 0, true},
	{"e0F", data.E0, data.Female, 0, false},
	{"e0M", data.E0, data.Male, 0, false},
	{"sexRatio", data.SexRatio, data.BothSexes, 0, false},
	{"migration", data.Migration, data.BothSexes, 3, false},
}

// unTab is the layout of the World Population Prospects in the wpp packages for
// R: a file a series, with times across. Rows wait until finish, because one
// file tells where another's projections begin.
type unTab struct {
	collector *collect.Collector
	places    []*unPlace
	byGroup   map[*collect.Group]*unPlace
}

type unTable struct {
	unFile
	times   []data.Time
	columns []int // of each time
}

type unRow struct {
	rows.Row
	table        *unTable
	age          data.Age
	lastObserved int // 0 if not given
}

func newUNTab(c *collect.Collector) *unTab {
	return &unTab{collector: c, byGroup: map[*collect.Group]*unPlace{}}
}

func (*unTab) recognises(h header) bool { return h.column("country_code") >= 0 }

func (u *unTab) read(h header, body rows.Reader) error {
	table, err := newUNTable(h)
	if err != nil {
		return err
	}
	code, name := h.column("country_code"), h.column("name", "country")
	age, lastObserved := h.column("age"), h.column("last.observed")
	return h.each(body, func(row rows.Row) error {
		number, err := strconv.Atoi(row.Cells[code])
		if err != nil || number <= 0 {
			return row.Errorf("%q is not a country code: give the UN number, such as 792", row.Cells[code])
		}
		label := cell(row, name)
		if !utf8.ValidString(label) {
			label = "" // the number alone tells the place
		}
		group := u.collector.Group(label, number)
		if group == nil {
			return nil
		}
		row.Cells = slices.Clone(row.Cells)
		r := unRow{Row: row, table: table}
		if err := r.age.UnmarshalText([]byte(cell(row, age))); err != nil {
			return row.Errorf("%w", err)
		}
		if table.byAge && r.age.IsZero() {
			return row.Errorf("the age is missing: give it in a column named age")
		}
		if text := cell(row, lastObserved); !isNA(text) {
			if r.lastObserved, err = strconv.Atoi(text); err != nil {
				return row.Errorf("last.observed is %q: write a year, or NA", text)
			}
		}
		u.keep(group, r)
		return nil
	})
}

func (u *unTab) keep(group *collect.Group, r unRow) {
	p := u.byGroup[group]
	if p == nil {
		p = &unPlace{group: group}
		u.byGroup[group], u.places = p, append(u.places, p)
	}
	p.rows = append(p.rows, r)
}

func (u *unTab) finish() error { return parallel.Each(u.places, (*unPlace).emit) }

func newUNTable(h header) (*unTable, error) {
	stem, _, _ := strings.Cut(filepath.Base(h.File), ".")
	if strings.Contains(strings.ToLower(stem), "proj") {
		return nil, h.Errorf("%w: give the file without \"proj\" in its name, or the whole folder", ErrProjection)
	}
	i := slices.IndexFunc(unFiles, func(f unFile) bool { return strings.EqualFold(f.name, stem) })
	if i < 0 {
		var names []string
		for _, f := range unFiles {
			names = append(names, f.name+".txt")
		}
		return nil, h.Errorf("%w: the name of a UN tab file must tell its series; use one of %s", ErrUnknown, strings.Join(names, ", "))
	}
	table := &unTable{unFile: unFiles[i]}
	for column, name := range h.names {
		if name == "" || name[0] < '0' || name[0] > '9' {
			continue
		}
		var t data.Time
		if err := t.UnmarshalText([]byte(name)); err != nil {
			return nil, h.Errorf("column %d: %w", column+1, err)
		}
		table.times, table.columns = append(table.times, t), append(table.columns, column)
	}
	if len(table.times) == 0 {
		return nil, h.Errorf("no column is a year or period: head them as 2010 or 2005-2010")
	}
	return table, nil
}

func isNA(text string) bool { return text == "" || text == "NA" }
