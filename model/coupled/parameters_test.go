package coupled

import (
	"reflect"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled/internal/parameter"
)

// described lists the parameters in the order of a row.
var described = parameter.Describe()

// position returns the place in a row of a parameter, or of the first of a group.
func position(name string) int {
	return slices.IndexFunc(described, func(p model.Parameter) bool { return p.Group() == name })
}

// named holds the values of some parameters or groups.
type named map[string][]float64

// row gives the other parameters their defaults.
func (n named) row() []float64 {
	var row []float64
	for _, p := range described {
		row = append(row, p.Default)
	}
	for name, values := range n {
		copy(row[position(name):], values)
	}
	return row
}

func TestEachParameterReachesItsField(t *testing.T) {
	const advice = "run go generate ./model/coupled/..."
	if len(described) != parameterCount {
		t.Fatalf("the table has %d parameters, and the code %d: %s", len(described), parameterCount, advice)
	}
	row := make([]float64, parameterCount)
	for i := range row {
		row[i] = float64(i)
	}
	fields := reflect.ValueOf(parametersOf(row))
	for _, entry := range parameter.Table {
		field := fields.FieldByName(entry.Field())
		if field.Kind() == reflect.Array {
			field = field.Index(0)
		}
		if !field.IsValid() || field.Float() != row[position(entry.Name)] {
			t.Errorf("%s does not reach the field %s: %s", entry.Name, entry.Field(), advice)
		}
	}
}

// Go lets a field of the economy hide one of the parameters that it embeds.
func TestNoParameterIsHidden(t *testing.T) {
	for _, entry := range parameter.Table {
		field, found := reflect.TypeFor[economy]().FieldByName(entry.Field())
		if found && len(field.Index) == 1 {
			t.Errorf("the economy has a field %s of its own: give the parameter another name", entry.Field())
		}
	}
}

func isAllowed(p model.Parameter, value float64) bool {
	return p.Min == 0 && p.Max == 0 || p.Min <= value && value <= p.Max
}

func TestDefaultsAndBoundsAreAllowed(t *testing.T) {
	for _, p := range described {
		if p.Lower >= p.Upper || p.Log && p.Lower <= 0 {
			t.Errorf("%s cannot be searched from %g to %g", p.Name, p.Lower, p.Upper)
		}
		if !isAllowed(p, p.Default) || !isAllowed(p, p.Lower) || !isAllowed(p, p.Upper) {
			t.Errorf("%s has a default or a bound beyond its allowed range", p.Name)
		}
	}
}
