// Package reorder presents a model with its parameters in another order.
//
// Stored points are lists of numbers, in the order that the model then had. With
// that order restored, they need no migration when a model's author changes it.
package reorder

import (
	"context"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/model"
)

// Model returns m with its parameter order[i] in the ith place.
func Model(m model.Model, order []int) model.Model {
	reordered := plain{inner: m, order: order}
	if p, ok := m.(model.Projector); ok {
		return projector{plain: reordered, inner: p}
	}
	return reordered
}

type plain struct {
	inner model.Model
	order []int
}

func (m plain) Describe() model.Description {
	d := m.inner.Describe()
	own := d.Parameters
	d.Parameters = nil
	for _, i := range m.order {
		d.Parameters = append(d.Parameters, own[i])
	}
	return d
}

func (m plain) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	return m.PrepareContext(context.Background(), d, s)
}

// PrepareContext implements guard.Preparer.
func (m plain) PrepareContext(ctx context.Context, d *data.Dataset, s model.Settings) (*model.Case, error) {
	c, err := guard.Prepare(ctx, m.inner, d, s)
	if err != nil {
		return nil, err
	}
	return Case(c, m.order), nil
}

type projector struct {
	plain
	inner model.Projector
}

func (p projector) Outlook(f model.Future) (*model.Outlook, error) {
	o, err := p.inner.Outlook(f)
	if err != nil {
		return nil, err
	}
	reordered := *o
	reordered.Run = func(values model.Values, edge model.Edge, effects []float64) ([]float64, bool) {
		return o.Run(restore(nil, values, p.order), edge, effects)
	}
	reordered.Respond = func(fitted, changed model.Values) (model.Response, error) {
		return o.Respond(restore(nil, fitted, p.order), restore(nil, changed, p.order))
	}
	return &reordered, nil
}

// Case returns a case whose simulators take their values in the given order.
func Case(c *model.Case, order []int) *model.Case {
	reordered := *c
	reordered.NewSimulator = func(wanted []bool) model.Simulator {
		inner := c.NewSimulator(wanted)
		s := &simulator{inner: inner, order: order}
		switch inner := inner.(type) {
		case model.VectorSimulator:
			return &vectorSimulator{simulator: s, inner: inner}
		case guard.Fallible:
			return fallibleSimulator{simulator: s, inner: inner}
		}
		return s
	}
	return &reordered
}

type simulator struct {
	inner   model.Simulator
	order   []int
	scratch model.Values
}

func (s *simulator) Simulate(values model.Values, out []float64) bool {
	s.scratch = restore(s.scratch, values, s.order)
	return s.inner.Simulate(s.scratch, out)
}

type fallibleSimulator struct {
	*simulator
	inner guard.Fallible
}

func (s fallibleSimulator) Try(ctx context.Context, values model.Values, out []float64) error {
	s.scratch = restore(s.scratch, values, s.order)
	return s.inner.Try(ctx, s.scratch, out)
}

type vectorSimulator struct {
	*simulator
	inner   model.VectorSimulator
	vectors [][]model.Vector
}

func (s *vectorSimulator) SimulateVector(values [][]model.Vector, out []model.Vector) [model.Lanes]bool {
	s.vectors = restore(s.vectors, values, s.order)
	return s.inner.SimulateVector(s.vectors, out)
}

// restore puts each row back into the model's own order. It reuses scratch if that has as many rows.
func restore[T any](scratch, rows [][]T, order []int) [][]T {
	if len(scratch) != len(rows) {
		scratch = make([][]T, len(rows))
		for step := range scratch {
			scratch[step] = make([]T, len(order))
		}
	}
	for step, row := range rows {
		for i, own := range order {
			scratch[step][own] = row[i]
		}
	}
	return scratch
}
