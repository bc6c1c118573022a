// Package coupled is the economy–demography model of Dural-Selçuk (2015): a
// cohort-component projection whose fertility is chosen, age group by age
// group, by the parents of Galor and Weil's unified growth model.
//
// A child costs its parents a fixed share τ of their time, and whatever more
// they spend on its education. Education and a large labour force speed up
// technology. Fast technology erodes human capital, which makes education worth
// more and children dearer, so fertility falls. γ is the weight that parents
// put on children, and the curvature ε says how strongly they answer to the
// price of a child. ε is this project's extension, after Elgin (2012); at ε = 1
// the model is the thesis's.
//
// Most programs only name the model in a fit.Spec, where it is the default.
//
// # Reading the source
//
// docs/models/coupled.md numbers the equations, and the source cites those numbers.
//
//	economy.go      the state, and one step: equations 1 to 15
//	start.go        the state in the first year
//	timeshare.go    the root of equation 7
//	outputs.go      the series that a simulation gives
//	description.go  the presets
//	outlook.go      projections, with their fertility in baseline.go and scenarios in response.go
//
// internal/parameter/table.go declares the parameters, with their defaults and
// bounds. parameters.go is generated from it.
//
// That code is the reference, written to be checked and changed. Searches use
// a faster copy of it, in internal/vector. Every fit compares the two, and falls
// back on the reference if they differ, so an edit here takes effect at once.
package coupled
