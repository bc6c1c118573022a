package place

import (
	"strconv"

	"github.com/cohortfit/cohortfit/data"
)

// A Query is a place that the user asked for.
type Query struct {
	Text string
	id   ID
}

// NewQuery returns the query for a name, ISO code or UN number.
func NewQuery(text string) Query {
	id, _ := Identify(text, 0)
	return Query{text, id}
}

// Matches reports whether a place from Identify is the one asked for. A name or
// number that only the place's own file knows will do.
func (q Query) Matches(id ID, p data.Place) bool {
	return q.id == id || q.id == ID(fold(p.Name)) || p.Code != 0 && q.id == ID(strconv.Itoa(p.Code))
}
