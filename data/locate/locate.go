package locate

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/builtin"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/storage/wppcache"
)

// allFiles is the key of the hints for every file.
const allFiles = ""

// Inputs resolves paths, "builtin:NAME" and "wpp", and gives each its hints.
// A hint's key is a path or its last elements; the empty key is for all files.
// A key that fits none of the paths is refused.
func Inputs(paths []string, hints map[string]source.Hints) ([]source.Input, error) {
	if err := checkKeys(hints, paths); err != nil {
		return nil, err
	}
	inputs := make([]source.Input, len(paths))
	for i, path := range paths {
		in, err := resolve(path, hints)
		if err != nil {
			return nil, err
		}
		inputs[i] = in
	}
	return inputs, nil
}

// checkKeys refuses hints for a file that is not among the paths, as its name is probably misspelt.
func checkKeys(hints map[string]source.Hints, paths []string) error {
	for _, key := range slices.Sorted(maps.Keys(hints)) {
		isUsed := slices.ContainsFunc(paths, func(path string) bool { return refersTo(key, path) })
		if key != allFiles && !isUsed {
			return refuse.Unknown("data file", key, paths)
		}
	}
	return nil
}

// resolve returns the input that one name stands for. Only the user's own files take hints.
func resolve(path string, hints map[string]source.Hints) (source.Input, error) {
	if name, ok := strings.CutPrefix(path, datapath.BuiltIn); ok {
		return builtin.Input(name)
	}
	if path == wppcache.Name && !exists(path) {
		folder, err := wppcache.Find()
		return source.Input{Path: folder}, err
	}
	return source.Input{Path: path, Hints: hintsFor(path, hints)}, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// hintsFor merges the hints that apply to a file. Those for all files sort first, so the others win.
func hintsFor(path string, hints map[string]source.Hints) source.Hints {
	var merged source.Hints
	for _, key := range slices.Sorted(maps.Keys(hints)) {
		if key == allFiles || refersTo(key, path) {
			merged = overlay(merged, hints[key])
		}
	}
	return merged
}

// refersTo reports whether a key is the path or its last elements.
func refersTo(key, path string) bool {
	key = filepath.Clean(key)
	path = filepath.Clean(path)
	return key == path || strings.HasSuffix(path, string(filepath.Separator)+key)
}

// overlay returns the later hints, with what they leave unsaid taken from the earlier.
func overlay(earlier, later source.Hints) source.Hints {
	return source.Hints{
		Series:   cmp.Or(later.Series, earlier.Series),
		Unit:     cmp.Or(later.Unit, earlier.Unit),
		Place:    cmp.Or(later.Place, earlier.Place),
		Time:     cmp.Or(later.Time, earlier.Time),
		Sex:      cmp.Or(later.Sex, earlier.Sex),
		Encoding: cmp.Or(later.Encoding, earlier.Encoding),
		Decimal:  cmp.Or(later.Decimal, earlier.Decimal),

		Sheet:      cmp.Or(later.Sheet, earlier.Sheet),
		HeaderRows: cmp.Or(later.HeaderRows, earlier.HeaderRows),
		Columns:    strings.TrimSpace(earlier.Columns + "\n" + later.Columns),
		Labels:     strings.TrimSpace(earlier.Labels + "\n" + later.Labels),
	}
}
