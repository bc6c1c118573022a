package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/storage/folderlock"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// SaveResult is fit.Result.Save for a folder that may hold analyses of an earlier
// point of the same search. It first moves those, with their result, into a new
// folder earlier-N within it, and adds a warning to r that says so.
func SaveResult(dir string, r *fit.Result) error {
	if _, err := os.Stat(filepath.Join(dir, findingsFile)); err != nil {
		return r.Save(dir)
	}
	return folderlock.Do(dir, func() error {
		earlier, err := fit.Open(dir)
		isOutdated := err == nil && !slices.Equal(earlier.Parameters.Point(), r.Parameters.Point())
		if !isOutdated {
			return r.Save(dir)
		}
		name, err := setAside(dir, earlier)
		if err != nil {
			return err
		}
		r.Warnings = slices.Insert(r.Warnings, 0, warning.EarlierAnalyses.Newf(
			"The search went on to another point, so any posterior, projection or other analysis must be run again. "+
				"The earlier ones are kept, with their fit, in the run's folder %s.", name))
		return r.Save(dir)
	})
}

// setAside returns the name of the folder that it made.
func setAside(dir string, earlier *fit.Result) (name string, err error) {
	err = fs.ErrExist
	for n := 1; errors.Is(err, fs.ErrExist); n++ {
		name = fmt.Sprintf("earlier-%d", n)
		err = os.Mkdir(filepath.Join(dir, name), 0o777)
	}
	if err != nil {
		return "", err
	}
	if err := earlier.Save(filepath.Join(dir, name)); err != nil {
		return "", err
	}
	for _, file := range []string{drawsFile, findingsFile} {
		err := os.Rename(filepath.Join(dir, file), filepath.Join(dir, name, file))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return name, nil
}
