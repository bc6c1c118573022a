package layout

// The lines without figures in the body of a typed table: notes, metadata, and the
// headings of sections. A heading holds until another says the same kind of thing:
//
//	Peru
//	Males      ends at Females
//	Females    ends at Chile, since it lies within Peru
//	Chile
//
// Figures under a heading that is not understood are never read as those above it.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A topics is the set of things that a heading speaks of.
type topics uint

const (
	ofPlace topics = 1 << iota
	ofTime
	ofAge
	ofSex
	ofSeries
	ofUnit
	ofVariant
	ofUnknown // the heading is not understood
	ofSkipped // the user has said to leave its section out
)

func (f facts) topics() (t topics) {
	for topic, isSaid := range map[topics]bool{
		ofPlace: f.where != "", ofTime: f.HasTime, ofAge: f.HasAge, ofSex: f.HasSex,
		ofSeries: f.Series != "", ofUnit: f.Unit != unstated, ofVariant: f.Projected,
	} {
		if isSaid {
			t |= topic
		}
	}
	return t
}

// A heading is a line that holds for the figures below it.
type heading struct {
	facts
	about topics
	text  string
	at    rows.Position
}

// An outline is the headings that hold at the current row.
type outline struct {
	headings []heading // from the outermost
	settled  int       // how many of them have had figures
	section  facts     // what they say together
	about    topics

	grouping  heading           // the latest that may only group the places or series below it
	groupings map[string]string // the grouping under which each of those was first met
}

// maxHeadings bounds the outline of a table that has nothing but headings.
const maxHeadings = 20

// open adds a heading, which ends the latest one that speaks of any of the topics.
// If it nests, those within that one end too, but not the lines straight above it.
func (o *outline) open(h heading, ends topics, nests bool) {
	for i, earlier := range slices.Backward(o.headings) {
		if earlier.about&ends == 0 {
			continue
		}
		end := i + 1
		if nests {
			end = max(end, o.settled)
		}
		o.headings = slices.Delete(o.headings, i, end)
		o.settled -= min(end, o.settled) - min(i, o.settled)
	}
	if len(o.headings) == maxHeadings {
		o.headings = o.headings[:maxHeadings-1]
		o.settled = min(o.settled, len(o.headings))
		h.about |= ofUnknown
	}
	o.headings = append(o.headings, h)

	o.section, o.about = facts{}, 0
	for _, h := range o.headings {
		o.section.Meaning = h.Or(o.section.Meaning)
		o.section.where = cmp.Or(h.where, o.section.where)
		o.about |= h.about
	}
}

// isNoteLine reports whether a row without figures is a note, or goes on with one.
func (s *scan) isNoteLine(row rows.Row) bool {
	first := row.Cells[0]
	label, endsInColon := strings.CutSuffix(first, ":")
	if _, isUnderstood := readHeading(label); isNote(first) || endsInColon && !isUnderstood && !isLone(row) {
		return true
	}
	return s.inNotes && (!isLone(row) || isProse(first) && row.Line == s.lastLine+1)
}

// isLine reports whether a row without figures is anything but a row whose figures are missing or mistyped.
func (s *scan) isLine(row rows.Row) bool {
	const mostInMetadata = 2
	n := len(filled(row.Cells))
	if s.isVacant(row) && (n > mostInMetadata || n > 1 && s.credit != "") {
		return false // as most are, whose labels need no reading
	}
	if _, _, isMetadata := keyAndValue(row.Cells); isMetadata {
		return true
	}
	if isLone(row) && (!s.hasBegun || s.about&(ofPlace|ofUnknown) != 0) && isWholeOf(row.Cells[0]) {
		return true // although "Total" could also label a row
	}
	if s.isLabelled(row.Cells) {
		return false
	}
	// Beside a heading may stand one more, such as a unit, but not one for each column.
	beside := slices.Compact(slices.DeleteFunc(slices.Clone(row.Cells[1:]), cell.Missing))
	return n == 1 || s.isNoteLine(row) || len(beside) == 1 && s.openColumn() == absent
}

// isLabelled reports whether any label of a row can be read.
func (s *scan) isLabelled(cells []string) bool {
	return slices.ContainsFunc(s.stub, func(c stubColumn) bool {
		text := s.settings.labels.replace(at(cells, c.index), c.dimension)
		return text != "" && (reads(c.dimension, text) || c.dimension == cell.AgeLabel && cell.UnknownAge(text))
	})
}

// openColumn returns a column in which any text may be a label, or absent.
func (s *scan) openColumn() int {
	if s.place != absent {
		return s.place
	}
	return max(s.code, s.series)
}

// groupedColumn returns a column whose labels a heading may only group, as "Elderly" does ages, or absent.
func (s *scan) groupedColumn() int {
	if open := s.openColumn(); open != absent || s.time != absent || s.about&ofPlace != 0 {
		return open
	}
	return s.age
}

// mayOnlyGroup reports whether a heading that is not understood may leave its rows' meaning as it is.
// Over a column of series, an unknown word is as likely a province.
func (s *scan) mayOnlyGroup(text string) bool {
	column := s.groupedColumn()
	mayBePlace := column == s.series && len(cell.UnknownWords(text)) > 0 && s.credit == ""
	return column != absent && s.about&(ofSex|ofTime) == 0 && !cell.Subgroup.IsIn(text) && !mayBePlace
}

// takeGrouping reads on under a heading that may mean nothing. If a label then repeats, checkGrouping refuses it.
func (s *scan) takeGrouping(h heading) {
	s.grouping = h
	if s.credit == "" && len(cell.UnknownWords(h.text)) > 0 {
		s.warn(warning.SeriesAssumed, fmt.Sprintf("the line %q is taken only to group the rows under it: "+
			"if they are of another place or of some of the people, say so with %s",
			h.text, labelFlag(h.text, "meaning")))
	}
}

// takeLine takes in a note, a line of metadata or a heading.
func (s *scan) takeLine(row rows.Row) error {
	if said := (heading{at: row.Position}); said.learn(row, s.settings.labels) {
		s.takeMetadata(said, row)
		return said.doubt
	}
	if s.isNoteLine(row) {
		s.inNotes = true
		s.notesCurrentPrices = s.notesCurrentPrices || inCurrentPrices(row.Cells...)
		return nil
	}
	for i, text := range row.Cells {
		hasFigures := s.anyValue(func(c column) bool { return c.index == i })
		isRead := i == 0 || hasFigures || s.isLabelOfAnyBlock(i)
		if cell.Missing(text) || !isRead && reads(cell.UnitLabel, text) {
			continue
		}
		h := heading{text: strings.Clone(strings.TrimSuffix(text, ":")), at: row.Position}
		if err := s.takeHeading(h, i > 0 || hasFigures); err != nil {
			return err
		}
	}
	s.inNotes = s.inNotes || strings.HasSuffix(row.Cells[0], ":")
	return nil
}

// takeMetadata lets a line such as "Region: Acre" replace the last of its kind, even if its value is not known.
func (s *scan) takeMetadata(h heading, row rows.Row) {
	d, value, _ := keyAndValue(row.Cells)
	h.text = strings.Clone(value)
	h.about = h.topics()
	switch {
	case d == cell.UnitLabel:
		h.about = ofUnit
	case d == cell.PlaceName && h.where == "":
		h.about = ofPlace
		if !cell.IsTotal(value) {
			h.where = h.text
		}
	case d == cell.TimeLabel && !h.HasTime:
		s.open(heading{text: h.text, at: h.at, about: ofTime | ofUnknown}, ofTime, false)
		return
	}
	if h.about != 0 {
		s.open(h, h.about, false)
	}
}

// takeHeading takes in one cell of a line, which may stand over the figures rather than the labels.
func (s *scan) takeHeading(h heading, isOverFigures bool) (err error) {
	text := s.settings.labels.replace(h.text, 0)
	said, isUnderstood := readHeading(text)
	corner, _ := cell.NameOf(at(s.cells, 0))
	arePlaces := corner.Dimension == cell.PlaceName && s.place == absent
	switch {
	case text == skipped:
		h.about = ofSkipped
	case s.sex == absent && isOneOf(text, "h", "m", "f"):
		h.Sex, err = s.sexOf(rows.Row{Position: h.at}, text)
		h.HasSex = true
	case isOneOf(cell.English(text), "estimates"):
		h.about = ofVariant
	case said.topics() == 0 && isWholeOf(text):
		s.openTotal(h)
		return nil
	case cell.IsRemark(text):
		return nil
	case isUnderstood && said.Series == "" && cell.Contradicts(text, s.whole.Series):
		h.about = ofUnknown | ofUnit // "Rates" or "Percent", under the counts
	case isOverFigures && said.topics()&^ofUnit == 0 && (reads(cell.UnitLabel, text) || isDimensionName(text)):
		h.Unit, h.about = unitIn(text), ofUnit // as in Statistics Canada's tables, where "Years" heads the median age
		s.open(h, ofUnit, false)
		return nil
	case arePlaces && said.topics()&^ofPlace == 0:
		h.where = text
		if s.hasBegun { // the first may be the country itself
			h.where = s.partOf(corner, text, at(s.names, 0))
		}
	case isUnderstood:
		h.facts = said
	case s.mayOnlyGroup(text):
		s.takeGrouping(h)
		return nil
	default:
		h.about = ofUnknown
	}
	h.about |= h.topics()
	if isUnderstood && h.about == 0 && reads(cell.UnitLabel, text) {
		h.about = ofUnit // "Number"
	}
	ends := h.about
	if h.about&(ofPlace|ofUnknown) != 0 {
		ends |= ofUnknown | ofSkipped
	} else if n := len(s.headings); n > 0 && n == s.settled && s.headings[n-1].about == ofSkipped {
		ends |= ofSkipped
	}
	if h.about != 0 {
		s.open(h, ends, true)
	}
	return err
}

// openTotal takes a heading such as "Total" or "All races". After figures it is the total of the section before.
func (s *scan) openTotal(h heading) {
	s.grouping = heading{}
	n := len(s.headings)
	if n == 0 || n > s.settled {
		return
	}
	before := s.headings[n-1].about &^ ofUnit
	h.HasSex = before&ofSex != 0
	h.HasAge = before&ofAge != 0
	h.about = h.topics()
	if before&ofTime != 0 || before&ofPlace != 0 && !s.mayBeTotalOf(s.where, s.section.where) {
		h.about = ofUnknown | before
	}
	s.open(h, before, true)
}

// isWholeOf reports whether a heading says "all", and not of what: "Total Acre" is no total of the table.
func isWholeOf(text string) bool {
	isNarrow := func(word string) bool { return !cell.Breakdown.Has(word) && !isDimensionName(word) }
	return cell.IsTotal(text) && !slices.ContainsFunc(cell.UnknownWords(text), isNarrow)
}

// readHeading reads a line that may name a place, and reports whether all of it is understood.
func readHeading(text string) (f facts, ok bool) {
	switch {
	case isNumber(text) && !reads(cell.TimeLabel, text):
		return f, false // it may count pages or notes
	case len(text) > codeLength && place.Known(text):
		return facts{where: text}, true
	}
	f.where = placeIn(text)
	rest := without(text, f.where)
	f.Meaning, ok = cell.Heading(rest)
	if !ok {
		return facts{}, false
	}
	return f, true
}

// isInReadSection reports whether a row with figures is to be read, given the headings above it.
func (s *scan) isInReadSection(row rows.Row) (bool, error) {
	s.settled = len(s.headings)
	if s.about&ofSkipped != 0 {
		return false, nil
	}
	if s.about&ofUnknown == 0 {
		return true, s.checkGrouping(row)
	}
	i := slices.IndexFunc(s.headings, func(h heading) bool { return h.about&ofUnknown != 0 })
	h := s.headings[i]
	if i == len(s.headings)-1 && h.about == ofUnknown && s.about&(ofSex|ofTime) != 0 {
		return false, h.errUnknown() // it is likely the other sex or the next year, without which the rest is no use
	}
	if !s.hasSkipped {
		s.hasSkipped = true
		s.pass(fmt.Sprintf("passed over each section whose heading is not understood, such as %q: "+
			"say what that means with %s", h.text, labelFlag(h.text, "meaning")))
	}
	return false, nil
}

// checkGrouping refuses a heading that was taken to group places or series, if one of those comes under two.
func (s *scan) checkGrouping(row rows.Row) error {
	label := at(row.Cells, s.groupedColumn())
	if label == "" || s.credit != "" {
		return nil
	}
	first, seen := s.groupings[label]
	if !seen {
		s.groupings[strings.Clone(label)] = s.grouping.text
	} else if first != s.grouping.text {
		return heading{text: cmp.Or(s.grouping.text, first), at: row.Position}.errUnknown()
	}
	return nil
}

func (h heading) errUnknown() error {
	return h.at.Errorf("%q seems to head a section, but is not understood: say what it means with %s, "+
		"such as a sex, a year, total or skip", h.text, labelFlag(h.text, "meaning"))
}
