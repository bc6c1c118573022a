package fit

import (
	"slices"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/berdekuncz"
	"github.com/cohortfit/cohortfit/model/ckw"
	"github.com/cohortfit/cohortfit/model/coupled"
	"github.com/cohortfit/cohortfit/model/elgin"
	"github.com/cohortfit/cohortfit/model/galorweil"
)

// Models returns the built-in models. The first is the default.
func Models() []model.Model {
	return []model.Model{coupled.Model{}, galorweil.Model{}, elgin.Model{}, berdekuncz.Model{}, ckw.Model{}}
}

// ModelNamed returns a built-in model, or the default for an empty name.
func ModelNamed(name string) (model.Model, error) {
	var names []string
	for _, m := range Models() {
		own := m.Describe().Name
		if name == "" || name == own {
			return m, nil
		}
		names = append(names, own)
	}
	return nil, refuse.Unknown("model", name, names)
}

func isBuiltInName(name string) bool {
	return slices.ContainsFunc(Models(), func(m model.Model) bool { return m.Describe().Name == name })
}
