package main

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

// tidyOutput returns what writes datasets to a new file, in the format of its
// extension. An empty path stands for CSV on standard output.
func (a *app) tidyOutput(path string) (func(...*data.Dataset) error, error) {
	if path == "" {
		return func(datasets ...*data.Dataset) error { return data.WriteCSV(a.stdout, datasets...) }, nil
	}
	if exists(path) {
		return nil, errExists(path)
	}
	encode := data.WriteCSV
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
	case ".parquet":
		encode = data.WriteParquet
	default:
		return nil, refuse.Errorf("--out %s: the name must end in .csv or .parquet", path)
	}
	return func(datasets ...*data.Dataset) error {
		if _, err := makeFolder(filepath.Dir(path)); err != nil {
			return err
		}
		return atomicfile.Write(path, func(w io.Writer) error { return encode(w, datasets...) })
	}, nil
}

// errExists refuses to replace a file of the user's.
func errExists(path string) error {
	return refuse.Errorf("%s exists already, and is left as it is: name a new file with --out", path)
}
