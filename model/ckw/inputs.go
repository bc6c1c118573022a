package ckw

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// inputs is what all simulations of one case share.
type inputs struct {
	*cohort.Inputs
	form

	fertility  []cohort.Fertility            // the medium variant, by step
	before     cohort.Fertility              // in the five years before the first step
	asfrBefore [cohort.FertileGroups]float64 // f₀, its age-specific rates

	participation, schooling, height profile // in the first year
	workingLife                      float64 // Λ, the years that a woman works
}

// The defaults of the first year's economy are those of this place and year.
const (
	paperPlace = 566 // the UN's code for Nigeria
	paperYear  = 2010
)

func read(d *data.Dataset, steps []data.Time, f form) (*inputs, error) {
	demography, err := cohort.Read(d, steps)
	if err != nil {
		return nil, err
	}
	in := &inputs{Inputs: demography, form: f}
	if !f.migration {
		in.closeBorders(len(d.Times(data.Migration)) > 0)
	}
	if err := in.readFertility(d, steps); err != nil {
		return nil, err
	}
	year := steps[0].From
	if err := in.readAdults(d, year); err != nil {
		return nil, err
	}
	if d.Place.Code != paperPlace || year != paperYear {
		in.warn(warning.AssumedEconomy,
			"Unless set or fitted, output0, capital0, saving0, farm_share0 and modern_share0 are Nigeria's in 2010. "+
				"Give those of %s in %d with --set.",
			d.Place.Name, year)
	}
	return in, nil
}

// readFertility reads the medium variant, and the five years before it, against
// which births avoided are counted.
func (in *inputs) readFertility(d *data.Dataset, steps []data.Time) error {
	stepBefore := data.Time{From: steps[0].From - cohort.Width, To: steps[0].From}
	path, warnings, err := cohort.ReadFertility(d, append([]data.Time{stepBefore}, steps...))
	if err != nil {
		return err
	}
	in.before = path[0]
	in.fertility = path[1:]
	in.Warnings = append(in.Warnings, warnings...)
	for a, share := range in.before.Shares {
		in.asfrBefore[a] = in.before.TFR * share / cohort.Width
	}
	return nil
}

// warn adds a warning, unless the same one is there already.
func (in *inputs) warn(code warning.Code, format string, args ...any) {
	w := code.Newf(format, args...)
	if !slices.Contains(in.Warnings, w) {
		in.Warnings = append(in.Warnings, w)
	}
}

// closeBorders leaves migration out, as the paper does.
func (in *inputs) closeBorders(observed bool) {
	for t := range in.Steps {
		in.Steps[t].Migrants = nil
	}
	in.Warnings = slices.DeleteFunc(in.Warnings, func(w data.Warning) bool { return warning.AssumedMigration.Is(w) })
	if observed {
		in.warn(warning.UnusedMigration,
			"The data's migration is left out, as in the paper. Use --set migration=on to include it.")
	}
}
