package layout

import (
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
)

// A unFile is what the name of a UN tab file says of its figures.
type unFile struct {
	name   string
	series string
	sex    data.Sex
	shift  int // the power of ten that gives standard units
	byAge  bool
}

// The shifts of files that are not in standard units.
const (
	fromThousands = 3
	fromPercent   = -2
)

// unFiles are the usual files, which a refusal lists.
var unFiles = []unFile{
	{name: "popF", series: data.Population, sex: data.Female, shift: fromThousands, byAge: true},
	{name: "popM", series: data.Population, sex: data.Male, shift: fromThousands, byAge: true},
	{name: "pop", series: data.Population, shift: fromThousands},
	{name: "tfr", series: data.TFR},
	{name: "percentASFR", series: data.ASFRShare, shift: fromPercent, byAge: true},
	{name: "mxF", series: data.DeathRate, sex: data.Female, byAge: true},
	{name: "mxM", series: data.DeathRate, sex: data.Male, byAge: true},
	{name: "e0F", series: data.E0, sex: data.Female},
	{name: "e0M", series: data.E0, sex: data.Male},
	{name: "sexRatio", series: data.SexRatio},
	{name: "migration", series: data.Migration, shift: fromThousands},
}

// rarerUNFiles are those of only some revisions. B stands for both sexes, and T for the total of all ages.
var rarerUNFiles = []unFile{
	{name: "popB", series: data.Population, shift: fromThousands, byAge: true},
	{name: "popFT", series: data.Population, sex: data.Female, shift: fromThousands},
	{name: "popMT", series: data.Population, sex: data.Male, shift: fromThousands},
	{name: "mxB", series: data.DeathRate, byAge: true},
	{name: "e0B", series: data.E0},
	{name: "migrationF", series: data.Migration, sex: data.Female, shift: fromThousands},
	{name: "migrationM", series: data.Migration, sex: data.Male, shift: fromThousands},
}

var (
	// unNameParts splits a name in lower case into the series, the sex, and what says neither: "age", the
	// median projection, and the years in a step.
	unNameParts = regexp.MustCompile(`^(.+?)(?:age)?([fmb]t?)?(?:age)?(?:proj(?:med)?)?[15]?$`)

	// sexInWord finds the capital that the UN's names use for one sex, as in deathsF or e0Mproj80l.
	sexInWord = regexp.MustCompile(`[a-z0][FM]T?(?:proj[[:alnum:]]*|[15])?(?:$|[^[:alnum:]])`)

	wordInName = regexp.MustCompile(`[\pL\d]+`)
)

// unFileNamed looks up a file by its stem, such as popF, mxF5 or popFprojMed1.
func unFileNamed(stem string) (unFile, bool) {
	parts := unNameParts.FindStringSubmatch(strings.ToLower(stem))
	if parts == nil {
		return unFile{}, false
	}
	series, sex := parts[1], parts[2]
	if series == "mig" {
		series = "migration"
	}
	for _, files := range [][]unFile{unFiles, rarerUNFiles} {
		for _, f := range files {
			if strings.EqualFold(f.name, series+sex) {
				return f, true
			}
		}
	}
	return unFile{}, false
}

// unFileOf tells what a file holds from its name. A name of one sex among other words, as in e0F_supplemental,
// counts if the user confirms its series and leaves the sex and unit to it.
func unFileOf(h header) (unFile, bool) {
	if f, named := unFileNamed(h.stem()); named {
		return f, true
	}
	if f, isExtract := unExtractOf(h); isExtract {
		return f, true
	}
	hint := h.settings.hint
	f, found := unFileOfOneSexIn(h.stem())
	isConfirmed := f.series == hint.Series && !hint.HasSex && hint.Unit == 0
	return f, found && isConfirmed
}

// harmlessWord matches what people add to a file's name without changing its series: a revision, a year, "copy (2)".
var harmlessWord = regexp.MustCompile(`(?i)^(?:un|wpp|(?:wpp)?(?:19|20)\d\d|copy|\d)$`)

// unExtractOf knows a usual name with a place or a revision added, as in popF_GMB or wpp2024-tfr-Kenya.
// Any hint of the series, sex or unit outranks such a name.
func unExtractOf(h header) (f unFile, found bool) {
	var others []string
	for _, word := range wordInName.FindAllString(h.stem(), -1) {
		if named, ok := unFileNamed(word); ok && !found {
			f, found = named, true
		} else if !harmlessWord.MatchString(word) {
			others = append(others, word)
		}
	}
	where := strings.Join(others, " ")
	isPlace := where == "" || len(where) >= codeLength && place.Known(where)
	hint := h.settings.hint
	isHinted := hint.Series != "" || hint.HasSex || hint.Unit != unstated
	// Anyone may call a file of persons "pop", so it takes the packages' tabs to show thousands.
	isCommonWord := isOneOf(f.name, "pop", "migration") && h.delimiter != '\t'
	return f, found && isPlace && !isHinted && !isCommonWord && isNumber(at(h.body.peek(), h.column("country_code")))
}

// unFileOfOneSexIn looks for the name of a file of one sex among the words of a stem.
func unFileOfOneSexIn(stem string) (unFile, bool) {
	for _, word := range wordInName.FindAllString(stem, -1) {
		if f, named := unFileNamed(word); named && f.sex != data.BothSexes {
			return f, true
		}
	}
	return unFile{}, false
}

// mayLoseSex reports whether only the file's name says that it is of one sex, in a way no other layout reads.
func mayLoseSex(h header) bool {
	if h.settings.hint.HasSex || h.has("sex") {
		return false
	}
	_, found := unFileOfOneSexIn(h.stem())
	return found || sexInWord.MatchString(h.stem())
}

// errUnnamed refuses a tab file whose name does not tell what it holds.
func errUnnamed(h header) error {
	var names []string
	for _, f := range unFiles {
		names = append(names, f.name+".txt")
	}
	if h.settings.hint.Series != "" {
		return h.Errorf("%w: the file's name suggests one sex; give --sex as well, or name it as one of %s",
			ErrUnknown, strings.Join(names, ", "))
	}
	return h.Errorf("%w: the name of a UN tab file must tell its series; use one of %s, or give --series",
		ErrUnknown, strings.Join(names, ", "))
}
