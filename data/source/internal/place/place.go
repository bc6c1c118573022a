// Package place tells when two names, ISO codes or UN numbers mean the same place.
package place

import (
	"cmp"
	_ "embed" // for the list of names
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/cohortfit/cohortfit/data"
)

// firstRegion is the lowest UN number that belongs to a group of countries.
const firstRegion = 900

// An ID is the same for every spelling of a place.
type ID string

// Identify returns the place that a file or user means by a label, which is a
// name, ISO code or UN number, and by a UN number if that is not 0. A label
// that is not known is a place of its own. A name keeps its spelling, while a
// code gives way to the usual name.
func Identify(label string, number int) (ID, data.Place) {
	label = strings.TrimSpace(label)
	if label == "" {
		label = strconv.Itoa(number)
	}
	p, known := index()[strconv.Itoa(number)]
	coded, isCode := fromCode(label)
	if !known && isCode {
		p, known = coded, true
	}
	if !known {
		p, known = index()[essence(label)]
	}
	if !known && number == 0 {
		p, known = translations()[essence(label)]
	}
	if bare := noteMark().ReplaceAllString(label, ""); !known && number == 0 && bare != label && Known(bare) {
		return Identify(bare, 0)
	}
	if !known {
		return ID(fold(label)), data.Place{Name: label, Code: number, Region: number >= firstRegion || aggregate().MatchString(label)}
	}
	id := ID(fold(p.Name))
	// A country under a region's name, as Micronesia can be, would read back as the region.
	if !isCode && (p.Region || !index()[essence(label)].Region) {
		p.Name = label
	}
	return id, p
}

// IdentifyCoded is Identify with a code, which tells the place if its name is
// not known, or is one that a country shares with a region. It overrides no
// other region, since AF may stand for Africa, and NA for no code at all.
func IdentifyCoded(name, code string, number int) (ID, data.Place) {
	id, p := Identify(name, number)
	if code == "" || code == "NA" || p.Code != 0 && !p.Region || !Known(code) {
		return id, p
	}
	codedID, coded := Identify(code, 0)
	if !p.Region {
		coded.Name = name
	} else if coded.Region || !strings.HasPrefix(fold(coded.Name), fold(name)+" (") {
		return id, p
	}
	return codedID, coded
}

// Known reports whether a text is the name or code of a country or a well-known region.
func Known(text string) bool {
	_, p := Identify(text, 0)
	return p.Code != 0 || p.Region
}

// noteMark matches the reference to a footnote that may follow a name.
var noteMark = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b ?[(\[](?:[a-z]|\d\d?)[)\]]$`) })

// aggregate matches the ways in which publishers name their own groups of countries.
var aggregate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\b(countries|regions|income|dividend|small states|excluding|excl|IDA|IBRD)\b|\((UN|WB|WHO|FAO|SDG)\)$|` +
		`^(Americas|European Union|Euro area|Middle East)\b|^(EU|EA|EEA)\d+(_\d+)?$|^EFTA$`)
})

// Compare orders countries by UN number, then those without one by name, then regions likewise.
func Compare(a, b data.Place) int {
	rank := func(p data.Place) (r int) {
		if p.Region {
			r = 2
		}
		if p.Code == 0 {
			r++
		}
		return r
	}
	if c := cmp.Or(rank(a)-rank(b), cmp.Compare(a.Code, b.Code)); c != 0 {
		return c
	}
	return strings.Compare(fold(a.Name), fold(b.Name))
}

func fromCode(label string) (data.Place, bool) {
	number, err := strconv.Atoi(label)
	if err != nil {
		if len(label) > 3 {
			return data.Place{}, false
		}
		if p, ok := index()[strings.ToLower(label)]; ok {
			return p, true
		}
		region, err := language.ParseRegion(label)
		// Numbers from 900 are private there, and do not mean the UN's regions.
		if number = region.M49(); err != nil || number >= firstRegion {
			return data.Place{}, false
		}
	}
	p, ok := index()[strconv.Itoa(number)]
	return p, ok
}

//go:embed names.txt
var names string

// index finds a place by its number or by the essence of a name.
var index = sync.OnceValue(func() map[string]data.Place {
	places := map[string]data.Place{}
	for line := range strings.Lines(names) {
		fields := strings.Split(strings.TrimSpace(line), "|")
		number, err := strconv.Atoi(fields[0])
		if err != nil {
			continue // a comment
		}
		for _, name := range fields {
			places[essence(name)] = data.Place{Name: fields[1], Code: number, Region: number == 0 || number >= firstRegion}
		}
	}
	delete(places, "0")
	return places
})

// fold removes differences of case, accents and spacing.
func fold(name string) string {
	plain := strings.Map(func(r rune) rune {
		if '\u0300' <= r && r <= '\u036f' { // combining accents
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r)) // by way of the capital, for the dotless ı
	}, norm.NFD.String(name))
	return strings.Join(strings.Fields(plain), " ")
}

// essence also removes the punctuation and small words on which publishers differ.
func essence(name string) string {
	var kept strings.Builder
	for word := range strings.FieldsFuncSeq(fold(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch word {
		case "the", "and":
		case "st":
			kept.WriteString("saint")
		default:
			kept.WriteString(word)
		}
	}
	return kept.String()
}
