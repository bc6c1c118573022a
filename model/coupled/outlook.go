package coupled

// A projection is one run of the model, from the latest observed population. A
// pooled rule gives its fertility, since the fitted model predicts that no better
// than "nothing changes". In each step the parents' own choice is adjusted to the
// rule's, and births, ageing, education and income follow from that.

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// An outlook is what all the runs of one projection share.
type outlook struct {
	in       *inputs
	future   *cohort.Future
	baseline *baseline
	fitted   int // the number of steps up to the origin
	recorder recorder
	figures  int // in an output
}

// Outlook implements model.Projector.
func (Model) Outlook(f model.Future) (*model.Outlook, error) {
	known := f.Known
	if f.Supplied != nil {
		known = known.Overlay(f.Supplied.Filter(func(k data.Key) bool { return k.Series != data.Population }))
	}
	steps, err := cohort.Span(known, f.From, f.To, 0)
	if err != nil {
		return nil, err
	}
	future, err := cohort.ReadFuture(known, steps, f.Origin)
	if err != nil {
		return nil, err
	}
	in, err := readInputs(known, &future.Inputs, f.Options)
	if err != nil {
		return nil, err
	}
	fitted := (f.Origin - steps[0].From) / cohort.Width
	fertility, err := newBaseline(f, steps, fitted)
	if err != nil {
		return nil, err
	}

	keys, placed := layOut(steps)
	o := &outlook{in: in, future: future, baseline: fertility, fitted: fitted, recorder: placed, figures: len(keys)}
	return &model.Outlook{
		Steps:       steps,
		Outputs:     keys,
		Assumptions: slices.Concat(fertility.assumptions(), future.Assumptions, []string{economyAssumption}),
		Warnings:    fertility.warnings(),
		Run:         o.runEdge,
		Respond:     o.respond,
	}, nil
}

const economyAssumption = "Economy: the model's own, with each parameter held at its last fitted value. " +
	"It is no forecast: in hold-outs, a damped trend comes closer to GDP per head and to schooling. " +
	"Subsistence no longer limits fertility, so income has no effect on it."

// runEdge is model.Outlook.Run.
func (o *outlook) runEdge(values model.Values, edge model.Edge, effects []float64) ([]float64, bool) {
	return o.run(values, edge, func(t int, _ *economy, _, baseline byParent) byParent {
		if effects == nil {
			return baseline
		}
		return o.withEffects(baseline, t, effects)
	})
}

// A steering gives the ASFR of the projected step t, from the parents' own and the baseline's.
type steering func(t int, e *economy, own, baseline byParent) byParent

// run records the past as it was observed, and then projects.
func (o *outlook) run(values model.Values, edge model.Edge, steer steering) (out []float64, feasible bool) {
	out = make([]float64, o.figures)
	path := o.baseline.path(edge)
	e, feasible := o.runPast(values, path, out)
	for t := o.fitted; feasible && t < len(o.in.Steps); t++ {
		demography := &o.in.Steps[t]
		o.recorder.record(atDate, t, e, out)
		o.recorder.record(atStepStart, t, e, out)

		growth := e.technologyGrowth()
		chosen := e.wish(growth)
		perChild := e.fertilityRates(forAllParents(1), demography.SurvivalTo15())
		own := e.fertilityRates(chosen.children, demography.SurvivalTo15())
		for i, rate := range steer(t, e, own, path.next(demography, own)) {
			if perChild[i] > 0 { // otherwise the group is empty
				chosen.children[i] = rate / perChild[i]
			}
		}
		e.follow(chosen, growth, demography)

		feasible = e.isFeasible()
		o.recorder.record(overStep, t, e, out)
		e.parameters = parametersOf(values.At(t + 1))
	}
	o.recorder.record(atDate, len(o.in.Steps), e, out)
	return out, feasible
}

// wish is choose without the limit of subsistence. That limit is a Malthusian
// check on the model's own population. Against one that the rule imposes it would
// shut fertility off, and then turn the least relief into an explosion.
func (e *economy) wish(growth float64) choices {
	unlimited := *e
	unlimited.subsistence = 0
	return unlimited.choose(growth)
}

// runPast runs the economy as it was fitted. Beside it, a population goes on by
// the observed fertility and is corrected to each observed count. That one is
// recorded, so that every ratio and count of births agrees with the observations.
// It returns the economy at the origin, with that population.
func (o *outlook) runPast(values model.Values, path *fertilityPath, out []float64) (seen *economy, feasible bool) {
	var e economy
	e.start(o.in, parametersOf(values.At(0)))
	seen = new(e)
	for t := range o.fitted {
		demography := &o.in.Steps[t]
		o.recorder.record(atDate, t, seen, out)
		o.recorder.record(atStepStart, t, seen, out)
		start := seen.people

		e.step(demography)
		if !e.isFeasible() {
			return seen, false
		}
		e.parameters = parametersOf(values.At(t + 1))

		*seen = e
		seen.people = start
		seen.last.startPopulation = seen.population()
		seen.last.asfr = path.next(demography, e.last.asfr)
		women := seen.women()
		seen.project(seen.last.asfr, demography)
		o.future.Correct(&seen.people, t, &start)
		seen.last.births = seen.birthsSince(women, seen.last.asfr) // to the women as corrected
		o.recorder.record(overStep, t, seen, out)
	}
	return seen, true
}
