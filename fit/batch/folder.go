package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/version"
)

const (
	manifestFile = "batch.json"  // in the batch's folder
	failureFile  = "failed.json" // in a job's
	format       = 1             // of both
)

var (
	manifestKind = jsonfile.Kind{
		Newest: format,
		Cure: "restore it from a copy, or begin the same batch in a new folder " +
			"and copy its " + manifestFile + " here",
	}
	failureKind = jsonfile.Kind{Newest: format} // a damaged one is passed over
)

// A manifest says which batch a folder belongs to, and lets Open list its jobs without the data.
type manifest struct {
	Format  int    `json:"format"`
	Version string `json:"version,omitempty"` // of the cohortfit that began it
	identity.Identity
	Jobs []Job `json:"jobs"`

	// Parameters names those of the model. It is absent from the first manifests.
	Parameters []string `json:"parameters,omitempty"`
}

// A failure keeps the reason why a job failed, until the job is tried again.
type failure struct {
	Format int    `json:"format"`
	Reason string `json:"reason"`
}

// IsBatch reports whether a folder is that of a batch.
func IsBatch(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, manifestFile))
	return err == nil
}

// Claim reserves an existing folder for this batch. It refuses one that holds
// anything else, naming the difference if that is another batch.
func (b *Batch) Claim(dir string) error {
	_, err := b.claim(context.Background(), dir)
	return err
}

func (b *Batch) claim(ctx context.Context, dir string) (origin, error) {
	if !IsBatch(dir) {
		err := b.writeManifest(dir)
		if !errors.Is(err, fs.ErrExist) { // or else another shard was quicker
			return origin{}, err
		}
	}
	stored, err := readManifest(dir)
	if err != nil {
		return origin{}, err
	}
	own, err := b.identityBeside(ctx, stored)
	if err != nil {
		return origin{}, err
	}
	if err := own.WithoutLimits().Check(dir, stored.WithoutLimits()); err != nil {
		return origin{}, err
	}
	o, err := b.originOf(ctx, dir, stored)
	if err != nil || len(o.held) > 0 {
		return o, err // the limits may have been raised since, or be defaults, so a finished job has answered for them
	}
	return o, own.Check(dir, stored.Identity)
}

// checkLimits takes specs with their defaults filled in.
func checkLimits(dir string, own, stored fit.Spec) error {
	ownLimits, err := identity.New(nil, fit.Spec{Budget: own.Budget, TimeLimit: own.TimeLimit})
	if err != nil {
		return err
	}
	storedLimits, err := identity.New(nil, fit.Spec{Budget: stored.Budget, TimeLimit: stored.TimeLimit})
	if err != nil {
		return err
	}
	return ownLimits.Check(dir, storedLimits)
}

// BegunBy returns the version of cohortfit that began the batch in a folder, or "" if that did not record it.
func BegunBy(dir string) string {
	m, _ := readManifest(dir) // Claim and Open say what is wrong with it
	return m.Version
}

// writeManifest fails with fs.ErrExist if the folder has a manifest by now.
func (b *Batch) writeManifest(dir string) error {
	if err := atomicfile.CheckUnused(dir, manifestFile); err != nil {
		return err
	}
	text, err := json.Marshal(manifest{
		Format:     format,
		Version:    version.String(),
		Identity:   b.identity,
		Jobs:       b.jobs,
		Parameters: b.parameters,
	})
	if err != nil {
		return err
	}
	return atomicfile.WriteNew(filepath.Join(dir, manifestFile), jsonfile.Indent(text))
}

// readManifest refuses a manifest whose jobs would lead out of the folder.
func readManifest(dir string) (manifest, error) {
	var m manifest
	path := filepath.Join(dir, manifestFile)
	if err := manifestKind.Read(path, &m); err != nil {
		return m, err
	}
	for _, job := range m.Jobs {
		if !filepath.IsLocal(job.Folder) {
			return m, manifestKind.Damaged(path, fmt.Sprintf("%q is not a folder within the batch", job.Folder))
		}
	}
	return m, nil
}

// recordFailure does what it can: on a full disk, only the running batch knows the reason.
func recordFailure(dir string, cause error) {
	text, err := json.Marshal(failure{Format: format, Reason: cause.Error()})
	if err != nil {
		return
	}
	_ = atomicfile.WriteBytes(filepath.Join(dir, failureFile), jsonfile.Indent(text))
}
