package setup

import (
	"maps"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// chooseOptions lays the spec's options over the preset's, and those over the model's defaults.
func chooseOptions(d model.Description, r Request, preset model.Preset) (map[string]string, error) {
	options := map[string]string{}
	for _, o := range d.Options {
		options[o.Name] = o.Choices[0]
	}
	maps.Copy(options, preset.Options)
	maps.Copy(options, r.Options)

	for _, name := range slices.Sorted(maps.Keys(options)) {
		if err := checkOption(d, name, options[name]); err != nil {
			return nil, err
		}
	}
	for _, o := range d.Options {
		if numbers, ok := r.Choices.Set[o.Name]; ok {
			return nil, refuse.Errorf("the option %s is set to %g: choose one of %s",
				o.Name, numbers, strings.Join(o.Choices, ", "))
		}
	}
	return options, nil
}

func checkOption(d model.Description, name, choice string) error {
	var known []string
	for _, o := range d.Options {
		if o.Name != name {
			known = append(known, o.Name)
			continue
		}
		if !slices.Contains(o.Choices, choice) {
			return refuse.Unknown(name, choice, o.Choices)
		}
		return nil
	}
	isParameter := func(p model.Parameter) bool { return p.Name == name || p.Group() == name }
	if slices.ContainsFunc(d.Parameters, isParameter) {
		return refuse.Errorf("%s is set to %q, which is not a number: write it as in %s=0.5", name, choice, name)
	}
	return refuse.Unknown("option", name, known)
}
