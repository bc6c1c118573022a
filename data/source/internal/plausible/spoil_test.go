package plausible_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/data/source/internal/plausible"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

var seed = flag.Uint64("seed", 1, "of the spoilings")

// soundCountries are those of a real input that raise no doubt as they stand.
func soundCountries(t *testing.T, input string) []*data.Dataset {
	t.Helper()
	all, err := source.Load(t.Context(), []source.Input{{Path: testenv.Reference(t, input)}}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(all, func(d *data.Dataset) bool { return d.Place.Region || plausible.Check(d) != nil })
}

// A spoiling changes one series as a misreading would. It returns nil if the data does not lend itself to that.
type spoiling func(rng *rand.Rand, d *data.Dataset) *data.Dataset

// replaced gives each figure of a series another value, or drops it. The series is drawn from those that the data has.
func replaced(rng *rand.Rand, d *data.Dataset, among []string, value func(data.Observation) (float64, bool)) *data.Dataset {
	among = slices.DeleteFunc(slices.Clone(among), func(s string) bool { return d.Times(s) == nil })
	if len(among) == 0 {
		return nil
	}
	series := among[rng.IntN(len(among))]
	var spoilt []data.Observation
	for o := range d.All() {
		isKept := true
		if o.Series == series {
			o.Value, isKept = value(o)
		}
		if isKept {
			spoilt = append(spoilt, o)
		}
	}
	changed := data.New(d.Place, spoilt)
	if changed.Times(series) == nil || slices.Equal(spoilt, d.Observations()) {
		return nil
	}
	return changed
}

// restatable are the series that another, or a country's size, can bear out. Migration is not: it may be near zero.
var restatable = []string{data.Population, data.Births, data.TFR, data.ASFR, data.ASFRShare, data.DeathRate, data.E0}

func scaled(rng *rand.Rand, d *data.Dataset) *data.Dataset {
	factor := []float64{10, 100, 1000, 0.1, 0.01, 0.001}[rng.IntN(6)]
	return replaced(rng, d, restatable, func(o data.Observation) (float64, bool) { return factor * o.Value, true })
}

// subgroup takes the towns, or one sex, for the whole: in every count, or in the totals alone.
func subgroup(rng *rand.Rand, d *data.Dataset) *data.Dataset {
	share, onlyTotals := 0.1+0.5*rng.Float64(), rng.IntN(2) == 0
	return replaced(rng, d, []string{data.Population, data.Births}, func(o data.Observation) (float64, bool) {
		if onlyTotals && (!o.Age.IsZero() || o.Sex != data.BothSexes) {
			return o.Value, true
		}
		return share * o.Value, true
	})
}

// shiftedSeries gives a series the figures of another column of totals.
func shiftedSeries(rng *rand.Rand, d *data.Dataset) *data.Dataset {
	totals := []string{data.Births, data.TFR, data.E0, data.SexRatio, data.Migration}
	neighbour := totals[rng.IntN(len(totals))]
	return replaced(rng, d, totals[:3], func(o data.Observation) (float64, bool) {
		if o.Series == neighbour || !o.Age.IsZero() {
			return o.Value, true
		}
		if v, ok := d.Value(data.Key{Series: neighbour, Time: o.Time}); ok {
			return v, true
		}
		return o.Value, true
	})
}

// shiftedSexes moves the columns of men, women and both along by one.
func shiftedSexes(rng *rand.Rand, d *data.Dataset) *data.Dataset {
	order := []data.Sex{data.Male, data.Female, data.BothSexes}
	return replaced(rng, d, []string{data.Population, data.DeathRate, data.E0}, func(o data.Observation) (float64, bool) {
		o.Sex = order[(slices.Index(order, o.Sex)+1)%len(order)]
		return d.Value(o.Key)
	})
}

// shiftedAges moves a schedule by one age group.
func shiftedAges(rng *rand.Rand, d *data.Dataset) *data.Dataset {
	step := []int{-1, 1}[rng.IntN(2)]
	all := d.Observations()
	i := -1
	return replaced(rng, d, []string{data.ASFR, data.ASFRShare, data.DeathRate}, func(o data.Observation) (float64, bool) {
		for i++; all[i].Key != o.Key; {
			i++
		}
		from := all[min(max(i+step, 0), len(all)-1)]
		from.Age = o.Age
		if from.Key != o.Key {
			return 0, true // beyond the table's edge
		}
		return from.Value, true
	})
}

// isKnown reports whether a country has a size on record.
func isKnown(d *data.Dataset) bool {
	onePerson := data.Observation{Key: data.Key{Series: data.Population, Time: data.Year(2000)}, Value: 1}
	return plausible.Check(data.New(d.Place, []data.Observation{onePerson})) != nil
}

func TestSpoiltDataIsCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes every country")
	}
	totalsAlone := soundCountries(t, "data/downloads/API_SP.POP.TOTL_DS2_en_csv_v2.csv")
	inputs := [][]*data.Dataset{
		soundCountries(t, "data/wpp2019"),
		soundCountries(t, "data/wpp2024-made"),
		soundCountries(t, "data/downloads/estat_demo_frate.tsv"),
		slices.DeleteFunc(totalsAlone, func(d *data.Dataset) bool { return !isKnown(d) }),
	}
	rng := rand.New(rand.NewPCG(*seed, 1))
	tried, caught := 0, 0
	for _, kind := range []struct {
		name   string
		spoil  spoiling
		trials int
	}{
		{"scaled", scaled, 300},
		{"a subgroup", subgroup, 300},
		{"series shifted", shiftedSeries, 100},
		{"sexes shifted", shiftedSexes, 100},
		{"ages shifted", shiftedAges, 100},
	} {
		before := caught
		for end := tried + kind.trials; tried < end; {
			countries := inputs[rng.IntN(len(inputs))]
			spoilt := kind.spoil(rng, countries[rng.IntN(len(countries))])
			if spoilt == nil {
				continue
			}
			tried++
			if plausible.Check(spoilt) != nil {
				caught++
			}
		}
		t.Logf("%s: %d of %d are caught", kind.name, caught-before, kind.trials)
	}
	if 100*caught < 95*tried {
		t.Errorf("only %d of %d are caught", caught, tried)
	}
}
