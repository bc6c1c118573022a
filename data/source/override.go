package source

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// roundingError is the relative difference up to which two figures are the same. Summing age groups leaves less.
const roundingError = 1e-9

// A layer is the figures of one place that one input gave, less any that later inputs have replaced.
type layer struct {
	*data.Dataset
	input  string // as messages name it
	isTidy bool
}

// without returns the layer's figures for which a later dataset has none.
func (l layer) without(later *data.Dataset) *data.Dataset {
	series := later.Series()
	return l.Filter(func(k data.Key) bool {
		if !slices.Contains(series, k.Series) {
			return true
		}
		_, replaced := later.Value(k)
		return !replaced
	})
}

// A change is a figure that a later input has given another value.
type change struct {
	key           data.Key
	before, after float64
}

// size returns the difference as a fraction of the larger value.
func (c change) size() float64 {
	if c.before == c.after {
		return 0
	}
	return math.Abs(c.after-c.before) / max(math.Abs(c.before), math.Abs(c.after))
}

// changes returns the figures of earlier to which later gives other values in
// merged. It asks for the keys of both, so that a total meets a sum of age groups.
func changes(earlier, later, merged *data.Dataset) []change {
	var found []change
	for _, k := range keysOfSharedSeries(earlier, later) {
		before, had := earlier.Value(k)
		if !had {
			continue
		}
		_, has := later.Value(k)
		after, kept := merged.Value(k)
		c := change{key: k, before: before, after: after}
		if has && kept && c.size() > roundingError {
			found = append(found, c)
		}
	}
	return found
}

// keysOfSharedSeries returns the keys that either dataset has in the series that both have. Some may repeat.
func keysOfSharedSeries(a, b *data.Dataset) []data.Key {
	inA := a.Series()
	shared := slices.DeleteFunc(b.Series(), func(series string) bool { return !slices.Contains(inA, series) })
	if len(shared) == 0 {
		return nil
	}
	var keys []data.Key
	for _, o := range slices.Concat(a.Observations(), b.Observations()) {
		if !slices.Contains(shared, o.Series) {
			continue
		}
		keys = append(keys, o.Key)
		if o.Series == data.Schooling {
			o.Age = data.Age{} // at which the adults of one publisher meet those of another
			keys = append(keys, o.Key)
		}
	}
	return keys
}

// overridden words the changes, of which there must be some, that one input made to another.
func overridden(earlier, later layer, changed []change) data.Warning {
	times := map[string][]data.Time{}
	largest := changed[0]
	for _, c := range changed {
		times[c.key.Series] = append(times[c.key.Series], c.key.Time)
		if c.size() > largest.size() {
			largest = c
		}
	}
	var series []string
	for _, name := range slices.Sorted(maps.Keys(times)) {
		series = append(series, name+" "+span(times[name]))
	}
	return warning.Overridden.Newf("%s: %s overrides %s for %s; the largest difference is in %v, from %s to %s: "+
		"the later input wins, so change the order of --data to keep the other's figures",
		earlier.Place.Name, later.input, earlier.input, strings.Join(series, ", "),
		largest.key, readable(largest.before), readable(largest.after))
}

// span words the extent of some times: "in 2008", or "between 1950 and 2015".
func span(times []data.Time) string {
	first := times[0].From
	last := times[0].To
	for _, t := range times {
		first = min(first, t.From)
		last = max(last, t.To)
	}
	if (data.Time{From: first, To: last}) == times[0] {
		return "in " + times[0].String()
	}
	return fmt.Sprintf("between %d and %d", first, last)
}

// readable writes a figure without the noise that sums leave in its last digits.
func readable(value float64) string {
	const digits = 11 // enough for the world's population
	return strconv.FormatFloat(value, 'g', digits, 64)
}
