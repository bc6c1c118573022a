// Package vector runs the coupled model for eight candidates at once, one in
// each lane of the processor's vector registers. The scalar model is the
// reference; a lane that meets anything out of the ordinary is left to it.
package vector

//go:generate go run ./generate

import (
	"unsafe"

	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// Inputs are what the scalar model has read from the data.
type Inputs struct {
	*cohort.Inputs
	ThesisAccounting bool
	Subsistence      [parents]float64

	// The starting values, where the data gives them.
	Education, HumanCapital       [retired]float64
	HasEducation, HasHumanCapital [retired]bool
}

// An Economy is the scratch space of one goroutine.
type Economy struct {
	kernels     *kernels
	state       *state // apart, so that the allocator aligns them
	upbringings *[adult + 1]upbringing
	steps       []shared
	migrates    []bool
	curved      bool
}

// New returns nil if the processor lacks the instructions.
func New(in Inputs) *Economy {
	k := fastestKernels()
	if k == nil {
		return nil
	}
	e := &Economy{kernels: k, state: new(state), upbringings: new([adult + 1]upbringing)}
	for i := range in.Steps {
		e.steps = append(e.steps, share(&in, &in.Steps[i]))
		e.migrates = append(e.migrates, in.Steps[i].Migrants != nil)
	}
	return e
}

func share(in *Inputs, step *cohort.Step) shared {
	s := shared{
		intoFemale: step.Female.Into, intoMale: step.Male.Into, subsistence: in.Subsistence,
		female: in.Start.Female, male: in.Start.Male,
	}
	s.intoFemale[0] /= 1 + step.SexRatio
	s.intoMale[0] *= step.SexRatio / (1 + step.SexRatio)
	if step.Migrants != nil {
		s.migrantsFemale, s.migrantsMale = step.Migrants.Female, step.Migrants.Male
	}
	if in.ThesisAccounting {
		s.perWoman, s.yearsAtStart = 1/(cohort.Width*step.SurvivalTo15()), cohort.Width
	} else {
		s.perParent, s.yearsAtStart, s.yearsAtEnd = 2/(parents*cohort.Width*step.SurvivalTo15()), cohort.Width/2.0, cohort.Width/2.0
	}
	for a := range retired {
		s.givenEducation[a], s.missingEducation[a] = givenOrMissing(in.Education[a], in.HasEducation[a])
		s.givenHumanCapital[a], s.missingHumanCapital[a] = givenOrMissing(in.HumanCapital[a], in.HasHumanCapital[a])
	}
	return s
}

func givenOrMissing(value float64, has bool) (given, missing float64) {
	if has {
		return value, 0
	}
	return 0, 1
}

// Figures are views of the state that hold the outputs of the last step.
type Figures struct {
	TFR, ASFR, Shares, Total, Female, Male []model.Vector
}

// Figures returns views that stay valid for the life of e.
func (e *Economy) Figures() Figures {
	s := e.state
	return Figures{s.tfr[:], s.asfr[:], s.share[:], s.total[:], s.female[:], s.male[:]}
}

func row(values [][]model.Vector, t int) *parameters {
	const count = unsafe.Sizeof(parameters{}) / unsafe.Sizeof(vector{})
	return (*parameters)(unsafe.Pointer((*[count]vector)(values[min(t, len(values)-1)])))
}

func (e *Economy) bornIn(step int) *upbringing { return &e.upbringings[uint(step+adult)%(adult+1)] }

// Start sets the state at step 0.
func (e *Economy) Start(values [][]model.Vector) {
	// Whether a lane takes the curved path must not depend on the other lanes
	// in a way that shows. Here one with any ε other than 1 takes it in every
	// step, and one without ignores its outcome.
	e.curved = false
	for t := range values {
		e.curved = e.curved || row(values, t).epsilon != vector{1, 1, 1, 1, 1, 1, 1, 1}
	}
	p, in := row(values, 0), &e.steps[0]
	e.kernels.start(e.state, p, in, e.bornIn(-1), e.bornIn(-2))
	e.kernels.raise(e.state, p, in, e.bornIn(-3), e.bornIn(-2))
}

// Step runs step t.
func (e *Economy) Step(values [][]model.Vector, t int) {
	const mostIterations = 30
	k, s, p, in, born, grown := e.kernels, e.state, row(values, t), &e.steps[t], e.bornIn(t), e.bornIn(t-adult)
	if t < len(values) {
		k.derive(s, p, in, born, grown)
		if t == 0 || p.alpha != row(values, t-1).alpha {
			k.reskill(s, p, in, born, grown)
		}
	}
	k.educate(s, p, in, born, grown)
	if e.curved {
		k.aim(s, p, in, born, grown)
		for range mostIterations {
			if k.solve(s, p, in, born, grown) == 0 {
				break
			}
		}
	}
	if e.migrates[t] {
		k.advanceWithMigrants(s, p, in, born, grown)
	} else {
		k.advance(s, p, in, born, grown)
	}
}

// Sound reports whether a lane's figures can be trusted, and so are feasible.
func (e *Economy) Sound(lane int) bool {
	return e.state.fault[lane] == 0 && e.state.workers[lane] > 0
}
