// Package baseline is the Python programs that cohortfit is timed against. Its
// only Go is the test that holds their model to the reference.
package baseline
