// Package failpoint marks the moments at which stored work could be lost, so
// that a test can fail, pause, interrupt or kill a command at any one of them.
package failpoint

// A Point is a kind of moment.
type Point string

// The points. An error from Lock, Write or Rename stands for the system's own.
const (
	Compute Point = "compute" // a stage of a fit or an analysis begins
	Round   Point = "round"   // a round of a search or a sampler has ended
	Lock    Point = "lock"    // a folder is about to be locked
	Write   Point = "write"   // a partial file has been made, and is about to be filled
	Rename  Point = "rename"  // a partial file is about to take its final name
	Remove  Point = "remove"  // a stored file is about to be removed
)

// Reach is called at each point, with the file or folder concerned. It does
// nothing, unless a test has replaced it before the work began.
var Reach = func(Point, string) error { return nil }
