package source

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// One dataset, written in random mixes of the shapes that offices use.

// A language has the words for a table of population by year, sex and age.
type language struct {
	title, figures, thousands, note string
	names                           [3]string // of the dimensions
	sexes                           [3]string // male, female, both
	group, open, allAges            string
}

var languages = []language{
	{"Population by age and sex", "Population", "thousands", "Source", [3]string{"Year", "Sex", "Age group"}, [3]string{"Males", "Females", "Both sexes"}, "%d to %d years", "%d years and over", "All ages"},
	{"Yaş ve cinsiyete göre nüfus", "Nüfus", "bin", "Kaynak", [3]string{"Yıl", "Cinsiyet", "Yaş grubu"}, [3]string{"Erkek", "Kadın", "Toplam"}, "%d-%d", "%d+", "Toplam"},
	{"Bevölkerung nach Alter und Geschlecht", "Bevölkerung", "Tausend", "Quelle", [3]string{"Jahr", "Geschlecht", "Altersgruppe"}, [3]string{"männlich", "weiblich", "Insgesamt"}, "%d bis %d Jahre", "%d Jahre und mehr", "Insgesamt"},
	{"Population par sexe et âge", "Effectif", "milliers", "Source", [3]string{"Année", "Sexe", "Groupe d'âges"}, [3]string{"Hommes", "Femmes", "Ensemble"}, "%d à %d ans", "%d ans ou plus", "Total"},
	{"Población por edad y sexo", "Población", "miles", "Fuente", [3]string{"Año", "Sexo", "Edad"}, [3]string{"H", "M", "Ambos sexos"}, "De %d a %d años", "%d y más años", "Todas las edades"},
	{"População por idade e sexo", "População", "milhares", "Fonte", [3]string{"Ano", "Sexo", "Grupo etário"}, [3]string{"Homens", "Mulheres", "HM"}, "%d - %d anos", "%d e mais anos", "Total"},
	{"Popolazione per età e sesso", "Popolazione", "migliaia", "Fonte", [3]string{"Anno", "Sesso", "Età"}, [3]string{"Maschi", "Femmine", "Totale"}, "%d-%d anni", "%d anni e più", "Totale"},
	{"Bevolking naar leeftijd", "Bevolking", "duizend", "Bron", [3]string{"Perioden", "Geslacht", "Leeftijd"}, [3]string{"Mannen", "Vrouwen", "Totaal mannen en vrouwen"}, "%d t/m %d jaar", "%d jaar of ouder", "Totaal"},
	{"Folkmängd efter ålder och kön", "Folkmängd", "tusental", "Källa", [3]string{"år", "kön", "ålder"}, [3]string{"män", "kvinnor", "totalt"}, "%d-%d år", "%d+ år", "totalt ålder"},
	{"Väestö", "Väkiluku", "thousands", "Lähde", [3]string{"Vuosi", "Sukupuoli", "Ikä"}, [3]string{"Miehet", "Naiset", "Yhteensä"}, "%d - %d", "%d+", "Yhteensä"},
	{"Nüfus / Population", "Nüfus\nPopulation", "thousands", "Kaynak", [3]string{"Yıl\nYear", "Cinsiyet-Sex", "Yaş / Age"}, [3]string{"Erkek-Male", "Kadın\nFemale", "Toplam-Total"}, "%d-%d", "%d+", "Toplam-Total"},
	{"population", "OBS_VALUE", "thousands", "Note", [3]string{"TIME_PERIOD", "SEX", "AGE"}, [3]string{"M", "F", "_T"}, "Y%dT%d", "Y_GE%d", "_T"},
}

// The dimensions, and their categories.
const (
	byYear = iota
	bySex
	byAge
)

var (
	shapeYears = []int{2005, 2010}
	shapeSexes = []data.Sex{data.Male, data.Female, data.BothSexes}
	shapeAges  = []data.Age{{From: 0, To: 5}, {From: 5, To: 10}, {From: 10, To: data.OpenEnd}, {}}
	shapeSizes = [3]int{len(shapeYears), len(shapeSexes), len(shapeAges)}
)

// A cellOf has a category for each dimension.
type cellOf [3]int

func (c cellOf) observation() data.Observation {
	key := data.Key{Series: data.Population, Time: data.Year(shapeYears[c[byYear]]), Sex: shapeSexes[c[bySex]], Age: shapeAges[c[byAge]]}
	return data.Observation{Key: key, Value: float64(1000 * (1_200 + 1_000*c[byYear] + 100*c[bySex] + 7*c[byAge]))}
}

// A shape is one way to lay the dataset out.
type shape struct {
	language
	rng                                          *rand.Rand
	sections, down, across                       []int // the dimensions in each place
	merged, blankRepeats, codes, blocks, inUnits bool
}

func randomShape(rng *rand.Rand) *shape {
	s := &shape{language: languages[rng.IntN(len(languages))], rng: rng}
	for _, flag := range []*bool{&s.merged, &s.blankRepeats, &s.inUnits} {
		*flag = rng.IntN(2) == 0
	}
	order := rng.Perm(3)
	if order[0] != byAge && rng.IntN(4) == 0 {
		s.sections, order = order[:1], order[1:]
	}
	split := 1 + rng.IntN(len(order))
	s.down, s.across = order[:split], order[split:]
	s.codes = rng.IntN(5) == 0
	s.blocks = len(s.across) == 2 && !s.codes && rng.IntN(3) == 0
	return s
}

func (s *shape) label(dimension, category int) string {
	switch age := shapeAges[category]; {
	case dimension == byYear:
		return strconv.Itoa(shapeYears[category])
	case dimension == bySex:
		return s.sexes[category]
	case age.IsZero():
		return s.allAges
	case age.To == data.OpenEnd:
		return fmt.Sprintf(s.open, age.From)
	default:
		return fmt.Sprintf(s.group, age.From, age.To-1)
	}
}

// combine returns the cell with every choice of categories in some dimensions, the last changing fastest.
func combine(base cellOf, dimensions []int) []cellOf {
	if len(dimensions) == 0 {
		return []cellOf{base}
	}
	var cells []cellOf
	for base[dimensions[0]] = range shapeSizes[dimensions[0]] {
		cells = append(cells, combine(base, dimensions[1:])...)
	}
	return cells
}

// opens reports whether a cell is the first under its category of the ith of some dimensions.
func opens(c cellOf, dimensions []int, i int) bool {
	return !slices.ContainsFunc(dimensions[i+1:], func(d int) bool { return c[d] != 0 })
}

// row lays out a stub, and a text for each column. Side by side, each block repeats the stub.
func (s *shape) row(stub []string, base cellOf, text func(cellOf) string) []string {
	row := slices.Clone(stub)
	for i, c := range combine(base, s.across) {
		if s.blocks && i > 0 && opens(c, s.across, 0) {
			row = append(append(row, ""), stub...)
		}
		row = append(row, text(c))
	}
	return row
}

func (s *shape) header() (rows [][]string) {
	levels := max(len(s.across), 1)
	nameLevel := []int{0, levels - 1}[s.rng.IntN(2)]
	for level := range levels {
		var stub []string
		for _, d := range s.down {
			if s.codes && d == byAge {
				stub = append(stub, "AGE")
			}
			stub = append(stub, s.names[d])
		}
		if level != nameLevel {
			clear(stub)
		}
		rows = append(rows, s.row(stub, cellOf{}, func(c cellOf) string {
			switch {
			case len(s.across) == 0:
				return s.figures
			case s.merged && !opens(c, s.across, level):
				return ""
			}
			return s.label(s.across[level], c[s.across[level]])
		}))
	}
	return rows
}

func (s *shape) body() (rows [][]string) {
	asMetadata := s.rng.IntN(2) == 0
	for _, section := range combine(cellOf{}, s.sections) {
		for _, d := range s.sections {
			line := []string{s.label(d, section[d])}
			if asMetadata {
				line = []string{s.names[d], line[0]}
			}
			rows = append(rows, line)
		}
		for _, base := range combine(section, s.down) {
			var stub []string
			for i, d := range s.down {
				labels := []string{s.label(d, base[d])}
				if s.codes && d == byAge {
					labels = []string{fmt.Sprint("A", base[d]), labels[0]}
				}
				if s.blankRepeats && !opens(base, s.down, i) {
					clear(labels)
				}
				stub = append(stub, labels...)
			}
			rows = append(rows, s.row(stub, base, s.figure))
		}
	}
	return rows
}

func (s *shape) figure(c cellOf) string {
	n := int(c.observation().Value)
	if s.inUnits {
		return strconv.Itoa(n / 1000)
	}
	return fmt.Sprintf("%d %03d %03d", n/1e6, n/1000%1000, n%1000)
}

func (s *shape) write() string {
	title := "Peru: " + s.title
	if s.inUnits {
		title += " (" + s.thousands + ")"
	}
	header := s.header()
	rows := slices.Concat([][]string{{title}}, header, s.body())
	if s.rng.IntN(2) == 0 {
		rows = append(rows, []string{s.note + ": the census of 1993"}, []string{"1", `The "old" series`})
	}
	var out strings.Builder
	w := csv.NewWriter(&out)
	w.Comma = []rune{',', ';', '\t'}[s.rng.IntN(3)]
	isPadded := s.rng.IntN(2) == 0
	for _, row := range rows {
		for isPadded && len(row) < len(header[0]) {
			row = append(row, "")
		}
		_ = w.Write(row)
	}
	w.Flush()
	return out.String()
}

func TestAnyMixOfShapesGivesTheSameFiguresOrARefusal(t *testing.T) {
	const trials, mostRefused = 1500, 0.02
	var observations []data.Observation
	for _, c := range combine(cellOf{}, []int{byYear, bySex, byAge}) {
		observations = append(observations, c.observation())
	}
	want := asCSV(t, data.New(data.Place{Name: "Peru"}, observations))

	var refusals []string
	misread := 0
	for seed := range uint64(trials) {
		content := randomShape(rand.New(rand.NewPCG(seed, 0))).write()
		sets, err := loadToy(t.Context(), []Input{text("table.csv", content)}, Options{})
		switch {
		case errors.Is(err, refuse.ErrInput):
			refusals = append(refusals, fmt.Sprintf("%.330s\n%.200v", content, err))
		case err != nil || asCSV(t, sets...) != want:
			if misread++; misread <= 5 {
				t.Errorf("seed %d: %v\n%.400s\ngave\n%.200s", seed, err, content, asCSV(t, sets...))
			}
		}
	}
	if misread > 0 || len(refusals) > mostRefused*trials {
		t.Errorf("%d misread and %d refused, such as:\n%s", misread, len(refusals), strings.Join(refusals[:min(7, len(refusals))], "\n\n"))
	}
	t.Logf("%d of %d were refused", len(refusals), trials)
}
