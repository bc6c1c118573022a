// Package jsonfile reads and lays out the JSON files that cohortfit stores.
// Each has a top-level "format" number.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/bounded"
)

// maxBytes holds the list of a batch of a million jobs. A usual result has 100 kB.
const maxBytes = 256 << 20

// ErrDamaged matches, through errors.Is, the refusal of a file that no version of cohortfit could read.
var ErrDamaged = errors.New("damaged")

// A Kind is one of the stored files.
type Kind struct {
	Newest int    // the latest format that can be read
	Cure   string // what to do about a damaged one
}

// Read decodes a stored file into v, also if an editor has saved it as UTF-16.
// It refuses one that is damaged, or of a later format.
func (k Kind) Read(path string, v any) error {
	text, err := bounded.ReadFile(path, maxBytes)
	if errors.Is(err, bounded.ErrTooLarge) {
		return k.Damaged(path, fmt.Sprintf("it is over %d MB, more than cohortfit writes", maxBytes>>20))
	}
	if err != nil {
		return refuse.Errorf("%w", err)
	}
	text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return k.undecodable(path, nil, err)
	}

	// The format comes first, since a later one may not fit v at all.
	var header struct{ Format int }
	if err := json.Unmarshal(text, &header); err != nil {
		return k.undecodable(path, text, err)
	}
	switch {
	case header.Format < 1:
		return refuse.Errorf("%s has no format number, so cohortfit did not write it, or it is %w: %s",
			path, ErrDamaged, k.Cure)
	case header.Format > k.Newest:
		return refuse.Errorf("%s has format %d, but this cohortfit reads up to format %d: "+
			"install a newer cohortfit", path, header.Format, k.Newest)
	}
	if err := json.Unmarshal(text, v); err != nil {
		return k.undecodable(path, text, err)
	}
	return nil
}

// Damaged refuses a file, with what shows the damage and the cure.
func (k Kind) Damaged(path, sign string) error {
	return refuse.Errorf("%s is %w (%s): %s", path, ErrDamaged, sign, k.Cure)
}

// undecodable is Damaged, with the line if the cause has one.
func (k Kind) undecodable(path string, text []byte, cause error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](cause); ok {
		before := text[:min(int(syntax.Offset), len(text))]
		line := 1 + bytes.Count(before, []byte("\n"))
		return refuse.Errorf("%s:%d: the file is %w or cut short (%w): %s", path, line, ErrDamaged, cause, k.Cure)
	}
	return k.Damaged(path, cause.Error())
}

// CheckSize refuses the text of a file that Read would find too large.
func CheckSize(text []byte) error {
	if len(text) > maxBytes {
		return fmt.Errorf("it would take %d MB, and %d MB is the most that can be opened again",
			len(text)>>20, maxBytes>>20)
	}
	return nil
}
