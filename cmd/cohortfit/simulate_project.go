package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"syscall"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/reports"
)

// A projector carries a fitted run into the future.
type projector struct {
	*app
	folder analysis.Folder
	result *fit.Result
	study  *analysis.Study

	sampling       analysis.PosteriorOptions
	isSamplingSet  bool // by a flag; if not, any stored posterior will do
	isSeedSet      bool
	needsPosterior bool
}

// project describes a projection in notes, and adds it to the run. If only that fails, it also returns the series.
func (p projector) project(ctx context.Context, sc analysis.Scenario, notes io.Writer) (*data.Dataset, error) {
	posterior, posteriorErr := p.posterior(ctx)
	if posteriorErr != nil && posterior == nil {
		return nil, posteriorErr
	}
	projection, err := p.study.ProjectOver(ctx, sc, posterior)
	if err != nil {
		return nil, errors.Join(err, posteriorErr)
	}
	found := &analysis.Findings{Projection: projection}
	if sc.Name != "" {
		found = &analysis.Findings{Scenarios: []analysis.Projection{*projection}}
	}
	_, saveErr := p.folder.Add(p.result, found)
	saveErr = errors.Join(posteriorErr, saveErr)

	printErr := reports.PrintProjection(notes, p.result, projection)
	switch {
	case saveErr == nil:
		p.noteAdded(p.folder.Dir)
	case sc.Name == "" && isReadOnly(saveErr): // anybody may project another's run
		p.note("warning: the projection is not in the run's report: %v", saveErr)
		saveErr = nil
	}
	return projection.Series, errors.Join(saveErr, printErr)
}

func isReadOnly(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
}

// posterior returns the run's own if that will do, or nil if none is needed.
// Otherwise it samples and saves one, which it returns even if saving fails.
func (p projector) posterior(ctx context.Context) (*analysis.Posterior, error) {
	held, err := p.folder.Holds(p.result)
	if err != nil || !p.needsPosterior {
		return nil, err
	}
	if p.accepts(held.Posterior) {
		return held.Posterior, nil
	}
	if held.Posterior == nil {
		p.note("The run has no posterior yet, so one is sampled for the scenario's effects.")
	}
	bar := p.newProgress("evaluations")
	options := p.sampling
	options.Dir = p.folder.Dir
	options.Progress = bar.showSampling
	sampled, err := p.study.Posterior(ctx, options)
	bar.finish()
	if isCleanStop(err) {
		p.note("To go on, run: %s", display.Shell(p.commandLine()...))
	}
	if err != nil {
		return nil, err
	}
	held, err = p.folder.Add(p.result, &analysis.Findings{Posterior: sampled})
	return cmp.Or(held.Posterior, sampled), err // the run's is the better founded, so its scenarios take that
}

// accepts reports whether a stored posterior, which may be nil, is all that the flags ask for.
func (p projector) accepts(stored *analysis.Posterior) bool {
	if stored == nil || p.isSeedSet && stored.Seed != p.study.Seed {
		return false
	}
	return !p.isSamplingSet || stored.Answers(p.sampling, p.result)
}
