package layout

// What the user states of a table that cannot be guessed: its header rows, what
// each column is, and what a label means.

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
)

// The meanings that a column or a label can have, beside those of headings.
const (
	skipped     = "skip"
	plainFigure = "value"
)

// statedDimensions holds the words by which the user says that a column has labels.
var statedDimensions = map[string]cell.Dimension{
	"place": cell.PlaceName, "country": cell.PlaceName, "code": cell.PlaceCode,
	"year": cell.TimeLabel, "time": cell.TimeLabel,
	"age": cell.AgeLabel, "sex": cell.SexLabel, "series": cell.SeriesLabel, "unit": cell.UnitLabel,
}

// State checks and records what the user says. Columns and labels have a NAME=MEANING on each line.
func (s *Settings) State(headerRows, columns, labels string) error {
	if err := s.setHeaderRows(headerRows); err != nil {
		return err
	}
	for line := range strings.Lines(columns + "\n" + labels) {
		if _, meaning, _ := cutMeaning(line); placeholder.MatchString(meaning) {
			return refuse.Errorf("%s: replace %s by what it means, or by skip", strings.TrimSpace(line), meaning)
		}
	}
	for line := range strings.Lines(columns) {
		name, meaning, ok := cutMeaning(line)
		_, isHeading := cell.Heading(meaning)
		if _, isLabel := statedDimensions[meaning]; !ok || !isLabel && !isHeading && meaning != skipped {
			return refuse.Errorf("--column %s: write it as COLUMN=MEANING, where the meaning is one of %s, %s and %s, "+
				"or a heading such as 'female population'", strings.TrimSpace(line),
				strings.Join(slices.Sorted(maps.Keys(statedDimensions)), ", "), plainFigure, skipped)
		}
		s.columns = append(s.columns, statedColumn{name: name, meaning: meaning})
	}
	for line := range strings.Lines(labels) {
		text, _, ok := cutMeaning(line)
		if !ok {
			return refuse.Errorf("--label %s: write it as TEXT=MEANING, as in Naiset=female", strings.TrimSpace(line))
		}
		if s.labels == nil {
			s.labels = relabelling{}
		}
		s.labels[cell.Fold(text)] = &statedLabel{
			text:    text,
			meaning: strings.TrimSpace(line[strings.LastIndex(line, "=")+1:]),
		}
	}
	return nil
}

// placeholder matches what advice shows for a meaning that only the user knows.
var placeholder = regexp.MustCompile(`^<[a-z ]+>$`)

// labelFlag returns the flag that gives a text a meaning of some kind, with a placeholder for that.
func labelFlag(text, kind string) string { return display.Shell("--label", text+"=<"+kind+">") }

// columnFlag is labelFlag for a column.
func columnFlag(index int) string {
	return display.Shell("--column", strconv.Itoa(index+1)+"=<meaning>")
}

func cutMeaning(line string) (name, meaning string, ok bool) {
	i := strings.LastIndex(line, "=")
	if i < 0 {
		return "", "", false
	}
	name, meaning = strings.TrimSpace(line[:i]), cell.Fold(line[i+1:])
	return name, meaning, name != "" && meaning != ""
}

func (s *Settings) setHeaderRows(text string) error {
	s.hasHeaderRows = text != ""
	if text == "" || text == "0" || strings.EqualFold(text, "none") {
		return nil
	}
	first, last, ok := parseSpan(text)
	if !ok || last-first >= maxTitles {
		return refuse.Errorf("--header-rows %s: give a row's number, the first and last as in 3-4, or none", text)
	}
	s.firstHeaderRow, s.lastHeaderRow = first, last
	return nil
}

// parseSpan reads "3" or "3-5", counted from 1.
func parseSpan(text string) (first, last int, ok bool) {
	from, to, isSpan := strings.Cut(text, "-")
	if !isSpan {
		to = from
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	return first, last, errFirst == nil && errLast == nil && 1 <= first && first <= last
}

// A statedColumn is named by its heading, its number, its letter, or a span of numbers.
type statedColumn struct{ name, meaning string }

type statedColumns []statedColumn

var columnLetter = regexp.MustCompile(`^[A-Z]$`)

// span returns the numbers that the name stands for, unless it is a heading.
func (c statedColumn) span() (first, last int, ok bool) {
	if columnLetter.MatchString(c.name) {
		number := int(c.name[0]-'A') + 1
		return number, number, true
	}
	first, last, ok = parseSpan(c.name)
	return first, last, ok && last <= rows.MaxColumns && !reads(cell.TimeLabel, c.name)
}

// find returns the meanings that are stated for each column, given the columns' headings.
func (cs statedColumns) find(h header, parts [][]string) ([][]string, error) {
	meanings := make([][]string, len(parts))
	for _, c := range cs {
		isNamed := func(text string) bool { return cell.Fold(text) == cell.Fold(c.name) }
		first, last, isSpan := c.span()
		// A letter is a heading if one is so, but a number always counts columns.
		isHeading := slices.ContainsFunc(slices.Concat(parts...), isNamed)
		isSpan = isSpan && (!isHeading || !columnLetter.MatchString(c.name))
		found := false
		for i := range parts {
			if isSpan && first <= i+1 && i+1 <= last || !isSpan && slices.ContainsFunc(parts[i], isNamed) {
				meanings[i] = append(meanings[i], c.meaning)
				found = true
			}
		}
		if !found {
			return nil, h.Errorf("%w: --column names %q, which is not among its %d columns: give a heading or a number",
				ErrUnknown, c.name, len(parts))
		}
	}
	return meanings, nil
}

// statedRole lays what the user says of a column, and of the words in its headings, over those headings.
func (p *plan) statedRole(index int, parts, meanings []string) role {
	parts = slices.Clone(parts)
	for i, text := range parts {
		parts[i] = p.settings.labels.replace(text, 0)
	}
	if slices.Contains(meanings, skipped) || slices.Contains(parts, skipped) {
		return role{ignored: true, stated: true}
	}
	if len(meanings) == 0 {
		return p.roleOf(index, parts)
	}
	if d, ok := statedDimensions[meanings[len(meanings)-1]]; ok {
		return role{Name: cell.Name{Dimension: d}, stated: true}
	}
	figures := column{index: index}
	for _, text := range slices.Concat(parts, meanings) {
		p.readPart(&figures, text) // the user vouches for those that are not understood
	}
	return role{figures: &figures, stated: true}
}

// A relabelling maps folded texts to what the user says that they mean.
type relabelling map[string]*statedLabel

// A statedLabel is one TEXT=MEANING, and whether any table has had that text.
type statedLabel struct {
	text, meaning string
	isMet         bool
}

// MetLabels says, of each text that the user gave a meaning, whether any table had it.
func (r *Reader) MetLabels() map[string]bool {
	met := map[string]bool{}
	for _, label := range r.settings.labels {
		met[label.text] = label.isMet
	}
	return met
}

// replace returns what a label of a dimension means, or a heading if that is zero.
// "1=male" applies only where male is a label, so that age 1 stays what it is.
func (r relabelling) replace(text string, d cell.Dimension) string {
	if r == nil {
		return text
	}
	label, ok := r[cell.Fold(text)]
	if !ok {
		return text
	}
	label.isMet = true
	meaning := label.meaning
	switch {
	case isNumber(text) && meaning == skipped && reads(d, text):
		return text
	case isNumber(text) && meaning != skipped && (reads(d, text) || !reads(d, meaning)):
		return text
	}
	return meaning
}
