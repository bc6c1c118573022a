package search

import (
	"os"
	"path/filepath"
	"testing"
)

// The snapshots under testdata were written by the first release of their
// format, midway through a search. Never write them again.
func TestAStoredSnapshotResumes(t *testing.T) {
	for name, m := range methods {
		snapshot, err := os.ReadFile(filepath.Join("testdata", "snapshot-1-"+name+".json"))
		if err != nil {
			t.Fatal(err)
		}
		calls := 0
		p := watched(problems["Rosenbrock"].Problem, func([]float64) { calls++ })
		r := minimize(t, p, m.Method, Settings{Budget: 30_000, Workers: 1, Resume: snapshot})
		if r.Loss > m.tolerance || calls == 0 || calls >= r.Evaluations {
			t.Errorf("%s: loss %g after %d evaluations, %d of them new", name, r.Loss, r.Evaluations, calls)
		}
	}
}
