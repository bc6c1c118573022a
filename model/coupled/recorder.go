package coupled

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// A placedOutput knows where its figures go: width of them for each time, from offset to limit.
type placedOutput struct {
	output
	offset, width, limit int
}

// layOut lists the key of every figure, and places each output among them.
func layOut(steps []data.Time) (keys []data.Key, placed []placedOutput) {
	var times [moments][]data.Time
	for _, step := range steps {
		times[overStep] = append(times[overStep], step)
		times[atStepStart] = append(times[atStepStart], data.Year(step.From))
	}
	times[atDate] = append(slices.Clone(times[atStepStart]), data.Year(steps[len(steps)-1].To))

	size := 0
	for _, o := range outputs {
		width := max(1, o.end-o.first)
		placed = append(placed, placedOutput{o, size, width, size + width*len(times[o.moment])})
		size += width * len(times[o.moment])
	}
	keys = make([]data.Key, 0, size)
	for _, o := range placed {
		for _, time := range times[o.moment] {
			for i := range o.width {
				k := data.Key{Series: o.series, Sex: o.sex, Time: time}
				if o.end != 0 {
					k.Age = cohort.Age(o.first + i)
				}
				keys = append(keys, k)
			}
		}
	}
	return keys, placed
}

// A recorder holds the wanted outputs of each moment.
type recorder [moments][]placedOutput

func newRecorder(placed []placedOutput, wanted []bool) (r recorder) {
	for _, o := range placed {
		if slices.Contains(wanted[o.offset:o.limit], true) {
			r[o.moment] = append(r[o.moment], o)
		}
	}
	return r
}

// record writes the outputs of a moment for the t-th time.
func (r *recorder) record(m moment, t int, e *economy, out []float64) {
	for i := range r[m] {
		o := &r[m][i]
		o.fill(e, out[o.offset+t*o.width:][:o.width])
	}
}
