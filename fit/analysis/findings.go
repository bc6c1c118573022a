package analysis

import (
	"encoding/json"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const (
	findingsFile   = "analysis.json"
	findingsFormat = 1 // the version of its layout
)

var findingsKind = jsonfile.Kind{
	Newest: findingsFormat,
	Cure:   "restore it from a copy, or delete it and run the analyses again. The fit does not depend on it",
}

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

	// DrawsCRC32 is the checksum of the posterior's draws.parquet, which Save sets.
	DrawsCRC32 uint32 `json:"draws_crc32,omitempty"`

	// Warnings say what Open has found damaged.
	Warnings []data.Warning `json:"-"`

	drawsDir        string // the folder in which Open has found draws.parquet
	hasDamagedDraws bool
}

func emptyFindings(r *fit.Result) *Findings {
	return &Findings{Format: findingsFormat, Point: r.Parameters.Point()}
}

// Open reads the findings in a run's folder. They are empty if it has none.
// An analysis that is incomplete, or of another fit, is left out with a warning.
func Open(dir string, r *fit.Result) (*Findings, error) {
	findings, _, err := readFindings(dir, r)
	return findings, err
}

// readFindings is Open, and reports whether the findings are all that the file holds.
func readFindings(dir string, r *fit.Result) (f *Findings, isAll bool, err error) {
	path := filepath.Join(dir, findingsFile)
	f = new(Findings)
	err = findingsKind.Read(path, f)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return emptyFindings(r), true, nil
	case err != nil:
		return nil, false, err
	case !slices.Equal(f.Point, r.Parameters.Point()):
		empty := emptyFindings(r)
		if len(f.entries()) > 0 {
			empty.Warnings = []data.Warning{warning.DamagedFile.Newf(
				"%s is of another fit than the one beside it, and is left out: run the analyses again.", path)}
		}
		return empty, empty.Warnings == nil, nil
	}

	var whole []entry
	isBroken := isBrokenFor(r)
	for _, e := range f.entries() {
		if isBroken(e) {
			f.Warnings = append(f.Warnings, warning.DamagedFile.Newf(
				"In %s, %s is incomplete, and is left out: run it again.", path, e.title))
		} else {
			whole = append(whole, e)
		}
	}
	isAll = len(f.Warnings) == 0
	f.set(whole)
	f.findDraws(dir)
	return f, isAll, nil
}

// Add takes in newer findings, each in place of an earlier one of its kind and name.
// [Folder.Add] also keeps the earlier ones, and the better.
func (f *Findings) Add(newer *Findings) {
	all := f.entries()
	for _, e := range newer.entries() {
		all = append(slices.DeleteFunc(all, e.hasPlaceOf), e)
	}
	f.set(markOutdated(all))
}

// Save writes analysis.json into a run's folder, with the posterior's draws.parquet.
// A failure to write either replaces neither. It replaces what others have saved
// there, which [Folder.Add] does not.
func (f *Findings) Save(dir string) error {
	f.Format = findingsFormat
	files, err := f.drawsFor(dir)
	if err != nil {
		return err
	}
	text, err := json.Marshal(f)
	if err != nil {
		return err
	}
	text = jsonfile.Indent(text)
	if err := jsonfile.CheckSize(text); err != nil {
		return err
	}
	files = append(files, atomicfile.Bytes(filepath.Join(dir, findingsFile), text))
	if err := atomicfile.WriteAll(files...); err != nil {
		return err
	}
	if f.Posterior != nil && f.Posterior.Draws != nil {
		Folder{Dir: dir}.removeSampler(f.Posterior, f.Point)
	}
	return nil
}
