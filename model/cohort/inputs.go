package cohort

import (
	"fmt"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Inputs are all that a projection needs, apart from fertility.
type Inputs struct {
	Start    Pyramid
	Steps    []Step
	Warnings []data.Warning // what was assumed in place of missing data
}

// whereToGet ends a message about a missing series.
const whereToGet = "The UN's World Population Prospects (population.un.org/wpp) has it for every country; add the file with another --data"

// Read takes a projection's inputs from the data for the given five-year steps.
func Read(d *data.Dataset, steps []data.Time) (*Inputs, error) {
	r := &reader{d: d, models: map[modelTable]lifeTable{}}
	in := &Inputs{Steps: make([]Step, len(steps))}
	for t, time := range steps {
		female, male, err := r.lifeTables(time)
		if err != nil {
			return nil, err
		}
		step := &in.Steps[t]
		*step = Step{Time: time, Female: female.survival(), Male: male.survival(), Migrants: r.migrants(time)}
		if step.SexRatio, err = r.sexRatio(time); err != nil {
			return nil, err
		}
		if t == 0 {
			if in.Start, err = r.pyramid(time.From, stationary(female, male, step.SexRatio)); err != nil {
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
	models      map[modelTable]lifeTable
	assumptions []assumption
}

type assumption struct {
	code, format string
	times        []data.Time // adjoining periods are joined
}

// assume records an assumption. Its format has one %s, for the times it covers.
func (r *reader) assume(code, format string, t data.Time) {
	for i := range r.assumptions {
		a := &r.assumptions[i]
		if a.format != format {
			continue
		}
		if last := &a.times[len(a.times)-1]; last.To >= t.From {
			last.To = t.To
		} else {
			a.times = append(a.times, t)
		}
		return
	}
	r.assumptions = append(r.assumptions, assumption{code, format, []data.Time{t}})
}

func (r *reader) warnings() []data.Warning {
	var warnings []data.Warning
	for _, a := range r.assumptions {
		warnings = append(warnings, data.Warning{Code: a.code, Message: fmt.Sprintf(a.format, listTimes(a.times))})
	}
	return warnings
}

func listTimes(times []data.Time) string {
	names := make([]string, len(times))
	for i, t := range times {
		names[i] = t.String()
	}
	return strings.Join(names, ", ")
}

func (r *reader) sexRatio(step data.Time) (float64, error) {
	const usual, least, most = 1.05, 0.5, 2
	for _, t := range append([]data.Time{step}, byDistance(r.d.Times(data.SexRatio), step)...) {
		ratio, ok := r.d.Value(data.Key{Series: data.SexRatio, Time: t})
		if !ok {
			continue
		}
		if ratio < least || ratio > most {
			return 0, refuse.Errorf("%s: srb in %s is %g; give it in boys per girl, such as 1.05", r.d.Place.Name, t, ratio)
		}
		if t != step {
			r.assume("assumed-srb", "No sex ratio at birth (srb) for %s: the nearest one is used.", step)
		}
		return ratio, nil
	}
	r.assume("assumed-srb", "No sex ratio at birth for %s: 1.05 boys per girl is assumed. Supply the series srb to change it.", step)
	return usual, nil
}
