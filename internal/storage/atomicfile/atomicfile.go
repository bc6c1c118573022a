// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	// A file is written as .NAME.RANDOM.partial beside its final name, since a
	// rename is atomic only within one file system.
	partialSuffix = ".partial"
	randomLength  = 10 // 50 bits, so that two writers of one file do not meet

	bufferSize = 64 << 10 // bytes; large enough to make system calls rare
	fileMode   = 0o666    // as os.Create has it, so that the umask decides
)

// Write has fill write a file under a temporary name, and renames it to path
// once it is safely on disk. A reader, on any machine that shares the folder,
// sees the old file or the new one, never a part.
func Write(path string, fill func(io.Writer) error) error { return write(path, fill, Rename) }

// WriteBytes is Write for content that is at hand.
func WriteBytes(path string, content []byte) error { return Write(path, fillWith(content)) }

// WriteNew is WriteBytes, but fails with fs.ErrExist rather than replace a file.
// Of several processes that try at once, one succeeds.
func WriteNew(path string, content []byte) error { return write(path, fillWith(content), renameNew) }

func fillWith(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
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
	return os.Rename(temporary, path) // some file systems have no hard links
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// write fills a temporary file, and has publish give it its final name. On failure it leaves nothing behind.
func write(path string, fill func(io.Writer) error, publish func(temporary, path string) error) error {
	temporary := temporaryPath(path)
	err := create(temporary, fill)
	if err == nil {
		err = publish(temporary, path)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(temporary) // the first error is the one to report
	if inner, ok := errors.AsType[*fs.PathError](err); ok && inner.Path == temporary {
		err = inner.Err // the temporary name means nothing to the user
	}
	return fmt.Errorf("writing %s: %w", path, err)
}

func temporaryPath(path string) string {
	name := "." + filepath.Base(path) + "." + rand.Text()[:randomLength] + partialSuffix
	return filepath.Join(filepath.Dir(path), name)
}

// create writes a new file, and returns once it is on disk.
func create(path string, fill func(io.Writer) error) (err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()

	buffered := bufio.NewWriterSize(file, bufferSize)
	if err := fill(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Sync()
}
