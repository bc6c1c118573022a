package reports

import (
	"fmt"
	"io"
	"strings"

	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/render/document"
)

// Lists of jobs are cut to what a terminal or a browser handles well. summary.csv has them all.
const (
	maxUnfinishedInTerminal = 20
	maxUnfinishedInPage     = 500
	maxJobsListedSingly     = 5
	maxPlacesNamed          = 100
	maxJobsInPage           = 5000
)

// PrintBatch writes the brief report of a batch for a terminal.
func PrintBatch(w io.Writer, s *batch.Summary) error {
	var d document.Document
	d.Add(tally(s), methodTable(s), batchHoldoutTable(s), posteriorOverview(s), unfinished(s, maxUnfinishedInTerminal))
	return d.WriteText(w)
}

// WriteBatch draws a batch into a folder: summary.csv, summary.parquet, report.html and report.md.
// If jobs have been projected, it adds projections.csv and projections.parquet.
func WriteBatch(dir string, s *batch.Summary, o Options) error {
	if err := newSummaryTable(s.Rows).records().save(dir, "summary"); err != nil {
		return err
	}
	if err := saveProjections(dir, s); err != nil {
		return err
	}

	d := &document.Document{Title: "A batch of " + display.Count(len(s.Rows), "fit")}
	d.Add(tally(s))
	d.Section("Failed and missing jobs", unfinished(s, maxUnfinishedInPage))
	d.Section("Presets and methods", methodTable(s))
	d.Section("The hold-out", batchHoldoutTable(s))
	d.Section("Posteriors", posteriorOverview(s))
	addCountrySections(d, dir, s)
	d.Section("Jobs", jobTable(dir, s))
	return d.Save(dir, o.extras())
}

// tally says how far the batch has come.
func tally(s *batch.Summary) document.Paragraph {
	jobs := len(s.Rows)
	failed := s.Count(batch.Failed)
	missing := s.Count(batch.Missing)
	places := len(distinct(s.Rows, func(r batch.Row) string { return r.Location }))
	return document.Paragraph(fmt.Sprintf("%s for %s: %d finished, %d failed, %d missing.",
		display.Count(jobs, "job"), display.Count(places, "place"), jobs-failed-missing, failed, missing))
}

// unfinished lists the jobs without a result or with a failure, for up to limit reasons. Many jobs whose
// reasons differ only in the name of the place share an item.
func unfinished(s *batch.Summary, limit int) document.List {
	var reasons []string
	jobsWith := map[string][]batch.Row{}
	for _, r := range s.Where(func(r batch.Row) bool { return r.Reason != "" || !r.Finished() }).Rows {
		reason := string(r.Status) + strings.ReplaceAll(r.Reason, r.Location, "")
		if jobsWith[reason] == nil {
			reasons = append(reasons, reason)
		}
		jobsWith[reason] = append(jobsWith[reason], r)
	}
	var list document.List
	for _, reason := range firstN(reasons, limit) {
		list = append(list, describeUnfinished(jobsWith[reason])...)
	}
	if len(reasons) > limit {
		list = append(list, display.Count(len(reasons)-limit, "more reason")+", which summary.csv lists.")
	}
	return list
}

// describeUnfinished takes jobs with one status and one reason.
func describeUnfinished(jobs []batch.Row) (items document.List) {
	if len(jobs) <= maxJobsListedSingly {
		for _, r := range jobs {
			items = append(items, fmt.Sprintf("%s (%s), %s: %s", r.Folder, r.Location, r.Status, r.Reason))
		}
		return items
	}
	first := jobs[0]
	places := distinct(jobs, func(r batch.Row) string { return r.Location })
	named := strings.Join(firstN(places, maxPlacesNamed), "; ")
	if len(places) > maxPlacesNamed {
		named += fmt.Sprintf("; and %d more, which summary.csv lists", len(places)-maxPlacesNamed)
	}
	return append(items, fmt.Sprintf("%s %s, for %s. The first, %s, stands for all: %s",
		display.Count(len(jobs), "job"), first.Status, named, first.Folder, first.Reason))
}

// A variant is what a batch compares: its jobs differ only in their place and seed.
type variant struct{ preset, method string }

func variantOf(r batch.Row) variant { return variant{preset: r.Preset, method: r.Method} }

func (v variant) has(r batch.Row) bool { return variantOf(r) == v }

// methodTable has a row of medians for each variant.
func methodTable(s *batch.Summary) *document.Table {
	t := &document.Table{
		ID:      "methods",
		Caption: "Medians over the finished jobs.",
		Header:  []string{"Preset", "Method", "Jobs"},
	}
	finished := s.Where(batch.Row.Finished)
	measures := append(headlines(finished.Rows), evaluationsMeasure)
	for _, m := range measures {
		t.Header = append(t.Header, m.name)
	}
	hasRivals := finished.HasRivals()
	if hasRivals {
		t.Caption += " A job is near the best if it is within 1% of the batch's lowest loss for its place and preset."
		t.Header = append(t.Header, "Near the best")
	}

	nearBest := finished.NearBest()
	for _, v := range distinct(finished.Rows, variantOf) {
		jobs := finished.Where(v.has)
		cells := append(document.Texts(v.preset, v.method), document.Count(len(jobs.Rows)))
		for _, m := range measures {
			cells = append(cells, document.Number(jobs.Quantile(m.value, 0.5)))
		}
		if hasRivals {
			cells = append(cells, document.Share(jobs.Mean(nearBest)))
		}
		t.Add(cells...)
	}
	return t
}

// batchHoldoutTable has a row of means for each variant and target.
func batchHoldoutTable(s *batch.Summary) *document.Table {
	t := &document.Table{
		ID: "holdout",
		Caption: "Mean MAD over the jobs after the hold-out year, of the projection and of two naive rivals. " +
			"The model saw later inputs, such as mortality and migration.",
		Header: append([]string{"Preset", "Method", "Target"}, holdoutHeader...),
	}
	for _, v := range distinct(s.Rows, variantOf) {
		jobs := s.Where(v.has)
		for _, series := range heldOutNames(jobs.Rows) {
			mean := func(m holdoutMetric) float64 { return jobs.Mean(m.measure(series).value) }
			t.Join(
				document.Texts(v.preset, v.method, series),
				holdoutCells(mean(projectionMAD), mean(persistenceMAD), mean(trendMAD), mean(bandCoverage)),
			)
		}
	}
	return t
}

// jobTable has a row for each job, for a page in dir.
func jobTable(dir string, s *batch.Summary) *document.Table {
	rows := s.Rows
	t := &document.Table{
		ID:       "jobs",
		Caption:  "Choose a heading to sort by it.",
		Header:   []string{"Place", "Preset", "Method", "Seed", "Status"},
		Sortable: true,
	}
	if len(rows) > maxJobsInPage {
		rows = rows[:maxJobsInPage]
		t.Caption = fmt.Sprintf("The first %s; summary.csv has all. %s", display.Count(len(rows), "job"), t.Caption)
	}
	measures := headlines(rows)
	for _, m := range measures {
		t.Header = append(t.Header, m.name)
	}
	for _, r := range rows {
		cells := []document.Cell{
			placeCell(dir, s.Dir, r),
			document.Text(r.Preset),
			document.Text(r.Method),
			document.Count(int(r.Seed)),
			document.Text(string(r.Status)),
		}
		for _, m := range measures {
			cells = append(cells, document.Number(m.of(r)))
		}
		t.Add(cells...)
	}
	return t
}
