package fit

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A setup is a model bound to its data and parameters: enough to simulate.
type setup struct {
	spec     Spec // with its model, preset, options, data and span filled in
	preset   model.Preset
	settings model.Settings
	whole    *model.Case // the whole span, if Case stops at a hold-out
	objectives.Definition
}

func (s Spec) model() (model.Model, error) {
	if s.Custom != nil {
		return s.Custom, nil
	}
	return ModelNamed(s.Model)
}

func setUp(ctx context.Context, spec Spec) (*setup, error) {
	m, err := spec.model()
	if err != nil {
		return nil, err
	}
	s := &setup{spec: spec}
	s.Model = m.Describe()
	s.spec.Model = s.Model.Name
	if s.preset, err = presetNamed(s.Model, spec.Preset); err != nil {
		return nil, err
	}
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	if err := s.prepare(m); err != nil {
		return nil, err
	}
	if spec.Preset == "" {
		s.preset = defaultPreset(s.Model, len(s.Case.Steps))
		if s.preset.Options != nil || s.preset.Steps != 0 || spec.Holdout != 0 {
			if err := s.prepare(m); err != nil {
				return nil, err
			}
		}
	}
	steps := cmp.Or(s.whole, s.Case).Steps
	s.spec.Options = s.settings.Options
	s.spec.Preset, s.spec.From, s.spec.To = s.preset.Name, steps[0].From, steps[len(steps)-1].To
	s.Parameters, err = objectives.Resolve(s.Model, s.Case, s.preset, spec.choices())
	return s, err
}

// guess moves the free parameters to the preset's first guesses, unless the user gave any.
func (s *setup) guess() (err error) {
	if choices := s.spec.choices(); s.preset.Start != nil && choices.Start == nil {
		choices.Start = s.preset.Start
		s.Parameters, err = objectives.Resolve(s.Model, s.Case, s.preset, choices)
	}
	return err
}

// load keeps, of the place's data, the series that the model reads or writes.
func (s *setup) load(ctx context.Context) (err error) {
	all := s.spec.Dataset
	if all == nil {
		if s.spec.Data, err = s.spec.dataPaths(); err != nil {
			return err
		}
		if all, err = loadPlace(ctx, s.spec); err != nil {
			return err
		}
	}
	known := map[string]bool{data.TFR: true, data.ASFR: true, data.ASFRShare: true, data.GRR: true} // each derives from the others
	for _, name := range s.Model.Inputs {
		known[name] = true
	}
	for _, series := range s.Model.Series {
		known[series.Name] = true
	}
	s.Data = all.Filter(func(k data.Key) bool { return known[k.Series] || s.Model.Inputs == nil })
	s.spec.Dataset, s.spec.Country = s.Data, s.Data.Place.Name
	return nil
}

func (s *setup) prepare(m model.Model) error {
	options := map[string]string{}
	for _, o := range s.Model.Options {
		options[o.Name] = o.Choices[0]
	}
	maps.Copy(options, s.preset.Options)
	maps.Copy(options, s.spec.Options)
	if err := checkOptions(s.Model, options); err != nil {
		return err
	}
	for _, o := range s.Model.Options {
		if values, ok := s.spec.Set[o.Name]; ok {
			return refuse.Errorf("the option %s is set to %g: choose one of %s", o.Name, values, strings.Join(o.Choices, ", "))
		}
	}
	s.Data, s.settings = s.spec.Dataset, model.Settings{From: s.spec.From, To: s.spec.To, Steps: s.preset.Steps, Options: options}
	var err error
	switch s.Case, err = m.Prepare(s.Data, s.settings); {
	case err != nil:
		return err
	case len(s.Case.Steps) == 0:
		return refuse.Errorf("the model %s has no step to run for %s: check the span", s.Model.Name, s.Data.Place.Name)
	case s.spec.Holdout != 0:
		return s.holdBack(m)
	}
	return nil
}

func checkOptions(d model.Description, options map[string]string) error {
	var names []string
	for _, o := range d.Options {
		names = append(names, o.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		i := slices.Index(names, name)
		switch {
		case i >= 0 && !slices.Contains(d.Options[i].Choices, options[name]):
			return refuse.Unknown(name, options[name], d.Options[i].Choices)
		case i >= 0:
		case slices.ContainsFunc(d.Parameters, func(p model.Parameter) bool { return p.Name == name || p.Group() == name }):
			return refuse.Errorf("%s is set to %q, which is not a number: write it as in %s=0.5", name, options[name], name)
		default:
			return refuse.Unknown("option", name, names)
		}
	}
	return nil
}

// presetNamed returns the zero Preset for an empty name.
func presetNamed(d model.Description, name string) (model.Preset, error) {
	var names []string
	for _, p := range d.Presets {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	if name == "" {
		return model.Preset{}, nil
	}
	return model.Preset{}, refuse.Unknown("preset", name, names)
}

// defaultPreset, for a model without presets, frees every parameter and matches every series.
func defaultPreset(d model.Description, steps int) model.Preset {
	for _, p := range slices.Backward(d.Presets) {
		if p.DefaultFrom > 0 && steps >= p.DefaultFrom {
			return p
		}
	}
	if len(d.Presets) > 0 {
		return d.Presets[0]
	}
	var all model.Preset
	for _, p := range d.Parameters {
		all.Free = append(all.Free, model.Free{Name: p.Name})
	}
	for _, s := range d.Series {
		all.Targets = append(all.Targets, model.Target{Series: s.Name})
	}
	return all
}

// warnings returns what was assumed in reading the data and the model's inputs.
func (s *setup) warnings() []data.Warning {
	return slices.Concat(s.Data.Warnings, cmp.Or(s.whole, s.Case).Warnings)
}
