package search

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

// A snapshot is a search between two rounds. It is a stored format: the JSON
// keys of the ledger and of every state must keep their names and their meaning.
type snapshot struct {
	Elapsed time.Duration `json:"Elapsed"` // over all runs, since it counts against the time limit
	Ledger  *ledger       `json:"Ledger"`
	Method  state         `json:"Method"`
}

// snapshotInterval bounds the work that a clean stop loses.
const snapshotInterval = 250 * time.Millisecond

// A checkpointer takes snapshots as a search goes, more often than it saves
// them. It cannot wait for an interruption to take one, since a round that is
// cut short leaves a state that no undisturbed search would reach.
type checkpointer struct {
	snapshot // points at the live search
	settings Settings
	began    time.Time // set back by the time that earlier runs took
	taken    time.Time
	saved    time.Time
	unsaved  []byte // the latest snapshot; nil once it is saved
}

// newCheckpointer first restores the driver and the method, if there is a snapshot to resume.
func newCheckpointer(d *driver, method state) (*checkpointer, error) {
	now := time.Now()
	c := &checkpointer{
		snapshot: snapshot{Ledger: &d.ledger, Method: method},
		settings: d.settings,
		taken:    now,
		saved:    now,
	}
	if d.settings.Resume != nil {
		if err := json.Unmarshal(d.settings.Resume, &c.snapshot); err != nil {
			return nil, fmt.Errorf("the checkpoint is not one of this search: %w", err)
		}
	}
	if stored := len(d.Best.At); stored != 0 && stored != len(d.problem.Bounds) {
		return nil, refuse.Errorf("the checkpoint is of a search over %d parameters, not %d: delete it to start again",
			stored, len(d.problem.Bounds))
	}
	if d.remaining() <= 0 {
		return nil, refuse.Errorf("the search has already spent %d evaluations: give a budget above that", d.Spent)
	}
	c.began = now.Add(-c.Elapsed)
	return c, nil
}

// BestIn returns the best point in a snapshot, if it has one.
//
// Low-level: whoever resumes a search can first check that the loss there is still the same.
func BestIn(encoded []byte) (best Minimum, ok bool) {
	var stored struct{ Ledger ledger }
	if json.Unmarshal(encoded, &stored) != nil || stored.Ledger.Best.At == nil || !stored.Ledger.Best.isFeasible() {
		return Minimum{}, false
	}
	return Minimum{X: stored.Ledger.Best.At, Loss: stored.Ledger.Best.Loss}, true
}

// afterRound takes a snapshot and saves it, each if it is due.
func (c *checkpointer) afterRound() {
	_ = failpoint.Reach(failpoint.Round, "") // nothing here can fail
	if c.settings.Checkpoint == nil || time.Since(c.taken) < min(snapshotInterval, c.settings.CheckpointEvery) {
		return
	}
	c.take()
	if time.Since(c.saved) >= c.settings.CheckpointEvery {
		c.save()
	}
}

func (c *checkpointer) take() {
	c.taken = time.Now()
	c.Elapsed = time.Since(c.began)
	// This fails only while a derivative has overflowed; the last snapshot then stands.
	if encoded, err := json.Marshal(c.snapshot); err == nil {
		c.unsaved = encoded
	}
}

// save hands the latest snapshot to the caller, unless the caller has it already.
func (c *checkpointer) save() {
	if c.unsaved == nil {
		return
	}
	c.settings.Checkpoint(c.unsaved)
	c.unsaved = nil
	c.saved = time.Now()
}

// UnmarshalJSON starts from nothing, so that a key that is absent does not keep what begin had set.
func (run *descent) UnmarshalJSON(text []byte) error {
	type plain descent // without this method
	*run = descent{}
	return json.Unmarshal(text, (*plain)(run))
}

// A storedPoint is a point in a snapshot. It has null for a loss of +Inf, which JSON lacks.
type storedPoint struct {
	At   []float64 `json:"At"`
	Loss *float64  `json:"Loss"`
}

func (p point) MarshalJSON() ([]byte, error) {
	stored := storedPoint{At: p.At}
	if p.isFeasible() {
		stored.Loss = &p.Loss
	}
	return json.Marshal(stored)
}

func (p *point) UnmarshalJSON(text []byte) error {
	var stored storedPoint
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	*p = unevaluated(stored.At)
	if stored.Loss != nil {
		p.Loss = *stored.Loss
	}
	return nil
}
