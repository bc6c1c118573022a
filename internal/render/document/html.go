package document

import (
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"html/template"
	"io"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/cohortfit/cohortfit/internal/render/chart"
	"github.com/cohortfit/cohortfit/internal/storage/spreadsheet"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	styleSheet string
	//go:embed sort.js
	sortScript string
)

// page is parsed on first use, so that commands without a report do not pay for it.
var page = sync.OnceValue(func() *template.Template {
	funcs := template.FuncMap{"svg": inlineSVG, "view": viewOf}
	return template.Must(template.New("page").Funcs(funcs).Parse(pageSource))
})

// A pageView is what the template draws.
type pageView struct {
	Document   *Document
	Style      template.CSS
	Script     template.JS
	ScriptHash string // lets the Content Security Policy allow this script and no other
}

// WriteHTML writes the document as one page that loads nothing from outside.
func (d *Document) WriteHTML(w io.Writer) error {
	hash := sha256.Sum256([]byte(sortScript))
	return page().Execute(w, pageView{
		Document:   d.withSlugs(),
		Style:      template.CSS(styleSheet),
		Script:     template.JS(sortScript),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	})
}

// inlineSVG may vouch for its result, since gonum escapes all text in it.
func inlineSVG(p chart.Plot) (template.HTML, error) {
	svg, err := p.InlineSVG()
	return template.HTML(svg), err
}

// A blockView has one field set, for the template to tell the kinds apart.
type blockView struct {
	Heading, Paragraph, Code string
	List                     List
	Figure                   *Figure

	// A table comes with the views of its cells.
	Table  *Table
	Header []cellView
	Rows   [][]cellView
}

// A cellView is a cell with the attributes of its element.
type cellView struct {
	Text  string
	Label string // the column's heading, which a narrow screen shows beside the cell
	Class string
	Value string // the unrounded number, to sort by
	Pad   string // set unseen after a number, to line up its decimal point
	Link  string
	Gauge bool
}

func viewOf(b Block) blockView {
	var v blockView
	switch b := b.(type) {
	case Heading:
		v.Heading = string(b)
	case Paragraph:
		v.Paragraph = string(b)
	case Code:
		v.Code = string(b)
	case List:
		v.List = b
	case *Figure:
		v.Figure = b
	case *Table:
		v.Table = b
		for column, name := range b.Header {
			v.Header = append(v.Header, cellView{Text: name, Class: classOf(b, column)})
		}
		for _, row := range b.padded().Rows {
			v.Rows = append(v.Rows, viewOfRow(row, v.Header))
		}
	}
	return v
}

// maxUnwrapped is the length, in bytes, up to which a cell is a name rather than prose.
const maxUnwrapped = 24

// classOf aligns a column of numbers, and lets one of long texts wrap.
func classOf(t *Table, column int) string {
	switch {
	case t.numeric(column):
		return "number"
	case slices.ContainsFunc(t.Rows, func(row []Cell) bool { return len(row[column].text) > maxUnwrapped }):
		return "long"
	}
	return ""
}

func viewOfRow(row []Cell, header []cellView) []cellView {
	views := make([]cellView, len(row))
	for i, c := range row {
		views[i] = cellView{
			Text:  c.String(),
			Label: header[i].Text,
			Class: header[i].Class,
			Pad:   c.padding(printedPower),
			Gauge: c.kind == gaugeCell,
		}
		if c.kind != textCell {
			views[i].Value = spreadsheet.Number(c.value)
		}
		if c.link != "" {
			views[i].Link = c.url()
		}
	}
	return views
}

// url escapes a cell's link. The dot keeps a path with a colon from being read as a scheme.
func (c Cell) url() string { return "./" + strings.ReplaceAll(url.PathEscape(c.link), "%2F", "/") }
