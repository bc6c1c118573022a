package source

import (
	"cmp"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/layout"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Hints say what a file does not say itself. Only the last four override what it does say.
type Hints struct {
	Series string    `json:"series,omitempty"` // such as "tfr"
	Unit   string    `json:"unit,omitempty"`   // such as "thousands", "per-1000" or "percent"
	Place  string    `json:"place,omitempty"`  // a name, ISO code or UN number
	Time   data.Time `json:"time,omitzero"`
	Sex    data.Sex  `json:"sex,omitempty"`

	// Encoding is the code page of text that is neither UTF-8 nor UTF-16, such as "windows-1254".
	Encoding string `json:"encoding,omitempty"`

	// Decimal is "point" or "comma", for numbers such as 1,234 that could be read either way.
	Decimal string `json:"decimal,omitempty"`

	// Sheet is the one sheet of a workbook to read, by name or number.
	Sheet string `json:"sheet,omitempty"`

	// HeaderRows numbers the rows that head the columns, as in "3" or "3-4", or is "none".
	HeaderRows string `json:"header_rows,omitempty"`

	// Columns says what columns are, with a COLUMN=MEANING on each line. The column is a
	// heading, a number, a letter or a span such as 3-9. The meaning is place, code, year,
	// age, sex, series, unit, value or skip, or a heading such as "female population".
	Columns string `json:"columns,omitempty"`

	// Labels says what headings and labels mean, with a TEXT=MEANING on each line.
	// The meaning skip leaves out their columns or rows.
	Labels string `json:"labels,omitempty"`
}

// settings checks the hints, and returns them in the form that the layouts take.
func (h Hints) settings(o Options) (layout.Settings, error) {
	if place.IsList(h.Place) {
		return layout.Settings{}, refuse.Errorf(
			"--place %s is several places: give one, or one for each file as --place FILE=PLACE", h.Place)
	}
	s := layout.Settings{
		Place:    h.Place,
		KeepAll:  o.Projections == KeepAllProjections,
		KeepLone: o.Projections == KeepLoneProjections,
		Insist:   o.Insist,
		OwnModel: o.OwnModel,
	}
	key := data.Key{Series: h.Series, Sex: h.Sex, Time: h.Time}
	err := cmp.Or(s.Hint(key, h.Unit, h.Decimal), s.State(h.HeaderRows, h.Columns, h.Labels))
	return s, err
}
