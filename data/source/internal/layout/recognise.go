package layout

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// Finding the header of a table.

// errNoHeader says that no row was one. It never leaves Read.
var errNoHeader = errors.New("no row names the columns")

// findHeader offers each row to the layouts, and takes those that none claims for
// titles. It leaves h at the header. The plan is nil for one of the UN's tab files.
func (r *Reader) findHeader(h *header) (*plan, error) {
	objection := errNoHeader
	for range maxTitles {
		row, err := h.body.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		h.set(row)
		if h.settings.columns == nil {
			if r.tabs.recognises(*h) {
				return nil, nil
			}
			if p, err := recognise(*h); p != nil || err != nil {
				return p, err
			}
		}
		row.Cells = h.cells
		if isMetadata(h.cells, h.body.peek()) {
			h.facts.learn(row, h.settings.labels)
		} else if p, err := typed(*h); p != nil {
			return p, nil
		} else if err != nil && errors.Is(objection, errNoHeader) {
			objection = err
		} else if p := bareList(*h, row); p != nil {
			return p, nil
		}
		if hasMeasurement(h.cells) && len(h.cells) > 2 {
			break // the figures have begun, and a later row that looks like a header is none
		}
		h.addTitle()
	}
	return nil, objection
}

// bareList plans a list of labels and figures that has no header but its title, or returns nil.
func bareList(h header, first rows.Row) *plan {
	if !isBareList(h.titles, first.Cells) {
		return nil
	}
	h.body.unread(first)
	p, _ := typedUnder(h, stack{{"", plainFigure}}, cell.Heading) // the row itself has given any error
	if p == nil {
		_, _ = h.body.Read() // it was put back
	}
	return p
}

// hasMeasurement reports whether a row has a number with a fraction, as no title or header has.
func hasMeasurement(cells []string) bool {
	return slices.ContainsFunc(cells[1:], func(text string) bool {
		n, ok := cell.ParseNumber(text)
		return ok && n.Value != math.Trunc(n.Value)
	})
}

// takeHeader is findHeader where the user has named the rows.
func (r *Reader) takeHeader(h *header) (*plan, error) {
	s := stack{}
	for {
		next := h.body.ahead(len(s) + 1)
		if len(next) <= len(s) || next[len(s)].Line > h.settings.lastHeaderRow {
			break
		}
		row := next[len(s)]
		if row.Line >= h.settings.firstHeaderRow {
			s = append(s, row.Cells)
			continue
		}
		h.set(row)
		h.facts.learn(row, h.settings.labels)
		h.addTitle()
		_, _ = h.body.Read() // ahead has read it
	}
	if len(s) == 0 && h.settings.firstHeaderRow > 0 {
		return nil, h.Errorf("%w: the rows that --header-rows names are empty: count from 1, blank rows too",
			ErrUnknown)
	}
	if len(s) > 0 {
		row, _ := h.body.Read() // likewise
		h.set(row)
	}
	if len(s) == 1 && h.settings.columns == nil {
		if p, err := recognise(*h); p != nil || err != nil {
			return p, err
		}
	}
	p, err := typedUnder(*h, s, cell.Heading)
	if p == nil {
		return nil, cmp.Or(err, errNoHeader)
	}
	return p, nil
}

// recognise returns the answer of the first layout that knows h, or nil.
func recognise(h header) (*plan, error) {
	for _, describe := range layouts {
		if p, err := describe(h); p != nil || err != nil {
			return p, err
		}
	}
	return nil, nil
}

// hasPublishersRow reports whether a lower row of a stack is a publisher's header, so that those above are titles.
func hasPublishersRow(h header, s stack) bool {
	h.body = &lookahead{err: io.EOF}
	return slices.ContainsFunc(s[1:], func(cells []string) bool {
		h.set(rows.Row{Cells: cells})
		p, err := recognise(h)
		return p != nil || err != nil
	})
}
