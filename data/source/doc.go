// Package source reads files of demographic and economic figures into datasets.
//
// It reads the tidy format that [data.WriteCSV] writes; downloads from the UN,
// the World Bank, Eurostat, the Human Fertility and Mortality Databases, Our
// World in Data, the Maddison Project, Barro and Lee, and the Penn World Table;
// and tables that people type.
//
// # Inputs
//
// An [Input] is a file, or a folder of files that belong together. A file may
// be text, a workbook or Parquet, and may be compressed or an archive. Its
// layout, which is how its rows and columns give the places, series, ages and
// times, is recognised from its content. [Hints] supply what it leaves unsaid,
// such as the unit of a column headed only "Population".
//
// [Load] returns one [data.Dataset] a place, in standard units. Where inputs
// overlap the later wins, so a few national figures can correct a large download.
// Only GDP per head is never pieced together so, as its currencies may differ.
//
// # Places
//
// Publishers spell places differently. Turkey, Türkiye, TR, TUR and 792 are one
// place, both in files and in [Options]. A name that is not known is a place of
// its own, so provinces and invented countries work too.
//
// # Doubts
//
// What Load assumes or passes over becomes a [data.Warning] on the dataset.
// What it cannot safely assume, such as whether 26,459 has a decimal comma, is
// an error that gives the place, the cause and the cure. So are merged figures
// that contradict each other, such as a TFR that is twice the sum of its rates.
// Figures that their publisher projected are not observations, and are left out
// unless [Projections] says otherwise.
//
// Low-level: [IsPlace] is for front ends that must tell the name of a place
// from other text before they load anything.
package source
