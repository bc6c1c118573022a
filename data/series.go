package data

// The series that this package knows how to regroup, with their units. A
// series of any other name is regrouped as a rate is.
const (
	Population = "population" // persons
	Migration  = "migration"  // net persons
	Births     = "births"     // persons
	TFR        = "tfr"        // children per woman
	ASFR       = "asfr"       // births per woman-year
	ASFRShare  = "asfr_share" // fraction of the TFR
	DeathRate  = "mx"         // deaths per person-year
	E0         = "e0"         // life expectancy at birth, in years
	SexRatio   = "srb"        // boys per girl at birth
)

// addsOverGroups reports whether a series sums, rather than averages, over ages and sexes.
func addsOverGroups(series string) bool {
	return series == Population || series == ASFRShare || isFlow(series)
}

// isFlow reports whether a series sums, rather than averages, over years.
func isFlow(series string) bool { return series == Migration || series == Births }

// isStock reports whether a series belongs to its own date alone.
func isStock(series string) bool { return series == Population }
