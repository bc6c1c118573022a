package analysis

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

const widestSpread = 100

// SobolOptions say where and how much to sample.
type SobolOptions struct {
	// Samples is the number of rows; each costs two evaluations, and one more for each free parameter. Zero means 4096.
	Samples int

	// Spread confines each free parameter to this share around its fitted value. Zero means all of its bounds.
	Spread float64
}

// Sobol holds variance-based sensitivity indices.
type Sobol struct {
	Samples int           `json:"samples"`
	Dropped int           `json:"dropped"` // rows in which the model broke down
	Spread  float64       `json:"spread"`
	Seed    uint64        `json:"seed"`
	Outputs []SobolOutput `json:"outputs"`
}

// A SobolOutput is the loss, or the last matched value of a target without ages.
type SobolOutput struct {
	Name    string       `json:"name"`
	Indices []SobolIndex `json:"indices"`
}

// A SobolIndex is the share of an output's variance that a parameter explains
// alone, and with all its interactions. Each has a standard error.
type SobolIndex struct {
	Name       string  `json:"name"`
	First      float64 `json:"first"`
	FirstError float64 `json:"first_error"`
	Total      float64 `json:"total"`
	TotalError float64 `json:"total_error"`
}

// Sobol uses the estimators that Saltelli et al. (2010) recommend, in "Variance
// based sensitivity analysis of model output": theirs for the first order, and Jansen's for the total.
func (s *Study) Sobol(ctx context.Context, o SobolOptions) (*Sobol, error) {
	free, samples := s.result.Parameters.Free(), cmp.Or(o.Samples, 4096)
	if len(free) == 0 || samples < 16 || !(o.Spread >= 0 && o.Spread <= widestSpread) {
		return nil, refuse.Errorf("Sobol indices need a free parameter, 16 samples or more, and a spread from 0 to %d", widestSpread)
	}
	for j := 0; o.Spread > 0 && j < len(free); j++ {
		free[j] = near(free[j], o.Spread)
	}
	names, residualOf := s.sobolOutputs()

	// A row has the outputs at two independent points A and B, then at A with each coordinate of B in turn.
	const chunk = 64
	rows := make([][][]float64, samples)
	err := s.each(ctx, (samples-1)/chunk+1, func(i int, rng *rand.Rand) error {
		evaluator := s.objective.NewEvaluator()
		for r := i * chunk; r < min((i+1)*chunk, samples); r++ {
			rows[r] = s.sobolRow(evaluator, free, residualOf, rng)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	rows = slices.DeleteFunc(rows, func(row [][]float64) bool { return row == nil })
	if len(rows) < 16 {
		return nil, refuse.Errorf("the model breaks down in nearly all of the region sampled: narrow it with --spread")
	}
	result := &Sobol{Samples: samples, Dropped: samples - len(rows), Spread: o.Spread, Seed: s.Seed}
	for k, name := range names {
		if indices := sobolIndices(rows, k, free); indices != nil {
			result.Outputs = append(result.Outputs, SobolOutput{name, indices})
		}
	}
	return result, nil
}

// sobolOutputs lets residuals stand for fitted values, since scaling and shifting change no index.
func (s *Study) sobolOutputs() (names []string, residualOf []int) {
	names, residualOf = []string{"loss"}, []int{-1}
	count := 0
	for _, t := range s.result.Targets {
		if t.ScoreOnly {
			continue
		}
		count += len(t.Points)
		if last := t.Points[len(t.Points)-1]; last.Age.IsZero() && len(names) < 5 {
			names, residualOf = append(names, last.String()), append(residualOf, count-1)
		}
	}
	return names, residualOf
}

// sobolRow returns nil if any of its points is infeasible.
func (s *Study) sobolRow(e *objectives.Evaluator, free objectives.Parameters, residualOf []int, rng *rand.Rand) [][]float64 {
	dim, m := len(free), s.objective.Residuals()
	points := make([]float64, 2*dim, (dim+2)*dim)
	for i := range points {
		p, u := free[i%dim], rng.Float64()
		if points[i] = p.Lower + u*(p.Upper-p.Lower); p.Log {
			points[i] = p.Lower * math.Pow(p.Upper/p.Lower, u)
		}
	}
	for j := range dim {
		points = append(points, points[:dim]...)
		points[(j+2)*dim+j] = points[dim+j]
	}
	losses, residuals := make([]float64, dim+2), make([]float64, (dim+2)*m)
	if e.EvaluateBatch(points, losses, residuals); slices.Max(losses) > 1e100 {
		return nil
	}
	row := [][]float64{losses}
	for _, r := range residualOf[1:] {
		values := make([]float64, dim+2)
		for i := range values {
			values[i] = residuals[i*m+r]
		}
		row = append(row, values)
	}
	return row
}

// sobolIndices returns nil for an output that does not vary.
func sobolIndices(rows [][][]float64, output int, free objectives.Parameters) []SobolIndex {
	var independent []float64
	for _, row := range rows {
		independent = append(independent, row[output][:2]...)
	}
	mean, variance := stat.PopMeanVariance(independent, nil)
	if slices.Min(independent) == slices.Max(independent) {
		return nil
	}
	// share estimates a ratio of means, with its standard error by the delta method.
	share := func(term func(y []float64) float64) (estimate, standardError float64) {
		terms := make([]float64, len(rows))
		for i, row := range rows {
			terms[i] = term(row[output])
		}
		estimate = stat.Mean(terms, nil) / variance
		for i, row := range rows {
			a, b := row[output][0]-mean, row[output][1]-mean
			terms[i] -= estimate * (a*a + b*b) / 2
		}
		return estimate, stat.StdErr(stat.StdDev(terms, nil), float64(len(rows))) / variance
	}
	indices := make([]SobolIndex, len(free))
	for j, p := range free {
		index := &indices[j]
		index.Name = p.Name
		index.First, index.FirstError = share(func(y []float64) float64 { return (y[1] - mean) * (y[j+2] - y[0]) })
		index.Total, index.TotalError = share(func(y []float64) float64 { return (y[j+2] - y[0]) * (y[j+2] - y[0]) / 2 })
	}
	return indices
}
