package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/spreadsheet"
)

var tidyColumns = []string{"location", "series", "sex", "age", "time", "value"}

// tidy is the layout that data.WriteCSV writes. Its columns may come in any
// order, and sex and age may be absent.
type tidy struct{ collector *collect.Collector }

func (tidy) recognises(h header) bool {
	return min(h.column("location"), h.column("series"), h.column("time"), h.column("value")) >= 0
}

func (t tidy) read(h header, body rows.Reader) error {
	for i, name := range h.names {
		if !slices.Contains(tidyColumns, name) || h.column(name) != i {
			return h.Errorf("column %d, %q, is unknown or repeated: keep only %s", i+1, name, strings.Join(tidyColumns, ","))
		}
	}
	location, series, sex := h.column("location"), h.column("series"), h.column("sex")
	age, time, value := h.column("age"), h.column("time"), h.column("value")
	return h.each(body, func(row rows.Row) error {
		name, err := tidyName("location", row.Cells[location])
		if err != nil {
			return row.Errorf("%w", err)
		}
		group := t.collector.Group(name, 0)
		if group == nil {
			return nil
		}
		key, err := tidyKey(row.Cells[series], cell(row, sex), cell(row, age), row.Cells[time])
		if err != nil {
			return row.Errorf("%w", err)
		}
		v, err := number(row.Position, row.Cells[value], 0)
		if err != nil {
			return err
		}
		group.Add(row.Position, key, v)
		return nil
	})
}

func (tidy) finish() error { return nil }

func tidyName(column, text string) (string, error) {
	switch {
	case text == "":
		return "", refuse.Errorf("the %s is empty: give it on every row", column)
	case !utf8.ValidString(text):
		return "", refuse.Errorf("the %s %q is not UTF-8: save the file as CSV UTF-8", column, text)
	}
	return spreadsheet.Unguard(text), nil
}

func tidyKey(series, sex, age, time string) (k data.Key, err error) {
	if k.Series, err = tidyName("series", series); err != nil {
		return k, err
	}
	k.Sex = data.Sex(strings.ToLower(sex))
	if k.Sex != data.BothSexes && k.Sex != data.Female && k.Sex != data.Male {
		return k, refuse.Errorf("%q is not a sex: write female or male, or leave it empty for both", sex)
	}
	if err := k.Age.UnmarshalText([]byte(age)); err != nil {
		return k, err
	}
	err = k.Time.UnmarshalText([]byte(time))
	return k, err
}
