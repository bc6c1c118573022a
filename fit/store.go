package fit

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/objectives"
)

// ResultFile is the name under which a run's folder holds its Result.
const ResultFile = "result.json"

// A result's format rises when an older cohortfit would misread it.
const (
	plainFormat  = 1
	resultFormat = 2 // adds free levels
)

// The same fit gives the same point, so a run's analyses still hold beside a result that is made again.
var resultKind = jsonfile.Kind{
	Newest: resultFormat,
	Cure:   "restore it from a copy, or run the same fit into a new folder and copy its " + ResultFile + " here",
}

// formatFor returns the lowest format that can hold a result, so that older programs open all that they can.
func formatFor(levels objectives.Levels) int {
	if len(levels) == 0 {
		return plainFormat
	}
	return resultFormat
}

// Save writes result.json into a folder, whole or not at all. It then removes the
// folder's checkpoint, unless the search could go on from a snapshot in it.
// It replaces whatever is there: for a folder that may hold other work, see analysis.Folder.
func (r *Result) Save(dir string) error {
	text, err := r.encode()
	if err != nil {
		return err
	}
	text = jsonfile.Indent(text)
	if err := jsonfile.CheckSize(text); err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(filepath.Join(dir, ResultFile), text); err != nil {
		return err
	}
	if r.Status == search.Converged || r.Status != search.Interrupted && !hasSnapshot(dir) {
		_ = atomicfile.Remove(filepath.Join(dir, CheckpointFile)) // one that stays does no harm
	}
	return nil
}

// encode gives what json.Marshal does. That would scan the two datasets again after
// they have encoded themselves, which takes a quarter of the time to save a result.
func (r *Result) encode() ([]byte, error) {
	if r.Data == nil || r.Simulated == nil {
		return json.Marshal(r)
	}
	observed, errObserved := r.Data.MarshalJSON()
	simulated, errSimulated := r.Simulated.MarshalJSON()
	rest := *r
	rest.Data = nil
	rest.Simulated = nil
	text, err := json.Marshal(&rest)
	if err := cmp.Or(errObserved, errSimulated, err); err != nil {
		return nil, err
	}
	// No string can hold this text, since its quotes would be escaped.
	before, after, _ := bytes.Cut(text, []byte(`"data":null,"simulated":null`))
	return slices.Concat(before, []byte(`"data":`), observed, []byte(`,"simulated":`), simulated, after), nil
}

// Open reads a result from a run's folder, or from the file itself. If its model
// is not built in, give that with [Result.Using] before running anything with it.
func Open(path string) (*Result, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, ResultFile)
	}
	r := new(Result)
	stored := struct {
		*Result
		Loss *float64 `json:"loss"` // so that a missing one does not pass for a perfect fit
	}{Result: r}
	err := resultKind.Read(path, &stored)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, refuse.Errorf("%w: name the folder of a finished fit", err)
	case err != nil:
		return nil, err
	case stored.Loss == nil || !r.IsWhole():
		return nil, resultKind.Damaged(path, "it is not a whole result")
	}
	r.Loss = *stored.Loss
	r.Spec.Dataset = r.Data
	r.upgrade()
	return r, nil
}

// IsWhole reports whether the result has all that reports and analyses rely on. Open refuses one that does not.
//
// Low-level: package analysis saves no other.
func (r *Result) IsWhole() bool {
	hasSearch := r.Status != "" && r.Evaluations > 0 && r.Spec.Method != ""
	hasModel := len(r.Model.Series) > 0 && len(r.Steps) > 0 && len(r.Parameters) > 0
	hasFigures := r.Data != nil && r.Simulated != nil && len(r.Targets) > 0
	free := len(r.Parameters.Free())
	return hasSearch && hasModel && hasFigures && r.Trust.isWhole(free) &&
		all(r.Starts, func(s search.Start) bool { return len(s.X) == free }) &&
		all(r.Targets, func(t objectives.Score) bool { return len(t.Points) > 0 }) &&
		all(r.Holdout, func(h Holdout) bool { return len(h.Points) > 0 })
}

func (t Trust) isWhole(free int) bool {
	n := len(t.Names)
	return len(t.StandardErrors) == n && len(t.Correlations) == n &&
		(len(t.Ranges) == 0 || len(t.Ranges) == free) &&
		all(t.Correlations, func(row []float64) bool { return len(row) == n }) &&
		all(t.Rivals, func(rival search.Minimum) bool { return len(rival.X) == free })
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !holds(item) })
}
