// Package layout recognises how a table is laid out, and turns its rows into
// observations in standard units.
//
// An observation is a place, a series, a sex, an age, a time and a value. Tables
// differ in where they put the first five: in a column, in the headings, in a
// title, or only in the file's name. Here all three places are in use:
//
//	Peru: age-specific fertility, births per 1,000 women   place, series and unit
//	Age group;2000;2005–2009                               times
//	15 to 19;65,5;61                                       an age and two values
//
// Title, heading and row label each yield a partial [cell.Meaning]. A figure
// takes that of its column, fills the gaps from its row and then from the table,
// and so 65,5 becomes the observation
//
//	Peru,asfr,,15-19,2000,0.0655
//
// # From rows to observations
//
// A [Reader] takes each table of an input through four steps.
//
//  1. Recognise (recognise.go). Each row in turn is offered as a header to the
//     layouts. A layout is a function that knows one family of tables. Given a
//     header of that family, it returns a plan: which columns label a row, which
//     hold figures, and what is true of the whole table. A row that no layout
//     claims is a title, or a line of metadata (facts.go).
//
//     The last layout, typed, is for any office. It joins a header's rows (stack.go),
//     finds what each column is for (roles.go) unless the user has said (stated.go),
//     and parts tables that stand side by side (blocks.go). Columns that nothing
//     describes may be the series of a model of one's own (plain.go).
//
//  2. Scan (scan.go, labels.go, figure.go). One loop reads the body by any plan. It skips
//     notes and unwanted places, and gives every other number its meaning. A typed
//     table's rows first get the labels of their section (sections.go), and those
//     left blank (reshape.go). It ends where another begins under it (sequel.go).
//
//  3. Settle (settle.go). Some things show only in the table as a whole: whether
//     1,234 has a decimal comma (decimal.go), whether ages 0, 5, 10 are single
//     years or groups (ages.go), and what an unstated unit is (units.go). So the
//     figures of wanted places wait for the last row.
//
//  4. Emit (reader.go). The figures go to a [collect.Collector]. Projections are
//     dropped, kept, or held until [Reader.Finish] shows that the input has
//     nothing else, as the [Settings] say. Typed tables wait for the end of their
//     file, as one may show that another is of some other place (rivals.go).
//
// A likely guess comes with a warning. Where two readings are as likely, the
// table is refused with a message that names the flag to settle it, and
// shows its first rows (preview.go). Advice has a placeholder for any meaning
// that the table does not show.
//
// The UN's tab files (untab.go) alone have no plan. One of them tells where the
// projections of another begin, so they are read as a set.
//
// # Adding a publisher's layout
//
// Write a function of type layout in a file named for the publisher;
// worldbank.go is a short model. For a table headed Nation_ID, Ref_Year, Pop_K:
//
//	func statisticsOffice(h header) (*plan, error) {
//		if !h.has("nation_id", "ref_year", "pop_k") {
//			return nil, nil
//		}
//		p := newPlan(h, "Statistics Office")
//		p.code = h.column("nation_id")
//		p.time = h.column("ref_year")
//		p.addNamed(map[string]cell.Meaning{
//			"pop_k": measure(data.Population, cell.Thousands, data.BothSexes),
//		})
//		return p, nil
//	}
//
// Test for names that only this publisher uses, and state each unit that it
// documents, so that none is guessed. If its rows carry codes of its own, set the
// plan's seriesOf or label. Then list the function in layouts; add a sample to
// layouts_test.go in data/source; and describe the download in docs/data.md.
package layout
