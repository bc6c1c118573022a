package vector

// The kernels find the fields of these structs by name. In those made of
// vectors, every field must be a vector or an array of them. A name that starts
// with "per" is a reciprocal, kept because multiplying is faster than dividing.

import (
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

const (
	adult         = cohort.FirstAdult    // the index of ages 15-19
	retired       = cohort.FirstRetired  // the index of ages 65-69
	fertileGroups = cohort.FertileGroups // the number of groups from 15-19 to 45-49
	workingGroups = retired - adult      // the number of groups from 15-19 to 60-64
)

type vector = model.Vector

// state is what passes from one kernel to the next.
type state struct {
	// The economy at the start of a step.
	female, male [cohort.Groups]vector
	education    [retired]vector       // E
	humanCapital [workingGroups]vector // H
	inverseSkill [workingGroups]vector // H^−α
	technology   vector                // A
	perStart     vector                // 1 over the population at step 0

	// What derive works out from the parameters alone.
	rootTau [fertileGroups]vector // √τ
	odds    vector                // the log odds ln(γ/(1−γ))

	// What educate works out.
	growth         vector                // g
	inverseYield   vector                // (A·X/L)^(α−1), so that 1/z = inverseSkill·inverseYield
	childEducation [fertileGroups]vector // e
	perPrice       [fertileGroups]vector // 1/p
	onChild        [fertileGroups]vector // the time on children s, which solve revises

	// What produce works out.
	gdpPerHead, schooling [1]vector

	// The equation for the time on children, f(x) = rhs. See generate/timeshare.go.
	rhs         [fertileGroups]vector
	logit       [fertileGroups]vector // the x at which solve will evaluate f
	root        [fertileGroups]vector // the best estimate of the solution
	perSlope    [fertileGroups]vector // 1/f′
	bend, twist [fertileGroups]vector // the coefficients of d² and d³ in the corrected Newton step

	// What advance works out. Outputs are arrays, so that Figures can slice them.
	tfr         [1]vector
	asfr, share [fertileGroups]vector
	total       [1]vector // the population
	workers     vector    // the population aged 15-64
	fault       vector    // zero, or NaN once anything was not finite
}

// An upbringing is what a cohort keeps from its birth until it turns 15, when
// that decides its human capital. The arrays run over its parents' age groups.
type upbringing struct {
	technology vector                // A
	weight     [fertileGroups]vector // the share of births w
	education  [fertileGroups]vector // the effective education q
}

// shared holds the numbers of a step that are the same for all lanes. Choices
// are put as factors, some of them zero, so that the kernels need no branch.
type shared struct {
	// The chance of surviving into each group. From birth, the share of the sex is included.
	intoFemale, intoMale         [cohort.Groups]float64
	migrantsFemale, migrantsMale [cohort.Groups]float64
	subsistence                  [fertileGroups]float64 // c̃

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
// step's newborns and of those who turn 15 in it. Only solve returns anything but 0.
type kernel func(s *state, p *parameters, in *shared, born, grown *upbringing) int

// kernels holds the stages for one back end. The command generate defines them.
type kernels struct {
	start, raise                 kernel // before the first step
	derive, reskill              kernel // when parameters change
	educate                      kernel
	produce                      kernel // if GDP per head or schooling is wanted
	aim, solve                   kernel // unless ε is 1
	advance, advanceWithMigrants kernel
}
