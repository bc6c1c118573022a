// Package folderlock lets one process at a time change the files of a folder.
//
// It uses the system's file locks, which NFS and Lustre pass between machines, and
// which end with their holder, however that dies. Where a file system has none, a
// lock is a folder that its holder keeps touching, and that others take over once it goes stale.
package folderlock

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

// The file stays, since removing it would let two processes lock two files of one name.
const (
	lockFile   = ".lock"
	lockFolder = ".locked"
)

const (
	heartbeat  = 200 * time.Millisecond
	staleBeats = 25 // without a touch, after which the holder is taken for dead
)

// Do runs change while it holds the folder's lock, for which it waits.
func Do(dir string, change func() error) error {
	if err := failpoint.Reach(failpoint.Lock, dir); err != nil {
		return err
	}
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	if err := lock.Lock(); err != nil {
		return doWithoutFileLocks(dir, change)
	}
	defer lock.Close() //nolint:errcheck // the lock ends with the file either way
	return change()
}

func doWithoutFileLocks(dir string, change func() error) error {
	path := filepath.Join(dir, lockFolder)
	if err := claim(path); err != nil {
		return fmt.Errorf("writing in %s: %w", dir, err)
	}
	done := make(chan struct{})
	go keepFresh(path, done)
	defer func() {
		close(done)
		_ = os.Remove(path) // if it stays, it goes stale
	}()
	return change()
}

// claim makes the lock's folder. It watches another's for a change, since two machines' clocks may differ.
func claim(path string) error {
	var touched time.Time
	for unchanged := 0; ; time.Sleep(heartbeat) {
		err := os.Mkdir(path, 0o777)
		if !errors.Is(err, fs.ErrExist) {
			return errors.Unwrap(err) // without the lock's own name
		}
		info, err := os.Stat(path)
		switch {
		case err != nil:
			continue
		case !info.ModTime().Equal(touched):
			touched, unchanged = info.ModTime(), 0
		case unchanged < staleBeats:
			unchanged++
		default:
			// Only one waiter can make this mark, so none removes a lock that another has since made.
			grave := fmt.Sprintf("%s-%d", path, touched.UnixNano())
			if os.Mkdir(grave, 0o777) == nil {
				_ = os.Remove(path)
			}
			unchanged = 0
		}
	}
}

func keepFresh(path string, done <-chan struct{}) {
	for {
		select {
		case <-done:
			return
		case now := <-time.After(heartbeat):
			_ = os.Chtimes(path, now, now) // the next beat tries again
		}
	}
}
