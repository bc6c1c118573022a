package analysis

// This file decides which of two fits, or of two analyses, a run keeps.

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// isSameFit reports whether an analysis of one result holds for the other.
func isSameFit(a, b *fit.Result) bool {
	return slices.Equal(a.Parameters.Point(), b.Parameters.Point()) &&
		!likelihood.IsLower(a.Loss, b.Loss) && !likelihood.IsLower(b.Loss, a.Loss)
}

// isSameSearch reports whether two results differ at most in how far their search went.
func isSameSearch(stored, r *fit.Result) bool {
	if warning.Has(r.Warnings, warning.ModelChanged) && !isSameFit(stored, r) {
		return false
	}
	then, errThen := identity.New([]*data.Dataset{stored.Data}, stored.Spec)
	now, errNow := identity.New([]*data.Dataset{r.Data}, r.Spec)
	return errThen == nil && errNow == nil && now.WithoutLimits().Check("", then.WithoutLimits()) == nil
}

// isAhead reports whether a stored result has come further in the same search than r.
func isAhead(stored, r *fit.Result) bool {
	if !isSameSearch(stored, r) || likelihood.IsLower(r.Loss, stored.Loss) {
		return false
	}
	isStoredItself := warning.Has(r.Warnings, warning.EarlierResult) // which RunIn returns if it ends worse
	isSameEnd := stored.Evaluations == r.Evaluations && (stored.Status == r.Status || isStoredItself)
	return likelihood.IsLower(stored.Loss, r.Loss) || !isSameEnd && !stored.CanGoOn(r.Spec)
}

// merge adds newer analyses to stored ones of the same fit. It returns those that the run
// keeps, the stored ones that they supersede, and the newer ones that yield to better.
func merge(stored, newer []entry) (kept, superseded, lesser []entry) {
	kept = slices.Clone(stored)
	for _, e := range newer {
		i := slices.IndexFunc(kept, e.hasPlaceOf)
		switch {
		case i < 0:
			kept = append(kept, e)
		case e.repeats(kept[i]) || e.title == unnamedTitle:
			kept[i] = e.inPlaceOf(kept[i])
		case e.isLessThan(kept[i]):
			lesser = append(lesser, e)
		default:
			superseded = append(superseded, kept[i])
			kept = append(slices.Delete(kept, i, i+1), e)
		}
	}
	return markOutdated(kept), superseded, lesser
}

func (e entry) hasPlaceOf(other entry) bool { return e.title == other.title }

// repeats reports whether two analyses in one place found the same.
func (e entry) repeats(other entry) bool {
	if p, ok := e.analysis.(*Posterior); ok {
		return hasSameSample(p, other.analysis.(*Posterior))
	}
	own, errOwn := json.Marshal(e.analysis)
	others, errOthers := json.Marshal(other.analysis)
	return errOwn == nil && errOthers == nil && bytes.Equal(own, others)
}

// inPlaceOf keeps the file of a repeated posterior's draws. Only draws that were just sampled replace it.
func (e entry) inPlaceOf(stored entry) entry {
	if stored.draws.dir != "" {
		e.draws = stored.draws
	}
	return e
}

// isLessThan reports whether an analysis is worse founded than another in its place.
func (e entry) isLessThan(other entry) bool {
	switch own := e.analysis.(type) {
	case *Posterior:
		return own.isLessThan(other.analysis.(*Posterior))
	case *Intervals:
		return own.Replicates < other.analysis.(*Intervals).Replicates
	case *Sobol:
		others := other.analysis.(*Sobol)
		return own.Spread == others.Spread && own.Samples < others.Samples
	}
	return false
}

// isLessThan ranks by being of the fitted model, then by convergence and, short of that, by
// length. A posterior for a newly chosen number of observations answers another question.
func (p *Posterior) isLessThan(other *Posterior) bool {
	switch {
	case p.isOfChangedModel() != other.isOfChangedModel():
		return p.isOfChangedModel()
	case p.Converged || p.Given && p.EffectiveObservations != other.EffectiveObservations:
		return false
	}
	return other.Converged || p.Evaluations < other.Evaluations
}

func (p *Posterior) isOfChangedModel() bool { return warning.Has(p.Warnings, warning.ModelChanged) }

func hasSameSample(a, b *Posterior) bool { return reflect.DeepEqual(a.Sample, b.Sample) }

// markOutdated warns in each projection whose effects were taken over another posterior than the one beside it.
func markOutdated(all []entry) []entry {
	posterior := posteriorAmong(all)
	if posterior == nil {
		return all
	}
	for i, e := range all {
		if p, ok := e.analysis.(*Projection); ok && e.over != nil && !hasSameSample(e.over, posterior) {
			all[i].analysis = p.outdated()
		}
	}
	return all
}

var outdated = warning.EarlierPosterior.Newf(
	"These effects come from an earlier posterior. To renew them, run 'cohortfit simulate' as before.")

// outdated returns the projection, or a copy, as it should be once its draws have been replaced.
func (p *Projection) outdated() *Projection {
	if p.Draws <= 1 || warning.Has(p.Series.Warnings, warning.EarlierPosterior) {
		return p
	}
	series := *p.Series
	series.Warnings = slices.Concat([]data.Warning{outdated}, series.Warnings)
	marked := *p
	marked.Series = &series
	return &marked
}
