package model

// Lanes is the number of candidates that a VectorSimulator runs at once.
const Lanes = 8

// A Vector holds one figure for each of several candidates.
type Vector [Lanes]float64

// A VectorSimulator is a Simulator that is faster when given several
// candidates at once. Objectives use it in place of Simulate where a Case's
// NewSimulator returns one.
type VectorSimulator interface {
	Simulator

	// SimulateVector is Simulate for a candidate in each lane. values has the
	// shape of Values. A lane's result must not depend on the other lanes, nor
	// on which lane it is.
	SimulateVector(values [][]Vector, out []Vector) (feasible [Lanes]bool)
}
