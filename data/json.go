package data

import (
	"encoding/json"
	"fmt"
)

// storedDataset is the JSON form of a Dataset. It is part of result.json's format.
type storedDataset struct {
	Place    Place       `json:"place"`
	Sources  []Source    `json:"sources,omitempty"`
	Warnings []Warning   `json:"warnings,omitempty"`
	Rows     []storedRow `json:"observations"`
}

// A storedRow is one series, for one sex and age, over time.
type storedRow struct {
	Series string    `json:"series"`
	Sex    Sex       `json:"sex,omitempty"`
	Age    Age       `json:"age,omitzero"`
	Times  []Time    `json:"times"`
	Values []float64 `json:"values"`
}

// MarshalJSON implements json.Marshaler. No digit is lost.
func (d *Dataset) MarshalJSON() ([]byte, error) {
	stored := storedDataset{Place: d.Place, Sources: d.Sources, Warnings: d.Warnings}
	rowOf := map[Key]int{}
	for _, o := range d.observations {
		timeless := Key{Series: o.Series, Sex: o.Sex, Age: o.Age}
		i, seen := rowOf[timeless]
		if !seen {
			i = len(stored.Rows)
			rowOf[timeless] = i
			stored.Rows = append(stored.Rows, storedRow{Series: o.Series, Sex: o.Sex, Age: o.Age})
		}
		row := &stored.Rows[i]
		row.Times, row.Values = append(row.Times, o.Time), append(row.Values, o.Value)
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements json.Unmarshaler.
func (d *Dataset) UnmarshalJSON(text []byte) error {
	var stored storedDataset
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	var observations []Observation
	for _, row := range stored.Rows {
		if len(row.Times) != len(row.Values) {
			return fmt.Errorf("series %q has %d times but %d values", row.Series, len(row.Times), len(row.Values))
		}
		for i, t := range row.Times {
			observations = append(observations, Observation{Key{row.Series, row.Sex, row.Age, t}, row.Values[i]})
		}
	}
	*d = *New(stored.Place, observations)
	d.Sources, d.Warnings = stored.Sources, stored.Warnings
	return nil
}
