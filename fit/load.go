package fit

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/locate"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/fit/internal/setup"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// LoadData reads a spec's data for the given places, or for all if none is given.
// The spec's own Country and Dataset play no part.
func LoadData(ctx context.Context, spec Spec, places ...string) ([]*data.Dataset, error) {
	return LoadSome(ctx, spec, nil, places...)
}

// LoadSome is LoadData, but reads whole only the places that whole accepts, as source.Options describes.
//
// Low-level: a shard of a batch loads just its own countries.
func LoadSome(
	ctx context.Context, spec Spec, whole func(data.Place) bool, places ...string,
) ([]*data.Dataset, error) {
	paths, err := spec.dataPaths()
	if err != nil {
		return nil, err
	}
	inputs, err := locate.Inputs(paths, spec.Hints)
	if err != nil {
		return nil, err
	}
	options := source.Options{Places: places, Whole: whole, Insist: spec.Insist, OwnModel: !spec.kind().BuiltIn}
	if spec.Projections {
		options.Projections = source.KeepAllProjections
	}
	return source.Load(ctx, inputs, options)
}

var errNoData = refuse.Errorf("a model that is a program has no data of its own: " +
	"give some with --data, such as --data builtin:britain")

// dataPaths falls back on the data of the preset, then on that of the model.
func (s Spec) dataPaths() ([]string, error) {
	if len(s.Data) > 0 {
		return s.Data, nil
	}
	if s.kind().Declared {
		return nil, errNoData
	}
	m, err := s.goModel()
	if err != nil {
		return nil, err
	}
	d := m.Describe()
	preset, err := setup.PresetNamed(d, s.Preset)
	switch {
	case err != nil:
		return nil, err
	case preset.Data != "":
		return []string{preset.Data}, nil
	case d.Data != "":
		return []string{d.Data}, nil
	}
	return nil, refuse.Errorf("the model %s has no data of its own: give some with --data", d.Name)
}

// withData returns the spec with its Dataset loaded.
func (s Spec) withData(ctx context.Context) (Spec, error) {
	var err error
	if s.Dataset == nil {
		s.Data, err = s.dataPaths()
		if err != nil {
			return s, err
		}
		s.Dataset, err = loadPlace(ctx, s)
		if err != nil {
			return s, err
		}
	}
	s.Country = s.Dataset.Place.Name
	return s, checkFinite(s.Dataset)
}

// checkFinite is for a dataset that a program has made, since no reader gives such values.
func checkFinite(d *data.Dataset) error {
	for o := range d.All() {
		if math.IsNaN(o.Value) || math.IsInf(o.Value, 0) {
			return refuse.Errorf("%s: %v is %v: leave out an observation that is missing", d.Place.Name, o.Key, o.Value)
		}
	}
	return nil
}

// loadPlace reads the one place that a spec means.
func loadPlace(ctx context.Context, spec Spec) (*data.Dataset, error) {
	var wanted []string
	if spec.Country != "" {
		wanted = []string{spec.Country}
	}
	datasets, err := LoadData(ctx, spec, wanted...)
	if err != nil {
		return nil, err
	}
	countries := slices.DeleteFunc(slices.Clone(datasets), func(d *data.Dataset) bool { return d.Place.Region })
	if len(countries) == 1 {
		return countries[0], nil
	}
	switch len(datasets) {
	case 0:
		return nil, refuse.Errorf("%s holds no observations", strings.Join(spec.Data, ", "))
	case 1:
		return datasets[0], nil
	}
	return nil, refuse.Errorf("the data covers %d places, such as %q and %q: choose one with --country",
		len(datasets), datasets[0].Place.Name, datasets[1].Place.Name)
}
