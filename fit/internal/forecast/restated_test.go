package forecast

import (
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

var onlyStep = data.Time{From: 2000, To: 2005}

// ones is a model that gives 1 for each of its series.
type ones []model.Series

func (m ones) Describe() model.Description { return model.Description{Name: "ones", Series: m} }

func (m ones) Prepare(*data.Dataset, model.Settings) (*model.Case, error) {
	c := &model.Case{Steps: []data.Time{onlyStep}}
	for _, s := range m {
		c.Outputs = append(c.Outputs, data.Key{Series: s.Name, Time: onlyStep})
	}
	c.NewSimulator = func([]bool) model.Simulator {
		return model.SimulatorFunc(func(_ model.Values, out []float64) bool {
			for i := range out {
				out[i] = 1
			}
			return true
		})
	}
	return c, nil
}

func TestASeriesIsScaledWithTheOneThatItRestates(t *testing.T) {
	known := data.New(data.Place{}, []data.Observation{
		{Key: data.Key{Series: data.TFR, Time: onlyStep}, Value: 2},
		{Key: data.Key{Series: "output", Time: onlyStep}, Value: 3},
	})
	m := ones{
		{Name: data.TFR},
		{Name: data.GRR},
		{Name: "children_per_person"},
		{Name: "daughters", Restates: data.GRR},
		{Name: "output"},
		{Name: "output_index", Restates: "output"},
		{Name: "unrelated"},
		{Name: data.ASFRShare},
	}
	f, err := New(m, model.Future{Known: known, Origin: onlyStep.To}, nil)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := f.Run(model.Values{nil}, model.Centre, nil)
	testenv.Near(t, "outputs", 1e-12, got, []float64{2, 2, 2, 2, 3, 3, 1, 1})
}

func TestARestatementMustNameAnOriginal(t *testing.T) {
	for _, m := range []ones{
		{{Name: "a", Restates: "b"}},
		{{Name: "a", Restates: "b"}, {Name: "b", Restates: "c"}, {Name: "c"}},
	} {
		_, err := New(m, model.Future{}, nil)
		testenv.Refused(t, err, "a restates b")
	}
}
