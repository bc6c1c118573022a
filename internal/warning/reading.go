package warning

// Reading data: files and their text.
const (
	// FileSkipped means that a file or table among several has an unknown layout or type, and was left out.
	//
	// If it matters, give it to --data on its own, and do as the error says.
	FileSkipped Code = "file-skipped"

	// EncodingAssumed means that a file is not UTF-8, and was read as windows-1252.
	//
	// If names look wrong, give --encoding.
	EncodingAssumed Code = "encoding-assumed"

	// FormulasNotComputed means that a workbook has formulas without a stored value, which were read as empty.
	//
	// Open it in a spreadsheet, and save it.
	FormulasNotComputed Code = "formulas-not-computed"

	// TimeZoneAssumed means that a Parquet column has times in UTC without their local zone, so the day was guessed.
	//
	// If the day in the message is wrong, write the column as dates or years.
	TimeZoneAssumed Code = "time-zone-assumed"

	// HintUnused means that a flag that says how to read a file, such as --unit, had nothing to apply to.
	//
	// Leave it out, or correct it. The tidy format takes its units from a unit column.
	HintUnused Code = "hint-unused"
)

// Reading data: tables and their labels.
const (
	// PassedOver means that a column, a line or some rows were not understood or are of no use, and were not read.
	//
	// If they hold figures that you need, say what they mean with --column or --label.
	PassedOver Code = "passed-over"

	// FilledDown means that blank labels at the start of a row were taken to repeat those above.
	//
	// If a blank means something else, such as a total, write that in.
	FilledDown Code = "filled-down"

	// PlaceAssumed means that a table names no place, and was taken to be of the one that was asked for.
	//
	// Confirm that with --place.
	PlaceAssumed Code = "place-assumed"

	// PlaceUnknown means that a table has a total for a whole country, but nothing says which country.
	//
	// Name it with --place.
	PlaceUnknown Code = "place-unknown"

	// SeriesAssumed means that a table does not name a known series. Figures by age and sex were taken to be
	// the population, an office's indicator to be what --series says, or a table with unknown words in a
	// title or a line to be of all the people.
	//
	// Check that this is so. --series confirms the first.
	SeriesAssumed Code = "series-assumed"

	// SeriesSpelling means that a series in the tidy format is nearly a standard name, as "TFR" is of "tfr", or that
	// a plain table has a heading that is not understood. It is kept as written, so the built-in models do not read it.
	//
	// If they should, rename it.
	SeriesSpelling Code = "series-spelling"

	// SexAssumed means that a column's heading, or a lone letter in a title or name, leaves the sex in doubt,
	// and one was chosen.
	//
	// If the choice is wrong, give the column's meaning with --column, or the table's sex with --sex.
	SexAssumed Code = "sex-assumed"

	// UnitGuessed means that a table states no unit, so one was guessed from the size of its figures.
	//
	// Confirm or correct it with --unit.
	UnitGuessed Code = "unit-guessed"

	// CurrentPrices means that GDP per head is in current prices. A fit then takes inflation for growth, and
	// overstates the growth of productivity.
	//
	// Give a series in constant prices, such as the World Bank's NY.GDP.PCAP.KD or the Maddison Project's.
	CurrentPrices Code = "current-prices"

	// YearEnd means that yearly populations may come from the R package wpp2022 or wpp2024, which dates them to
	// 31 December, but nothing shows it. They keep their years, and so may be a year early.
	//
	// If they do, name the file as the package does, such as popF1.txt or popAge1dt.csv.
	YearEnd Code = "year-end"
)

// Reading data: ages.
const (
	// AgeRepaired means that a date stood where an age group should, and was read as the ages that a
	// spreadsheet would have turned into it.
	//
	// Check the ages in the message, and store the labels as text.
	AgeRepaired Code = "age-repaired"

	// AgesClosed means that an open group of mothers' ages was read as one of five years: under 15 as 10-14,
	// under 20 as 15-19, or 45+ as 45-49.
	//
	// If it stands for a wider group, write both of its ends.
	AgesClosed Code = "ages-closed"

	// AgesParted means that age groups share their ends, so one such as 5-10 was taken to be 5-9.
	//
	// To be sure, write them as 5-9.
	AgesParted Code = "ages-parted"

	// AgesWidened means that single ages five years apart were taken as the starts of groups.
	//
	// To be sure, write them as 20-24.
	AgesWidened Code = "ages-widened"

	// OpenAgeMoved means that a UN table has no figures for the oldest ages in some years, so the last
	// group that has one was read as open, as 80+ for 80-84.
	//
	// Nothing, if that is how the table is meant. Otherwise fill in the oldest groups.
	OpenAgeMoved Code = "open-age-moved"
)

// Reading data: observations and projections.
const (
	// ProjectionsOnly means that a file holds only projections, which a fit leaves out.
	//
	// Add --projections to use them.
	ProjectionsOnly Code = "projections-only"

	// ProjectionsUnknown means that a UN table does not say where projections begin, so all its years
	// up to the present count as observed.
	//
	// Give a folder that also has tfr.txt and popF.txt.
	ProjectionsUnknown Code = "projections-unknown"

	// RevisionUnknown means that the name of a UN file does not tell its revision, so years after 2021
	// count as projections.
	//
	// Begin the name as the UN does, with WPP2022 or WPP2024.
	RevisionUnknown Code = "revision-unknown"

	// YearsToCome means that the data has figures for years that are still to come. In the tidy format
	// a fit matches them. In other tables they count as projections, and the years just before may be projected too.
	//
	// End the fit before any projection with --to, or add --projections if they are meant.
	YearsToCome Code = "years-to-come"

	// YearsLeftOut means that some years of the data are not used: a UN table's, as projections, or
	// a target's, as they lie outside the span that was chosen for the fit.
	//
	// For the first, add --projections. For the second, supply what the message says is lacking, or
	// choose the span with --from and --to.
	YearsLeftOut Code = "years-left-out"
)

// Reading data: figures that disagree.
const (
	// FiguresDisagree means that figures which restate each other do not agree: a total with its ages or sexes,
	// the TFR with the ASFR, births with women and their rates, or life expectancy with death rates.
	//
	// Compare what 'cohortfit data convert' has read with the file. Two sources may simply differ.
	FiguresDisagree Code = "figures-disagree"

	// Implausible means that a figure is outside the range or the ages of real ones, or far from the size
	// that the country had.
	//
	// Check its unit, and that the table is of all the people. Earlier borders or a simulation may explain it.
	Implausible Code = "implausible"

	// ConflictingRows means that rows of a region give different figures for the same thing. The later is used.
	//
	// Remove the wrong rows.
	ConflictingRows Code = "conflicting-rows"

	// ConflictingGDP means that among all the places loaded, one has two series of GDP per head that disagree or
	// share no year. Joining them could mix currencies or price bases, so both were left out.
	//
	// Give only one with --data, or give last one that covers all the years of the other.
	ConflictingGDP Code = "conflicting-gdp"

	// Overridden means that two inputs give different figures for the same thing. The later input wins.
	//
	// To keep the other's figures, change the order of --data.
	Overridden Code = "overridden"
)
