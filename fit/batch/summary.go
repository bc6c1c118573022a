package batch

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// The statuses of a job without a result.
const (
	Failed  search.Status = "failed"
	Missing search.Status = "missing" // not run yet, or its result is damaged
)

// A Summary has a row for each job, in the batch's order.
type Summary struct {
	Dir  string // the batch's folder
	Rows []Row
}

// A Row is a job and, once it is finished, its result in brief.
type Row struct {
	Job
	Status search.Status
	Reason string // why it is failed or missing or, if it has a result, why the rest of its work failed

	Loss        float64
	Evaluations int
	Parameters  objectives.Parameters
	Targets     []objectives.Score // without their points
	Holdout     []fit.Holdout      // likewise
	Warnings    []string           // their codes
	// Posterior, if the job has one, lacks its draws, paths and histograms.
	Posterior *analysis.Posterior
	Projected bool // the job's findings have a projection, and so a baseline
}

// Finished reports whether the job has a result.
func (r Row) Finished() bool { return r.Status != Failed && r.Status != Missing }

// Count returns the number of jobs with a status.
func (s *Summary) Count(status search.Status) (n int) {
	for _, r := range s.Rows {
		if r.Status == status {
			n++
		}
	}
	return n
}

// Open merges whatever a batch's folder holds so far.
func Open(dir string) (*Summary, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(m.Jobs))
	parallel.For(parallel.Cores(), len(rows), func(_, i int) {
		job := m.Jobs[i]
		rows[i] = readRow(filepath.Join(dir, job.Folder), job)
	})
	return &Summary{Dir: dir, Rows: rows}, nil
}

// readRow returns the state of a job, as its folder shows it.
func readRow(dir string, job Job) Row {
	result, openErr := fit.Open(dir)
	if openErr == nil && job.isFinishedBy(result) {
		return rowIn(dir, job, result)
	}
	var failed failure
	if err := failureKind.Read(filepath.Join(dir, failureFile), &failed); err == nil {
		return Row{Job: job, Status: Failed, Reason: failed.Reason}
	}
	if errors.Is(openErr, fs.ErrNotExist) {
		return Row{Job: job, Status: Missing, Reason: "not run yet"}
	}
	return Row{Job: job, Status: Missing, Reason: "its " + fit.ResultFile + " is damaged, or is not this job's"}
}

// isFinishedBy reports whether a result is this job's, and final.
func (job Job) isFinishedBy(r *fit.Result) bool {
	return r.Place.Name == job.Location &&
		(job.Preset == "" || r.Spec.Preset == job.Preset) &&
		r.Spec.Method == job.Method &&
		r.Spec.Seed == job.Seed &&
		r.Status != search.Interrupted
}

// rowIn is rowOf, with the analyses that the job's folder holds.
func rowIn(dir string, job Job, r *fit.Result) Row {
	row := rowOf(job, r)
	findings, err := analysis.Open(dir, r)
	if err != nil {
		row.Warnings = append(row.Warnings, string(warning.DamagedFile))
		return row
	}
	row.addFindings(findings)
	return row
}

// rowOf drops the bulk of a result, so that the rows of a large batch fit in memory.
func rowOf(job Job, r *fit.Result) Row {
	job.Preset = r.Spec.Preset // the model's choice, if the job left it open
	row := Row{
		Job:         job,
		Status:      r.Status,
		Loss:        r.Loss,
		Evaluations: r.Evaluations,
		Parameters:  r.Parameters,
		Targets:     slices.Clone(r.Targets),
	}
	for i := range row.Targets {
		row.Targets[i].Points = nil
		row.Targets[i].ByAge = nil
	}
	for _, h := range r.Holdout {
		h.Points = nil
		row.Holdout = append(row.Holdout, h)
	}
	for _, w := range r.Warnings {
		row.Warnings = append(row.Warnings, w.Code)
	}
	return row
}

// addFindings drops the bulk of a job's analyses.
func (r *Row) addFindings(f *analysis.Findings) {
	r.addWarnings(f.Warnings)
	r.Projected = f.Projection != nil && len(f.Projection.Assumptions) > 0
	if r.Projected && f.Projection.IsBaseline() {
		r.addWarnings(f.Projection.Series.Warnings)
	}
	p := f.Posterior
	if p == nil {
		return
	}
	brief := *p
	brief.Draws = nil
	brief.Sample = nil
	brief.Paths = nil
	brief.Parameters = slices.Clone(p.Parameters)
	for j := range brief.Parameters {
		brief.Parameters[j].Histogram = analysis.Histogram{}
	}
	r.Posterior = &brief
	for _, w := range p.Warnings {
		r.Warnings = append(r.Warnings, w.Code)
	}
}

// addWarnings adds the codes that the row lacks.
func (r *Row) addWarnings(warnings []data.Warning) {
	for _, w := range warnings {
		if !slices.Contains(r.Warnings, w.Code) {
			r.Warnings = append(r.Warnings, w.Code)
		}
	}
}
