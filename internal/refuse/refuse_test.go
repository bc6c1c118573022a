package refuse

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestNearest(t *testing.T) {
	choices := []string{"alpha", "gamma", "rho", "Bolivia (Plurinational State of)", "Brazil", "tfr", "asfr"}
	for typed, want := range map[string]string{
		"gama": "gamma", "GAMMA": "gamma", "roh": "rho", "Brasil": "Brazil", "trf": "tfr",
		"bolivia": "Bolivia (Plurinational State of)",
	} {
		if got := Nearest(typed, choices); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestErrorKeepsItsKindAndCause(t *testing.T) {
	err := fmt.Errorf("outer: %w", Errorf("a.csv: %w", fs.ErrNotExist))
	if !errors.Is(err, ErrInput) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v lost its kind or its cause", err)
	}
}
