// Package place tells when two names, ISO codes or UN numbers mean the same place.
//
// The known places are listed in names.txt, each with its number in the UN's
// M49 standard and the spellings that publishers use. ISO 3166 codes and names
// in other languages lead to that list through golang.org/x/text.
package place

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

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
	p, known := lookUp(label, number)
	if !known {
		return identifyUnlisted(label, number)
	}
	id := ID(fold(p.Name))
	if keepsSpelling(label, p) {
		p.Name = label
	}
	return id, p
}

// lookUp finds a listed place by the surest evidence first: its number, a code, a name, a translation.
func lookUp(label string, number int) (data.Place, bool) {
	if p, ok := byNumber(number); ok {
		return p, true
	}
	if p, ok := byCode(label); ok {
		return p, true
	}
	if p, ok := byName(label); ok {
		return p, true
	}
	if number != 0 {
		return data.Place{}, false // the file has numbered it as some other place
	}
	p, ok := translations()[nameKey(label)]
	return p, ok
}

// identifyUnlisted makes a label a place of its own, unless only a footnote mark hid a known one.
func identifyUnlisted(label string, number int) (ID, data.Place) {
	bare := footnoteMark().ReplaceAllString(label, "")
	if number == 0 && bare != label && Known(bare) {
		return Identify(bare, 0)
	}
	isRegion := number >= firstRegion || aggregate().MatchString(label)
	return ID(fold(label)), data.Place{Name: label, Code: number, Region: isRegion}
}

// keepsSpelling reports whether a listed place should go by the label that it was found under.
func keepsSpelling(label string, p data.Place) bool {
	if isCode(label) {
		return false
	}
	// A country under a region's name, as Micronesia can be, would read back as the region.
	namesake, _ := byName(label)
	return p.Region || !namesake.Region
}

// IdentifyCoded is Identify with a code, which tells the place if its name is
// not known, or is one that a country shares with a region. It overrides no
// other region, since AF may stand for Africa, and NA for no code at all.
func IdentifyCoded(name, code string, number int) (ID, data.Place) {
	id, p := Identify(name, number)
	isCountry := p.Code != 0 && !p.Region
	if isCountry || code == "" || code == "NA" || !Known(code) {
		return id, p
	}
	codedID, coded := Identify(code, 0)
	if !p.Region {
		coded.Name = name
		return codedID, coded
	}
	// Such a country is listed with a qualifier, as is "Micronesia (Fed. States of)".
	if !coded.Region && strings.HasPrefix(fold(coded.Name), fold(name)+" (") {
		return codedID, coded
	}
	return id, p
}

// UsualName returns the UN's name for a place, or its own if it has no listed number.
func UsualName(p data.Place) string {
	listed, _ := byNumber(p.Code)
	return cmp.Or(listed.Name, p.Name)
}

// Known reports whether a text is the name or code of a country or a well-known region.
func Known(text string) bool {
	_, p := Identify(text, 0)
	return p.Code != 0 || p.Region
}

// footnoteMark matches the reference to a footnote that may follow a name: "Kenya (a)" or "Kenya[12]".
// It also matches Statistics Canada's remark that people are counted where they live.
var footnoteMark = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\b ?[(\[](?:[a-z]|\d\d?)[)\]]$|, place of residence(?: of mother)?$`)
})

// aggregate matches the ways in which publishers name their own groups of countries.
var aggregate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)` +
		`\b(countries|regions|income|dividend|small states|excluding|excl|IDA|IBRD)\b|` + // Low income
		`\((UN|WB|WHO|FAO|SDG)\)$|` + // Africa (UN)
		`^(Americas|European Union|Euro area|Middle East)\b|` + // European Union (27)
		`^(EU|EA|EEA)\d+(_\d+)?$|^EFTA$`) // EU27_2007
})

// Compare orders countries by UN number, then those without one by name, then regions likewise.
func Compare(a, b data.Place) int {
	if c := cmp.Or(cmp.Compare(kindOf(a), kindOf(b)), cmp.Compare(a.Code, b.Code)); c != 0 {
		return c
	}
	return strings.Compare(fold(a.Name), fold(b.Name))
}

// A kind is a class of places. The kinds are declared in the order that Compare gives them.
type kind int

const (
	numberedCountry kind = iota
	otherCountry
	numberedRegion
	otherRegion
)

func kindOf(p data.Place) kind {
	switch {
	case !p.Region && p.Code != 0:
		return numberedCountry
	case !p.Region:
		return otherCountry
	case p.Code != 0:
		return numberedRegion
	}
	return otherRegion
}
