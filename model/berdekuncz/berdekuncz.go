// Package berdekuncz is the four-generation model of Berde and Kuncz (2017),
// in which given paths of fertility and survival decide GDP per head through
// the age structure and the investment in each child.
//
// Numbers in brackets are the paper's equations. docs/models/berde-kuncz.md
// gives them all.
package berdekuncz

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/internal/generation"
)

// Model is the Berde–Kuncz model.
type Model struct{}

// Prepare implements model.Model.
func (Model) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	steps, err := generation.Span(d, s, childrenSeries, data.TFR)
	if err != nil {
		return nil, err
	}
	c := &model.Case{Steps: steps, Outputs: layOut(steps)}
	in, err := readInputs(d, c)
	if err != nil {
		return nil, err
	}
	population, err := generation.NewIndex(d, c, data.Population)
	if err != nil {
		return nil, err
	}
	c.NewSimulator = func([]bool) model.Simulator { return simulator{in, population} }
	return c, nil
}

type simulator struct {
	inputs
	population generation.Index
}

// Simulate implements model.Simulator.
func (s simulator) Simulate(values model.Values, out []float64) bool {
	e := steadyState(values.At(0), s.fertility[0], s.survival[0])
	for t := range s.fertility {
		if !e.advance(values.At(t), s.fertility[t], s.survival[t]) {
			return false
		}
		e.record(out[t*len(columns):])
	}
	s.population.Apply(out)
	return generation.Finite(out)
}

// generations holds a figure for children, young workers, older workers and pensioners.
type generations struct{ children, young, older, retired float64 }

func (g generations) total() float64 { return g.children + g.young + g.older + g.retired }

// An economy is the state of the model in one period.
type economy struct {
	people, wage, consumption   generations
	investment                  float64 // in each child: the next young workers' human capital
	gdpPerHead                  float64
	childrenShare, retiredShare float64 // of income net of investment: μ and Ψ
}

// investmentRate is h(F), the part of a wage that goes to each of f children [13].
func investmentRate(p []float64, f float64) float64 {
	beta := p[b0] + p[b1]*math.Log(f)
	return p[alpha] * math.Pow(f, beta)
}

// steadyState is the period before the first, had fertility and survival never changed [12a].
func steadyState(p []float64, f, survival float64) economy {
	n, invested := p[children0], investmentRate(p, f)*(1+p[phi])
	wage := math.Pow(p[gamma]*math.Pow(invested, p[delta]), 1/(1-p[delta]))
	return economy{
		people:     generations{n, n / f, n / (f * f), survival * n / (f * f * f)},
		investment: invested * wage,
	}
}

// advance moves on by one period. It reports false if a generation of workers
// invests more than it earns.
func (e *economy) advance(p []float64, f, survival float64) bool {
	last := e.people
	n := generations{children: f * last.children, young: last.children, older: last.young, retired: survival * last.older} // [1]

	w := generations{young: p[gamma] * math.Pow(e.investment, p[delta])} // [2, 6]
	w.older = p[phi] * w.young
	h := investmentRate(p, f)
	e.people, e.wage = n, w
	e.investment = h * (w.young + w.older)                         // [5]
	e.gdpPerHead = (w.young*n.young + w.older*n.older) / n.total() // [10]

	psi := min(p[shareCap], n.retired/n.total(), p[rise]*last.retired/last.total())  // [7b]
	mu := min(p[shareCap], n.children/n.total(), p[rise]*last.children/last.total()) // [8b]
	netYoung, netOlder := w.young*(n.young-h*n.children), w.older*(n.older-h*n.children)
	e.childrenShare, e.retiredShare = mu, psi
	e.consumption = generations{ // [7a, 8a, 9]
		children: mu * (netYoung + netOlder) / n.children,
		young:    (1 - mu - psi) * netYoung / n.young,
		older:    (1 - mu - psi) * netOlder / n.older,
		retired:  psi * (netYoung + netOlder) / n.retired,
	}
	return netYoung >= 0 && netOlder >= 0 && e.gdpPerHead > 0
}
