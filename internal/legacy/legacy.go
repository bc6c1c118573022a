// Package legacy holds the two names of series, beside those of package data, that releases
// have treated specially in any model. Users' models and their stored runs may rely on that.
//
// Add none: a model says such things itself, in model.Series.
package legacy

const (
	// HalfTFR restates the total fertility rate, unless its model says otherwise.
	HalfTFR = "children_per_person"

	// Dependency is a headline series of a model that names none.
	Dependency = "dependency"
)
