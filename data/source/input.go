package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/layout"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A reading is the progress through one input.
type reading struct {
	tables   *layout.Reader
	digests  map[string]string // by path
	warnings []data.Warning
}

// read returns the input's places, with their sources and warnings.
func (in Input) read(ctx context.Context, collector *collect.Collector) ([]*collect.Group, error) {
	r := reading{tables: layout.New(collector), digests: map[string]string{}}
	read := r.file
	if in.Open == nil && isFolder(in.Path) {
		read = r.folder
	}
	if err := read(ctx, in); err != nil {
		return nil, err
	}
	if err := r.tables.Finish(); err != nil {
		return nil, err
	}
	groups, err := collector.Finish()
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 && len(collector.Unwanted()) == 0 {
		return nil, refuse.Errorf("%s has no observations: give a tidy CSV file with rows, or a folder of UN tab files", in.Path)
	}
	for _, g := range groups {
		d := g.Dataset
		for i, s := range d.Sources {
			d.Sources[i].SHA256, d.Sources[i].Credit = r.digests[s.Path], in.Credit
		}
		d.Warnings = append(d.Warnings, r.warnings...)
	}
	return groups, ctx.Err()
}

// folder reads the files directly in a folder, and warns of those it cannot place.
func (r *reading) folder(ctx context.Context, in Input) error {
	entries, err := os.ReadDir(in.Path)
	if err != nil {
		return cannotOpen(in.Path, err)
	}
	for _, entry := range entries {
		path := filepath.Join(in.Path, entry.Name())
		if isNotData(entry.Name()) || isFolder(path) {
			continue
		}
		switch err := r.file(ctx, Input{Path: path}); {
		case errors.Is(err, layout.ErrUnknown):
			r.warnings = append(r.warnings, data.Warning{Code: "file-skipped", Message: "skipped " + err.Error()})
		case err != nil && !errors.Is(err, layout.ErrProjection):
			return err
		}
	}
	return nil
}

func (r *reading) file(ctx context.Context, in Input) error {
	f, err := in.open()
	if err != nil {
		return cannotOpen(in.Path, err)
	}
	defer f.Close() //nolint:errcheck // it was only read
	copies, sum := hashInBackground()
	err = r.tables.Read(in.Path, rows.Delimited(in.Path, io.TeeReader(cancellable{ctx, f}, copies)))
	r.digests[in.Path] = sum()
	return err
}

// hashInBackground returns a writer, and a function that ends the writing and
// gives its SHA-256. Hashing can take as long as parsing, so the two overlap.
func hashInBackground() (w io.Writer, sum func() string) {
	out, in := io.Pipe()
	result := make(chan string)
	go func() {
		digest := sha256.New()
		_, _ = io.CopyBuffer(digest, out, make([]byte, rows.BufferSize)) // neither end can fail
		result <- hex.EncodeToString(digest.Sum(nil))
	}()
	return in, func() string {
		_ = in.Close() // always nil
		return <-result
	}
}

func (in Input) open() (io.ReadCloser, error) {
	if in.Open != nil {
		return in.Open()
	}
	return os.Open(in.Path)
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

// isNotData reports whether a name is that of a hidden file, or of the notes that come with data.
func isNotData(name string) bool {
	switch stem, _, _ := strings.Cut(strings.ToLower(name), "."); stem {
	case "", "readme", "license", "licence", "unlocations":
		return true
	}
	return false
}

// cancellable is a reader that fails once its context is done.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
