package collect

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A Group is the observations of one place.
type Group struct {
	ID      place.ID
	Dataset *data.Dataset // set by Finish

	// IsTidy says that its input has tidy data, which may be a simulation.
	IsTidy bool

	// TwoGDPs, if set, is the refusal of a place with two series of GDP per head.
	// It is for the caller to raise, or to do without that series.
	TwoGDPs error

	place        data.Place
	observations []data.Observation // as they came, with any repeats
	origins      []origin           // one a row, for messages
	gdp          []gdpFigure        // the observations of GDP per head, over again
	warnings     Warnings
	credits      map[string]string // the Collector's
	listedOnly   bool              // it keeps just one observation of each file
}

// An origin is the row that gave the observations from first up to the next origin's first.
type origin struct {
	rows.Position
	first int
}

// Grow makes room for n more observations.
func (g *Group) Grow(n int) {
	if g.listedOnly {
		return
	}
	if g.observations == nil {
		g.observations = takeBuffer()
	}
	g.observations = slices.Grow(g.observations, n)
}

// IsOnlyListed reports whether the place needs just one observation of each file.
func (g *Group) IsOnlyListed() bool { return g.listedOnly }

// HasEnoughOf reports whether further observations from a file would be dropped.
func (g *Group) HasEnoughOf(file string) bool {
	return g.listedOnly && len(g.origins) > 0 && g.origins[len(g.origins)-1].File == file
}

// Add records an observation and where it was read.
func (g *Group) Add(at rows.Position, k data.Key, value float64) {
	if g.HasEnoughOf(at.File) {
		return
	}
	if n := len(g.origins); n == 0 || g.origins[n-1].Position != at {
		g.origins = append(g.origins, origin{Position: at, first: len(g.observations)})
	}
	g.observations = append(g.observations, data.Observation{Key: k, Value: value})
}

// Warn attaches a warning to the place, once.
func (g *Group) Warn(w data.Warning) { g.warnings.Add(w) }

// buffers pass from one place to the next, since touching fresh memory costs more than sorting its observations.
var buffers sync.Pool

// takeBuffer returns an empty slice, which may have room.
func takeBuffer() []data.Observation {
	if buffer, ok := buffers.Get().(*[]data.Observation); ok {
		return (*buffer)[:0]
	}
	return nil
}

func returnBuffer(buffer []data.Observation) { buffers.Put(&buffer) }

// Finish sets g.Dataset if there are observations, and frees what was kept to
// build it. A layout that has the last of a place's figures may call it early.
func (g *Group) Finish() error {
	if len(g.observations) == 0 {
		return nil
	}
	g.TwoGDPs = g.checkGDP()
	distinct, err := g.appendDistinct(takeBuffer())
	if err != nil {
		return err
	}
	g.Dataset = data.New(g.place, distinct)
	returnBuffer(distinct)
	returnBuffer(g.observations)
	g.Dataset.Sources = g.sources()
	g.Dataset.Warnings = g.warnings
	g.observations = nil
	g.origins = nil
	g.gdp = nil
	return nil
}

// sources returns the files that gave observations, each once.
func (g *Group) sources() []data.Source {
	var sources []data.Source
	listed := map[string]bool{}
	for i, o := range g.origins {
		if i > 0 && o.File == g.origins[i-1].File || listed[o.File] {
			continue
		}
		listed[o.File] = true
		sources = append(sources, data.Source{Path: o.File, Credit: g.credits[o.File]})
	}
	return sources
}

// appendDistinct fills an empty slice with the last observation of each key, in
// ascending order. It reports the first conflict that it meets, going backwards.
func (g *Group) appendDistinct(distinct []data.Observation) ([]data.Observation, error) {
	kept := -1 // the index of the observation last added to distinct
	warned := false
	for _, s := range slices.Backward(sortKeys(g.observations)) {
		o := g.observations[s.index]
		if kept < 0 || o.Key != g.observations[kept].Key {
			distinct = append(distinct, o)
			kept = s.index
			continue
		}
		explained := o.Series == data.GDPPerHead && g.TwoGDPs != nil
		if !Same(o.Value, g.observations[kept].Value) && !warned && !explained {
			if err := g.conflict(s.index, kept); err != nil {
				return nil, err
			}
			warned = true
		}
	}
	slices.Reverse(distinct)
	return distinct, nil
}

// Same reports whether two values are one figure, which programs have written with more or fewer digits.
func Same(a, b float64) bool {
	const lastDigits = 1e-11 // relative; spreadsheets and R keep 15 digits, and some exports only 12
	return math.Abs(a-b) <= lastDigits*max(math.Abs(a), math.Abs(b))
}

// conflict refuses a key that has two values. For a region it only warns,
// since the UN's own files repeat rows of regions that few users need.
func (g *Group) conflict(earlier, later int) error {
	o := g.observations[later]
	here := g.position(later)
	cause := fmt.Sprintf("%v of %s is %v here but %v at %v",
		o.Key, g.place.Name, o.Value, g.observations[earlier].Value, g.position(earlier))
	if !g.place.Region && here == g.position(earlier) {
		return here.Errorf("two columns give %v of %s, as %v and as %v: head them differently, "+
			"or leave one out with --column N=skip", o.Key, g.place.Name, g.observations[earlier].Value, o.Value)
	}
	if !g.place.Region {
		return here.Errorf("%s: remove one of the rows", cause)
	}
	g.Warn(warning.ConflictingRows.Newf(
		"%v: %s; wherever rows disagree the later is used: remove the wrong ones", here, cause))
	return nil
}

// position returns where the observation with that index was read.
func (g *Group) position(observation int) rows.Position {
	byFirst := func(o origin, i int) int { return o.first - i }
	next, _ := slices.BinarySearchFunc(g.origins, observation+1, byFirst)
	return g.origins[next-1].Position
}
