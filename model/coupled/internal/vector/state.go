package vector

import (
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// The kernels find the fields of these structs by name. In those made of
// vectors, every field must be a vector or an array of them.

const (
	adult   = cohort.FirstAdult
	parents = cohort.FertileGroups
	retired = cohort.FirstRetired
)

type vector = model.Vector

// parameters is one row of values, in the order of the model's description.
type parameters struct {
	tau                                                                                [parents]vector
	gamma, epsilon, rho, aStar, theta, education0, alpha, land, subsistence, techShock vector
}

// state mirrors the scalar model's economy.
//
//nolint:unused // the kernels read the fields
type state struct {
	female, male         [cohort.Groups]vector
	education            [retired]vector
	humanCapital         [parents]vector // of the parent groups
	inverseSkill         [parents]vector // H^−α
	technology, perStart vector          // A, and 1 over the population at step 0

	// What depends on the parameters alone.
	rootTau [parents]vector
	odds    vector

	// What educate works out.
	growth, inverseYield              vector // g, and (A·X/L)^(α−1)
	childEducation, perPrice, onChild [parents]vector

	// The equation for the time on children, and its shape at the last root.
	rhs, logit, root, perSlope, bend, twist [parents]vector

	// What advance works out.
	tfr         [1]vector
	asfr, share [parents]vector
	total       [1]vector
	workers     vector
	fault       vector // zero, or NaN once anything was not finite
}

//nolint:unused // the kernels read the fields
type upbringing struct {
	technology        vector
	weight, education [parents]vector
}

// shared holds the numbers of a step that are the same for all lanes.
type shared struct {
	intoFemale, intoMale         [cohort.Groups]float64 // from birth, the share of the sex is included
	migrantsFemale, migrantsMale [cohort.Groups]float64
	subsistence                  [parents]float64

	// ASFR = n·(perParent + perWoman·P/women). Births weigh the women at the
	// step's start and end by these years of exposure.
	perParent, perWoman      float64
	yearsAtStart, yearsAtEnd float64

	// For the first step: a value is given + missing × what the model would assume.
	female, male                           [cohort.Groups]float64
	givenEducation, missingEducation       [retired]float64
	givenHumanCapital, missingHumanCapital [retired]float64
}

// A kernel is one stage of a step. born and grown are the upbringings of the
// step's newborns and of those who turn 15 in it.
type kernel func(s *state, p *parameters, in *shared, born, grown *upbringing) int

// kernels holds the stages for one instruction set. Package generate defines them.
type kernels struct {
	start, raise, derive, reskill, educate, aim, solve, advance, advanceWithMigrants kernel
}
