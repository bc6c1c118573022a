package source

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/container"
	"github.com/cohortfit/cohortfit/data/source/internal/layout"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// standardInput is the Path that stands for it.
const standardInput = "-"

// A reading is the progress through one input.
type reading struct {
	tables   *layout.Reader
	digests  map[string]string // by path
	warnings []data.Warning
	anyRead  bool
	skipped  []error // why each table was passed over
}

// read returns the input's places, with their sources and warnings.
func (in Input) read(ctx context.Context, collector *collect.Collector, tables *layout.Reader) ([]*collect.Group, error) {
	r := reading{tables: tables, digests: map[string]string{}}
	read := r.file
	if in.Open == nil && in.Path != standardInput && isFolder(in.Path) {
		read = r.folder
	}
	if err := read(ctx, in); err != nil {
		return nil, err
	}
	if !r.anyRead && len(r.skipped) > 0 {
		const maxListed = 5
		return nil, errors.Join(r.skipped[:min(len(r.skipped), maxListed)]...)
	}
	if err := r.tables.Finish(); err != nil {
		return nil, err
	}
	groups, err := collector.Finish()
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 && len(collector.Unwanted()) == 0 {
		return nil, refuse.Errorf("%s has no observations: give a table with rows of figures, or a folder of such files", in.Path)
	}
	for _, g := range groups {
		d := g.Dataset
		for i, s := range d.Sources {
			d.Sources[i].SHA256, d.Sources[i].Credit = r.digests[s.Path], cmp.Or(in.Credit, s.Credit)
		}
		d.Warnings = append(d.Warnings, r.warnings...)
	}
	return groups, ctx.Err()
}

// folder reads the files directly in a folder.
func (r *reading) folder(ctx context.Context, in Input) error {
	entries, err := os.ReadDir(in.Path)
	if err != nil {
		return cannotOpen(in.Path, err)
	}
	for _, entry := range entries {
		member := in
		member.Path = filepath.Join(in.Path, entry.Name())
		if container.IsNotData(entry.Name()) || isFolder(member.Path) {
			continue
		}
		if member.Path == standardInput {
			member.Path = "./" + standardInput
		}
		if err := r.file(ctx, member); err != nil && !r.skip(err) {
			return err
		}
	}
	return nil
}

// file reads the tables in one file. Those of an archive get the archive's digest.
func (r *reading) file(ctx context.Context, in Input) error {
	name, f, err := in.open()
	if err != nil {
		return cannotOpen(name, err)
	}
	defer f.Close() //nolint:errcheck // it was only read
	var paths []string
	digest, err := container.Visitor{
		Options: rows.Options{Encoding: in.Hints.Encoding, Warn: r.warn},
		Skip:    r.skip,
		Table: func(t rows.Table) error {
			paths = append(paths, t.File)
			err := r.tables.Read(t)
			r.anyRead = r.anyRead || err == nil
			return err
		},
	}.Walk(ctx, name, f)
	for _, path := range paths {
		r.digests[path] = digest
	}
	return err
}

// skip reports whether the error of one table among several leaves the others usable.
func (r *reading) skip(err error) bool {
	switch {
	case errors.Is(err, layout.ErrProjection):
	case errors.Is(err, layout.ErrUnknown), errors.Is(err, container.ErrUnsupported):
		r.warn(data.Warning{Code: "file-skipped", Message: "skipped " + err.Error()})
	default:
		return false
	}
	r.skipped = append(r.skipped, err)
	return true
}

func (r *reading) warn(w data.Warning) { r.warnings = append(r.warnings, w) }

// open also returns the name that messages use.
func (in Input) open() (name string, f io.ReadCloser, err error) {
	switch {
	case in.Open != nil:
		f, err = in.Open()
	case in.Path == standardInput:
		return "standard input", io.NopCloser(os.Stdin), nil
	default:
		f, err = os.Open(in.Path)
	}
	return in.Path, f, err
}

func cannotOpen(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return refuse.Errorf("cannot open %s: %w; check the path and its permissions", path, err)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
