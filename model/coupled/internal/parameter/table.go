package parameter

// Table declares every parameter, with the thesis's values as the defaults.
// After an edit, run go generate ./model/coupled/...
var Table = []Entry{
	{
		Name: "tau", Symbol: "τ", Meaning: "fixed time cost of a child",
		DefaultByAge: &ByAge{0.731, 0.250, 0.250, 0.343, 0.829, 0.857, 0.780}, // the thesis's table 7, its best
		Search:       Range{0.01, 1}, Log: true, Allowed: notNegative,
	},
	{
		Name: "gamma", Symbol: "γ", Meaning: "weight on children",
		Default: 0.6677, Search: Range{0.02, 0.98}, Allowed: fraction,
	},
	{
		Name: "epsilon", Symbol: "ε", Meaning: "curvature of the utility of children",
		Default: 1, Search: Range{0.05, 1}, Log: true, Allowed: Range{0.001, 10},
	},
	{
		Name: "rho", Symbol: "ρ", Meaning: "part of τ that educates",
		Default: 0.1946, Search: Range{0.02, 0.9}, Allowed: fraction,
	},
	{
		Name: "a_star", Symbol: "a*", Meaning: "ceiling of the scale effect",
		Default: 0.4617, Search: Range{0.05, 3}, Allowed: notNegative,
	},
	{
		Name: "theta", Symbol: "θ", Meaning: "slope of the scale effect",
		Default: 1, Search: Range{0.05, 2}, Allowed: notNegative,
	},
	{
		Name: "education0", Symbol: "E₀", Meaning: "starting education, where the data gives none",
		Default: 0.0756, Search: Range{0, 0.3}, Allowed: notNegative,
	},
	{
		Name: "alpha", Symbol: "α", Meaning: "labour share",
		Default: 0.262, Search: Range{0.05, 0.95}, Allowed: fraction,
	},
	{
		Name: "land", Symbol: "X", Meaning: "fixed resource",
		Default: 1, Search: Range{0.2, 5}, Allowed: notNegative,
	},
	{
		Name: "subsistence", Symbol: "c", Meaning: "factor on subsistence consumption",
		Default: 1, Search: Range{0, 2}, Allowed: notNegative,
	},
	{
		Name: "tech_shock", Symbol: "k", Meaning: "factor on the growth of technology",
		Default: 1, Search: Range{0.1, 10}, Allowed: notNegative,
	},
}
