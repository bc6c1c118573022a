package source

import (
	"context"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
)

// Options says what to load.
type Options struct {
	// Places holds names, ISO codes or UN numbers. Empty means all.
	Places []string

	// Projections are left out by default.
	Projections Projections

	// Insist takes figures that contradict each other, or cannot be real, with a warning.
	Insist bool

	// OwnModel says that the data is for a model that is not built in. A table then needs
	// no place, and its columns of unknown one-word headings are series of those names.
	OwnModel bool

	// Whole, if not nil, says which places to read whole. The others are only listed:
	// their datasets have the sources, but just a few of the observations.
	Whole func(data.Place) bool
}

// Projections says what to do with figures that a publisher marks as projected.
type Projections int

// The ways to treat projections.
const (
	OmitProjections     Projections = iota // an input that has nothing else is refused
	KeepLoneProjections                    // keep them, with a warning, if the input has nothing else
	KeepAllProjections                     // keep the medium variant
)

// IsPlace reports whether a text is the name or code of a country, or of a well-known region.
// A list of places is not one, even if its letters spell one, as those of "PE, RU" do.
func IsPlace(text string) bool { return place.Known(text) && !place.IsList(text) }

// Load returns one dataset a place. They come in the order of o.Places or, if
// that is empty, as countries by UN number, those without one by name, then
// regions. Later inputs win over earlier ones, as in [data.Dataset.Overlay],
// with a warning where that changes a figure.
//
// Within an input a repeated figure counts once. Two values for one figure are
// an error or, for a region, a warning. The figures of places that are not
// wanted go unchecked.
//
// The merged figures of each place are checked against each other, against the
// range of their series, and against the size of a known country. A doubt is a
// warning. A contradiction is an error, but for a region and for tidy data.
//
// Two different series of GDP per head for one place are an error, unless a later
// input replaces all the years of the earlier. If o.Places is empty and no more
// than half of the places with a GDP have two, those lose it, with a warning.
func Load(ctx context.Context, inputs []Input, o Options) ([]*data.Dataset, error) {
	return loadChecked(ctx, inputs, o, func(s *stack) error { return s.check(o.Insist) })
}

// loadChecked is Load, with the check that each place's merged figures must pass.
func loadChecked(ctx context.Context, inputs []Input, o Options, check func(*stack) error) ([]*data.Dataset, error) {
	var wanted []place.Query
	for _, text := range o.Places {
		wanted = append(wanted, place.NewQuery(text))
	}
	merged := merger{byID: map[place.ID]*stack{}}
	use := hintUse{}
	for _, in := range inputs {
		collector := collect.New(wanted, o.Whole)
		groups, err := in.read(ctx, collector, o, use)
		if err != nil {
			return nil, err
		}
		merged.add(in.name(), groups, collector.Unwanted())
	}
	for _, s := range merged.stacks {
		if o.Whole == nil || o.Whole(s.Dataset.Place) {
			s.Dataset.Warnings = append(s.Dataset.Warnings, use.warnings()...)
			if err := check(s); err != nil {
				return nil, err
			}
		} else {
			s.TwoGDPs = nil // a few observations prove nothing
		}
	}
	if err := merged.settleGDP(len(wanted) > 0); err != nil {
		return nil, err
	}
	if len(wanted) == 0 {
		return merged.all(), nil
	}
	return merged.pick(wanted)
}
