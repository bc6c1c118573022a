package atomicfile

import (
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

const (
	// renamePatience outlasts a virus scanner's or an indexer's look at a file. The go command waits as long.
	renamePatience = 2 * time.Second
	renamePause    = 20 * time.Millisecond // between tries
)

// Rename is os.Rename, but waits briefly for other programs: Windows neither moves nor
// replaces a file that one of them has open. Its error then gives the cure, and the caller names the file.
func Rename(from, to string) error {
	deadline := time.Now().Add(renamePatience)
	for {
		err := os.Rename(from, to)
		if !mayBeHeldOpen(err) {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("another program probably holds it open, or it is read-only (%w): "+
				"close it there or make it writable, and run the command again", errors.Unwrap(err))
		}
		time.Sleep(renamePause)
	}
}

func mayBeHeldOpen(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}
