package cohort

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// Inputs are all that a projection needs, apart from fertility.
type Inputs struct {
	Start    Pyramid // the population when the first step begins
	Steps    []Step
	Warnings []data.Warning // what was assumed in place of missing data
}

// whereToGet ends a message about a missing series.
const whereToGet = "The UN's World Population Prospects (population.un.org/wpp) has it for every country; " +
	"add the file with another --data"

// Read takes a projection's inputs from the data for the given five-year steps,
// which must be in order. It refuses data that lacks mortality, or a population
// by age in the first year.
func Read(d *data.Dataset, steps []data.Time) (*Inputs, error) {
	r := &reader{d: d, models: map[modelTable]lifeTable{}}
	in := &Inputs{Steps: make([]Step, len(steps))}
	for t, step := range steps {
		female, male, err := r.lifeTables(step)
		if err != nil {
			return nil, err
		}
		migrants := r.migrants(step)
		sexRatio, err := r.sexRatio(step)
		if err != nil {
			return nil, err
		}
		in.Steps[t] = Step{
			Time:     step,
			Female:   female.survival(),
			Male:     male.survival(),
			SexRatio: sexRatio,
			Migrants: migrants,
		}
		if t == 0 {
			in.Start, err = r.pyramid(step.From, stationary(female, male, sexRatio))
			if err != nil {
				return nil, err
			}
		}
	}
	in.Warnings = r.warnings()
	return in, nil
}

// A reader takes inputs from a dataset and keeps track of what it had to assume.
type reader struct {
	d           *data.Dataset
	models      map[modelTable]lifeTable // the model life tables solved so far
	assumptions []assumption
}

// values returns a key's figure at each of the ages, and whether the data has them all.
func (r *reader) values(k data.Key, ages []data.Age) ([]float64, bool) {
	values := make([]float64, len(ages))
	for i, age := range ages {
		k.Age = age
		v, ok := r.d.Value(k)
		if !ok {
			return nil, false
		}
		values[i] = v
	}
	return values, true
}

// Sex ratios at birth, in boys per girl.
const (
	usualSexRatio = 1.05 // close to that of most populations

	// A figure beyond these is in another unit, such as boys per 100 girls.
	minSexRatio = 0.5
	maxSexRatio = 2
)

// sexRatio returns the step's sex ratio at birth, or else the nearest observed, or else the usual one.
func (r *reader) sexRatio(step data.Time) (float64, error) {
	nearest := byDistance(r.d.Times(data.SexRatio), step)
	for _, t := range append([]data.Time{step}, nearest...) {
		ratio, ok := r.d.Value(data.Key{Series: data.SexRatio, Time: t})
		if !ok {
			continue
		}
		if ratio < minSexRatio || ratio > maxSexRatio {
			return 0, refuse.Errorf("%s: srb in %s is %g; give it in boys per girl, such as 1.05",
				r.d.Place.Name, t, ratio)
		}
		if t != step {
			r.assume(warning.AssumedSRB, step, "No sex ratio at birth (srb) for %s: the nearest one is used.")
		}
		return ratio, nil
	}
	r.assume(warning.AssumedSRB, step,
		"No sex ratio at birth for %s: 1.05 boys per girl is assumed. Supply the series srb to change it.")
	return usualSexRatio, nil
}
