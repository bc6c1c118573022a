// Package version says which cohortfit is running.
package version

import "runtime/debug"

const module = "github.com/cohortfit/cohortfit"

// release is a variable so that internal/build/release can set it, with the linker's -X.
var release = "0.2.0"

// Release returns the number of the release alone.
func Release() string { return release }

// String returns the release, and the module version if the build recorded one.
func String() string {
	if v := moduleVersion(); v != "" {
		return release + " (" + v + ")"
	}
	return release
}

// moduleVersion returns the version that the build recorded, or "". The module
// is the main one in the command, and a dependency in a program that imports it.
func moduleVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	for _, m := range append(info.Deps, &info.Main) {
		if m.Path == module && m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	return ""
}
