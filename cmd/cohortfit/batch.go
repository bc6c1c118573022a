package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/wppcache"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) batchCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "batch [SPEC.toml] [flags]",
		Short: "Fit countries × presets × methods × seeds, here or on a Slurm cluster",
		Long: "Fit countries × presets × methods × seeds. " +
			"Each job is saved as it finishes; the same command, with the same --out, resumes.",
		Example: `  cohortfit batch --methods auto,evolution --seeds 0-4
  cohortfit batch --data wpp --countries all --out runs/world
  cohortfit batch --data wpp --countries all --seeds 0-99 --out runs/world --slurm --shards 20 --time 1:00:00`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(), calibrationSettings|settings.Batch)
	cluster := addSlurmFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		request, err := flags.Request(args)
		if err != nil {
			return err
		}
		if err := cluster.check(command, request); err != nil {
			return err
		}
		ctx := command.Context()
		b, err := planBatch(ctx, request)
		if err != nil {
			return cmp.Or(missingCommand(request), err)
		}
		if err := b.Check(ctx, batchOptions(request)); err != nil {
			return err
		}
		a.warn(b.Warnings())
		a.warn(warnOfIdleGuesses(request.Guessed, b.Free()))
		out, err := openFolder(request.Out, "batch")
		if err != nil {
			return err
		}
		defer out.removeIfUnused()

		if cluster.submit {
			words := slices.Concat([]string{"batch"}, args, flags.Words("out"))
			cluster.readsCache = slices.Contains(request.Data, wppcache.Name) && !exists(wppcache.Name)
			return a.submit(ctx, cluster, b, out.path, words)
		}
		return a.batch(ctx, b, out.path, request)
	}
	return command
}

func planBatch(ctx context.Context, request settings.Request) (*batch.Batch, error) {
	if request.Shards > 1 && request.Out == "" {
		return nil, refuse.Errorf("shards must share a folder: name it with --out")
	}
	return batch.Plan(ctx, batch.Spec{
		Fit:       request.Spec,
		Countries: request.Countries,
		Presets:   request.Presets,
		Methods:   request.Methods,
		Seeds:     request.Seeds,
		Shard:     request.Shard,
		Shards:    request.Shards,
	})
}

// batchOptions returns what a request asks of each job beyond its fit.
func batchOptions(request settings.Request) batch.Options {
	options := batch.Options{Shard: request.Shard, Shards: request.Shards, Project: request.Project}
	if request.Posterior {
		options.Posterior = &request.Sampling
	}
	if request.Reports {
		options.Finished = func(dir string, _ *fit.Result) error {
			_, err := drawnFolder(dir, reports.Options{}).Redraw()
			return err
		}
	} else {
		options.Draw = redrawIfDrawn
	}
	return options
}

// redrawIfDrawn keeps a job's reports, if it has any, from showing what it no longer holds.
func redrawIfDrawn(dir string, r *fit.Result, findings *analysis.Findings) error {
	if !exists(filepath.Join(dir, reportFile)) {
		return nil
	}
	return reports.Write(dir, r, reports.Options{Findings: findings})
}

// batch runs a batch, or one shard of it, on this machine.
func (a *app) batch(ctx context.Context, b *batch.Batch, dir string, request settings.Request) error {
	bar := a.newProgress("jobs")
	var jobs batch.Progress // the latest counts
	options := batchOptions(request)
	options.Progress = func(p batch.Progress) {
		jobs = p
		bar.showJobs(p)
	}
	summary, err := b.Run(ctx, dir, options)
	bar.finish()
	if isCleanStop(err) {
		a.note("%s finished and saved.", display.Count(jobs.Done-jobs.Failed, "job"))
		a.sayHowToResume(request, dir)
	}
	if err != nil {
		return err
	}
	if jobs.Resumed > 0 {
		a.note("%s had been finished before.", display.Count(jobs.Resumed, "job"))
		if begunBy := batch.BegunBy(dir); begunBy != version.String() && jobs.Resumed < jobs.Total {
			a.warn([]data.Warning{warning.OtherVersion.Newf(
				"This batch was begun by %s, and went on under %s. Each job's result.json says which made it.",
				cmp.Or(begunBy, "an earlier cohortfit"), version.String())})
		}
	}

	a.warn(warnOfEarlierAnalyses(summary))
	a.warn(warnOfChangedJobs(summary))

	saveErr := a.saveSummary(dir, summary, request)
	if err := errors.Join(reports.PrintBatch(a.stdout, summary), saveErr); err != nil {
		return err
	}
	if jobs.Failed > 0 {
		return fmt.Errorf("%d of %s failed; mend the reasons listed, and the same command tries them again",
			jobs.Failed, display.Count(jobs.Total, "job"))
	}
	return nil
}

// saveSummary writes the reports of a whole batch. A shard leaves that to the
// report command, since other shards may still be running.
func (a *app) saveSummary(dir string, summary *batch.Summary, request settings.Request) error {
	if request.Shards > 1 {
		a.note("Shard %d of %d has ended. Once all have, merge them with: %s",
			request.Shard, request.Shards, reportCommandLine(dir))
		return nil
	}
	if err := reports.WriteBatch(dir, summary, reports.Options{}); err != nil {
		return atomicfile.Unsaved("the batch's summary", err)
	}
	a.note("Saved in %s", dir)
	return nil
}

// reportCommandLine is the command that merges a batch's finished jobs.
func reportCommandLine(dir string) string {
	return display.Shell("cohortfit", "report", dir)
}
