package source

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/container"
	"github.com/cohortfit/cohortfit/data/source/internal/layout"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// maxSkippedListed is the most files that the error for an unreadable folder or archive explains.
const maxSkippedListed = 5

// A reading is the progress through one input.
type reading struct {
	tables    *layout.Reader
	collector *collect.Collector
	root      string            // the input's path, if it is a folder
	digests   map[string]string // the SHA-256 of each table's file, by path
	warnings  collect.Warnings  // of the whole input, so every place gets them
	hasSheets bool
	anyRead   bool    // whether some table was read without error
	skipped   []error // why the first few tables were passed over
}

// read returns the input's places, with their sources and warnings.
func (in Input) read(
	ctx context.Context, collector *collect.Collector, o Options, use hintUse,
) ([]*collect.Group, error) {
	settings, err := in.Hints.settings(o)
	if err != nil {
		return nil, err
	}
	r := reading{tables: layout.New(collector, settings), collector: collector, digests: map[string]string{}}
	r.tables.Warn = r.warn
	if err := r.all(ctx, in); err != nil {
		return nil, err
	}
	groups, err := collector.Finish()
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 && len(collector.Unwanted()) == 0 {
		return nil, refuse.Errorf("%s has no observations: "+
			"give a table with rows of figures, or a folder of such files", in.Path)
	}
	for _, g := range groups {
		r.annotate(g.Dataset, in.Credit)
		g.IsTidy = r.tables.HasTidy()
	}
	use.add(in.Hints, groups, &r)
	return groups, ctx.Err()
}

// all reads every table of the input. If each was skipped, their reasons are the error.
func (r *reading) all(ctx context.Context, in Input) error {
	read := r.file
	if in.Open == nil && in.Path != standardInput && isFolder(in.Path) {
		read = r.folder
		r.root = in.Path
	}
	if err := read(ctx, in); err != nil {
		return err
	}
	if !r.anyRead && len(r.skipped) > 0 {
		return errors.Join(r.skipped...)
	}
	return r.tables.Finish()
}

// annotate gives a dataset what is known only once the whole input is read.
// A credit from the caller wins over the publisher that was recognised.
func (r *reading) annotate(d *data.Dataset, credit string) {
	for i := range d.Sources {
		s := &d.Sources[i]
		s.SHA256 = r.digests[s.Path]
		s.Credit = cmp.Or(credit, s.Credit)
	}
	d.Warnings = append(d.Warnings, r.warnings...)
}

// folder reads the files directly in a folder, and in the folders below it that are named key=value.
func (r *reading) folder(ctx context.Context, in Input) error {
	entries, err := os.ReadDir(in.Path)
	if err != nil {
		return cannotOpen(in.Path, err)
	}
	for _, entry := range entries {
		member := in
		member.Path = filepath.Join(in.Path, entry.Name())
		if member.Path == standardInput {
			member.Path = "./" + standardInput // a file that happens to have that name
		}
		if err := r.member(ctx, member); err != nil {
			return err
		}
	}
	return nil
}

// member reads an entry of a folder, unless it holds no data or can be skipped.
func (r *reading) member(ctx context.Context, in Input) error {
	name := filepath.Base(in.Path)
	switch {
	case container.IsPartition(name) && isFolder(in.Path):
		return r.folder(ctx, in)
	case container.IsNotData(name), isFolder(in.Path):
		return nil
	}
	if err := r.file(ctx, in); err != nil && !r.skip(err) {
		return err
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
	visitor := container.Visitor{
		Options:     rows.Options{Encoding: in.Hints.Encoding, Warn: r.warn},
		Skip:        r.skip,
		SpareSheets: layout.SpareSheets,
		Folder:      r.root,
		Sheet:       in.Hints.Sheet,
		Count:       r.collector.CountBytes,
		Table: func(t rows.Table) error {
			paths = append(paths, t.File)
			r.hasSheets = r.hasSheets || t.Sheet != ""
			err := r.tables.Read(t)
			if err == nil {
				r.anyRead = true
			}
			return err
		},
	}
	digest, err := visitor.Walk(ctx, name, f)
	for _, path := range paths {
		r.digests[path] = digest
	}
	return err
}

// skip reports whether the error of one table among several leaves the others
// usable, and if so records it. Leaving out projections is routine, so it raises no warning.
func (r *reading) skip(err error) bool {
	isProjection := errors.Is(err, layout.ErrProjection)
	isUnreadable := errors.Is(err, layout.ErrUnknown) || errors.Is(err, container.ErrUnsupported)
	if !isProjection && !isUnreadable {
		return false
	}
	brief := err
	if previewed, ok := errors.AsType[*layout.Previewed](err); ok {
		brief = previewed.Cause
	}
	if !isProjection {
		r.warn(warning.FileSkipped.Newf("skipped %v", brief))
	}
	if len(r.skipped) > 0 { // one view of a table is enough
		err = brief
	}
	if len(r.skipped) < maxSkippedListed {
		r.skipped = append(r.skipped, err)
	}
	return true
}

// warn records a warning. That of a missing time zone is given once, as every file of a partitioned table raises it.
func (r *reading) warn(w data.Warning) {
	isAboutZones := func(w data.Warning) bool { return warning.TimeZoneAssumed.Is(w) }
	if isAboutZones(w) && slices.ContainsFunc(r.warnings, isAboutZones) {
		return
	}
	r.warnings.Add(w)
}
