package layout

// Sexes that are one letter. M is male beside F, W, K or V, but beside H it is
// mujer or mulher. Alone at the head of a column it may be no sex at all.

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// letterPairs holds the letters for male and for female that tables use together.
var letterPairs = []struct{ male, female string }{
	{"m", "f"}, {"h", "m"}, {"h", "f"}, {"m", "w"}, {"m", "k"}, {"m", "v"}, {"e", "k"},
}

// sexLetters returns the meaning of the first pair of letters that is among the texts, or nil.
func sexLetters(texts []string) map[string]data.Sex {
	has := func(letter string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(text, letter) })
	}
	if has("hm") { // the total of homens and mulheres
		return map[string]data.Sex{"h": data.Male, "m": data.Female}
	}
	for _, pair := range letterPairs {
		if has(pair.male) && has(pair.female) {
			return map[string]data.Sex{pair.male: data.Male, pair.female: data.Female}
		}
	}
	return nil
}

// spellSexLetters replaces a pair of letters among a header's parts by words.
func spellSexLetters(parts [][]string) {
	letters := sexLetters(slices.Concat(parts...))
	for _, column := range parts {
		for i, text := range column {
			if sex, ok := letters[strings.ToLower(text)]; ok {
				column[i] = string(sex)
			}
		}
	}
}

var maleWord = regexp.MustCompile(`(?:^|[^a-z])(?:males?|men)(?:$|[^a-z])`)

// doubtLoneM warns of a column M that has no F beside it. Of death rates it is their symbol.
func (p *plan) doubtLoneM() {
	i := slices.IndexFunc(p.values, func(c column) bool { return p.names[c.index] == "m" })
	if i < 0 || p.anyValue(func(c column) bool { return c.Sex == data.Female }) {
		return
	}
	c := &p.values[i]
	if p.whole.Series == data.DeathRate {
		// An M in the file's name is then no sex either.
		saysMale := p.settings.hint.HasSex || maleWord.MatchString(cell.English(strings.Join(p.captions(), " ")))
		c.Meaning = cell.Meaning{HasSex: p.sex == absent && p.whole.Sex == data.Male && !saysMale}
	}
	if p.sex == absent {
		p.warn(warning.SexAssumed, fmt.Sprintf("column %d, %q, is taken to be of %s: "+
			"if it is not, say so with --column",
			c.index+1, p.cells[c.index], cmp.Or(string(c.Or(p.whole).Sex), "both sexes")))
	}
}

var sexLetter = regexp.MustCompile(`(?i)(?:^|[^\pL\d'])[fm](?:$|[^\pL])`)

// doubtSexLetter warns if nothing but a lone letter in a caption is to give the table its sex.
func (p *plan) doubtSexLetter(caption string, said cell.Meaning) {
	isSpelt := cell.Title(sexLetter.ReplaceAllString(caption, " ")).HasSex
	namesSex := func(text string) bool {
		name, _ := cell.NameOf(text)
		return name.Dimension == cell.SexLabel || cell.Title(text).HasSex
	}
	if said.HasSex && !isSpelt && !p.whole.HasSex && !slices.ContainsFunc(p.cells, namesSex) {
		p.warn(warning.SexAssumed, fmt.Sprintf("a letter in %q is taken to mean %s: confirm or correct that with --sex",
			caption, said.Sex))
	}
}

// sexOf reads a cell of the column of sexes, in the light of the letters that the column has shown.
func (s *scan) sexOf(row rows.Row, text string) (data.Sex, error) {
	if len(text) == 1 && !s.published && !s.exact {
		letter := strings.ToLower(text)
		if s.letters == nil {
			s.letters = sexLetters(append(s.sample(s.sex), text, s.lastLetter))
		}
		if s.letters["m"] == data.Female && s.lastLetter == "m" && !s.lettersKnown {
			return "", row.Errorf("H here shows that M above is female: say so with --label M=female --label H=male")
		}
		s.lastLetter = letter
		s.lettersKnown = s.letters != nil
		if sex, ok := s.letters[letter]; ok {
			return sex, nil
		}
		if letter == "h" {
			return data.Male, nil
		}
		if letter == "m" && at(s.names, s.sex) == "sexo" {
			return "", row.Errorf("M may be mujer or masculino: say which with %s", labelFlag(text, "sex"))
		}
	}
	sex, ok := cell.Sex(text)
	if !ok {
		return "", notASex(row, text)
	}
	return sex, nil
}

func notASex(row rows.Row, text string) error {
	return row.Errorf("%q is not a sex: write female or male, or leave it empty for both; "+
		"or say what it means with %s", text, labelFlag(text, "sex"))
}
