package atomicfile

import (
	"errors"
	"fmt"
)

// ErrUnsaved matches, through errors.Is, every error made by Unsaved.
var ErrUnsaved = errors.New("could not save")

// Unsaved says what work a failure has cost. It returns nil if there is no failure.
func Unsaved(work string, cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w %s: %w", ErrUnsaved, work, cause)
}
