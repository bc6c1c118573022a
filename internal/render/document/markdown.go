package document

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/cohortfit/cohortfit/internal/render/display"
)

// WriteMarkdown writes the document as GitHub-flavoured Markdown. A figure becomes a link into the page.
func (d *Document) WriteMarkdown(w io.Writer) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "# %s\n", markdownLine(d.Title))
	for _, block := range d.withSlugs().Blocks {
		switch block := block.(type) {
		case Heading:
			fmt.Fprintf(&b, "\n## %s\n", markdownLine(string(block)))
		case Paragraph:
			fmt.Fprintf(&b, "\n%s\n", markdownLine(string(block)))
		case List:
			b.WriteByte('\n')
			for _, item := range block {
				fmt.Fprintf(&b, "- %s\n", markdownLine(item))
			}
		case Code:
			writeMarkdownCode(&b, string(block))
		case *Figure:
			fmt.Fprintf(&b, "\n[Figure](%s#%s): %s\n", pageFile, block.ID, markdownText(block.Caption))
		case *Table:
			writeMarkdownTable(&b, block)
		}
	}
	_, err := b.WriteTo(w)
	return err
}

// writeMarkdownCode takes a fence that the code cannot close.
func writeMarkdownCode(b *bytes.Buffer, code string) {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	fmt.Fprintf(b, "\n%s\n%s\n%s\n", fence, strings.TrimRight(code, "\n"), fence)
}

func writeMarkdownTable(b *bytes.Buffer, t *Table) {
	if t.Caption != "" {
		fmt.Fprintf(b, "\n%s\n", markdownLine(t.Caption))
	}
	b.WriteByte('\n')
	rows := t.texts(markdownCell)
	writeMarkdownRow(b, rows[0])
	for column := range t.Header {
		if t.numeric(column) {
			b.WriteString("|--:")
		} else {
			b.WriteString("|---")
		}
	}
	b.WriteString("|\n")
	for _, row := range rows[1:] {
		writeMarkdownRow(b, row)
	}
}

func markdownCell(c Cell) string {
	if c.link != "" {
		return "[" + markdownText(c.text) + "](" + c.url() + ")"
	}
	return markdownText(c.String())
}

func writeMarkdownRow(b *bytes.Buffer, cells []string) {
	fmt.Fprintf(b, "| %s |\n", strings.Join(cells, " | "))
}

var (
	// inlineMarkup matches what has a meaning anywhere in a line, bare links included.
	// An underscore between letters or digits starts no emphasis, and names have many.
	inlineMarkup = regexp.MustCompile("[\\\\`*\\[\\]|#~$]|://|(?i:www\\.)|_+\\b|\\b_+")

	// blockMarkup matches the start of a list item, a rule or a heading's underline.
	blockMarkup = regexp.MustCompile(`^(\d*)([-+=.)])( |$|[-=])`)

	htmlMarkup  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	punctuation = regexp.MustCompile(`[[:punct:]]`)
)

// markdownText keeps text from becoming emphasis, a link, a cell border or HTML.
func markdownText(s string) string {
	escaped := inlineMarkup.ReplaceAllStringFunc(display.OneLine(s), func(markup string) string {
		return punctuation.ReplaceAllString(markup, `\$0`)
	})
	return htmlMarkup.Replace(escaped)
}

// markdownLine also keeps text from starting a list or a rule.
func markdownLine(s string) string {
	return blockMarkup.ReplaceAllString(markdownText(strings.TrimSpace(s)), `$1\$2$3`)
}
