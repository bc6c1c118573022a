package analysis

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
)

// An entry is one analysis among some Findings, so that all kinds can be merged, checked and named alike.
type entry struct {
	title    string // for messages; no two analyses of a run have the same
	analysis any    // a pointer to it

	draws storedDraws // of a posterior that was opened from a folder
	over  *Posterior  // of a projection: that of its effects, if it is known
}

// unnamedTitle is that of the projection without a name, which is a trial that the next replaces.
const unnamedTitle = "the projection"

// entries lists the analyses.
func (f *Findings) entries() []entry {
	var all []entry
	if f.Posterior != nil {
		all = append(all, entry{title: "the posterior", analysis: f.Posterior, draws: f.storedDraws()})
	}
	for _, p := range f.Profiles {
		all = append(all, entry{title: "the profile of " + p.Name, analysis: &p})
	}
	if f.Intervals != nil {
		all = append(all, entry{title: "the intervals", analysis: f.Intervals})
	}
	for _, s := range f.Sweeps {
		all = append(all, entry{title: "the sweep of " + s.Name, analysis: &s})
	}
	if f.Sobol != nil {
		all = append(all, entry{title: "the Sobol indices", analysis: f.Sobol})
	}
	if p := f.Projection; p != nil {
		all = append(all, entry{title: unnamedTitle, analysis: p, over: cmp.Or(p.over, f.Posterior)})
	}
	for _, p := range f.Scenarios {
		title := "the scenario " + p.Scenario.Name
		all = append(all, entry{title: title, analysis: &p, over: cmp.Or(p.over, f.Posterior)})
	}
	return all
}

// gather makes findings of a fit from a list.
func gather(r *fit.Result, all []entry) *Findings {
	f := emptyFindings(r)
	f.set(all)
	return f
}

// set replaces the analyses by those of a list.
func (f *Findings) set(all []entry) {
	*f = Findings{Format: f.Format, Point: f.Point, Warnings: f.Warnings}
	for _, e := range all {
		switch analysis := e.analysis.(type) {
		case *Posterior:
			f.Posterior = analysis
			f.DrawsCRC32 = e.draws.crc32
			f.drawsDir = e.draws.dir
		case *Profile:
			f.Profiles = append(f.Profiles, *analysis)
		case *Intervals:
			f.Intervals = analysis
		case *Sweep:
			f.Sweeps = append(f.Sweeps, *analysis)
		case *Sobol:
			f.Sobol = analysis
		case *Projection:
			if e.title == unnamedTitle {
				f.Projection = analysis
			} else {
				f.Scenarios = append(f.Scenarios, *analysis)
			}
		}
	}
}

// isBrokenFor tests whether an analysis of a fit lacks what reports rely on, as valid JSON still may.
func isBrokenFor(r *fit.Result) func(entry) bool {
	return func(e entry) bool {
		switch analysis := e.analysis.(type) {
		case *Posterior:
			return !analysis.isWhole(len(r.Parameters.Free()))
		case *Profile:
			return len(analysis.Values) != len(analysis.Losses)
		case *Sweep:
			return slices.ContainsFunc(analysis.Runs, SweepRun.isEmpty)
		case *Projection:
			return analysis.Series == nil || analysis.Baseline == nil && e.title != unnamedTitle
		}
		return false
	}
}

func (p *Posterior) isWhole(free int) bool {
	isOddDraw := func(values []float64) bool { return len(values) != free }
	isOddMarginal := func(m Marginal) bool {
		h := m.Histogram
		return len(h.Centres) == 0 || len(h.Posterior) != len(h.Centres) || len(h.Prior) != len(h.Centres)
	}
	return p.Paths != nil &&
		len(p.Sample) > 0 && !slices.ContainsFunc(p.Sample, isOddDraw) &&
		len(p.Parameters) == free && !slices.ContainsFunc(p.Parameters, isOddMarginal)
}

// posteriorAmong returns nil if there is none.
func posteriorAmong(all []entry) *Posterior {
	for _, e := range all {
		if p, ok := e.analysis.(*Posterior); ok {
			return p
		}
	}
	return nil
}
