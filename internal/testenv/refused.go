package testenv

import (
	"errors"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Refused fails the test unless err blames the input and contains the wanted words.
func Refused(t testing.TB, err error, want string) {
	t.Helper()
	if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want a refusal that says %q", err, want)
	}
}
