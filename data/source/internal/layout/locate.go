package layout

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/cohortfit/cohortfit/data/source/internal/place"
)

// locate finds the place of a table that has no column for it.
func (s *scan) locate() error {
	if max(s.place, s.code, s.number) >= 0 || s.where != "" {
		return nil
	}
	s.where = s.settings.Place
	for _, text := range slices.Concat(s.titles, []string{s.sheet, s.stem()}) {
		if s.where == "" && !footnote.MatchString(text) {
			s.where = placeIn(text)
		}
	}
	if code, _, _ := strings.Cut(strings.ReplaceAll(s.stem(), "_", "-"), "-"); len(code) == 3 && code == strings.ToUpper(code) && place.Known(code) && !isNumber(code) {
		s.where = cmp.Or(s.where, code)
	}
	if s.where != "" {
		return nil
	}
	if s.where = s.reader.collector.OnlyWanted(); s.where == "" {
		return s.Errorf("nothing says which place the table is for: add a country column, or give it with --place")
	}
	s.warn("place-assumed", "names no place, so it is taken to be of "+s.where+": confirm that with --place")
	return nil
}

// placeIn returns the longest name of a place in text. Codes do not count, as many are words too.
func placeIn(text string) string {
	const longestName = 8
	text = strings.NewReplacer("World Population", "", "World Bank", "", "World Development", "", "World in Data", "").Replace(text)
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
	words = words[:min(len(words), 60)]
	for n := min(longestName, len(words)); n > 0; n-- {
		for i := range len(words) - n + 1 {
			run := words[i : i+n]
			if name := strings.Join(run, " "); len(name) > 3 && !isSmall(run[0]) && !isSmall(run[n-1]) && place.Known(name) {
				return name
			}
		}
	}
	return ""
}

func isSmall(word string) bool {
	return strings.EqualFold(word, "the") || strings.EqualFold(word, "and")
}
