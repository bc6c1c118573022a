// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

const (
	bufferSize = 64 << 10 // bytes; large enough to make system calls rare
	fileMode   = 0o666    // as os.Create has it, so that the umask decides
)

// A File is one that is yet to be written.
type File struct {
	Path string
	Fill func(io.Writer) error
}

// Bytes is a File whose content is at hand.
func Bytes(path string, content []byte) File {
	return File{Path: path, Fill: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Copy is a File with the content of another.
func Copy(path, original string) File {
	return File{Path: path, Fill: func(w io.Writer) error {
		file, err := os.Open(original)
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it was only read
		_, err = io.Copy(w, file)
		return err
	}}
}

// Write has fill write a file under a temporary name, and renames it to path
// once it is safely on disk. A reader, on any machine that shares the folder,
// sees the old file or the new one, never a part.
func Write(path string, fill func(io.Writer) error) error {
	return WriteAll(File{Path: path, Fill: fill})
}

// WriteBytes is Write for content that is at hand.
func WriteBytes(path string, content []byte) error { return WriteAll(Bytes(path, content)) }

// WriteAll is Write for files that belong together. It renames them, in order,
// only once all are on disk, so a full disk replaces none.
func WriteAll(files ...File) error { return write(files, Rename) }

// WriteNew is WriteBytes, but fails with fs.ErrExist rather than replace a file.
// Of several processes that try at once, one succeeds.
func WriteNew(path string, content []byte) error {
	return write([]File{Bytes(path, content)}, renameNew)
}

// Remove removes a file, if there is one.
func Remove(path string) error {
	if !exists(path) {
		return nil
	}
	if err := failpoint.Reach(failpoint.Remove, path); err != nil {
		return err
	}
	return os.Remove(path)
}

// renameNew is os.Rename, but leaves an existing file alone. It makes a hard
// link, which is atomic on NFS too.
func renameNew(temporary, path string) error {
	if err := os.Link(temporary, path); err == nil {
		return os.Remove(temporary)
	}
	if exists(path) {
		return fs.ErrExist
	}
	return Rename(temporary, path) // some file systems have no hard links
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// write fills partial files, and has publish give them their final names. On failure it leaves none behind.
func write(files []File, publish func(temporary, path string) error) (err error) {
	var partials []string
	defer func() {
		if err != nil {
			for _, partial := range partials {
				_ = os.Remove(partial) // the first error is the one to report
			}
		}
	}()
	for i, f := range files {
		partials = append(partials, partialPath(f.Path))
		if err := create(partials[i], f); err != nil {
			return explain(err, partials[i], f.Path)
		}
	}
	for i, f := range files {
		err := failpoint.Reach(failpoint.Rename, f.Path)
		if err == nil {
			err = publish(partials[i], f.Path)
		}
		if err != nil {
			return explain(err, partials[i], f.Path)
		}
	}
	return nil
}

// explain names a file by its final name, since that of the partial one means nothing to the user.
func explain(err error, partial, path string) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok && inner.Path == partial {
		err = inner.Err
	}
	return fmt.Errorf("writing %s: %w", path, err)
}

// create writes a new partial file, and returns once it is on disk.
func create(partial string, f File) (err error) {
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	removeAbandonedBeside(partial)
	if err := failpoint.Reach(failpoint.Write, f.Path); err != nil {
		return err
	}

	buffered := bufio.NewWriterSize(file, bufferSize)
	if err := f.Fill(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Sync()
}
