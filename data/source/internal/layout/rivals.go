package layout

// The typed tables of one file, set against each other. Alone, a table headed "Acre" may well be
// of the place that was asked for, since titles have many words that are not understood.
// Beside one headed "Brazil" it is not. So the tables wait for the end of their file.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A claim is what a table's titles and sheet say of whom it counts.
type claim struct {
	unknown []string // the words that are not understood
	title   string   // the last that has any
	isNamed bool     // they name the table's place, or say that it is a total
}

// isWithin reports whether a claim has no unknown word that another lacks.
func (c claim) isWithin(other claim) bool {
	return !slices.ContainsFunc(c.unknown, func(word string) bool { return !slices.Contains(other.unknown, word) })
}

// claimOf reads some captions of a table that is taken to be of a place.
func (h header) claimOf(captions []string, where string) claim {
	var c claim
	id, _ := place.Identify(where, 0)
	for _, caption := range captions {
		text := h.settings.labels.replace(caption, 0)
		if isNote(text) {
			continue
		}
		name := cmp.Or(placeIn(text), where)
		if named, _ := place.Identify(name, 0); named == id && without(text, name) != text {
			text = without(text, name)
			c.isNamed = true
		}
		c.isNamed = c.isNamed || isWholeOf(text) && cell.Title(text).Series == ""
		if words := cell.UnknownWords(text); len(words) > 0 && !isWholeOf(text) {
			c.unknown = append(c.unknown, words...)
			c.title = caption
		}
	}
	return c
}

// A table is the settled figures of a typed table.
type table struct {
	claim
	at        rows.Position
	where     string // its place, unless it has a column of them
	isAssumed bool   // neither its columns, the user nor the file's name gives its place
	figures   []figure
	warnings  []data.Warning
	subjects  map[subject]bool
}

// A subject is what two tables must share to be alternatives.
type subject struct {
	group  *collect.Group
	series string
	byAge  bool
	time   data.Time // zero for any
}

// hold keeps a table until its file ends.
func (r *Reader) hold(s *scan, c claim) {
	if len(s.figures) == 0 && !c.isNamed {
		return
	}
	t := &table{claim: c, at: s.Position, where: s.where, figures: s.figures, warnings: s.warnings}
	t.isAssumed = s.where != "" && s.settings.Place == "" && placeIn(s.stem()) == ""
	r.held = append(r.held, t)
}

// sharesWith reports whether two tables have a subject in common. If both
// have a column of places, it must be at one time too: their sheets may be named for any source.
func (t *table) sharesWith(other *table) bool {
	havePlaces := t.where == "" && other.where == ""
	for s := range t.listSubjects() {
		if other.listSubjects()[s] && (!havePlaces || s.time != data.Time{}) {
			return true
		}
	}
	return false
}

func (t *table) listSubjects() map[subject]bool {
	if t.subjects == nil {
		t.subjects = map[subject]bool{}
		byAge := slices.ContainsFunc(t.figures, func(f figure) bool { return !f.key.Age.IsZero() })
		for _, f := range t.figures {
			s := subject{group: f.group, series: f.key.Series, byAge: byAge}
			t.subjects[s] = true
			s.time = f.key.Time
			t.subjects[s] = true
		}
	}
	return t.subjects
}

// yieldsTo reports whether another table shows this one to be of something else than its place.
func (t *table) yieldsTo(other *table) bool {
	if !other.isNamed || t.isWithin(other.claim) {
		return false
	}
	if t.isNamed || t.where == "" {
		return other.isWithin(t.claim) && t.sharesWith(other)
	}
	return t.isAssumed || t.sharesWith(other)
}

// release emits the tables of a file, but for those that yield to another.
// It refuses two that nothing but unknown words tell apart.
func (r *Reader) release() error {
	held := r.held
	r.held = nil
	var kept []*table
	for _, t := range held {
		if !slices.ContainsFunc(held, t.yieldsTo) {
			kept = append(kept, t)
			continue
		}
		r.Warn(warning.PassedOver.Newf("%v: passed over the table %q, which may be of another place or group "+
			"than the rest: say what that means with %s, such as total if it is not",
			t.at, t.title, labelFlag(t.title, "meaning")))
	}
	for _, t := range kept {
		for _, other := range kept {
			if !t.isWithin(other.claim) && (other.isNamed || !t.isNamed) && t.sharesWith(other) {
				return t.at.Errorf("%q is not understood, and may tell this table from that at %v: "+
					"say what it means with %s, such as a sex, a country, total or skip",
					t.title, other.at, labelFlag(t.title, "meaning"))
			}
		}
		isDoubted := func(other *table) bool { return other.isNamed && !t.isNamed && !t.isWithin(other.claim) }
		if t.where != "" && slices.ContainsFunc(held, isDoubted) {
			skip := display.Shell("--label", t.title+"="+skipped)
			t.warnings = append(t.warnings, warning.PlaceAssumed.Newf("%v: the table %q is taken to be of %s too: "+
				"if it is not, leave it out with %s", t.at, t.title, t.where, skip))
		} else if words := t.narrowingWords(); words != nil {
			t.warnings = append(t.warnings, warning.SeriesAssumed.Newf("%v: the table is taken to be of all the "+
				"people, though its title has words that are not understood (%s): "+
				"if it is of some, name them with --place", t.at, strings.Join(words, " ")))
		}
		r.emit(t.figures, t.warnings)
	}
	return nil
}

// narrowingWords returns the unknown words of a title that says what its table counts, as in "Births in Nairobi".
func (t *table) narrowingWords() []string {
	if _, p := place.Identify(t.where, 0); t.where != "" && p.Code == 0 || !cell.NamesSeries(t.title) {
		return nil // a place of the user's own may be any part
	}
	if t.title == strings.ToUpper(t.title) && strings.ContainsAny(t.title, "_:") {
		return nil // a code, such as an SDMX dataflow's
	}
	return cell.UnknownWords(without(t.title, cmp.Or(placeIn(t.title), t.where)))
}

// checkSubgroup refuses a table whose captions say that it counts only some of its place's people.
func (s *scan) checkSubgroup() error {
	isOwnPlace := s.settings.Place != "" && s.where == s.settings.Place && !place.Known(s.where)
	hasOwnPlaces := s.place != absent && !slices.ContainsFunc(s.sample(s.place), isCountryOrTotal)
	if isOwnPlace || hasOwnPlaces || len(s.totalsOf) > 0 || s.credit != "" {
		return nil
	}
	for _, caption := range slices.Concat(s.titles, []string{s.sheet, s.stem()}) {
		text := strings.ReplaceAll(s.settings.labels.replace(caption, 0), "_", " ")
		if group := cell.SubgroupOf(without(text, placeIn(text))); group != "" && !isNote(text) {
			return s.Errorf("%w: %q says that it counts only some people (%s): give a table of all, "+
				"or name these as a place of their own with --place; if that is misread, use %s",
				ErrUnknown, caption, group, labelFlag(caption, "meaning"))
		}
	}
	return nil
}

func isCountryOrTotal(label string) bool { return place.Known(label) || cell.IsTotal(label) }
