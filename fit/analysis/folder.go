package analysis

// Every change to a run's folder goes through this file, and keeps three rules.
//
//  1. It holds the folder's lock, and starts from what is there now.
//  2. Work stays with the fit that it was made on, and the better of two stays in the run.
//  3. Whatever leaves the run is first written whole into a folder earlier-N (earlier.go).
//     So a kill at any moment may leave two copies, but never none.

import (
	"errors"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/folderlock"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A Folder keeps a run: a fit, its analyses and its reports. Any number of
// processes may save through it at once, and none loses another's work.
type Folder struct {
	Dir string

	// Draw, if not nil, is given what the folder holds after each change, to write
	// its reports. No other change can come in between.
	Draw func(*fit.Result, *Findings) error

	// Warn, if not nil, is told of damaged files, and of new work that is kept outside the run.
	Warn func(data.Warning)
}

var errUnopenable = errors.New("it is incomplete, and could not be opened again")

// SaveResult makes r the run's fit, unless the same search has come further in
// another process. It returns the fit that the run now has.
//
// If that moves the fitted point, the analyses go into a folder earlier-N with
// the fit that they are of, and r gets a warning that says so.
func (f Folder) SaveResult(r *fit.Result) (*fit.Result, error) {
	if !r.IsWhole() {
		return nil, atomicfile.Unsaved("the fit", errUnopenable)
	}
	now, err := f.change("the fit", r, func(now *contents) error { return f.takeResult(now, r) })
	return now.result, err
}

// SaveResult is [Folder.SaveResult] for a folder without reports.
func SaveResult(dir string, r *fit.Result) error {
	_, err := Folder{Dir: dir}.SaveResult(r)
	return err
}

// Add saves analyses of the fit r, and returns all that the run now has of that fit.
//
// Each takes the place of any other of its kind and name, unless that is better
// founded. The one that yields goes into a folder earlier-N, and so do all if the
// run's fit is no longer r. Only a projection without a name is simply replaced.
func (f Folder) Add(r *fit.Result, found *Findings) (*Findings, error) {
	work := found.entries()
	if slices.ContainsFunc(work, isBrokenFor(r)) {
		return nil, atomicfile.Unsaved(titles(work), errUnopenable)
	}
	now, err := f.change(titles(work), r, func(now *contents) error { return f.takeFindings(now, r, work) })
	if err != nil || !isSameFit(now.result, r) {
		return emptyFindings(r), err
	}
	return now.findings, nil
}

// AddTo is [Folder.Add] for a folder without reports.
func (f *Findings) AddTo(dir string, r *fit.Result) error {
	_, err := Folder{Dir: dir}.Add(r, f)
	return err
}

// Redraw calls Draw with what the folder holds, and returns that fit. It refuses a damaged file.
func (f Folder) Redraw() (r *fit.Result, err error) {
	err = folderlock.Do(f.Dir, func() error {
		r, err = fit.Open(f.Dir)
		if err != nil {
			return err
		}
		findings, err := Open(f.Dir, r)
		if err != nil {
			return err
		}
		f.warn(findings.Warnings...)
		return f.draw(r, findings)
	})
	return r, err
}

// Holds is Open for whoever is about to add to the findings. A damaged file
// holds none, since the next change sets it aside.
func (f Folder) Holds(r *fit.Result) (*Findings, error) {
	findings, err := Open(f.Dir, r)
	if errors.Is(err, jsonfile.ErrDamaged) {
		return emptyFindings(r), nil
	}
	return findings, err
}

// contents are what a folder holds at one moment.
type contents struct {
	result    *fit.Result
	hasResult bool // if not, result is the caller's own
	findings  *Findings
}

// change applies an edit under the lock. The edit saves what it alters, and
// leaves the contents as they then are. work names what a failure would cost.
func (f Folder) change(work string, own *fit.Result, edit func(*contents) error) (now contents, err error) {
	var drawErr error
	err = folderlock.Do(f.Dir, func() error {
		if err := f.read(&now, own); err != nil {
			return err
		}
		if err := edit(&now); err != nil {
			return err
		}
		f.warn(now.findings.Warnings...)
		drawErr = f.draw(now.result, now.findings)
		return nil
	})
	return now, errors.Join(atomicfile.Unsaved(work, err), drawErr)
}

// read takes the caller's own result for one that is missing or damaged.
func (f Folder) read(now *contents, own *fit.Result) (err error) {
	now.result, err = fit.Open(f.Dir)
	now.hasResult = err == nil
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, jsonfile.ErrDamaged) {
		now.result = own
	} else if err != nil {
		return err
	}
	now.findings, err = f.salvage(now.result)
	return err
}

func (f Folder) takeResult(now *contents, r *fit.Result) error {
	stored := now.result
	switch {
	case !now.hasResult:
	case reflect.DeepEqual(stored, r):
		return nil
	case isAhead(stored, r):
		f.warn(warning.EarlierResult.Newf("Another command has taken this search further, to the loss %.6g. "+
			"So its result is kept.", stored.Loss))
		return nil
	case isSameFit(stored, r):
		keepWarning(r, stored, warning.EarlierAnalyses)
	default:
		if err := f.retire(now, r); err != nil {
			return err
		}
	}
	now.result = r
	return r.Save(f.Dir)
}

// retire clears the run for a successor at another point. A fit that has been
// improved on, and has no analyses, is not worth keeping.
func (f Folder) retire(now *contents, successor *fit.Result) error {
	work := now.findings.entries()
	now.findings = emptyFindings(successor)
	if len(work) == 0 && isSameSearch(now.result, successor) {
		return nil
	}
	name, err := f.setAside(now.result, work)
	if err != nil || len(work) == 0 {
		return err
	}
	successor.Warnings = slices.Insert(successor.Warnings, 0, warning.EarlierAnalyses.Newf(
		"The search went on to another point, so any posterior, projection or other analysis must be run again. "+
			"The earlier ones are kept, with their fit, in the run's folder %s.", name))
	return f.removeFindings()
}

// keepWarning gives r the stored result's warning of one code, if it has none of its own.
func keepWarning(r, stored *fit.Result, code warning.Code) {
	i := slices.IndexFunc(stored.Warnings, func(w data.Warning) bool { return code.Is(w) })
	if i >= 0 && !warning.Has(r.Warnings, code) {
		r.Warnings = slices.Insert(r.Warnings, 0, stored.Warnings[i])
	}
}

func (f Folder) takeFindings(now *contents, r *fit.Result, work []entry) error {
	if !isSameFit(now.result, r) {
		name, err := f.setAside(r, work)
		if err == nil {
			f.warn(warning.SetAside.Newf("The run's search has gone on to another point meanwhile. So look for %s "+
				"in %s, with the earlier fit. For the new fit, run this again.", titles(work), f.path(name)))
		}
		return err
	}

	kept, superseded, lesser := merge(now.findings.entries(), work)
	if _, err := f.setAsideAny(r, superseded); err != nil {
		return err
	}
	name, err := f.setAsideAny(r, lesser)
	if err != nil {
		return err
	}
	if err := gather(now.result, kept).Save(f.Dir); err != nil {
		return err
	}
	if len(lesser) > 0 {
		f.warn(warning.SetAside.Newf("The run keeps %s that it had, as better founded. "+
			"What was just found is in %s.", titles(lesser), f.path(name)))
	}
	if p := posteriorAmong(lesser); p != nil {
		f.removeSampler(p, r.Parameters.Point())
	}
	now.findings, err = Open(f.Dir, now.result)
	return err
}

// removeFindings takes analysis.json first, so that it never lacks its draws.
func (f Folder) removeFindings() error {
	if err := atomicfile.Remove(f.path(findingsFile)); err != nil {
		return err
	}
	return atomicfile.Remove(f.path(drawsFile))
}

func (f Folder) draw(r *fit.Result, findings *Findings) error {
	if f.Draw == nil {
		return nil
	}
	return atomicfile.Unsaved("the reports, though all else is saved", f.Draw(r, findings))
}

func (f Folder) warn(warnings ...data.Warning) {
	if f.Warn == nil {
		return
	}
	for _, w := range warnings {
		f.Warn(w)
	}
}

func (f Folder) path(name string) string { return filepath.Join(f.Dir, name) }

// titles names some work for a message.
func titles(work []entry) string {
	var all []string
	for _, e := range work {
		all = append(all, e.title)
	}
	return display.List(all)
}
