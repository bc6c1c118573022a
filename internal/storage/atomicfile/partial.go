package atomicfile

// A file is written as .MACHINE-PID.RANDOM.partial beside its final name, since a
// rename is atomic only within one file system. A writer that is killed leaves
// that behind, and the next write into the folder clears it away.

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	randomLength = 10 // 50 bits, so that two writers do not meet

	// abandonedAfter is how long another machine's partial file must lie
	// untouched before its writer is taken for dead.
	abandonedAfter = time.Minute
)

// partialName captures the writer. Version 0.1.0 put the file's name there.
var partialName = regexp.MustCompile(`^\.(.+)\.[A-Z2-7]{10}\.partial$`)

// machine begins the names of the writers whose process ids this process can look up.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()                         // without one, the namespace must do
	namespace, _ := os.Readlink("/proc/self/ns/pid") // which only Linux has
	return fmt.Sprintf("%08x-", crc32.ChecksumIEEE([]byte(host+namespace)))
})

func partialPath(path string) string {
	name := fmt.Sprintf(".%s%d.%s.partial", machine(), os.Getpid(), rand.Text()[:randomLength])
	return filepath.Join(filepath.Dir(path), name)
}

// removeAbandonedBeside takes a new partial file. Its time is the present by the
// file system's clock, which may differ from this machine's.
func removeAbandonedBeside(partial string) {
	dir := filepath.Dir(partial)
	entries, _ := os.ReadDir(dir) // what stays does no harm
	for _, entry := range entries {
		if entry.Name() != filepath.Base(partial) && isAbandoned(entry, partial) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

func isAbandoned(entry fs.DirEntry, newPartial string) bool {
	match := partialName.FindStringSubmatch(entry.Name())
	if match == nil {
		return false
	}
	if id, isLocal := strings.CutPrefix(match[1], machine()); isLocal {
		pid, err := strconv.Atoi(id)
		return err == nil && hasEnded(pid)
	}
	then, errThen := entry.Info()
	now, errNow := os.Stat(newPartial)
	return errThen == nil && errNow == nil && now.ModTime().Sub(then.ModTime()) > abandonedAfter
}

func hasEnded(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil { // on Windows
		return !errors.Is(err, fs.ErrPermission)
	}
	defer process.Release()        //nolint:errcheck // it was only looked up
	const probe syscall.Signal = 0 // which is never delivered
	return errors.Is(process.Signal(probe), os.ErrProcessDone)
}
