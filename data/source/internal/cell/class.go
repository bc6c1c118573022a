package cell

import (
	"slices"
	"strings"
	"sync"
)

// A Class is a list of English words in the vocabulary, which also says what each is for.
type Class string

// The classes.
const (
	Subgroup  Class = "subgroup"
	Breakdown Class = "breakdown"
	Baseline  Class = "baseline"
	Sum       Class = "sum"
	remark    Class = "remark"
	filler    Class = "filler"
	titleWord Class = "title"
	widening  Class = "widening"
	scaleWord Class = "scale"
)

var classes = sync.OnceValue(func() map[Class][]string {
	members := map[Class][]string{}
	for line := range strings.Lines(vocabularyText) {
		if name, list, ok := strings.Cut(line, "] "); ok && name[0] == '[' {
			class := Class(name[1:])
			members[class] = append(members[class], strings.Fields(list)...)
		}
	}
	return members
})

// Has reports whether an English word is of the class.
func (c Class) Has(word string) bool { return slices.Contains(classes()[c], word) }

// IsIn reports whether a text, in any language of the vocabulary, has a word of the class.
func (c Class) IsIn(text string) bool {
	words, _ := tokenize(English(text))
	return slices.ContainsFunc(words, c.Has)
}
