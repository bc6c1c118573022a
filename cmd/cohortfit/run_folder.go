package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/reports"
)

const reportFile = "report.html"

// runFolder returns the folder of a run that is named by its folder or its result.json.
func runFolder(path string) string {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return filepath.Dir(path)
	}
	return filepath.Clean(path)
}

// drawnFolder returns a run's folder whose reports follow every change.
func drawnFolder(dir string, options reports.Options) analysis.Folder {
	return analysis.Folder{Dir: dir, Draw: func(r *fit.Result, findings *analysis.Findings) error {
		options.Findings = findings
		return reports.Write(dir, r, options)
	}}
}

// folderOf is drawnFolder with the usual reports, and with warnings on stderr.
func (a *app) folderOf(dir string) analysis.Folder {
	folder := drawnFolder(dir, reports.Options{})
	folder.Warn = func(w data.Warning) { a.warn([]data.Warning{w}) }
	return folder
}

// noteAdded confirms that analyses were saved, unless a warning has said where they went.
func (a *app) noteAdded(dir string) {
	if !warning.Has(a.warned, warning.SetAside) {
		a.note("Added to the report in %s", dir)
	}
}

// isCleanStop reports whether a command was interrupted, and has saved all that it could go on from.
func isCleanStop(err error) bool {
	return errors.Is(err, context.Canceled) && !errors.Is(err, atomicfile.ErrUnsaved)
}
