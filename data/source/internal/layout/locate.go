package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// locate finds the place of a table that has no column for it, nor sections.
func (s *scan) locate() error {
	s.placesAcross = s.anyValue(func(c column) bool { return c.where != "" })
	if s.place != absent || s.code != absent || s.number != absent || s.where != "" || s.placesAcross {
		return nil
	}
	next := s.body.ahead(1)
	if s.isTyped() && len(next) > 0 && isLone(next[0]) && reads(cell.PlaceName, next[0].Cells[0]) {
		return nil
	}
	s.where = s.wholePlace()
	if s.where == "" && (s.settings.OwnModel || s.anyValue(isOwn)) {
		s.where = unnamedPlace
	}
	if s.where == "" {
		return s.errNoPlace()
	}
	return nil
}

func (s *scan) errNoPlace() error {
	return s.Errorf("nothing says which place the table is for: add a country column, or give it with --place")
}

// wholePlace asks the user's hint, then the captions, and at last assumes the one place that is wanted.
func (s *scan) wholePlace() string {
	if where := cmp.Or(s.settings.Place, s.namedPlace()); where != "" {
		return where
	}
	where := s.reader.collector.OnlyWanted()
	if where != "" {
		s.warn(warning.PlaceAssumed, "names no place, so it is taken to be of "+where+": confirm that with --place")
	}
	return where
}

// partOfCountry returns the name under which a row of a column of regions is read. Their total
// is the country. A province that shares a country's name or code is marked, lest it pass for that.
func (s *scan) partOfCountry(name string) string {
	if known, ok := s.parts[name]; ok {
		return known
	}
	name = strings.Clone(name)
	read := s.partOf(s.placeName, name, s.names[s.place])
	if isWholeOf(name) {
		read = s.totalPlace(name)
	}
	if s.parts == nil {
		s.parts = map[string]string{}
	}
	s.parts[name] = read
	return read
}

// partOf marks a name with the heading of its column, if it is a province's that could pass for a country's.
func (s *scan) partOf(kind cell.Name, name, heading string) string {
	if kind.IsWithinCountry() && place.Known(name) && !s.isWhole(name) {
		return name + " (" + heading + ")"
	}
	return name
}

// totalPlace returns the place of the row that adds up a column of regions, or its label if there is none.
func (s *scan) totalPlace(label string) string {
	whole := cmp.Or(s.settings.Place, s.namedPlace(), s.reader.collector.OnlyWanted())
	if whole == "" {
		s.warn(warning.PlaceUnknown, fmt.Sprintf("nothing says of which country %q is: name it with --place", label))
	}
	if !s.mayBeTotalOf(whole, s.sample(s.place)...) {
		return label
	}
	return s.wholePlace()
}

// mayBeTotalOf reports whether a place may be the sum of some others. No country is that of countries.
func (s *scan) mayBeTotalOf(whole string, parts ...string) bool {
	parts = slices.DeleteFunc(slices.Clone(parts), cell.IsTotal)
	known := 0
	for _, name := range parts {
		if place.Known(name) && (len(name) > codeLength || !s.placeName.IsWithinCountry()) {
			known++
		}
	}
	_, p := place.Identify(whole, 0)
	isCountry := p.Code != 0 && !p.Region
	return whole != "" && (!isCountry || 2*known <= len(parts))
}

// isWhole reports whether a name is that of the table's own country, which may stand among its provinces.
func (s *scan) isWhole(name string) bool {
	id, _ := place.Identify(name, 0)
	first, _ := place.Identify(at(s.sample(s.place), 0), 0)
	stated, _ := place.Identify(cmp.Or(s.settings.Place, s.namedPlace()), 0)
	return id == stated || id == first && len(name) > codeLength
}

// namedPlace returns the place in a title or in the name of the sheet or file, or "".
func (h header) namedPlace() string {
	for _, text := range slices.Concat(h.titles, []string{h.sheet, h.stem()}) {
		if isNote(text) {
			continue
		}
		text = h.settings.labels.replace(text, 0)
		name := placeIn(text)
		if name != "" && cell.English(text) != cell.Fold(text) {
			_, p := place.Identify(name, 0)
			return place.UsualName(p) // "Deutschland" goes by its English name, as the rest of the title does
		}
		if name != "" {
			return name
		}
	}
	// A code counts only in capitals at the start of the file's name, as in PER_births.csv.
	code, _, _ := strings.Cut(strings.ReplaceAll(h.stem(), "_", "-"), "-")
	if len(code) == codeLength && code == strings.ToUpper(code) && place.Known(code) && !isNumber(code) {
		return code
	}
	return ""
}

const (
	codeLength    = 3  // letters in the longer kind of ISO code
	maxNameWords  = 8  // in the name of a place
	maxTitleWords = 60 // searched for a name, which bounds the time spent on a long text
)

// publishers removes the names in which "World" is no place.
var publishers = strings.NewReplacer(
	"World Population", "",
	"World Bank", "",
	"World Development", "",
	"World in Data", "",
)

// placeIn returns the longest name of a place in text. Codes do not count, as many are words too.
func placeIn(text string) string {
	partsWords := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) }
	words := strings.FieldsFunc(publishers.Replace(text), partsWords)
	words = words[:min(len(words), maxTitleWords)]
	for n := min(maxNameWords, len(words)); n > 0; n-- {
		for i := range len(words) - n + 1 {
			run := words[i : i+n]
			if isStopWord(run[0]) || isStopWord(run[n-1]) {
				continue
			}
			if name := strings.Join(run, " "); len(name) > codeLength && place.Known(name) {
				return name
			}
		}
	}
	return ""
}

// without returns a text without a name, in whatever case that is written.
func without(text, name string) string {
	if name == "" {
		return text
	}
	words := strings.ReplaceAll(regexp.QuoteMeta(name), " ", `\PL+`)
	form, err := regexp.Compile(`(?i)(?:^|\PL)` + words + `(?:$|\PL)`)
	if err != nil {
		return text // it is too long to be a name
	}
	return form.ReplaceAllString(text, " ")
}

// isStopWord reports whether a word may stand within a name, but not at either end.
func isStopWord(word string) bool { return isOneOf(word, "the", "and") }
