package fit

import (
	"context"
	"errors"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/cohortfit/cohortfit/data"
)

// Support says for which places the data is enough to fit a preset.
type Support struct {
	Model, Preset string
	Places        []string

	// Example is the resolved spec of the first such place.
	Example Spec

	// Obstacle says what the first other place lacks.
	Obstacle string
}

// Survey tries every preset of every built-in model on the datasets, without searching.
func Survey(ctx context.Context, datasets []*data.Dataset) ([]Support, error) {
	var survey []Support
	for _, m := range Models() {
		d := m.Describe()
		for _, p := range d.Presets {
			survey = append(survey, Support{Model: d.Name, Preset: p.Name})
		}
	}
	var presets errgroup.Group
	presets.SetLimit(runtime.GOMAXPROCS(0))
	for i := range survey {
		presets.Go(func() error { return survey[i].try(ctx, datasets) })
	}
	return survey, presets.Wait()
}

func (s *Support) try(ctx context.Context, datasets []*data.Dataset) error {
	for _, d := range datasets {
		switch c, err := Prepare(ctx, Spec{Model: s.Model, Preset: s.Preset, Dataset: d}); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			if s.Places = append(s.Places, d.Place.Name); len(s.Places) == 1 {
				s.Example = c.Spec()
			}
		case !errors.Is(err, ErrBadInput):
			return err
		case s.Obstacle == "":
			s.Obstacle = err.Error()
		}
	}
	return nil
}
