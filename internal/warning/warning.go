// Package warning is the catalogue of all that cohortfit warns of.
//
// Each kind of warning is a [Code]. Results store it and scripts look for it, so
// a code is never renamed. docs/warnings.md is generated from the codes' comments,
// each of which has two paragraphs: "NAME means that …", and what to do.
package warning

//go:generate go run ./generate

import (
	"fmt"
	"slices"
)

// A Code names a kind of warning.
type Code string

// A Warning can be assigned to and from a data.Warning, which this package may not import.
type Warning = struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Newf returns a warning of this kind. The message should say what was found, and what to do.
func (c Code) Newf(format string, args ...any) Warning {
	return Warning{Code: string(c), Message: fmt.Sprintf(format, args...)}
}

// Is reports whether a warning is of this kind.
func (c Code) Is(w Warning) bool { return w.Code == string(c) }

// Has reports whether any of the warnings is of a kind.
func Has[W ~Warning](warnings []W, c Code) bool {
	return slices.ContainsFunc(warnings, func(w W) bool { return c.Is(Warning(w)) })
}
