// Package known reads a table of the lowest losses known for each country.
package known

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
)

// Losses maps a country's UN number to a loss.
type Losses map[int]float64

// Read takes one column, or failing that the column "loss", from a CSV file that also has the column "code".
func Read(path, column string) (Losses, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if len(rows) > 0 && !slices.Contains(rows[0], column) {
		column = "loss"
	}
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], "code") || !slices.Contains(rows[0], column) {
		return nil, fmt.Errorf("%s is not a CSV file with the columns code and %s", path, column)
	}
	losses := Losses{}
	for i, row := range rows[1:] {
		code, err := strconv.Atoi(row[slices.Index(rows[0], "code")])
		if err == nil {
			losses[code], err = strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
	}
	return losses, nil
}

// PercentWithin returns the percentage of the known countries whose loss in
// found is at most the given share above the known one.
func (known Losses) PercentWithin(found Losses, share float64) float64 {
	count := 0
	for code, best := range known {
		if loss, ok := found[code]; ok && loss <= best*(1+share) {
			count++
		}
	}
	return 100 * float64(count) / float64(len(known))
}
