package setup

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// A span is a model prepared for the years of a request.
type span struct {
	Whole    *model.Case // all the years
	Fitted   *model.Case // those up to the hold-out; without one, the same case
	settings model.Settings
	observed *data.Dataset // the observations that the fit may see
}

// choosePreset returns the request's preset, and the model prepared under it. The
// default preset depends on the number of steps, so the model is prepared first
// without one, and again only if the preset changes its settings.
func choosePreset(ctx context.Context, m model.Model, d model.Description, r Request) (model.Preset, span, error) {
	preset, err := PresetNamed(d, r.Preset)
	if err != nil {
		return preset, span{}, err
	}
	years, err := prepareSpan(ctx, m, d, r, preset)
	if err != nil || r.Preset != "" {
		return preset, years, err
	}

	steps := min(fittedSteps(years.Whole.Steps, r.Holdout), observedSteps(d, r.Dataset, years.Whole.Steps))
	preset = defaultPreset(d, steps)
	if preset.Options != nil || preset.Steps != 0 {
		years, err = prepareSpan(ctx, m, d, r, preset)
	}
	return preset, years, err
}

func prepareSpan(
	ctx context.Context, m model.Model, d model.Description, r Request, preset model.Preset,
) (span, error) {
	options, err := chooseOptions(d, r, preset)
	if err != nil {
		return span{}, err
	}
	settings := model.Settings{From: r.From, To: r.To, Steps: preset.Steps, Options: options}
	c, err := guard.Prepare(ctx, m, r.Dataset, settings)
	if err != nil {
		return span{}, err
	}
	if len(c.Steps) == 0 {
		return span{}, refuse.Errorf("the model %s has no step to run for %s: check the span",
			d.Name, r.Dataset.Place.Name)
	}
	return span{settings: settings, Whole: c, Fitted: c, observed: r.Dataset}, nil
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

// fittedSteps counts the steps that end by the hold-out year; all, if that is zero.
func fittedSteps(steps []data.Time, holdoutYear int) int {
	first := slices.IndexFunc(steps, func(step data.Time) bool { return step.To > holdoutYear })
	if holdoutYear == 0 || first < 0 {
		return len(steps)
	}
	return first
}

// holdBack cuts the span at the last step that ends by the hold-out year. The
// model keeps its inputs, such as mortality, for later years.
func (years span) holdBack(ctx context.Context, m model.Model, r Request, preset model.Preset) (span, error) {
	steps := years.Whole.Steps
	kept := fittedSteps(steps, r.Holdout)
	if kept == 0 || kept == len(steps) {
		return span{}, refuse.Errorf(
			"a hold-out from %d leaves no step on one side: give a year from %d to %d, in a span of two steps or more",
			r.Holdout, steps[0].To, steps[len(steps)-1].From)
	}
	origin := steps[kept].From
	targets := r.Targets
	if len(targets) == 0 {
		targets = preset.Targets
	}
	known := forecast.Known(r.Dataset, m.Describe(), targets, origin)
	prepareTo := func(year int) (*model.Case, error) {
		settings := years.settings
		settings.From = steps[0].From
		settings.To = year
		return guard.Prepare(ctx, m, known, settings)
	}

	whole, err := prepareTo(lastYear(steps))
	if err != nil {
		return span{}, err
	}
	fitted, err := prepareTo(origin)
	if err != nil {
		return span{}, err
	}
	observed := r.Dataset.Filter(func(k data.Key) bool { return k.Time.To <= origin })
	return span{settings: years.settings, Whole: whole, Fitted: fitted, observed: observed}, nil
}

// Origin is the last year that is fitted.
func (years span) Origin() int { return lastYear(years.Fitted.Steps) }
