package setup

import (
	"slices"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// PresetNamed returns the zero Preset for an empty name.
func PresetNamed(d model.Description, name string) (model.Preset, error) {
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

	var everything model.Preset
	for _, p := range d.Parameters {
		everything.Free = append(everything.Free, model.Free{Name: p.Name})
	}
	for _, s := range d.Series {
		everything.Targets = append(everything.Targets, model.Target{Series: s.Name})
	}
	return everything
}
