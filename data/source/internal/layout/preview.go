package layout

// What a refusal shows of a table: its first rows as they were split, what each
// column was taken for, and the flags that would say otherwise.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/render/display"
)

// How much is shown.
const (
	previewRows    = 3 // of figures, and of titles
	previewColumns = 8
	previewLetters = 24 // of a cell
)

// A Previewed is a refusal with a view of its table.
type Previewed struct {
	Cause error
	view  string
}

func (p *Previewed) Error() string { return p.Cause.Error() + "\n" + p.view }
func (p *Previewed) Unwrap() error { return p.Cause }

// firstFigures returns the position of the first row that is likely one of figures, or the number of rows.
func firstFigures(top []rows.Row) int {
	for i, row := range top {
		isFigure := func(text string) bool { return isNumber(text) && !reads(cell.TimeLabel, text) }
		isHeading := i > 0 && (stack{top[i-1].Cells}).isContinuedBy(row)
		if len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[1:], isFigure) && !isHeading {
			return i
		}
	}
	// All the figures may look like years, but then the first cell is one too, or a label.
	for i, row := range top[1:] {
		if len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[1:], isNumber) && !isLone(top[i]) {
			return i + 1
		}
	}
	return len(top)
}

// likelyHeader returns the rows above the first figures, up to a title.
func likelyHeader(top []rows.Row) []rows.Row {
	end := firstFigures(top)
	if end == len(top) {
		return top[:min(1, end)]
	}
	start := end
	for start > 0 && end-start < maxHeaderRows && !isLone(top[start-1]) && !isNote(top[start-1].Cells[0]) {
		start--
	}
	return top[start:end]
}

// explainNoHeader refuses a table in which no row would do as a header, and says what the likeliest lacks.
func explainNoHeader(h header, top []rows.Row) error {
	h.Position = top[0].Position
	if firstFigures(top) == len(top) && h.sheet != "" {
		return h.Errorf("%w: it has no figures", ErrUnknown)
	}
	likely := likelyHeader(top)
	if len(likely) == 0 {
		return preview(h.Errorf("%w: no row names the columns, since the figures have no header above them: "+
			"add one, or say what the columns are", ErrUnknown), top, nil)
	}

	var s stack
	for _, row := range likely {
		s = append(s, row.Cells)
	}
	p := newPlan(h, "")
	p.stack = s
	var unknown []string
	lacks := "the figures"
	for i, parts := range s.parts() {
		r := p.statedRole(i, parts, nil)
		if r.isUnknown() && len(parts) > 0 && len(unknown) < previewColumns {
			unknown = append(unknown, fmt.Sprintf("%.*q", previewLetters, strings.Join(parts, " ")))
		}
		if r.figures != nil {
			lacks = "what each row is of"
		}
	}
	cause := "no heading says which column has " + lacks
	if unknown != nil {
		cause += ", and these are not understood: " + strings.Join(unknown, ", ")
	}
	return preview(likely[0].Errorf("%w: no row names the columns; %s. Head them with words such as "+
		"country, year, age, sex and population, or name the series with --series", ErrUnknown, cause), top, nil)
}

// preview adds a view of a table's first rows to a refusal. The plan is nil if there is none.
func preview(cause error, top []rows.Row, p *plan) error {
	header := likelyHeader(top)
	if p != nil {
		first := slices.IndexFunc(top, func(row rows.Row) bool { return row.Line == p.Line })
		header = top[max(first, 0):min(max(first, 0)+len(p.stack), len(top))]
	}
	start, headerRows := min(firstFigures(top), len(top)-1), "none"
	if len(header) > 0 {
		start = slices.IndexFunc(top, func(row rows.Row) bool { return row.Line == header[0].Line })
		headerRows = fmt.Sprint(header[0].Line)
	}
	if len(header) > 1 {
		headerRows += fmt.Sprint("-", header[len(header)-1].Line)
	}
	end := start + len(header)

	lines := []string{"Its first rows were read so:"}
	for i := max(start-previewRows, 0); i < min(end+previewRows, len(top)); i++ {
		kind := "figures"
		if i < start {
			kind = "title"
		} else if i < end {
			kind = "header"
		}
		lines = append(lines, fmt.Sprintf("  %4d %-7s %s", top[i].Line, kind, spellCells(top[i].Cells)))
	}
	flags := []string{"--header-rows", headerRows}
	if top[0].Sheet != "" {
		flags = append([]string{"--sheet", top[0].Sheet}, flags...)
	}
	flags = append(flags, columnFlags(top[min(end, len(top)):], p)...)
	lines = append(lines, "To say what they are, correct these flags and add them:", "  "+display.Shell(flags...))
	return &Previewed{Cause: cause, view: strings.Join(lines, "\n")}
}

func spellCells(cells []string) string {
	var shown []string
	for _, text := range cells[:min(len(cells), previewColumns)] {
		shown = append(shown, fmt.Sprintf("%.*s", previewLetters, strings.Join(strings.Fields(text), " ")))
	}
	if len(cells) > previewColumns {
		shown = append(shown, "…")
	}
	return strings.Join(shown, " | ")
}

// columnFlags says what each of the first columns was taken for or, without a plan, what its labels show.
// Any other gets a placeholder: "value" or "skip" would vouch for a heading that nobody has read.
func columnFlags(body []rows.Row, p *plan) []string {
	body = slices.DeleteFunc(slices.Clone(body), isLone)
	if len(body) == 0 {
		return nil
	}
	var flags []string
	guessed := map[string]bool{}
	for i := range min(len(body[0].Cells), previewColumns) {
		meaning := guessMeaning(body[:min(len(body), previewRows)], i, guessed)
		guessed[meaning] = true
		if p != nil {
			meaning = p.meaningOf(i)
		}
		flags = append(flags, "--column", fmt.Sprintf("%d=%s", i+1, cmp.Or(meaning, "<meaning>")))
	}
	return flags
}

// dimensionWords is statedDimensions the other way round, in the order in which a guess tries them.
var dimensionWords = []string{"year", "place", "sex", "age", "series", "code", "unit"}

// guessMeaning returns a dimension that most of some rows have in a column, and no earlier column has, or "".
func guessMeaning(body []rows.Row, column int, taken map[string]bool) string {
	for _, word := range dimensionWords {
		labels := 0
		for _, row := range body {
			text := at(row.Cells, column)
			if text != "" && reads(statedDimensions[word], text) && (word == "year" || !isNumber(text)) {
				labels++
			}
		}
		if !taken[word] && 2*labels > len(body) {
			return word
		}
	}
	return ""
}

// meaningOf returns the word by which a user would state a column's role, or "" if it is not read.
func (p *plan) meaningOf(index int) string {
	for _, block := range append([]*plan{p}, p.beside...) {
		for _, word := range dimensionWords {
			if *block.labels()[statedDimensions[word]] == index {
				return word
			}
		}
		if block.anyValue(func(c column) bool { return c.index == index }) {
			return plainFigure
		}
	}
	return ""
}
