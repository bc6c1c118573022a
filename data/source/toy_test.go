package source

import (
	"context"

	"github.com/cohortfit/cohortfit/data"
)

// loadToy is Load without the check of merged figures. The tests of layouts have
// figures that are easy to read, such as a Peru of 26 people.
func loadToy(ctx context.Context, inputs []Input, o Options) ([]*data.Dataset, error) {
	return loadChecked(ctx, inputs, o, func(*stack) error { return nil })
}
