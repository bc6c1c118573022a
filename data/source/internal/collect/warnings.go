package collect

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
)

// maxOfAKind keeps a fault in every row, or in every file, from burying the other warnings and filling memory.
const maxOfAKind = 20

// moreOfAKind stands for the warnings beyond those.
const moreOfAKind = "there are more warnings of this kind: mend those that are listed to see the others"

// Warnings holds each warning once, and only so many of a kind.
type Warnings []data.Warning

// Add lists a warning, unless it is there already. In place of one too many, it says that there are more.
func (ws *Warnings) Add(w data.Warning) {
	alike := 0
	for _, listed := range *ws {
		if listed.Code == w.Code {
			alike++
		}
	}
	if alike > maxOfAKind || slices.Contains(*ws, w) {
		return
	}
	if alike == maxOfAKind {
		w.Message = moreOfAKind
	}
	*ws = append(*ws, w)
}
