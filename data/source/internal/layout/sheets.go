package layout

import (
	"slices"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// maddisonSpare has the Maddison Project's notes, the figures of "Full data" over
// again with countries across, and regions of its own that no other input has.
var maddisonSpare = []string{
	"notes", "sources", "maddison original sources", "gdp pc", "gdppc", "population", "regional data",
	"legend", "cgdppc", "rgdpnapc", "pop", "partial countries", // of 2018
}

// worldBankSpare has the notes on countries and series, in DataBank's workbooks and those of one indicator.
var worldBankSpare = []string{
	"country - metadata", "series - metadata", "country-series - metadata", "series-time - metadata",
	"footnote", "definition and source", "metadata - countries", "metadata - indicators",
}

// knownWorkbooks are the publishers' workbooks that have sheets of no use. All names are folded.
var knownWorkbooks = []struct {
	marks []string // the sheets that together tell the workbook
	spare []string
}{
	{marks: []string{"full data", "gdp pc"}, spare: maddisonSpare},         // of 2020
	{marks: []string{"full data", "gdppc"}, spare: maddisonSpare},          // of 2023
	{marks: []string{"data", "legend"}, spare: []string{"info", "legend"}}, // the Penn World Table

	{marks: []string{"full data", "cgdppc"}, spare: maddisonSpare}, // of 2018
	{marks: []string{"data", "country - metadata"}, spare: worldBankSpare},
	{marks: []string{"data", "series - metadata"}, spare: worldBankSpare},
	{marks: []string{"data", "definition and source"}, spare: worldBankSpare},
	{marks: []string{"data", "metadata - countries"}, spare: worldBankSpare},
}

// SpareSheets returns those of a workbook's sheets that need neither reading nor a warning.
func SpareSheets(sheets []string) []string {
	var folded header
	for _, name := range sheets {
		folded.names = append(folded.names, cell.Fold(name))
	}
	for _, known := range knownWorkbooks {
		if folded.has(known.marks...) {
			isNeeded := func(name string) bool { return !slices.Contains(known.spare, cell.Fold(name)) }
			return slices.DeleteFunc(slices.Clone(sheets), isNeeded)
		}
	}
	return nil
}
