package layout

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/storage/spreadsheet"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A figure is a number of a wanted place. It waits for the end of its table,
// which tells its decimal mark and unit.
type figure struct {
	cell.Number
	group     *collect.Group // of its place
	at        rows.Position
	column    int
	key       data.Key
	unit      cell.Unit
	projected bool
	measure   string // of GDP per head: what the table calls its series
}

// collect gives a settled figure to its place.
func (f *figure) collect() {
	if f.key.Series == data.GDPPerHead {
		f.group.AddGDP(f.at, f.key, f.Value, f.measure)
		return
	}
	f.group.Add(f.at, f.key, f.Value)
}

// A scan is the progress through the rows of a plan.
type scan struct {
	*plan
	reader  *Reader
	figures []figure
	marks   marks
	known   map[string]*cell.Meaning // by the text of the series or unit column; nil if unknown

	thisYear, firstFuture int // the latter is the first year still to come that has a figure

	// These follow a column of sexes that has letters.
	letters      map[string]data.Sex
	lastLetter   string
	lettersKnown bool

	placesAcross bool
	placeName    cell.Name         // of the column of places
	parts        map[string]string // the name under which each of a column's regions is read
	subgroup     error             // the refusal of a typed table that counts only some people
	isLeftOut    bool              // whether a typed table is only read to find its end
	reshaping
}

// scan reads the body of a table by its plan, and settles the figures.
func (r *Reader) scan(p *plan) (*scan, error) {
	var blocks []*scan
	for _, block := range append([]*plan{p}, p.beside...) {
		block.totalsOf, block.divisions = p.totalsOf, p.divisions
		s, err := r.newScan(block)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, s)
	}
	s := blocks[0]
	readRow := s.readRow
	if p.isTyped() {
		readRow = func(row rows.Row) error { return readTypedRow(blocks, row) }
	}
	if err := p.each(readRow); err != nil && !errors.Is(err, errSequel) {
		return nil, err
	}

	for _, block := range blocks[1:] {
		s.absorb(block)
	}
	s.warnOfFuture()
	if s.mayRepeat() && s.isTyped() {
		if err := s.checkDivisions(); err != nil {
			return nil, err
		}
	}
	if err := s.settle(); err != nil {
		return nil, err
	}
	if p.unread != "" && r.passed == "" {
		r.passed = p.File + ": " + p.unread
	}
	r.collector.Credit(p.File, p.credit)
	r.hasTidy = r.hasTidy || p.exact
	return s, nil
}

func (r *Reader) newScan(p *plan) (*scan, error) {
	s := &scan{
		plan:     p,
		reader:   r,
		marks:    newMarks(p.header),
		known:    map[string]*cell.Meaning{},
		thisYear: time.Now().Year(),
	}
	if !p.isTyped() {
		return s, s.locate()
	}
	if p.facts.doubt != nil {
		return nil, p.facts.doubt
	}
	s.findStub()
	s.placeName, _ = cell.NameOf(at(p.cells, p.place))
	if err := s.locate(); err != nil {
		return nil, err
	}
	s.warnOfOutputs()
	s.subgroup = s.checkSubgroup()
	s.isLeftOut = errors.Is(s.subgroup, ErrUnknown) || slices.Contains(s.captions(), skipped)
	return s, nil
}

// absorb takes over what the scan of another block has found, so that the table is settled as a whole.
func (s *scan) absorb(other *scan) {
	s.figures = append(s.figures, other.figures...)
	s.marks.point = s.marks.point || other.marks.point
	s.marks.comma = s.marks.comma || other.marks.comma
	other.warnOfFuture()
	for _, w := range other.warnings {
		s.warnings.Add(w)
	}
}

// readTypedRow gives a row to each block, unless another table begins there.
func readTypedRow(blocks []*scan, row rows.Row) error {
	for i, s := range blocks {
		hasFigure := s.hasFigure(row)
		isLine := s.isYearLine(row) || !hasFigure && s.isLine(row)
		if i == 0 && s.credit == "" && (isLine || row.Line > s.lastLine+1) {
			row.Cells = slices.Clone(row.Cells) // looking ahead reuses them
			s.sequel = s.findSequel(row)
		}
		if s.sequel != nil {
			s.body.unread(row)
			return errSequel
		}
		reshaped, ok, err := s.reshape(row, hasFigure, isLine)
		s.lastLine = row.Line
		if ok {
			err = s.readRow(reshaped)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readRow decides on the place first, so that rows of other places cost little.
func (s *scan) readRow(row rows.Row) error {
	fits := s.fits(row)
	name, code, number := s.placeOf(row.Cells)
	var group *collect.Group
	if fits && !s.placesAcross && (name != "" || number != 0) {
		group = s.reader.collector.Coded(name, code, number)
		if group == nil {
			return nil // not wanted
		}
		if err := s.flushBefore(group); err != nil || s.streams && group.HasEnoughOf(s.File) {
			return err
		}
	}

	switch {
	case s.isAside(row, fits && s.hasFigure(row)):
		return nil
	case isLone(row) && isOneSex(row.Cells[0]) && s.sex != 0: // a typed table without a sex has taken it in
		return row.Errorf("%q heads a section: give the sex in a column of its own", row.Cells[0])
	case !fits:
		return s.unlessSum(row, s.misfit(row))
	case s.isVacant(row):
		return nil
	case group == nil && max(s.place, s.code) == absent && !s.placesAcross:
		return s.errNoPlace()
	case group == nil && !s.placesAcross:
		empty := at(s.names, max(s.place, s.code))
		return s.unlessSum(row, row.Errorf("the %s is empty: give it on every row", empty))
	}
	if err := cmp.Or(checkName(row, name), checkName(row, at(row.Cells, s.series))); err != nil {
		return err
	}

	labels, wanted, err := s.readLabels(row)
	if err != nil {
		return s.unlessSum(row, err)
	}
	if !wanted {
		return nil
	}
	return s.readFigures(row, labels, group)
}

// unlessSum returns the refusal of a row, unless it only adds up the others: it then has "Total" and no time.
func (s *scan) unlessSum(row rows.Row, refusal error) error {
	isSum := func(text string) bool { return cell.Sum.IsIn(text) && !cell.NamesSeries(text) }
	when := at(row.Cells, s.time)
	hasTime := s.time == absent || reads(cell.TimeLabel, when)
	isShort := !s.fits(row) && len(filled(row.Cells)) <= len(s.values)+1
	if hasTime || !isSum(when) && (when != "" && !isShort || !isSum(filled(row.Cells)[0])) {
		return refusal
	}
	s.pass("passed over the rows that add up or average the others")
	return nil
}

// readFigures reads each column of figures in a row. The group is nil if the places are across.
func (s *scan) readFigures(row rows.Row, labels cell.Meaning, group *collect.Group) error {
	for _, c := range s.values {
		if c.where != "" {
			group = s.reader.collector.Group(c.where, 0)
		}
		if group == nil || c.where == "" && s.placesAcross {
			continue
		}
		meaning := c.Or(labels).Or(s.section.Meaning).Or(s.whole)
		if err := s.readFigure(row, c.index, meaning, group); err != nil {
			return err
		}
	}
	return nil
}

// flushBefore emits the figures so far, if the plan streams and their place has ended, or needs no more.
func (s *scan) flushBefore(next *collect.Group) error {
	if !s.streams || len(s.figures) == 0 {
		return nil
	}
	if last := s.figures[len(s.figures)-1].group; last == next && !last.IsOnlyListed() {
		return nil
	}
	if err := s.settle(); err != nil {
		return err
	}
	s.reader.emit(s.figures, s.warnings)
	s.figures = s.figures[:0]
	return nil
}

// placeOf returns what identifies a row's place. Failing a name, the code or the table's place serves as one.
func (s *scan) placeOf(cells []string) (name, code string, number int) {
	code = at(cells, s.code)
	name = cmp.Or(spreadsheet.Unguard(at(cells, s.place)), code, s.section.where, s.where)
	if s.placeName.IsRegion() {
		name = s.partOfCountry(name)
	}
	if text := at(cells, s.number); text != "" {
		number, _ = strconv.Atoi(text) // without it, the name tells the place
	}
	return name, code, number
}

// checkName refuses the name of a place or series that is not plain text.
func checkName(row rows.Row, name string) error {
	if strings.ContainsFunc(name, rows.IsControl) {
		return row.Errorf("the name %q has a control character: retype it", name)
	}
	return nil
}

func isOneSex(text string) bool {
	sex, _ := cell.Sex(text)
	return sex != data.BothSexes
}

// hasFigure reports whether a row has a number in any column of figures.
func (s *scan) hasFigure(row rows.Row) bool {
	return s.anyValue(func(c column) bool { return isNumber(at(row.Cells, c.index)) })
}

// isVacant reports whether all of a row's figures are missing.
func (s *scan) isVacant(row rows.Row) bool {
	return !s.anyValue(func(c column) bool { return !cell.Missing(at(row.Cells, c.index)) })
}

// pass notes that figures were left out.
func (s *scan) pass(reason string) {
	if s.reader.passed == "" {
		s.reader.passed = s.File + ": " + reason
	}
	if !s.published {
		s.warn(warning.PassedOver, reason)
	}
}
