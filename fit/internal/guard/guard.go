// Package guard stands between cohortfit and a model, which may be anybody's
// code. Every evaluation of a fit or an analysis passes through it, so in all of them:
//
//   - a panic, a crash or a time-out makes that point infeasible, and is recorded;
//   - once the work is cancelled, no further evaluation begins;
//   - a fault that no other point would mend ends the work, with its own error;
//   - an evaluation that hangs does not keep the caller from returning.
package guard

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

// grace is how long cancelled work may take to save what it has.
const grace = time.Second

// ErrFault matches, through errors.Is, the error of a model that cannot go on.
var ErrFault = errors.New("the model cannot go on")

// A faultError marks an error as ErrFault, and leaves its message and its cause as they are.
type faultError struct{ error }

func (faultError) Is(target error) bool { return target == ErrFault }
func (e faultError) Unwrap() error      { return e.error }

// A Guard watches one piece of work. It is safe for concurrent use.
type Guard struct {
	ctx    context.Context
	cancel context.CancelFunc
	record *Record
	fault  atomic.Pointer[error] // the first that ended the work
	cut    atomic.Bool           // whether an evaluation was lost to cancellation
}

// New returns a guard that notes setbacks in a record. It must be closed.
func New(ctx context.Context, record *Record) *Guard {
	g := &Guard{record: record}
	g.ctx, g.cancel = context.WithCancel(ctx)
	return g
}

// Context ends when the work is cancelled, or meets a fault.
func (g *Guard) Context() context.Context { return g.ctx }

// Close ends any evaluation that can be ended, and lets no other begin.
func (g *Guard) Close() { g.cancel() }

// Fault returns the error of a model that cannot go on, or nil.
func (g *Guard) Fault() error {
	if fault := g.fault.Load(); fault != nil {
		return *fault
	}
	return nil
}

func (g *Guard) fail(fault error) {
	fault = faultError{fault}
	g.fault.CompareAndSwap(nil, &fault)
	g.cancel()
}

// isOver reports whether an evaluation must be given up.
func (g *Guard) isOver() bool {
	if g.ctx.Err() == nil {
		return false
	}
	g.cut.Store(true)
	return true
}

// Run does some work under a new guard. If ctx ends first, it returns the
// context's error, without waiting long for a model that hangs. The work runs
// on a goroutine of its own, and must not change what the caller goes on to use.
func Run[T any](ctx context.Context, record *Record, work func(*Guard) (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
		panic any
	}
	_ = failpoint.Reach(failpoint.Compute, "") // nothing here can fail
	g := New(ctx, record)
	defer g.Close()
	ended := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			o.panic = recover()
			ended <- o
		}()
		o.value, o.err = work(g)
	}()

	var o outcome
	select {
	case o = <-ended:
	case <-g.ctx.Done():
		select {
		case o = <-ended:
		case <-time.After(grace):
			g.cut.Store(true)
		}
	}

	var none T
	switch {
	case o.panic != nil:
		panic(o.panic) // not the model's, and so the caller's to see
	case g.Fault() != nil:
		return none, g.Fault()
	case g.cut.Load():
		return none, ctx.Err()
	}
	return o.value, o.err
}
