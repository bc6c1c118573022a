package analysis

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/folderlock"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const (
	findingsFile   = "analysis.json"
	findingsFormat = 1 // the version of its layout
)

// Findings are the analyses of one run, as its folder keeps them in analysis.json.
type Findings struct {
	Format int `json:"format"` // the version of the file's layout, which Save sets

	// Point is the fit that they are of, as the values of its free parameters.
	Point []float64 `json:"point"`

	Posterior  *Posterior   `json:"posterior,omitempty"`
	Profiles   []Profile    `json:"profiles,omitempty"`
	Intervals  *Intervals   `json:"intervals,omitempty"`
	Sweeps     []Sweep      `json:"sweeps,omitempty"`
	Sobol      *Sobol       `json:"sobol,omitempty"`
	Projection *Projection  `json:"projection,omitempty"` // the latest that has no name
	Scenarios  []Projection `json:"scenarios,omitempty"`  // those that have one
}

// Open reads the findings in a run's folder. They are empty if it has none, or
// only those of an earlier point of a search that has since been resumed.
func Open(dir string, r *fit.Result) (*Findings, error) {
	var stored Findings
	path := filepath.Join(dir, findingsFile)
	err := jsonfile.Read(path, findingsFormat, &stored)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if !stored.isWhole() {
		return nil, refuse.Errorf("%s is damaged: delete it, and run the analyses again", path)
	}

	point := r.Parameters.Point()
	if stored.Format == 0 || !slices.Equal(stored.Point, point) {
		return &Findings{Format: findingsFormat, Point: point}, nil
	}
	return &stored, nil
}

// isWhole checks what reports rely on, and valid JSON may still lack.
func (f *Findings) isWhole() bool {
	for _, sweep := range f.Sweeps {
		if slices.ContainsFunc(sweep.Runs, SweepRun.isEmpty) {
			return false
		}
	}
	for _, profile := range f.Profiles {
		if len(profile.Values) != len(profile.Losses) {
			return false
		}
	}
	if f.Posterior != nil && !f.Posterior.isWhole(len(f.Point)) {
		return false
	}
	if slices.ContainsFunc(f.Scenarios, func(p Projection) bool { return p.Series == nil || p.Baseline == nil }) {
		return false
	}
	return f.Projection == nil || f.Projection.Series != nil
}

// Add takes in newer findings, each in place of an earlier one of its kind and name.
func (f *Findings) Add(newer *Findings) {
	if f.Posterior != nil && newer.Posterior != nil && !reflect.DeepEqual(f.Posterior.Sample, newer.Posterior.Sample) {
		for i := range f.Scenarios {
			f.Scenarios[i].outdate()
		}
		f.Projection.outdate()
	}
	f.Profiles = replaceByName(f.Profiles, newer.Profiles, func(p Profile) string { return p.Name })
	f.Sweeps = replaceByName(f.Sweeps, newer.Sweeps, func(s Sweep) string { return s.Name })
	f.Scenarios = replaceByName(f.Scenarios, newer.Scenarios, func(p Projection) string { return p.Scenario.Name })
	f.Posterior = cmp.Or(newer.Posterior, f.Posterior)
	f.Intervals = cmp.Or(newer.Intervals, f.Intervals)
	f.Sobol = cmp.Or(newer.Sobol, f.Sobol)
	f.Projection = cmp.Or(newer.Projection, f.Projection)
}

var outdated = warning.EarlierPosterior.Newf(
	"These effects come from an earlier posterior. To renew them, run 'cohortfit simulate' as before.")

// outdate marks a scenario whose draws have been replaced. p may be nil.
func (p *Projection) outdate() {
	if p != nil && p.Draws > 1 && !slices.Contains(p.Series.Warnings, outdated) {
		p.Series.Warnings = slices.Insert(p.Series.Warnings, 0, outdated)
	}
}

// AddTo adds the findings to those in a run's folder, and saves them all. Other processes may do so at the same time.
func (f *Findings) AddTo(dir string, r *fit.Result) error {
	return folderlock.Do(dir, func() error {
		all, err := Open(dir, r)
		if err != nil {
			return err
		}
		all.Add(f)
		return all.Save(dir)
	})
}

// replaceByName appends each newer item, and drops any earlier one of its name.
func replaceByName[T any](list, newer []T, name func(T) string) []T {
	for _, item := range newer {
		list = slices.DeleteFunc(list, func(old T) bool { return name(old) == name(item) })
		list = append(list, item)
	}
	return list
}

// Save writes analysis.json into a run's folder, and draws.parquet if the
// posterior is new. Each is written whole or not at all. It replaces what
// others have saved there, which AddTo does not.
func (f *Findings) Save(dir string) error {
	f.Format = findingsFormat
	text, err := json.Marshal(f)
	if err != nil {
		return err
	}
	hasDraws := f.Posterior != nil && f.Posterior.Draws != nil
	if hasDraws {
		if err := f.Posterior.saveDraws(dir); err != nil {
			return err
		}
	}
	if err := atomicfile.WriteBytes(filepath.Join(dir, findingsFile), jsonfile.Indent(text)); err != nil {
		return err
	}
	if hasDraws {
		removeCheckpoint(dir)
	}
	return nil
}
