package source

import "github.com/cohortfit/cohortfit/data"

// Hints say what a file does not say itself. They never override what it does say.
type Hints struct {
	Series string    `json:"series,omitempty"` // such as "tfr"
	Unit   string    `json:"unit,omitempty"`   // such as "thousands", "per-1000" or "percent"
	Place  string    `json:"place,omitempty"`
	Time   data.Time `json:"time,omitzero"`
	Sex    data.Sex  `json:"sex,omitempty"`

	// Encoding is the code page of text that is neither UTF-8 nor UTF-16, such as "windows-1254".
	Encoding string `json:"encoding,omitempty"`

	// Decimal is "point" or "comma", for numbers such as 1,234 that could be read either way.
	Decimal string `json:"decimal,omitempty"`
}

// Projections says what to do with figures that a publisher marks as projected.
type Projections int

// The ways to treat projections.
const (
	OmitProjections     Projections = iota // an input that has nothing else is refused
	KeepLoneProjections                    // keep them, with a warning, if the input has nothing else
	KeepAllProjections                     // keep the medium variant
)
