package coupled

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// The positions of the parameters in a row of model.Values.
const (
	tau0  = iota // the first of the seven
	gamma = iota + parents - 1
	epsilon
	rho
	aStar
	theta
	education0
	alpha
	land
	subsistence
	techShock
	parameterCount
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
			"Dural-Selçuk, G. (2015). A System Dynamics Approach to Economic Growth Model from a Demographic Perspective. PhD thesis, Hacettepe University.",
			"Dural-Selcuk, G., Tunc, H. and Tarim, S. A. (2020). An integrated economy-demography model reframed in a system dynamics setting. System Dynamics Review 35(4), 337–368.",
		},
		Data:       "builtin:turkey",
		Inputs:     []string{data.Population, data.DeathRate, data.E0, data.SexRatio, data.Migration, educationSeries, humanCapitalSeries},
		Parameters: parameters(),
		Options: []model.Option{{
			Name: accounting, Meaning: "how children per parent become birth rates",
			Choices: []string{ratesAccounting, thesisAccounting},
		}},
		Series:  series(),
		Presets: presets(),
	}
}

func parameters() []model.Parameter {
	unlimited := math.Inf(1)
	list := []model.Parameter{
		gamma:       {Name: "gamma", Symbol: "γ", Meaning: "weight on children", Default: 0.6677, Lower: 0.02, Upper: 0.98, Max: 1},
		epsilon:     {Name: "epsilon", Symbol: "ε", Meaning: "curvature of the utility of children", Default: 1, Lower: 0.05, Upper: 1, Log: true, Min: 0.001, Max: 10},
		rho:         {Name: "rho", Symbol: "ρ", Meaning: "part of τ that educates", Default: 0.1946, Lower: 0.02, Upper: 0.9, Max: 1},
		aStar:       {Name: "a_star", Symbol: "a*", Meaning: "ceiling of the scale effect", Default: 0.4617, Lower: 0.05, Upper: 3, Max: unlimited},
		theta:       {Name: "theta", Symbol: "θ", Meaning: "slope of the scale effect", Default: 1, Lower: 0.05, Upper: 2, Max: unlimited},
		education0:  {Name: "education0", Symbol: "E₀", Meaning: "starting education, where the data gives none", Default: 0.0756, Lower: 0, Upper: 0.3, Max: unlimited},
		alpha:       {Name: "alpha", Symbol: "α", Meaning: "labour share", Default: 0.262, Lower: 0.05, Upper: 0.95, Max: 1},
		land:        {Name: "land", Symbol: "X", Meaning: "fixed resource", Default: 1, Lower: 0.2, Upper: 5, Max: unlimited},
		subsistence: {Name: "subsistence", Symbol: "c", Meaning: "factor on subsistence consumption", Default: 1, Lower: 0, Upper: 2, Max: unlimited},
		techShock:   {Name: "tech_shock", Symbol: "k", Meaning: "factor on the growth of technology", Default: 1, Lower: 0.1, Upper: 10, Max: unlimited},
	}
	for i, cost := range [parents]float64{0.731, 0.250, 0.250, 0.343, 0.829, 0.857, 0.780} {
		age := cohort.Age(cohort.FirstAdult + i).String()
		list[tau0+i] = model.Parameter{
			Name: "tau." + age, Symbol: "τ" + string('₁'+rune(i)), Meaning: "fixed time cost of a child at " + age,
			Default: cost, Lower: 0.01, Upper: 1, Log: true, Max: unlimited,
		}
	}
	return list
}

func presets() []model.Preset {
	basic := []model.Free{{Name: "tau"}, {Name: "gamma"}, {Name: "epsilon"}}
	structural := append([]model.Free{{Name: "rho"}, {Name: "a_star"}, {Name: "theta"}, {Name: "education0"}}, basic...)
	targets := []model.Target{{Series: data.ASFR}, {Series: data.TFR}, {Series: data.Population}}
	return []model.Preset{
		{Name: "basic", Meaning: "child costs and preferences", DefaultFrom: 1, Free: basic, Targets: targets},
		{Name: "structural", Meaning: "basic, and how education drives technology", DefaultFrom: 6, Free: structural, Targets: targets},
		{
			Name: "dynamic", Meaning: "structural, with child costs and preferences that change over time",
			Free: structural, Knots: map[string]int{"tau": 2, "gamma": 5}, Targets: targets,
		},
		{
			Name: "thesis", Meaning: "the thesis's τ optimization: the age pattern of births, averaged over 100 years",
			Data: "builtin:thesis", Steps: 20, Options: map[string]string{accounting: thesisAccounting},
			Free:    []model.Free{{Name: "tau", Lower: 0.25, Upper: 0.85, Scale: model.Linear}},
			Targets: []model.Target{{Series: data.ASFRShare, Scale: model.Linear, Average: true}},
		},
	}
}
