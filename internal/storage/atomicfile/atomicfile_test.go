package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	if err := WriteBytes(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return io.ErrShortWrite
	})
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, io.ErrShortWrite) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("error %v, content %.10q, %d files", err, content, len(entries))
	}
}

func TestAWriteClearsAwayOnlyAbandonedPartialFiles(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	writer := func(pid int) string { return fmt.Sprintf(".%s%d.ABCDEFGHIJ.partial", machine(), pid) }
	for _, c := range []struct {
		name  string
		age   time.Duration
		stays bool
	}{
		{writer(ended.Process.Pid), 0, false},
		{writer(os.Getpid()), time.Hour, true},
		{".another-machine.ABCDEFGHIJ.partial", 0, true},
		{".another-machine.ABCDEFGHIJ.partial", time.Hour, false},
		{".somebody's.partial", time.Hour, true},
	} {
		dir := t.TempDir()
		path, touched := filepath.Join(dir, c.name), time.Now().Add(-c.age)
		err := errors.Join(os.WriteFile(path, nil, 0o666), os.Chtimes(path, touched, touched), WriteBytes(filepath.Join(dir, "a"), nil))
		if err != nil || exists(path) != c.stays {
			t.Errorf("%s, %v old: it should stay: %v; error %v", c.name, c.age, c.stays, err)
		}
	}
}
