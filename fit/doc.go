// Package fit is the front door of cohortfit: it takes a [Spec], calibrates the
// model to the data, and returns a [Result].
//
// To calibrate is to search for the parameter values under which a model's
// output comes closest to what was observed. A Spec makes four choices, each
// with a default:
//
//   - the model, by name or as a value of your own;
//   - the data, and the place within it;
//   - what is free and what is matched. A preset of the model gives both, and
//     Free, Set, Knots and Targets adjust it;
//   - the search method, and its budget of evaluations.
//
// [Run] does all the rest. Its Result holds the fitted parameters, the errors of
// each target, warnings on how far to trust them, and the spec and observations
// themselves, so that a saved result can be repeated anywhere. The same spec
// gives the same bits, whatever the number of workers. [Simulate] runs a model
// without fitting it.
//
// # From Spec to Result
//
// [Prepare] makes a [Calibration] of a spec, or refuses it, before any time is spent:
//
//  1. It reads the data (load.go), and opens the model (open.go). Whether that is
//     built in, in Go or a program decides a few traits, which internal/kind lists.
//  2. internal/setup binds the two. It chooses the preset, the span, the free
//     parameters and the targets, and so makes the objective.
//  3. The calibration keeps apart what was asked, what that resolved to, and the
//     model's running process (fit.go).
//
// [Calibration.Run] makes the Result:
//
//  4. It searches (run.go), with internal/guard between the search and a model
//     that may panic or hang.
//  5. It scores the best point (finish.go) and any hold-out (holdout.go).
//  6. internal/diagnose says how far to trust that point (trust.go).
//
// # Going on with stored work
//
// [Calibration.Claim] and [Calibration.RunIn] keep a search in a folder, where it
// can stop and go on (claim.go, continued.go, checkpoint.go). [Result.Save] and [Open]
// store its result (store.go). Commands save through analysis.Folder, which loses no other work.
//
// The model may be edited in between (stored.go). Its parameters are matched by
// name, and one that it has gained keeps its default. If it no longer gives the
// stored loss, whatever builds on the result warns "model-changed".
//
// Package analysis takes a Result further, package batch runs many specs, and
// package reports writes them up.
package fit
