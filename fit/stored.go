package fit

// This file holds stored work to the model as it is now, which may have been edited since.

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// KeepTo makes the calibration the problem of work that was begun with the stored
// parameters, which it matches by name. One that the model has gained since is held at its default.
//
// Low-level: Claim and RunIn do this for a folder's work, and package batch for a batch's.
func (c *Calibration) KeepTo(stored objectives.Parameters) error {
	if sameParameters(stored, c.objective.Definition().Parameters) {
		return nil
	}
	kept, err := c.setup.KeptTo(stored)
	if err != nil {
		return err
	}
	return c.resolve(kept)
}

// sameParameters compares their names, and which of them are free.
func sameParameters(a, b objectives.Parameters) bool {
	return slices.EqualFunc(a, b, func(p, q objectives.Parameter) bool { return p.Name == q.Name && p.Free == q.Free })
}

// Reopen returns the calibration that gave a result, with the fitted values in its
// objective. It refuses a result that does not follow from its spec and data. Its
// Warnings are only those of Verify.
//
// Low-level: package analysis builds on it.
func Reopen(ctx context.Context, r *Result) (*Calibration, error) {
	c, err := Prepare(ctx, r.Spec)
	if err != nil {
		return nil, err
	}
	if err := c.takeUp(ctx, r); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Calibration) takeUp(ctx context.Context, r *Result) (err error) {
	if err := c.KeepTo(r.Parameters); err != nil {
		return err
	}
	if err := c.checkDeclaration(r); err != nil {
		return err
	}
	d := c.objective.Definition()
	d.Parameters = slices.Clone(d.Parameters)
	if !r.listsItsModel() || !c.hasTargetsOf(r) || !takeValues(d.Parameters, r.Parameters) {
		return refuse.Errorf("the result's parameters and targets do not follow from its spec and data: "+
			"restore %s or the model's preset from a copy, or run the fit again", ResultFile)
	}
	c.objective, err = objectives.New(d)
	if err != nil {
		return err
	}
	c.warnings, err = c.checkLoss(ctx, r)
	return err
}

// listsItsModel tells a parameter that a result has lost from one that its model has gained.
func (r *Result) listsItsModel() bool {
	return all(r.Model.Parameters, func(described model.Parameter) bool {
		_, err := r.Parameters.Match(described.Name)
		return err == nil
	})
}

// takeValues copies each stored parameter over that of its name. It reports
// whether all were found, free or fixed as they were stored, and none is left free.
func takeValues(own, stored objectives.Parameters) bool {
	for _, p := range stored {
		i := slices.IndexFunc(own, func(q objectives.Parameter) bool { return q.Name == p.Name })
		if i < 0 || own[i].Free != p.Free {
			return false
		}
		own[i] = p
	}
	return sameParameters(own.Free(), stored.Free())
}

// hasTargetsOf reports whether the calibration has a result's steps and observations.
func (c *Calibration) hasTargetsOf(r *Result) bool {
	samePoint := func(a, b objectives.Point) bool { return a.Key == b.Key }
	sameTarget := func(a, b objectives.Score) bool {
		return a.Target == b.Target && slices.EqualFunc(a.Points, b.Points, samePoint)
	}
	return slices.Equal(r.Steps, c.setup.Fitted.Steps) && slices.EqualFunc(r.Targets, c.matched(), sameTarget)
}

// matched returns the targets with their observations, and no fitted values.
func (c *Calibration) matched() []objectives.Score {
	return c.objective.Score(make([]float64, len(c.setup.Fitted.Outputs)))
}

// Verify checks that the model still gives the loss of a result of this calibration's
// spec, as it may not once it is edited. It leaves the result with the warning
// "model-changed" only if not, and for a ModelCommand then refuses it. It first does as KeepTo.
//
// Low-level: whatever builds on a stored result calls it.
func (c *Calibration) Verify(ctx context.Context, r *Result) error {
	if err := c.KeepTo(r.Parameters); err != nil {
		return err
	}
	if err := c.checkDeclaration(r); err != nil {
		return err
	}
	warnings, err := c.checkLoss(ctx, r)
	if err != nil {
		return err
	}
	if warnings != nil || warning.Has(r.Warnings, warning.ModelChanged) {
		isOutdated := func(w data.Warning) bool { return warning.ModelChanged.Is(w) }
		r.Warnings = slices.Insert(slices.DeleteFunc(slices.Clone(r.Warnings), isOutdated), 0, warnings...)
	}
	return nil
}

// checkDeclaration refuses a result whose bounds a program no longer declares.
func (c *Calibration) checkDeclaration(r *Result) error {
	free := c.objective.Definition().Parameters.Free()
	if c.kind.Declared && !slices.Equal(spellBounds(r.Parameters.Free()), spellBounds(free)) {
		return errProgramChanged(r)
	}
	return nil
}

// checkLoss only warns for a model in Go, since a release may correct one, and must still open what was stored.
func (c *Calibration) checkLoss(ctx context.Context, r *Result) ([]data.Warning, error) {
	if warning.Has(r.Warnings, warning.NotRepeatable) {
		return nil, nil
	}
	isSame, err := c.confirms(ctx, r)
	switch {
	case err != nil || isSame:
		return nil, err
	case c.kind.Declared:
		return nil, errProgramChanged(r)
	}
	return []data.Warning{warning.ModelChanged.Newf("The model no longer gives the loss of %s that was stored "+
		"for %s, so it has been changed, and the fitted values are not its best. "+
		"Restore the model, or fit again into a new folder.", display.Number(r.Loss, 4), r.Place.Name)}, nil
}

func errProgramChanged(r *Result) error {
	return refuse.Errorf("the model no longer gives the bounds or the loss that were stored for %s, "+
		"so it has been changed (%s): restore the model, or fit again into a new folder",
		r.Place.Name, warning.ModelChanged)
}

// confirms is stillGives for a result.
func (c *Calibration) confirms(ctx context.Context, r *Result) (bool, error) {
	if !sameParameters(c.objective.Definition().Parameters.Free(), r.Parameters.Free()) {
		return false, nil
	}
	return c.stillGives(ctx, search.Minimum{X: r.Parameters.Point(), Loss: r.Loss})
}

// stillGives reports whether the model gives a stored loss at its point, but for
// rounding. A model that does not give the same loss twice cannot be checked, and passes.
func (c *Calibration) stillGives(ctx context.Context, stored search.Minimum) (bool, error) {
	reference := c.objective.Fallback()
	return guard.Run(ctx, new(guard.Record), func(g *guard.Guard) (bool, error) {
		o := g.Objective(reference)
		if o.Confirms(stored.X, stored.Loss) {
			return true, nil
		}
		now := o.NewEvaluator().Evaluate(stored.X, nil)
		return !o.Confirms(stored.X, now), nil
	})
}
