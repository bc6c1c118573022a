package analysis

// Work that leaves a run is kept in folders earlier-1, earlier-2… within it.
// Each is a run of its own, but for one that holds a damaged file.

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/folderlock"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const earlierPrefix = "earlier-"

// setAside keeps a fit and some analyses of it, and returns the name of their folder.
// That is the first that has this fit and room for them, or else a new one.
func (f Folder) setAside(r *fit.Result, work []entry) (name string, err error) {
	work, superseded, lesser := merge(nil, work) // a folder has one place for each
	if _, err := f.setAsideAny(r, slices.Concat(superseded, lesser)); err != nil {
		return "", err
	}
	return f.offer(func(earlier Folder) (isTaken bool, err error) {
		if earlier.isUnused() {
			if err := r.Save(earlier.Dir); err != nil {
				return false, err
			}
		}
		stored, err := fit.Open(earlier.Dir)
		if err != nil || !isSameFit(stored, r) {
			return false, nil //nolint:nilerr // a damaged folder is left as it is
		}
		findings, err := Open(earlier.Dir, stored)
		if err != nil || len(findings.Warnings) > 0 {
			return false, nil //nolint:nilerr // likewise
		}
		kept, superseded, lesser := merge(findings.entries(), work)
		if len(superseded)+len(lesser) > 0 {
			return false, nil
		}
		return true, gather(stored, kept).Save(earlier.Dir)
	})
}

// setAsideAny is setAside, but makes no folder for no work.
func (f Folder) setAsideAny(r *fit.Result, work []entry) (name string, err error) {
	if len(work) == 0 {
		return "", nil
	}
	return f.setAside(r, work)
}

// offer makes and locks one earlier folder after another, until one takes what it is offered.
func (f Folder) offer(take func(earlier Folder) (isTaken bool, err error)) (name string, err error) {
	for n, isTaken := 1, false; !isTaken && err == nil; n++ {
		name = earlierPrefix + strconv.Itoa(n)
		earlier := Folder{Dir: f.path(name)}
		if err := os.Mkdir(earlier.Dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return "", err
		}
		err = folderlock.Do(earlier.Dir, func() (err error) {
			isNew := earlier.isUnused()
			isTaken, err = take(earlier)
			if isNew && !isTaken && err == nil { // and nor would the next
				return errUnopenable
			}
			return err
		})
	}
	return name, err
}

// hasSetAside reports whether an earlier folder has a posterior of a fit that answers the options.
func (f Folder) hasSetAside(r *fit.Result, o PosteriorOptions) bool {
	entries, _ := os.ReadDir(f.Dir) // what cannot be read is sampled again
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		if !strings.HasPrefix(e.Name(), earlierPrefix) {
			return false
		}
		findings, err := Open(f.path(e.Name()), r)
		return err == nil && findings.Posterior.Answers(o, r)
	})
}

func (f Folder) isUnused() bool { return atomicfile.CheckUnused(f.Dir, "") == nil }

// salvage returns the findings of the folder's fit. If analysis.json holds
// anything else, it first sets a copy aside, and leaves in it only those.
func (f Folder) salvage(r *fit.Result) (*Findings, error) {
	findings, isAll, err := readFindings(f.Dir, r)
	if errors.Is(err, jsonfile.ErrDamaged) {
		findings = emptyFindings(r)
	} else if isAll || err != nil {
		return findings, err
	}

	name, err := f.offer(func(earlier Folder) (isTaken bool, err error) {
		if !earlier.isUnused() {
			return false, nil
		}
		var copies []atomicfile.File
		for _, name := range slices.DeleteFunc([]string{drawsFile, findingsFile}, f.lacks) {
			copies = append(copies, atomicfile.Copy(earlier.path(name), f.path(name)))
		}
		return true, atomicfile.WriteAll(copies...)
	})
	if err != nil {
		return nil, err
	}
	f.warn(warning.DamagedFile.Newf("%s was damaged, or not of this fit, and a copy is set aside in %s. "+
		"Run again the analyses that the report now lacks.", f.path(findingsFile), f.path(name)))
	if err := findings.Save(f.Dir); err != nil {
		return nil, err
	}
	if findings.Posterior == nil {
		if err := atomicfile.Remove(f.path(drawsFile)); err != nil {
			return nil, err
		}
	}
	return Open(f.Dir, r)
}

func (f Folder) lacks(name string) bool {
	_, err := os.Stat(f.path(name))
	return errors.Is(err, fs.ErrNotExist)
}
