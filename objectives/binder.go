package objectives

import "github.com/cohortfit/cohortfit/model"

// A binder is a definition with its series indexed by name, so that binding
// a target takes no longer for there being thousands of others.
type binder struct {
	Definition
	series  map[string]model.Series
	outputs map[string][]int // the cells of each series, in order
}

func newBinder(d Definition) binder {
	b := binder{Definition: d, series: map[string]model.Series{}, outputs: map[string][]int{}}
	for _, s := range d.Model.Series {
		b.series[s.Name] = s
	}
	for cell := range d.Case.Outputs {
		name := d.Case.Outputs[cell].Series
		b.outputs[name] = append(b.outputs[name], cell)
	}
	return b
}
