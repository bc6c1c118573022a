// Package datapath knows how built-in data is named among the paths of files.
package datapath

import (
	"slices"
	"strings"
)

// BuiltIn stands before the name of a built-in dataset.
const BuiltIn = "builtin:"

// AllBuiltIn reports whether there are paths, and none is of the user's own data.
func AllBuiltIn(paths []string) bool {
	isOwn := func(path string) bool { return !strings.HasPrefix(path, BuiltIn) }
	return len(paths) > 0 && !slices.ContainsFunc(paths, isOwn)
}
