package objectives_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

type (
	choices = objectives.Choices
	free    = []model.Free
	set     = map[string][]float64
	knots   = map[string]int
)

// summary writes a fixed parameter as "a=2" and a free one as "a=2[1:5]".
func summary(ps objectives.Parameters) string {
	var words []string
	for _, p := range ps {
		word := fmt.Sprintf("%s=%g", p.Name, p.Value)
		if p.Free {
			word += fmt.Sprintf("[%g:%g]", p.Lower, p.Upper)
		}
		if p.Free && p.Log {
			word += "log"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestResolve(t *testing.T) {
	freeB := model.Preset{Free: free{{Name: "b"}}}
	for _, c := range []struct {
		name   string
		preset model.Preset
		user   choices
		want   string
	}{
		{"a preset frees a group", freeB, choices{}, "a=2 b.young=10[0:50] b.old=20[0:50]"},
		{"set beats the preset", freeB, choices{Set: set{"b.old": {7}}}, "a=2 b.young=10[0:50] b.old=7"},
		{"one value for all", freeB, choices{Set: set{"b": {7}}}, "a=2 b.young=7 b.old=7"},
		{"a value each", freeB, choices{Set: set{"b": {7, 8}}}, "a=2 b.young=7 b.old=8"},
		{"a member beats its group", freeB, choices{Set: set{"b.young": {1}, "b": {7}}}, "a=2 b.young=1 b.old=7"},
		{"set with free is a start", model.Preset{}, choices{Set: set{"a": {3}}, Free: free{{Name: "a"}}}, "a=3[1:5]log b.young=10 b.old=20"},
		{"a set member of a free group", model.Preset{}, choices{Set: set{"b.old": {7}}, Free: free{{Name: "b"}}}, "a=2 b.young=10[0:50] b.old=7"},
		{"a member's bounds", freeB, choices{Free: free{{Name: "b.old", Lower: 5, Upper: 25}, {Name: "b", Upper: 30}}}, "a=2 b.young=10[0:30] b.old=20[5:25]"},
		{"no log scale from zero", model.Preset{}, choices{Free: free{{Name: "a", Upper: 4}}}, "a=2[0:4] b.young=10 b.old=20"},
		{"guesses move only the free", freeB, choices{Start: map[string]float64{"a": 4, "b.old": 5}}, "a=2 b.young=10[0:50] b.old=5[0:50]"},
		{"a preset's knots are cut", model.Preset{Knots: knots{"a": 9}}, choices{}, "a@2000=2 a@2005=2 a@2010=2 b.young=10 b.old=20"},
		{"one knot is a constant", model.Preset{Knots: knots{"b": 2}}, choices{Knots: knots{"b.old": 1}}, "a=2 b.young@2000=10 b.young@2010=10 b.old=20"},
		{"a value a knot", model.Preset{}, choices{Knots: knots{"a": 2}, Set: set{"a": {1, 3}}}, "a@2000=1 a@2010=3 b.young=10 b.old=20"},
		{"a new knot", model.Preset{}, choices{Set: set{"a@2010": {4}}}, "a@2000=2 a@2010=4 b.young=10 b.old=20"},
	} {
		ps, err := objectives.Resolve(toy, toyCase(), c.preset, c.user)
		if got := summary(ps); err != nil || got != c.want {
			t.Errorf("%s: got %s (%v), want %s", c.name, got, err, c.want)
		}
	}
}

func TestPresetLeavesUnusedParametersFixed(t *testing.T) {
	c := toyCase()
	c.Unused = []string{"a"}
	ps, err := objectives.Resolve(toy, c, model.Preset{Free: free{{Name: "a"}}}, choices{})
	if err != nil || len(ps.Free()) != 0 {
		t.Errorf("got %s (%v), want nothing free", summary(ps), err)
	}
}

func TestResolveRefuses(t *testing.T) {
	for want, user := range map[string]choices{
		`did you mean "b.old"`:  {Set: set{"b.odl": {1}}},
		`did you mean "a@2010"`: {Knots: knots{"a": 2}, Set: set{"a@2009": {1}}},
		"write a=1:3":           {Free: free{{Name: "a", Lower: 3, Upper: 1}}},
		"are equal":             {Free: free{{Name: "a", Lower: 3, Upper: 3}}},
		"log scale":             {Free: free{{Name: "b", Scale: model.Log}}},
		"is NaN":                {Set: set{"a": {math.NaN()}}},
		"from 0 to 9":           {Set: set{"a": {10}}},
		"3 values":              {Set: set{"b": {1, 2, 3}}},
		"outside its bounds":    {Set: set{"a": {8}}, Free: free{{Name: "a"}}},
		"give 1 to 3":           {Knots: knots{"a": 4}},
	} {
		_, err := objectives.Resolve(toy, toyCase(), model.Preset{}, user)
		testenv.Refused(t, err, want)
	}
}

func TestKnotsAreLinearBetweenAndFlatOutside(t *testing.T) {
	ps := objectives.Parameters{{Name: "a@2000", Year: 2000, Value: 1}, {Name: "a@2020", Year: 2020, Value: 5}, {Name: "a@2030", Year: 2030, Value: 3}}
	var got []float64
	for _, year := range []int{1990, 2000, 2005, 2020, 2025, 2030, 2050} {
		got = append(got, ps.Values([]data.Time{data.Year(year)})[0][0])
	}
	testenv.Near(t, "path", 1e-15, got, []float64{1, 1, 2, 5, 4, 3, 3})
}
