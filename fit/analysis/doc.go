// Package analysis says how far a finished fit can be trusted, and carries it
// into the future. It works for any model.
//
// A small loss proves little: quite different parameters may fit as well, and
// the data may hardly constrain some of them. [New] turns a [fit.Result] into a
// [Study], whose methods each answer one question.
//
// # How firmly does the data fix a parameter?
//
// The posterior ([Study.Posterior]) is the answer to publish: a median and a 90%
// interval for each parameter, over all of the loss's minima together.
//
// A profile ([Study.Profile]) holds one parameter at each of several values and
// refits the others. A narrow valley in the loss means that the data fixes the
// parameter, and a flat one that the others can make up for it.
//
// Bootstrap intervals ([Study.Intervals]) show how far the estimates would move
// under other errors like the fit's residuals. They describe one minimum, and
// take the model to be right.
//
// # What does a parameter do?
//
// A sweep ([Study.Sweep]) varies one parameter, refits nothing, and records the
// model's paths. Sobol indices ([Study.Sobol]) vary all the free parameters at
// once, and share out the variance of an output among them.
//
// # What comes next?
//
// A [Scenario] names a year to reach, and any changes to parameters or inputs on
// the way. [Study.Project] goes on from the last observations, with 80% and 95%
// bands, and gives a scenario's effects as medians and intervals over the
// posterior. [Study.Simulate] runs the fitted model alone, as it is, which may
// begin with a jump and end anywhere.
//
// # Repeating and keeping results
//
// A [Study.Seed] gives the same bits for any number of workers. [Findings]
// gathers the analyses of one run. A [Folder] keeps them with their fit and its
// reports, and is the one way to change a run that loses nobody's work.
//
// The repository's docs give each method step by step, and how well it did in
// tests: see posterior.md, projections.md and trust.md.
package analysis
