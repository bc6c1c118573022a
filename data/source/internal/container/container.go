// Package container finds the tables in a file, whatever it is packed in.
// Formats are recognised from their content. A file's name only helps to word a refusal.
//
// [Visitor.Walk] looks at a file's first bytes. It unpacks gzip and zip and looks
// again at what comes out; it hands text, Parquet and workbooks to their readers;
// and it refuses other formats by name, with advice. Files are streamed where
// their format allows, and one budget bounds all that is unpacked from each.
package container

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/parquetrows"
	"github.com/cohortfit/cohortfit/data/source/internal/partition"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// ErrUnsupported marks a file in a format that is not read.
var ErrUnsupported = errors.New("cohortfit does not read")

// The signatures with which the formats that are read begin.
const (
	gzipMagic     = "\x1f\x8b"
	zipMagic      = "PK\x03\x04"
	emptyZipMagic = "PK\x05\x06"
	parquetMagic  = "PAR1"
	compoundMagic = "\xd0\xcf\x11\xe0" // of .xls, among other old Office files
)

// A Visitor is given the tables of a file.
type Visitor struct {
	rows.Options
	// Table reads a table, which is valid only until it returns.
	Table func(rows.Table) error
	// Skip reports whether to go on after an error in a member of an archive or a sheet of a workbook.
	Skip func(error) bool
	// SpareSheets, if set, picks from the names of a workbook's sheets those that are not to be read.
	SpareSheets func(sheets []string) []string
	// Sheet, if set, is the only sheet of a workbook to read: its name in any case, or else its number from 1.
	Sheet string
	// Folder, if set, is the folder that was asked for, in or below which the file was found.
	Folder string
	// Count, if set, is told how many more bytes of the file itself have been read.
	Count func(bytes int64)
}

// Walk visits the tables in r, and returns the SHA-256 of its bytes in hex.
func (v Visitor) Walk(ctx context.Context, name string, r io.Reader) (digest string, err error) {
	w := &walk{Visitor: v, ctx: ctx, budget: budget{file: name}}
	copies, sum := hashInBackground()
	counted := w.guard(io.TeeReader(r, copies), w.earn, func(err error) error {
		return refuse.Errorf("cannot read %s: %w; check the file and its disk", name, err)
	})
	outerKeys, keys := v.keysOf(name)
	w.outerKeys = outerKeys
	err = w.visit(file{name: name, r: counted, disk: onDisk(r), keys: keys})
	return sum(), err
}

// A walk is the progress through one outermost file.
type walk struct {
	Visitor
	ctx       context.Context
	budget    budget
	outerKeys []partition.Key // of the folder that was asked for and those above it
}

// A file is an outermost file, or something unpacked from one.
type file struct {
	name  string // as messages give it, after the names of its archives
	r     io.Reader
	disk  *io.SectionReader // the same bytes, if they can be read in any order
	depth int               // how many archives it is in
	keys  []partition.Key   // of the key=value folders that it was found in
}

// visit reads f in the format that its first bytes show.
func (w *walk) visit(f file) error {
	if f.depth > maxDepth {
		return refuse.Errorf("%s is packed more than %d times over: unpack it first", f.name, maxDepth)
	}
	buffered := bufio.NewReaderSize(f.r, rows.BufferSize)
	head, err := buffered.Peek(rows.HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	f.r = buffered
	start := string(head)
	switch {
	case startsWith(start, gzipMagic):
		return w.gzip(f)
	case startsWith(start, zipMagic, emptyZipMagic):
		return seeking(f, w.zip)
	case startsWith(start, parquetMagic):
		return seeking(f, w.parquet)
	case startsWith(start, compoundMagic):
		return seeking(f, w.xls)
	}
	if format, ok := foreignFormat(f.name, head); ok {
		return format.refuse(f.name)
	}
	return w.text(f)
}

func (w *walk) text(f file) error {
	table, err := rows.Text(f.name, f.r, w.Options)
	if err != nil {
		return err
	}
	if err := w.Table(partition.Extend(table, f.keys)); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, f.r) // checksums come at the end
	return err
}

func (w *walk) parquet(f file) error {
	table, err := parquetrows.Open(f.name, f.disk, w.spend, w.Warn)
	if err != nil {
		return err
	}
	return w.Table(partition.Extend(table, slices.Concat(w.outerKeys, f.keys)))
}

// earn accounts for bytes of the file itself.
func (w *walk) earn(n int64) error {
	if w.Count != nil {
		w.Count(n)
	}
	return w.budget.earn(n)
}

// spend accounts for unpacked bytes, and notices when the walk is cancelled.
func (w *walk) spend(n int64) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	return w.budget.spend(n)
}

// unlessSkipped returns the error of a member or a sheet, or nil if the visitor goes on without it.
func (w *walk) unlessSkipped(err error) error {
	if err != nil && w.Skip(err) {
		return nil
	}
	return err
}

// IsNotData reports whether a name in a folder or archive is that of a hidden
// file, a program's lock or mark, or the notes that come with data.
func IsNotData(name string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	switch stem {
	case "", "readme", "license", "licence", "notes", "unlocations", "__macosx", "thumbs", "desktop":
		return true
	}
	return strings.HasPrefix(stem, "metadata_") || strings.HasPrefix(stem, "~$") || isWritersFile(name)
}
