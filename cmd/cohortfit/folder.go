package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A folder receives a command's output.
type folder struct {
	path    string
	created bool
}

// newFolder makes the folder that the user asked for, or accepts it if it is
// empty. If none was asked for, it makes a new one under runs/, named by the
// time and the given words.
func newFolder(asked string, words ...string) (folder, error) {
	if asked == "" {
		return datedFolder(words)
	}
	entries, err := os.ReadDir(asked)
	if errors.Is(err, fs.ErrNotExist) {
		return folder{asked, true}, explainFolder(os.MkdirAll(asked, 0o777))
	}
	if len(entries) > 0 {
		return folder{}, refuse.Errorf("%s already holds other work (%s), which is left as it is: name a new or empty folder with --out",
			asked, entries[0].Name())
	}
	return folder{path: asked}, explainFolder(err)
}

func datedFolder(words []string) (folder, error) {
	if err := os.MkdirAll("runs", 0o777); err != nil {
		return folder{}, explainFolder(err)
	}
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	slug := strings.Join(strings.FieldsFunc(strings.ToLower(strings.Join(words, " ")), isSeparator), "-")
	stem := filepath.Join("runs", fmt.Sprintf("%s-%.48s", time.Now().Format("20060102-150405"), slug))
	for path, n := stem, 2; ; path, n = fmt.Sprintf("%s-%d", stem, n), n+1 {
		if err := os.Mkdir(path, 0o777); !errors.Is(err, fs.ErrExist) {
			return folder{path, true}, explainFolder(err)
		}
	}
}

func explainFolder(err error) error {
	if err == nil {
		return nil
	}
	return refuse.Errorf("cannot use the output folder (%w): name another with --out", err)
}

// removeIfUnused takes back a folder that was made for a command that then failed.
func (f folder) removeIfUnused() {
	if f.created {
		_ = os.Remove(f.path) // fails, as it should, unless the folder is empty
	}
}
