// Package version says which cohortfit is running.
package version

import "runtime/debug"

const (
	module  = "github.com/cohortfit/cohortfit"
	release = "0.1.0"
)

// String returns the release, and the module version if the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return release + " (" + m.Version + ")"
			}
		}
	}
	return release
}
