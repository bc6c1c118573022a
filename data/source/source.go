// Package source reads files of demographic figures into datasets.
//
// It reads the tidy format that [data.WriteCSV] writes; downloads from the UN,
// the World Bank, Eurostat, the Human Fertility and Mortality Databases and Our
// World in Data; and tables that people type. A file's layout is recognised from
// its content, and [Hints] supply what it leaves unsaid.
package source

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/layout"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// An Input is a file, or a folder of files that belong together.
type Input struct {
	Path string
	// Open, if set, is read in place of Path, which is then only a name.
	Open func() (io.ReadCloser, error)
	// Credit is the publisher, as a report should cite it.
	Credit string
	Hints  Hints
}

// Options says what to load.
type Options struct {
	// Places holds names, ISO codes or UN numbers. Empty means all.
	Places []string

	Projections Projections
}

// IsPlace reports whether a text is the name or code of a country, or of a well-known region.
func IsPlace(text string) bool { return place.Known(text) }

// Load returns one dataset a place. They come in the order of o.Places or, if
// that is empty, as countries by UN number, those without one by name, then
// regions. Later inputs win over earlier ones, as in [data.Dataset.Overlay].
//
// Within an input a repeated figure counts once. Two values for one figure are
// an error or, for a region, a warning. The figures of places that are not
// wanted go unchecked.
func Load(ctx context.Context, inputs []Input, o Options) ([]*data.Dataset, error) {
	var wanted []place.Query
	for _, text := range o.Places {
		wanted = append(wanted, place.NewQuery(text))
	}
	var found []*collect.Group
	var unwanted []string
	byID := map[place.ID]*collect.Group{}
	for _, in := range inputs {
		collector := collect.New(wanted)
		settings, err := in.Hints.settings(o.Projections)
		if err != nil {
			return nil, err
		}
		groups, err := in.read(ctx, collector, layout.New(collector, settings))
		if err != nil {
			return nil, err
		}
		unwanted = append(unwanted, collector.Unwanted()...)
		for _, g := range groups {
			if earlier := byID[g.ID]; earlier != nil {
				earlier.Dataset = overlay(earlier.Dataset, g.Dataset)
			} else {
				byID[g.ID], found = g, append(found, g)
			}
		}
	}
	if len(wanted) > 0 {
		return pick(found, wanted, unwanted)
	}
	datasets := make([]*data.Dataset, len(found))
	for i, g := range found {
		datasets[i] = g.Dataset
	}
	slices.SortStableFunc(datasets, func(a, b *data.Dataset) int { return place.Compare(a.Place, b.Place) })
	return datasets, nil
}

func (h Hints) settings(p Projections) (layout.Settings, error) {
	s := layout.Settings{Place: h.Place, KeepAll: p == KeepAllProjections, KeepLone: p == KeepLoneProjections}
	err := s.Hint(data.Key{Series: h.Series, Sex: h.Sex, Time: h.Time}, h.Unit, h.Decimal)
	return s, err
}

func overlay(earlier, later *data.Dataset) *data.Dataset {
	merged := earlier.Overlay(later)
	merged.Place.Code = cmp.Or(earlier.Place.Code, later.Place.Code)
	merged.Place.Region = earlier.Place.Region || later.Place.Region
	return merged
}

// pick returns the wanted places in order, each once.
func pick(found []*collect.Group, wanted []place.Query, others []string) ([]*data.Dataset, error) {
	var datasets []*data.Dataset
	for _, q := range wanted {
		i := slices.IndexFunc(found, func(g *collect.Group) bool { return q.Matches(g.ID, g.Dataset.Place) })
		if i < 0 {
			for _, g := range found {
				others = append(others, g.Dataset.Place.Name)
			}
			slices.Sort(others)
			return nil, refuse.Unknown("place", q.Text, slices.Compact(others))
		}
		if !slices.Contains(datasets, found[i].Dataset) {
			datasets = append(datasets, found[i].Dataset)
		}
	}
	return datasets, nil
}
