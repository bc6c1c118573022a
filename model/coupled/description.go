package coupled

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled/internal/parameter"
)

// The option that says how births per person become birth rates, and its choices.
const (
	accounting       = "accounting"
	ratesAccounting  = "rates"
	thesisAccounting = "thesis"
)

// Describe implements model.Model.
func (Model) Describe() model.Description {
	return model.Description{
		Name:  "coupled",
		Title: "Cohort-component projection coupled to unified growth theory",
		Citations: []string{
			"Dural-Selçuk, G. (2015). " +
				"A System Dynamics Approach to Economic Growth Model from a Demographic Perspective. " +
				"PhD thesis, Hacettepe University.",
			"Dural-Selcuk, G., Tunc, H. and Tarim, S. A. (2020). " +
				"An integrated economy-demography model reframed in a system dynamics setting. " +
				"System Dynamics Review 35(4), 337–368.",
		},
		Data: "builtin:turkey",
		Inputs: []string{
			data.Population, data.DeathRate, data.E0, data.SexRatio, data.Migration,
			educationSeries, humanCapitalSeries,
		},
		Parameters: parameter.Describe(),
		Options: []model.Option{{
			Name:    accounting,
			Meaning: "how children per parent become birth rates",
			Choices: []string{ratesAccounting, thesisAccounting},
		}},
		Series:  describeSeries(),
		Presets: presets(),
	}
}

func describeSeries() []model.Series {
	var list []model.Series
	for _, s := range allSeries {
		list = append(list, s.Series)
	}
	return list
}

// leastStructuralSteps is the shortest span that says anything of how education drives technology.
const leastStructuralSteps = 6

// economyWeight is that of GDP and of schooling. They are measured less well than
// fertility, and move with much that the model leaves out.
const economyWeight = 0.25

func presets() []model.Preset {
	basic := []model.Free{{Name: "tau"}, {Name: "gamma"}, {Name: "epsilon"}}
	technology := []model.Free{{Name: "rho"}, {Name: "a_star"}, {Name: "theta"}, {Name: "education0"}}
	structural := slices.Concat(technology, basic)
	demography := []model.Target{{Series: data.ASFR}, {Series: data.TFR}, {Series: data.Population}}
	production := []model.Free{{Name: "alpha"}, {Name: "subsistence"}, {Name: "tech_shock", Scale: model.Log}}
	economy := []model.Target{
		{Series: data.GDPPerHead, Weight: economyWeight},
		{Series: data.Schooling, Weight: economyWeight},
	}
	return []model.Preset{
		{
			Name:        "basic",
			Meaning:     "child costs and preferences",
			DefaultFrom: 1,
			Free:        basic,
			Targets:     demography,
		},
		{
			Name:        "structural",
			Meaning:     "basic, and how education drives technology",
			DefaultFrom: leastStructuralSteps,
			Free:        structural,
			Targets:     demography,
		},
		{
			Name:    "dynamic",
			Meaning: "structural, with child costs and preferences that change over time",
			Free:    structural,
			Knots:   map[string]int{"tau": 2, "gamma": 5},
			Targets: demography,
		},
		{
			Name:     "economy",
			Meaning:  "structural, with GDP per head and schooling matched too",
			Free:     slices.Concat(structural, production),
			Knots:    map[string]int{"tech_shock": 4},
			Targets:  slices.Concat(demography, economy),
			NeedsAny: []string{data.GDPPerHead, data.Schooling},
		},
		{
			Name:    "thesis",
			Meaning: "the thesis's τ optimization: the age pattern of births, averaged over 100 years",
			Data:    "builtin:thesis",
			Steps:   20,
			Options: map[string]string{accounting: thesisAccounting},
			Free:    []model.Free{{Name: "tau", Lower: 0.25, Upper: 0.85, Scale: model.Linear}},
			Targets: []model.Target{{Series: data.ASFRShare, Scale: model.Linear, Average: true}},
		},
	}
}
