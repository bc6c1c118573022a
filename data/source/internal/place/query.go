package place

import (
	"strconv"

	"github.com/cohortfit/cohortfit/data"
)

// A Query is a place that the user asked for.
type Query struct {
	Text string // as the user wrote it
	id   ID
}

// NewQuery returns the query for a name, ISO code or UN number. A list matches only a place that is spelled so.
func NewQuery(text string) Query {
	if IsList(text) {
		return Query{Text: text, id: ID(fold(text))}
	}
	id, _ := Identify(text, 0)
	return Query{Text: text, id: id}
}

// Matches reports whether a place from Identify is the one asked for. A name or
// number that only the place's own file knows will do.
func (q Query) Matches(id ID, p data.Place) bool {
	if q.id == id || q.id == ID(fold(p.Name)) {
		return true
	}
	return p.Code != 0 && q.id == ID(strconv.Itoa(p.Code))
}
