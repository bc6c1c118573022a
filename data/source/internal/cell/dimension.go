package cell

import (
	"regexp"
	"slices"
	"strings"
)

// A Dimension is what a column of labels tells of its row.
type Dimension int

// The dimensions. The zero Dimension is none.
const (
	PlaceName Dimension = iota + 1
	PlaceCode
	PlaceNumber
	TimeLabel
	AgeLabel
	AgeWidth
	LastAge
	SexLabel
	SeriesLabel
	UnitLabel
	Multiplier
)

// dimensionNames holds each dimension's headings, in English and run together, the most telling first.
var dimensionNames = [...][]string{
	PlaceName: {
		"country", "countryname", "location", "locationname", "place", "entity", "countryorarea", "country/area",
		"region/country/area", "nation", "geo", "geography", "geopoliticalentity", "refarea", "referencearea",
		"area", "region", "territory", "name", "province", "provinces", "state", "county", "district", "municipality",
	},
	PlaceCode:   {"iso3", "iso3code", "iso3c", "iso", "isocode", "iso2", "countrycode", "code"},
	PlaceNumber: {"locid", "m49", "m49code"},
	TimeLabel: {
		"year", "time", "period", "periods", "timeperiod", "date", "refdate", "referenceperiod", "yr", "years",
		"censusyear", "surveyyear",
	},
	AgeLabel: {
		"age", "agegroup", "agegrp", "ages", "agegroups", "ageclass", "ageband", "agerange", "ageofmother",
		"mother'sage", "singleage", "agex", "x", "ageofmotheratbirth", "agefrom", "fromage", "agestart",
	},
	AgeWidth:    {"ageint", "ageinterval", "agegrpspan", "agespan"},
	LastAge:     {"ageto", "toage", "ageend"},
	SexLabel:    {"sex", "gender"},
	SeriesLabel: {"series", "indicator", "variable", "measure", "indicatorname", "seriesname", "metric"},
	UnitLabel:   {"unit", "units", "unitofmeasure", "uom"},
	Multiplier:  {"scalarfactor", "powercode", "unitmultiplier", "unitmult", "multiplier"},
}

// A Name is a heading that names a dimension.
type Name struct {
	Dimension
	Rank int // among the dimension's headings, from 0
}

// IsWithinCountry reports whether the heading is of the parts of one country, as "Province" is.
func (n Name) IsWithinCountry() bool {
	return n.Dimension == PlaceName && n.Rank >= slices.Index(dimensionNames[PlaceName], "province")
}

// IsRegion reports whether the heading is of places that may or may not be countries, as "Region" is.
func (n Name) IsRegion() bool {
	return n.Dimension == PlaceName && n.Rank >= slices.Index(dimensionNames[PlaceName], "geo")
}

var (
	// separators removes what people put between and after the words of a heading.
	separators = strings.NewReplacer(" ", "", "_", "", ".", "", "-", "", "*", "", ":", "")

	// afterName matches what may follow a name: a remark in brackets, or the numbers of footnotes.
	afterName = regexp.MustCompile(`[(\[].*|(?: \d\d?[/)]?)+$`)

	// inAges matches a heading that is an age without a group, such as "age in years".
	inAges = regexp.MustCompile(`^age (?:in|at) (?:completed )?years$`)
)

// NameOf reads the heading of a column of labels. Of a corner such as GEO/AGE, the first half is the column's own.
func NameOf(text string) (Name, bool) {
	if n, ok := nameOf(text); ok {
		return n, true
	}
	dimensionOf := func(half string) (Dimension, bool) {
		n, ok := nameOf(half)
		return n.Dimension, ok
	}
	for _, mark := range []string{"/", `\`} {
		rows, columns, _ := strings.Cut(text, mark)
		n, rowsNamed := nameOf(rows)
		if _, columnsNamed := nameOf(columns); rowsNamed && columnsNamed {
			return n, true
		}
	}
	if n, ok := Bilingual(text, nameOf); ok {
		return n, true
	}
	// The two languages may use different words for one dimension.
	d, ok := Bilingual(text, dimensionOf)
	if ok && d == PlaceName {
		return nameOf(strings.Fields(strings.NewReplacer("-", " ", "/", " ").Replace(text))[0])
	}
	return Name{Dimension: d}, ok
}

func nameOf(text string) (Name, bool) {
	english := afterName.ReplaceAllString(English(text), "")
	bare := separators.Replace(inAges.ReplaceAllString(strings.TrimSpace(english), "age"))
	for d, names := range dimensionNames {
		if rank := slices.Index(names, bare); rank >= 0 {
			return Name{Dimension: Dimension(d), Rank: rank}, true
		}
	}
	return Name{}, false
}
