package collect

// A figure takes some hundred bytes until its input has been read, and may take less
// than one in a packed file. These limits keep memory in proportion to what an input says.

import (
	"hash/maphash"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

const (
	// The first freeFigures are not looked at, so that an ordinary input pays nothing for the limits.
	// As many again are allowed on top of each limit.
	freeFigures = 250_000

	// maxCopies is how often the others may be given, on average. A folder may hold a table in a few formats.
	maxCopies = 10
)

// A tally counts the figures of wanted places.
type tally struct {
	bytes    int64 // read from the input's files, as they are stored
	figures  int64
	distinct int64 // among those that are not free
	seed     maphash.Seed
	seen     map[uint64]struct{} // a hash of each distinct one's place and key
}

// CountBytes accounts for bytes of the input's files. Each allows one more figure: plain text takes two.
func (c *Collector) CountBytes(n int64) { c.tally.bytes += n }

// Admit must be called before a figure is kept, however briefly, and refuses an input that has too many.
// Several that are kept together, as a row, may be admitted at once under the key of the first.
func (c *Collector) Admit(at rows.Position, g *Group, k data.Key, figures int) error {
	t := &c.tally
	t.figures += int64(figures)
	counted := t.figures - freeFigures
	if counted <= 0 {
		return nil
	}
	if t.isNew(g, k) {
		t.distinct += int64(figures)
	}
	switch {
	case counted > freeFigures+maxCopies*t.distinct:
		return at.Errorf("the rows give the same figures over and over, such as %v of %s: "+
			"remove the repeats or, if a column tells them apart, leave rows out with --label TEXT=skip",
			k, g.place.Name)
	case counted > freeFigures+t.bytes:
		return at.Errorf("%d figures have come out of only %d bytes, as from no real table: "+
			"if you trust it, give it as plain CSV", t.figures, t.bytes)
	}
	return nil
}

// isNew notes a figure, and reports whether it had not been noted before.
func (t *tally) isNew(g *Group, k data.Key) bool {
	if t.seen == nil {
		t.seed = maphash.MakeSeed()
		t.seen = map[uint64]struct{}{}
	}
	before := len(t.seen)
	t.seen[maphash.Comparable(t.seed, g)^maphash.Comparable(t.seed, k)] = struct{}{}
	return len(t.seen) > before
}
