package external

import (
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/internal/storage/slug"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestANameThatIsTooLongIsRefused(t *testing.T) {
	long := strings.Repeat("x", slug.MaxName+1)
	for _, line := range []string{"name " + long, "parameter " + long + " 1 0 2", "output " + long + " 2000"} {
		_, err := childPrinting("cohortfit-model 1\n" + line + "\n").readDeclaration()
		testenv.Refused(t, err, "shorten it")
	}
}
