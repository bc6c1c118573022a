package layout

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
)

// checkDivisions names the true cause, if two figures have one key because a column that tells them apart is not read.
func (s *scan) checkDivisions() error {
	type slot struct {
		group *collect.Group
		key   data.Key
	}
	seen := map[slot]*figure{}
	for i := range s.figures {
		f := &s.figures[i]
		earlier := seen[slot{f.group, f.key}]
		switch {
		case earlier == nil:
			seen[slot{f.group, f.key}] = f
		case collect.Same(earlier.Value, f.Value) || f.key.Series == data.GDPPerHead:
		case earlier.at == f.at:
			return f.at.Errorf("columns %d and %d both give %v: say what each is, as with %s",
				earlier.column+1, f.column+1, f.key, columnFlag(f.column))
		case len(s.divisions) > 0:
			i := s.divisions[0]
			return f.at.Errorf("%v is %v here but %v at %v, and column %d, %q, may tell them apart: "+
				"leave rows out with --label TEXT=skip", f.key, f.Value, earlier.Value, earlier.at, i+1, s.cells[i])
		}
	}
	return nil
}

// mayRepeat reports whether checkDivisions could find anything.
func (p *plan) mayRepeat() bool {
	seen := map[column]bool{}
	for _, c := range p.values {
		c.index = 0
		if seen[c] {
			return true
		}
		seen[c] = true
	}
	return len(p.divisions) > 0
}
