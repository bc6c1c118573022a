package download

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

// bufferSize is the most that is read between two reports of progress.
const bufferSize = 64 << 10

// A partial is the path of an unfinished download. A file beside it holds the server's version tag.
type partial string

// partialFor names a hidden file beside path, so that the final rename stays within one file system.
func partialFor(path string) partial {
	return partial(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".download"))
}

// size is 0 for a download that has not begun.
func (p partial) size() int64 {
	info, err := os.Stat(string(p))
	if err != nil {
		return 0
	}
	return info.Size()
}

func (p partial) tagFile() string { return string(p) + "-version" }

func (p partial) version() string {
	tag, _ := os.ReadFile(p.tagFile()) // without one, the download starts again
	return string(tag)
}

// restart empties the file, and notes the version that the server is about to send.
func (p partial) restart(h http.Header) error {
	tag := h.Get("ETag")
	if tag == "" || strings.HasPrefix(tag, "W/") { // a weak tag cannot guard a range
		tag = h.Get("Last-Modified")
	}
	return errors.Join(os.WriteFile(string(p), nil, 0o666), os.WriteFile(p.tagFile(), []byte(tag), 0o666))
}

// append adds body to the file, and tells got the size of each piece.
func (p partial) append(body io.Reader, got func(n int)) (err error) {
	file, err := os.OpenFile(string(p), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return permanentError{err}
	}
	defer func() { err = errors.Join(err, file.Sync(), file.Close()) }()
	buffer := make([]byte, bufferSize)
	for {
		n, readErr := body.Read(buffer)
		if _, err := file.Write(buffer[:n]); err != nil {
			return permanentError{err}
		}
		got(n)
		if errors.Is(readErr, io.EOF) {
			return nil
		}
		if readErr != nil {
			return readErr
		}
	}
}

// verify unpacks the file, which checks its length and checksum.
func (p partial) verify() error {
	file, err := os.Open(string(p))
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it was only read
	unpacked, err := gzip.NewReader(file)
	if err == nil {
		_, err = io.Copy(io.Discard, unpacked)
	}
	if err != nil {
		return fmt.Errorf("what the server sent is not a whole gzip file: %w", err)
	}
	return nil
}

// rename gives the whole file its name, and removes the version tag.
func (p partial) rename(path string) error {
	defer p.discard()
	if err := atomicfile.Rename(string(p), path); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func (p partial) discard() {
	// Either may be gone already.
	_ = os.Remove(string(p))
	_ = os.Remove(p.tagFile())
}
