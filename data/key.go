package data

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A Key says what a figure measures, for whom and when.
type Key struct {
	Series string `json:"series"`
	Sex    Sex    `json:"sex,omitempty"`
	Age    Age    `json:"age,omitzero"`
	Time   Time   `json:"time"`
}

// String gives the key as a message would: "population female 20-24 in 2008".
func (k Key) String() string {
	return strings.Join(strings.Fields(k.Series+" "+string(k.Sex)+" "+k.Age.String()), " ") + " in " + k.Time.String()
}

func (k *Key) compare(o *Key) int {
	if c := k.compareExceptAge(o); c != 0 {
		return c
	}
	return k.Age.compare(o.Age)
}

func (k *Key) compareExceptAge(o *Key) int {
	switch {
	case k.Series != o.Series:
		return strings.Compare(k.Series, o.Series)
	case k.Sex != o.Sex:
		return cmp.Compare(k.Sex, o.Sex)
	}
	return k.Time.compare(o.Time)
}

// Sex is the sex that a figure covers.
type Sex string

// The sexes, as the tidy format spells them.
const (
	BothSexes Sex = ""
	Female    Sex = "female"
	Male      Sex = "male"
)

// Age is the ages from From up to, but not including, To: 20-24 is {20, 25}.
// The zero Age means all ages.
type Age struct{ From, To int }

// OpenEnd is the To of an open age group such as 80+.
const OpenEnd = 999

// IsZero reports whether a stands for all ages.
func (a Age) IsZero() bool { return a == Age{} }

// Contains reports whether every age of b is in a.
func (a Age) Contains(b Age) bool {
	a, b = a.explicit(), b.explicit()
	return a.From <= b.From && b.To <= a.To
}

func (a Age) explicit() Age {
	if a.IsZero() {
		return Age{0, OpenEnd}
	}
	return a
}

func (a Age) compare(b Age) int { return cmp.Or(a.From-b.From, a.To-b.To) }

// String gives the tidy spelling: "", "30", "20-24" or "80+".
func (a Age) String() string {
	switch {
	case a.IsZero():
		return ""
	case a.To == OpenEnd:
		return strconv.Itoa(a.From) + "+"
	case a.To == a.From+1:
		return strconv.Itoa(a.From)
	}
	return strconv.Itoa(a.From) + "-" + strconv.Itoa(a.To-1)
}

// MarshalText implements encoding.TextMarshaler.
func (a Age) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads the tidy spelling.
func (a *Age) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*a = Age{}
		return nil
	}
	closed, open := strings.CutSuffix(string(text), "+")
	first, last, ok := parseRange(closed)
	if !ok || last >= OpenEnd-1 || open && first != last {
		return refuse.Errorf("%q is not an age: write it as 30, 20-24 or 80+", text)
	}
	*a = Age{first, last + 1}
	if open {
		a.To = OpenEnd
	}
	return nil
}

// Time is a year, when From equals To, or else the period that covers the
// years from From up to, but not including, To.
type Time struct{ From, To int }

// Year returns the Time of a single year.
func Year(year int) Time { return Time{year, year} }

// Years returns the number of years that t covers.
func (t Time) Years() int { return max(1, t.To-t.From) }

// Contains reports whether t covers the year.
func (t Time) Contains(year int) bool { return t.From <= year && year < t.From+t.Years() }

func (t Time) compare(u Time) int { return cmp.Or(t.From-u.From, t.To-u.To) }

// String gives the tidy spelling: "2008" or "2005-2010".
func (t Time) String() string { return string(t.appendTo(nil)) }

func (t Time) appendTo(text []byte) []byte {
	if text = strconv.AppendInt(text, int64(t.From), 10); t.To != t.From {
		text = strconv.AppendInt(append(text, '-'), int64(t.To), 10)
	}
	return text
}

// MarshalText implements encoding.TextMarshaler.
func (t Time) MarshalText() ([]byte, error) { return t.appendTo(nil), nil }

// UnmarshalText reads the tidy spelling.
func (t *Time) UnmarshalText(text []byte) error {
	from, to, ok := parseRange(string(text))
	if !ok {
		return refuse.Errorf("%q is not a time: write it as 2008 or 2005-2010", text)
	}
	*t = Time{from, to}
	return nil
}

// parseRange reads "a" or "a-b" with 0 ≤ a ≤ b.
func parseRange(s string) (first, last int, ok bool) {
	left, right, isRange := strings.Cut(s, "-")
	if !isRange {
		right = left
	}
	a, errA := strconv.ParseUint(left, 10, 16)
	b, errB := strconv.ParseUint(right, 10, 16)
	return int(a), int(b), errA == nil && errB == nil && a <= b
}
