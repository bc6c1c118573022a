package layout

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

var (
	// ErrUnknown marks a table that no layout can read.
	ErrUnknown = errors.New("not a table that cohortfit reads")
	// ErrProjection marks a table that holds only projections.
	ErrProjection = errors.New("holds projections, not observations")
)

// maxTitles is how many rows are tried as a header before a table is given up.
const maxTitles = 50

// A layout returns the plan of a table if it knows the header, and nil if not.
// An error means that it knows the header but cannot read the table, and ends the search.
type layout func(header) (*plan, error)

// layouts are tried in order, so the most particular come first.
// Any table that none of them knows is left to typed.
var layouts = []layout{
	tidy,
	unBulk,
	unWorkbook,
	unPortal,
	worldBank,
	eurostat,
	sdmx,
	humanDatabase,
	maddison,
	barroLee,
	pennWorldTable,
	ourWorldInData,
}

// A Reader reads the tables of one input.
type Reader struct {
	// Warn is told of whole tables that are passed over, whose places are unknown.
	Warn func(data.Warning)

	collector *collect.Collector
	settings  Settings
	tabs      *unTab

	held       []*table // the typed tables of the current file
	isInSequel bool     // whether the current table stands under another

	hasTidy    bool     // whether any table was taken as it stands
	heededUnit bool     // whether the hinted unit is that of any figure
	observed   bool     // whether a figure has gone to the collector
	projected  []figure // held back until it is known that there is nothing else

	// These explain an input that gives no observations.
	leftOut string // a file whose projections were not kept
	passed  string // the first reason why figures were passed over
}

// New returns a Reader that gives its observations to c.
func New(c *collect.Collector, s Settings) *Reader {
	return &Reader{collector: c, settings: s, tabs: newUNTab(c, s)}
}

// Read reads the tables of a file or sheet, each in whichever layout its header shows.
func (r *Reader) Read(table rows.Table) error {
	if len(r.held) > 0 && r.held[0].at.File != table.File {
		if err := r.release(); err != nil {
			return err
		}
	}
	h := header{
		sheet:     table.Sheet,
		delimiter: table.Delimiter,
		settings:  r.settings,
		body:      &lookahead{Reader: table.Reader},
	}
	h.Position = rows.Position{File: table.File, Sheet: table.Sheet, Line: 1}
	if len(h.body.ahead(1)) == 0 && errors.Is(h.body.err, io.EOF) {
		return h.Errorf("%w: the file is empty; save or download it again", ErrUnknown)
	}
	r.isInSequel = false
	s, err := r.readTable(h)
	switch {
	case s == nil:
		return err
	case !s.isTyped() || s.credit != "":
		r.emit(s.figures, s.warnings)
		return nil
	case s.sequel == nil && s.subgroup != nil:
		return s.subgroup
	}
	return r.readSequels(s)
}

// readSequels holds a typed table, and reads those under it. One that no layout knows ends the sheet, with a warning.
func (r *Reader) readSequels(s *scan) error {
	r.isInSequel = true
	c := s.claimOf(append([]string{s.sheet}, s.titles...), s.where)
	for {
		r.hold(s, c)
		if s.subgroup != nil {
			r.Warn(warning.FileSkipped.Newf("skipped %v", s.subgroup))
		}
		if s.sequel == nil {
			return nil
		}
		titles := s.sequel.titles
		isStrange := !s.claimOf(titles, placeIn(strings.Join(titles, " "))).isWithin(c)
		next, err := r.readTable(s.headerOf(s.sequel, isStrange))
		if refusal, ok := errors.AsType[*Previewed](err); ok && errors.Is(err, ErrUnknown) {
			r.Warn(warning.PassedOver.Newf("passed over all from %v", refusal.Cause))
			return nil
		}
		if next == nil {
			return err
		}
		s = next
		if own := s.claimOf(titles, s.where); isStrange || own.isNamed {
			c = own
		}
	}
}

// readTable finds the next header and scans the body under it. There is no scan of the UN's tab files.
func (r *Reader) readTable(h header) (*scan, error) {
	top := slices.Clone(h.body.ahead(maxTitles + previewRows))
	for i := range top {
		top[i].Cells = slices.Clone(top[i].Cells)
	}
	find := r.findHeader
	if h.settings.hasHeaderRows {
		find = r.takeHeader
	}
	p, err := find(&h)
	switch {
	case errors.Is(err, errNoHeader):
		return nil, explainNoHeader(h, top)
	case errors.Is(err, ErrUnknown):
		return nil, preview(err, top, nil)
	case err != nil:
		return nil, err
	case p == nil:
		return nil, r.tabs.read(h)
	}
	s, err := r.scan(p)
	if p.isTyped() && errors.Is(err, refuse.ErrInput) {
		return nil, preview(err, top, p)
	}
	return s, err
}

// emit hands over a table's settled figures, and gives its warnings to each
// place among them. Projections are held back unless all are to be kept.
func (r *Reader) emit(figures []figure, warnings []data.Warning) {
	var warned *collect.Group
	for _, f := range figures {
		if f.group != warned {
			warned = f.group
			for _, w := range warnings {
				f.group.Warn(w)
			}
		}
		switch {
		case !f.projected || r.settings.KeepAll:
			f.collect()
			r.observed = true
			r.projected = nil
		case !r.observed:
			r.projected = append(r.projected, f)
		}
	}
}

// HasTidy reports whether any table was in the tidy format, or plain, and so may be a simulation.
func (r *Reader) HasTidy() bool { return r.hasTidy }

// HasHeededUnit reports whether any figure was in the unit that the user gave. The tab files see to their own.
func (r *Reader) HasHeededUnit() bool { return r.heededUnit || len(r.tabs.places) > 0 }

// Finish must be called after the last table. It emits what was held back, or
// explains why the input gave nothing.
func (r *Reader) Finish() error {
	if err := r.release(); err != nil {
		return err
	}
	if err := r.tabs.finish(r.observed); err != nil {
		return err
	}
	switch {
	case r.observed || len(r.tabs.places) > 0:
		return nil
	case r.leftOut != "":
		return refuse.Errorf("%s %w: add --projections to use them", r.leftOut, ErrProjection)
	case len(r.projected) == 0 && r.passed != "":
		return refuse.Errorf("no observations: %s", r.passed)
	}
	for _, f := range r.projected {
		f.collect()
		f.group.Warn(onlyProjections(f.at.File))
	}
	return nil
}

func onlyProjections(file string) data.Warning {
	return warning.ProjectionsOnly.Newf(
		"%s holds only projections, which a fit leaves out unless you add --projections", file)
}
