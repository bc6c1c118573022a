package cohort_test

import (
	"math"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// deathRate gives both sexes one rate.
func deathRate(age data.Age, when data.Time, rate float64) (observations []data.Observation) {
	for _, sex := range []data.Sex{data.Female, data.Male} {
		k := data.Key{Series: data.DeathRate, Sex: sex, Age: age, Time: when}
		observations = append(observations, data.Observation{Key: k, Value: rate})
	}
	return observations
}

// A group n years wide has q = nm/(1 + (n − a)m), and L = deaths/m. Those who die in it live
// a = 0.05 + 2.75m years at age 0, but at most 0.33, and a = 1.5 years at ages 1-4.
func TestYoungChildrenDieEarlyInTheirInterval(t *testing.T) {
	step := data.Time{From: 2000, To: 2005}
	for m0, q0 := range map[float64]float64{0.08: 0.08 / (1 + 0.73*0.08), 0.2: 0.2 / (1 + 0.67*0.2)} {
		const m1, q1 = 0.02, 0.08 / (1 + 2.5*0.02)
		observations := append(deathRate(data.Age{To: 1}, step, m0), deathRate(data.Age{From: 1, To: 5}, step, m1)...)
		for a := range cohort.Groups {
			people := data.Key{Series: data.Population, Age: cohort.Age(a), Time: data.Year(2000)}
			observations = append(observations, data.Observation{Key: people, Value: 1000})
			if a > 0 {
				observations = append(observations, deathRate(cohort.Age(a), step, 0.01)...)
			}
		}
		in, err := cohort.Read(data.New(data.Place{Name: "Here"}, observations), []data.Time{step})
		if err != nil {
			t.Fatal(err)
		}
		s := in.Steps[0].Female
		testenv.Near(t, "survival from birth, and to 15", 1e-12,
			[]float64{s.Into[0], s.To15},
			[]float64{(q0/m0 + (1-q0)*q1/m1) / 5, (1 - q0) * (1 - q1) * math.Exp(-10*0.01)})
	}
}

// The death rate is 0.01 up to 2020, and an eighth of that three steps later. So it halves in each.
func TestAGapInFutureMortalityIsBridgedInEqualRatios(t *testing.T) {
	var later []data.Observation
	for a := range cohort.Groups {
		later = append(later, deathRate(cohort.Age(a), data.Time{From: 2030, To: 2035}, 0.01/8)...)
	}
	f := futureOf(t, later...)
	for step, rate := range map[int]float64{3: 0.01, 4: 0.005, 5: 0.0025, 6: 0.00125} {
		s := f.Steps[step]
		testenv.Near(t, "the death rate in "+s.Time.String(), 1e-9,
			[]float64{-math.Log(s.Female.Into[8]) / 5, -math.Log(s.Male.Into[8]) / 5, -math.Log(s.Female.To15) / 15},
			[]float64{rate, rate, rate})
	}
}
