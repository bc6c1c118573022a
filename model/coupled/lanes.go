package coupled

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled/internal/vector"
)

// A laneSimulator adds the vector path to the scalar simulator.
type laneSimulator struct {
	*simulator
	lanes  *vector.Economy
	copies []laneCopy

	// One lane's values and outputs, for the scalar simulator.
	values model.Values
	out    []float64
}

// A laneCopy takes an output from the vector state after each step.
type laneCopy struct {
	from   []model.Vector
	offset int // where the figures of step 0 go
	atDate bool
}

// withLanes returns s itself where the processor, or a wanted output, has no vector path.
func withLanes(s *simulator, outputs int) model.Simulator {
	in := s.in
	var copies []laneCopy
	lanes := vector.New(vector.Inputs{
		Inputs: in.Inputs, ThesisAccounting: in.thesisAccounting, Subsistence: subsistenceByAge,
		Education: in.education.value, HasEducation: in.education.given,
		HumanCapital: in.humanCapital.value, HasHumanCapital: in.humanCapital.given,
	})
	if lanes == nil {
		return s
	}
	for _, wanted := range s.recorder {
		for _, o := range wanted {
			from := figuresOf(o.output, lanes.Figures())
			if from == nil {
				return s
			}
			copies = append(copies, laneCopy{from, o.offset, o.moment == atDate})
		}
	}
	l := &laneSimulator{simulator: s, lanes: lanes, copies: copies, out: make([]float64, outputs)}
	for range in.Steps {
		l.values = append(l.values, make([]float64, parameterCount))
	}
	return l
}

func figuresOf(o output, f vector.Figures) []model.Vector {
	type kind struct {
		series string
		sex    data.Sex
		byAge  bool
	}
	return map[kind][]model.Vector{
		{data.TFR, data.BothSexes, false}:        f.TFR,
		{data.ASFR, data.BothSexes, true}:        f.ASFR,
		{data.ASFRShare, data.BothSexes, true}:   f.Shares,
		{data.Population, data.BothSexes, false}: f.Total,
		{data.Population, data.Female, true}:     f.Female,
		{data.Population, data.Male, true}:       f.Male,
	}[kind{o.series, o.sex, o.end != 0}]
}

// SimulateVector implements model.VectorSimulator.
func (l *laneSimulator) SimulateVector(values [][]model.Vector, out []model.Vector) (feasible [model.Lanes]bool) {
	l.lanes.Start(values)
	for _, c := range l.copies {
		if c.atDate {
			copy(out[c.offset:], c.from)
		}
	}
	for t := range l.in.Steps {
		l.lanes.Step(values, t)
		for _, c := range l.copies {
			time := t
			if c.atDate {
				time++
			}
			copy(out[c.offset+time*len(c.from):], c.from)
		}
	}
	for lane := range feasible {
		feasible[lane] = l.lanes.Sound(lane) || l.simulateLane(lane, values, out)
	}
	return feasible
}

// simulateLane has the scalar model settle a lane that the vector path could not.
func (l *laneSimulator) simulateLane(lane int, values [][]model.Vector, out []model.Vector) bool {
	rows := l.values[:min(len(values), len(l.values))]
	for t, row := range rows {
		for i := range row {
			row[i] = values[t][i][lane]
		}
	}
	if !l.Simulate(rows, l.out) {
		return false
	}
	for _, wanted := range l.recorder {
		for _, o := range wanted {
			for i := o.offset; i < o.limit; i++ {
				out[i][lane] = l.out[i]
			}
		}
	}
	return true
}
