// Package parameter declares the coupled model's parameters, in [Table].
//
// A row of model.Values holds them in the table's order. The reference model and
// the vector kernels each read a row through a struct that has a field for every
// entry, and the command in the folder generate writes both structs.
package parameter

//go:generate go run ./generate

import (
	"math"
	"strings"

	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// An Entry declares a parameter, or a group with one for each age of parents.
type Entry struct {
	Name    string // in lower case, with underscores between words
	Symbol  string
	Meaning string

	Default      float64
	DefaultByAge *ByAge // in place of Default, makes the entry a group: tau.15-19 and so on

	Search  Range // bounds a fit, unless the user gives other bounds
	Log     bool  // makes a search move in ratios, so Search must lie above zero
	Allowed Range // the values that mean anything; left out, any is allowed
}

// ByAge has a figure for each group of parents, from 15-19 to 45-49.
type ByAge = [cohort.FertileGroups]float64

// A Range includes its ends.
type Range struct{ Lower, Upper float64 }

var (
	fraction    = Range{0, 1}
	notNegative = Range{0, math.Inf(1)}
)

// Field is the entry's name in the equations: tech_shock is techShock.
func (e Entry) Field() string {
	words := strings.Split(e.Name, "_")
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

// IsGroup reports whether the entry has a parameter for each age of parents.
func (e Entry) IsGroup() bool { return e.DefaultByAge != nil }

// Parameters returns the one parameter of the entry, or those of its group.
func (e Entry) Parameters() []model.Parameter {
	whole := model.Parameter{
		Name:    e.Name,
		Symbol:  e.Symbol,
		Meaning: e.Meaning,
		Default: e.Default,
		Lower:   e.Search.Lower,
		Upper:   e.Search.Upper,
		Log:     e.Log,
		Min:     e.Allowed.Lower,
		Max:     e.Allowed.Upper,
	}
	if !e.IsGroup() {
		return []model.Parameter{whole}
	}
	var group []model.Parameter
	for i, value := range e.DefaultByAge {
		age := cohort.Age(cohort.FirstAdult + i).String()
		p := whole
		p.Name += "." + age
		p.Symbol += string('₁' + rune(i))
		p.Meaning += " at " + age
		p.Default = value
		group = append(group, p)
	}
	return group
}

// Describe lists every parameter, in the order of a row.
func Describe() []model.Parameter {
	var list []model.Parameter
	for _, e := range Table {
		list = append(list, e.Parameters()...)
	}
	return list
}
