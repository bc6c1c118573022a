package fit

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A setup is a model bound to its data: enough to simulate. It never changes.
type setup struct {
	spec        Spec // with its model, preset, options, data and span filled in
	model       model.Model
	description model.Description
	preset      model.Preset
	given       []string // the series in the data, known to the model or not
	span
}

// A span is a model prepared for the years of a spec.
type span struct {
	settings model.Settings
	whole    *model.Case   // all the years
	fitted   *model.Case   // those up to the hold-out; without one, the same case
	observed *data.Dataset // the observations that the fit may see
}

// setUp reads the data, chooses the preset, and prepares the model. The caller must release that.
func setUp(ctx context.Context, spec Spec) (*setup, error) {
	if err := spec.checkCommand(); err != nil {
		return nil, err
	}
	if spec.isBuiltIn() { // a slip in its name need not wait for the data
		if _, err := spec.model(); err != nil {
			return nil, err
		}
	}
	spec, err := spec.withData(ctx)
	if err != nil {
		return nil, err
	}
	m, err := spec.open(ctx)
	if err != nil {
		return nil, err
	}
	s, err := bind(ctx, m, spec)
	if err != nil {
		release(m)
	}
	return s, err
}

// bind prepares a model for the data of a spec.
func bind(ctx context.Context, m model.Model, spec Spec) (*setup, error) {
	description := m.Describe()
	given := spec.Dataset.Series()
	spec.Dataset = knownTo(description, spec.Dataset)
	preset, years, err := choosePreset(ctx, m, description, spec)
	if err != nil {
		return nil, err
	}
	if spec.Holdout != 0 {
		years, err = years.holdBack(ctx, m, spec, preset)
		if err != nil {
			return nil, err
		}
	}

	spec.Model = description.Name
	spec.RecordedCommand = spec.ModelCommand
	spec.Preset = preset.Name
	spec.Options = years.settings.Options
	spec.From = years.whole.Steps[0].From
	spec.To = lastYear(years.whole.Steps)
	return &setup{spec: spec, model: m, description: description, preset: preset, given: given, span: years}, nil
}

// choosePreset returns the spec's preset, and the model prepared under it. The
// default preset depends on the number of steps, so the model is prepared first
// without one, and again only if the preset changes its settings.
func choosePreset(ctx context.Context, m model.Model, d model.Description, spec Spec) (model.Preset, span, error) {
	preset, err := presetNamed(d, spec.Preset)
	if err != nil {
		return preset, span{}, err
	}
	years, err := prepareSpan(ctx, m, d, spec, preset)
	if err != nil || spec.Preset != "" {
		return preset, years, err
	}

	steps := min(fittedSteps(years.whole.Steps, spec.Holdout), observedSteps(d, spec.Dataset, years.whole.Steps))
	preset = defaultPreset(d, steps)
	if preset.Options != nil || preset.Steps != 0 {
		years, err = prepareSpan(ctx, m, d, spec, preset)
	}
	return preset, years, err
}

func prepareSpan(
	ctx context.Context, m model.Model, d model.Description, spec Spec, preset model.Preset,
) (span, error) {
	options, err := chooseOptions(d, spec, preset)
	if err != nil {
		return span{}, err
	}
	settings := model.Settings{From: spec.From, To: spec.To, Steps: preset.Steps, Options: options}
	c, err := guard.Prepare(ctx, m, spec.Dataset, settings)
	if err != nil {
		return span{}, err
	}
	if len(c.Steps) == 0 {
		return span{}, refuse.Errorf("the model %s has no step to run for %s: check the span", d.Name, spec.Country)
	}
	return span{settings: settings, whole: c, fitted: c, observed: spec.Dataset}, nil
}

// observedSteps counts the steps up to the last observation that a preset could match; all, if there is none.
func observedSteps(d model.Description, observed *data.Dataset, steps []data.Time) int {
	last := 0
	for _, p := range d.Presets {
		for _, t := range p.Targets {
			for _, time := range observed.Times(t.Series) {
				last = max(last, time.To)
			}
		}
	}
	if first := slices.IndexFunc(steps, func(step data.Time) bool { return step.From >= last }); first > 0 {
		return first
	}
	return len(steps)
}

func lastYear(steps []data.Time) int { return steps[len(steps)-1].To }

// chooseOptions lays the spec's options over the preset's, and those over the model's defaults.
func chooseOptions(d model.Description, spec Spec, preset model.Preset) (map[string]string, error) {
	options := map[string]string{}
	for _, o := range d.Options {
		options[o.Name] = o.Choices[0]
	}
	maps.Copy(options, preset.Options)
	maps.Copy(options, spec.Options)

	for _, name := range slices.Sorted(maps.Keys(options)) {
		if err := checkOption(d, name, options[name]); err != nil {
			return nil, err
		}
	}
	for _, o := range d.Options {
		if numbers, ok := spec.Set[o.Name]; ok {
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

// parameters resolves the spec's choices, with the given first guesses.
func (s *setup) parameters(guesses map[string]float64) (objectives.Parameters, error) {
	choices := objectives.Choices{Free: s.spec.Free, Set: s.spec.Set, Knots: s.spec.Knots, Start: guesses}
	return objectives.Resolve(s.description, s.fitted, s.preset, choices)
}

// assumptions returns what was assumed in reading the data and the model's inputs.
func (s *setup) assumptions() []data.Warning {
	return slices.Concat(s.observed.Warnings, s.whole.Warnings, warnOfIdleHints(s.spec))
}
