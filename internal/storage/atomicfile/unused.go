package atomicfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// explorerFiles are what Windows puts in a folder. Other systems begin such names with a dot.
var explorerFiles = []string{"thumbs.db", "desktop.ini"}

// CheckUnused refuses a folder that holds any file, unless it has the marker, a
// file by which its owner can be checked. An empty marker allows none. Hidden
// files do not count, and nor do the spared ones.
func CheckUnused(dir, marker string, spared ...string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return refuse.Errorf("cannot use the output folder (%w): name another with --out", err)
	}
	// Looking only now finds a marker that was written while the folder was read.
	if marker != "" && exists(filepath.Join(dir, marker)) {
		return nil
	}
	for _, entry := range entries {
		if !isHidden(entry.Name()) && !slices.Contains(spared, entry.Name()) {
			return refuse.Errorf("%s already holds other work (%s), which is left as it is: "+
				"name a new or empty folder with --out", dir, entry.Name())
		}
	}
	return nil
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || slices.Contains(explorerFiles, strings.ToLower(name))
}
