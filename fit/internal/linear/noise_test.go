package linear

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/objectives"
)

// rounding is how far the two forms may differ, as a share of the largest entry.
const rounding = 1e-10

// A shape is the size of a made-up fit.
type shape struct {
	targets, ages, times int
	parameters, priors   int
	periodsToo           bool // each year also ends a period
}

// madeFit has smooth columns, gaps in its series, and autocorrelated residuals whose size differs by target.
func madeFit(s shape, rng *rand.Rand) (*Fit, []objectives.Score) {
	f := &Fit{}
	scores := []objectives.Score{{Points: make([]objectives.Point, 3)}}
	scores[0].ScoreOnly = true
	for target := range s.targets {
		var score objectives.Score
		latest := make([]float64, s.ages)
		for _, key := range madeKeys(s, rng) {
			latest[key.Age.From] = 0.7*latest[key.Age.From] + rng.NormFloat64()
			f.Residuals = append(f.Residuals, latest[key.Age.From]*math.Pow(10, -float64(target)))
			score.Points = append(score.Points, objectives.Point{Key: key})
		}
		scores = append(scores, score)
	}
	for range s.priors {
		f.Residuals = append(f.Residuals, rng.NormFloat64())
	}
	for j := range s.parameters {
		column := make([]float64, len(f.Residuals))
		for i := range column {
			column[i] = math.Cos(float64(i*j)/7) + 0.1*rng.NormFloat64()
		}
		f.columns = append(f.columns, column)
		f.norms = append(f.norms, 1)
		f.inner = append(f.inner, j)
	}
	f.svd = f.decompose(f.inner)
	return f, scores
}

func madeKeys(s shape, rng *rand.Rand) (keys []data.Key) {
	const missing = 0.15
	for year := range s.times {
		for age := range s.ages {
			key := data.Key{Age: data.Age{From: age, To: age + 1}, Time: data.Time{From: year - 1, To: year}}
			if s.periodsToo {
				keys = append(keys, key)
			}
			key.Time.From = year
			if rng.Float64() > missing {
				keys = append(keys, key)
			}
		}
	}
	return keys
}

// dense is the noise as docs/trust.md states it, with every shock written out.
type dense struct {
	*Noise // for its layout, and its own autocorrelations
	shocks [][]float64
}

func newDense(f *Fit, scores []objectives.Score) *dense {
	d := &dense{Noise: layOut(f, scores)}
	atYear := map[int][]int{}
	var alone [][]int
	for _, score := range scores[1:] {
		for _, p := range score.Points {
			atYear[p.Time.To] = append(atYear[p.Time.To], len(alone))
			alone = append(alone, []int{len(alone)})
		}
	}
	clusters := alone
	if len(atYear) >= minTimes {
		clusters = nil
		for _, year := range slices.Sorted(maps.Keys(atYear)) {
			clusters = append(clusters, atYear[year])
		}
		for range correctionRounds {
			for t, left := range d.split(clusters) {
				rho := d.autocorrelation[t] + d.observed[t].autocorrelation() - left.autocorrelation()
				d.autocorrelation[t] = min(max(rho, 0), maxAutocorrelation)
			}
		}
	}
	left := d.split(clusters)
	for _, shock := range d.shocks {
		d.rescale(shock, left)
	}
	return d
}

// split makes a shock for each cluster, and returns the moments of what a refit would leave of them.
func (d *dense) split(clusters [][]int) []moments {
	d.shocks = nil
	sums := make([]moments, len(d.targets))
	for _, cluster := range clusters {
		shock := make([]float64, len(d.fit.Residuals))
		for t, target := range d.targets {
			rho := d.autocorrelation[t]
			for i := target.from; i < target.to; i++ {
				shock[i] = rho * d.before(i, shock)
				if slices.Contains(cluster, i) {
					shock[i] += d.fit.Residuals[i] - rho*d.before(i, d.fit.Residuals)
				}
			}
		}
		d.shocks = append(d.shocks, shock)
		for t, left := range d.momentsOf(d.fit.Remainder(shock)) {
			sums[t].squares += left.squares
			sums[t].products += left.products
		}
	}
	return sums
}

func (d *dense) draw(rng *rand.Rand) []float64 {
	errors := make([]float64, len(d.fit.Residuals))
	for _, shock := range d.shocks {
		floats.AddScaled(errors, rng.NormFloat64(), shock)
	}
	d.rescale(errors, d.momentsOf(d.fit.Remainder(errors)))
	return errors[:len(d.previous)]
}

// covarianceOf returns that of the parameters, row after row.
func covarianceOf(f *Fit, shocks [][]float64) []float64 {
	p := len(f.inner)
	covariance := make([]float64, p*p)
	for _, shock := range shocks {
		shift := f.Shift(shock)
		for j := range shift {
			floats.AddScaled(covariance[j*p:][:p], shift[j], shift)
		}
	}
	return covariance
}

func checkClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	largest := floats.Norm(want, math.Inf(1))
	gap := floats.Distance(got, want, math.Inf(1))
	if floats.HasNaN(got) || gap > rounding*largest {
		t.Errorf("%s: off by %g, where the largest is %g", what, gap, largest)
	}
}

func TestNoiseAgreesWithItsShocksWrittenOut(t *testing.T) {
	for name, s := range map[string]shape{
		"one long series":            {targets: 1, ages: 1, times: 80, parameters: 2},
		"targets, ages and priors":   {targets: 3, ages: 4, times: 14, parameters: 8, priors: 2},
		"more parameters than times": {targets: 2, ages: 9, times: 6, parameters: 15},
		"too few times":              {targets: 2, ages: 7, times: 3, parameters: 4},
		"no parameter off its bound": {targets: 2, ages: 2, times: 10},
		"years among periods":        {targets: 2, ages: 2, times: 10, parameters: 3, periodsToo: true},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(20) {
				f, scores := madeFit(s, rand.New(rand.NewPCG(seed, 0)))
				fast, direct := NewNoise(f, scores), newDense(f, scores)
				checkClose(t, "autocorrelations", fast.autocorrelation, direct.autocorrelation)
				checkClose(t, "covariance", covarianceOf(f, fast.MovingShocks()), covarianceOf(f, direct.shocks))
				drawn := fast.Draw(rand.New(rand.NewPCG(seed, 1)))
				checkClose(t, "draw", drawn, direct.draw(rand.New(rand.NewPCG(seed, 1))))
				if moving := len(fast.MovingShocks()); moving > min(s.parameters, len(direct.shocks)) {
					t.Errorf("%d shocks move %d parameters", moving, s.parameters)
				}
			}
		})
	}
}
