// Sobol indices by Monte Carlo. A sample evaluates the model at two independent
// points A and B, and for each parameter j at AB(j), which is A with its jth
// coordinate taken from B. For an output f with variance V, the indices are
//
//	first order:  mean of (f(B) − mean f) (f(AB(j)) − f(A)) / V    (Saltelli)
//	total:        mean of (f(AB(j)) − f(A))² / 2V                  (Jansen)
//
// These are the estimators recommended by Saltelli et al. (2010), "Variance based
// sensitivity analysis of model output". Centring f(B) keeps a large mean from
// adding noise. The points are pseudo-random, so the samples are independent and
// give standard errors.

package analysis

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// minSamples is the least from which a variance is worth estimating.
	minSamples = 16

	// maxSpread is a hundred times the fitted value. More is surely a slip.
	maxSpread = 100

	// maxSobolTargets keeps the tables few enough to read.
	maxSobolTargets = 4

	// hugeLoss counts as a breakdown, since the estimators' squares would come close to overflow.
	hugeLoss = 1e100
)

// The order of a sample's points.
const (
	pointA  = iota
	pointB  // independent of A
	pointAB // AB(j) is at pointAB+j
)

// SobolOptions say where and how much to sample.
type SobolOptions struct {
	// Samples is the number of samples. Each costs two evaluations, and one more
	// for each free parameter. Zero means 4096, or 512 for a ModelCommand.
	Samples int

	// Spread confines each free parameter to this share around its fitted value.
	// Zero means all of its bounds.
	Spread float64
}

// Sobol holds variance-based sensitivity indices.
type Sobol struct {
	Samples int           `json:"samples"`
	Dropped int           `json:"dropped"` // samples in which the model broke down
	Spread  float64       `json:"spread"`
	Seed    uint64        `json:"seed"`
	Outputs []SobolOutput `json:"outputs"` // without those that do not vary

	Warnings []data.Warning `json:"warnings,omitempty"` // that the model has changed since the fit
}

// A SobolOutput is the loss, or the last matched value of a target without ages.
type SobolOutput struct {
	Name    string       `json:"name"`
	Indices []SobolIndex `json:"indices"`
}

// A SobolIndex is the share of an output's variance that a parameter explains
// alone (First), and with all its interactions (Total). Each has a standard error.
type SobolIndex struct {
	Name       string  `json:"name"`
	First      float64 `json:"first"`
	FirstError float64 `json:"first_error"`
	Total      float64 `json:"total"`
	TotalError float64 `json:"total_error"`
}

// Sobol estimates the free parameters' first-order indices by Saltelli's
// estimator, and their total indices by Jansen's. The parameters vary
// independently and uniformly: in logarithms, for one that spans all of its
// bounds and is searched that way.
func (s *Study) Sobol(ctx context.Context, o SobolOptions) (*Sobol, error) {
	return guarded(ctx, s, func(ctx context.Context, s *Study) (*Sobol, error) {
		return s.sobol(ctx, o)
	})
}

func (s *Study) sobol(ctx context.Context, o SobolOptions) (*Sobol, error) {
	free := s.result.Parameters.Free()
	count := cmp.Or(o.Samples, s.kind.Effort.SobolSamples)
	validSpread := o.Spread >= 0 && o.Spread <= maxSpread
	if len(free) == 0 || count < minSamples || !validSpread {
		return nil, refuse.Errorf("Sobol indices need a free parameter, %d samples or more, and a spread from 0 to %d",
			minSamples, maxSpread)
	}
	if o.Spread > 0 {
		for j, p := range free {
			free[j] = narrowed(p, o.Spread)
		}
	}

	design := s.sobolDesign(free)
	samples, err := s.sobolSamples(ctx, design, count)
	if err != nil {
		return nil, err
	}
	if len(samples) < minSamples {
		return nil, refuse.Errorf("the model breaks down in nearly all of the region sampled: narrow it with --spread")
	}

	result := &Sobol{Samples: count, Dropped: count - len(samples), Spread: o.Spread, Seed: s.Seed}
	result.Warnings = s.doubts()
	for k, name := range design.outputs {
		values := make([][]float64, len(samples))
		for i, sample := range samples {
			values[i] = sample[k]
		}
		if indices := sobolIndices(values, free); indices != nil {
			result.Outputs = append(result.Outputs, SobolOutput{Name: name, Indices: indices})
		}
	}
	return result, nil
}

// A sobolDesign says what to vary and what to record.
type sobolDesign struct {
	free    objectives.Parameters // with the bounds to sample within
	outputs []string              // the loss, then a name for each watched residual

	// watched are the residuals that stand for fitted values. Scaling and
	// shifting an output changes none of its indices.
	watched   []int
	residuals int // of one evaluation
}

// A sobolSample holds, for each output, its value at each of the sample's points.
type sobolSample [][]float64

func (s *Study) sobolDesign(free objectives.Parameters) sobolDesign {
	design := sobolDesign{free: free, outputs: []string{"loss"}, residuals: s.objective.Residuals()}
	end := 0 // of the target's residuals
	for _, target := range s.result.Targets {
		if target.ScoreOnly {
			continue
		}
		end += len(target.Points)
		last := target.Points[len(target.Points)-1]
		if last.Age.IsZero() && len(design.watched) < maxSobolTargets {
			design.outputs = append(design.outputs, last.String())
			design.watched = append(design.watched, end-1)
		}
	}
	return design
}

// sobolSamples draws count samples, and returns those in which the model held.
func (s *Study) sobolSamples(ctx context.Context, design sobolDesign, count int) ([]sobolSample, error) {
	samples := make([]sobolSample, count)
	chunks := slices.Collect(slices.Chunk(samples, s.kind.Effort.SamplesPerTask))
	err := s.each(ctx, len(chunks), func(task int, rng *rand.Rand) error {
		evaluator := s.objective.NewEvaluator()
		for i := range chunks[task] {
			chunks[task][i] = design.evaluate(evaluator, design.drawPoints(rng))
		}
		return nil
	})
	return slices.DeleteFunc(samples, func(sample sobolSample) bool { return sample == nil }), err
}

// drawPoints returns A, B and each AB(j), end to end.
func (d sobolDesign) drawPoints(rng *rand.Rand) []float64 {
	dim := len(d.free)
	points := make([]float64, (pointAB+dim)*dim)
	point := func(i int) []float64 { return points[i*dim:][:dim] }

	for _, i := range []int{pointA, pointB} {
		for j, p := range d.free {
			point(i)[j] = p.ValueAt(rng.Float64())
		}
	}
	for j := range dim {
		mixed := point(pointAB + j)
		copy(mixed, point(pointA))
		mixed[j] = point(pointB)[j]
	}
	return points
}

// evaluate returns nil if the model breaks down at any of the points.
func (d sobolDesign) evaluate(evaluator *objectives.Evaluator, points []float64) sobolSample {
	count := pointAB + len(d.free)
	losses := make([]float64, count)
	residuals := make([]float64, count*d.residuals)
	evaluator.EvaluateBatch(points, losses, residuals)
	if slices.Max(losses) > hugeLoss {
		return nil
	}

	sample := sobolSample{losses}
	for _, watched := range d.watched {
		values := make([]float64, count)
		for i := range values {
			values[i] = residuals[i*d.residuals+watched]
		}
		sample = append(sample, values)
	}
	return sample
}

// sobolIndices takes one output's values, by sample and then by point. It
// returns nil if the output does not vary.
func sobolIndices(values [][]float64, free objectives.Parameters) []SobolIndex {
	var independent []float64
	for _, f := range values {
		independent = append(independent, f[pointA], f[pointB])
	}
	if slices.Min(independent) == slices.Max(independent) {
		return nil
	}
	output := sampledOutput{values: values}
	output.mean, output.variance = stat.PopMeanVariance(independent, nil)

	indices := make([]SobolIndex, len(free))
	for j, p := range free {
		saltelli := func(f []float64) float64 {
			return (f[pointB] - output.mean) * (f[pointAB+j] - f[pointA])
		}
		jansen := func(f []float64) float64 {
			change := f[pointAB+j] - f[pointA]
			return change * change / 2
		}
		index := &indices[j]
		index.Name = p.Name
		index.First, index.FirstError = output.shareOfVariance(saltelli)
		index.Total, index.TotalError = output.shareOfVariance(jansen)
	}
	return indices
}

// A sampledOutput is one output in all the samples.
type sampledOutput struct {
	values         [][]float64 // by sample, then by point
	mean, variance float64     // over the points A and B
}

// shareOfVariance returns the mean of a term over the samples, divided by the
// output's variance. That is estimated from the same samples, so the standard
// error is that of a ratio, by the delta method.
func (o sampledOutput) shareOfVariance(term func(f []float64) float64) (share, standardError float64) {
	terms := make([]float64, len(o.values))
	for i, f := range o.values {
		terms[i] = term(f)
	}
	share = stat.Mean(terms, nil) / o.variance

	for i, f := range o.values {
		a := f[pointA] - o.mean
		b := f[pointB] - o.mean
		terms[i] -= share * (a*a + b*b) / 2
	}
	return share, stat.StdErr(stat.StdDev(terms, nil), float64(len(terms))) / o.variance
}
