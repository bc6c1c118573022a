package analysis

// sampler.json holds an unfinished posterior, from which sampling goes on to the same bits.

import (
	"context"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io/fs"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/mcmc"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/folderlock"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
)

const (
	samplerFile   = "sampler.json"
	samplerFormat = 1
	// samplerInterval weighs the work that a kill loses against writing a few megabytes.
	samplerInterval = 10 * time.Second
)

var samplerKind = jsonfile.Kind{Newest: samplerFormat, Cure: "delete it to start the sampling again"}

// A samplerCheckpoint is an unfinished posterior.
type samplerCheckpoint struct {
	Format       int       `json:"format"`
	Point        []float64 `json:"point"` // the fit that it is of
	Seed         uint64    `json:"seed"`
	Observations float64   `json:"effective_observations"`
	State        []byte    `json:"state"`
	CRC32        uint32    `json:"state_crc32"`
}

// checkpointOf returns one without a state, for a posterior of the fit at a point.
func checkpointOf(p *Posterior, point []float64) samplerCheckpoint {
	return samplerCheckpoint{
		Format:       samplerFormat,
		Point:        point,
		Seed:         p.Seed,
		Observations: p.EffectiveObservations,
	}
}

// A checkpointer keeps a sampler's state in a folder, unless that has no Dir.
// It outlasts the sampling, which is abandoned if the model hangs.
type checkpointer struct {
	folder Folder

	mu       sync.Mutex // held during a save
	isClosed bool
	err      error // of the last save
}

// sample is mcmc.Sample, from any state that the folder holds of own.
func (c *checkpointer) sample(
	ctx context.Context, own samplerCheckpoint, p mcmc.Problem, settings mcmc.Settings,
) (sampled *mcmc.Result, err error) {
	if c.folder.Dir == "" {
		return mcmc.Sample(ctx, p, settings)
	}
	settings.Resume, err = c.folder.samplerState(own)
	if err != nil {
		return nil, err
	}
	settings.CheckpointEvery = samplerInterval
	settings.Checkpoint = func(snapshot []byte) { c.save(own, snapshot) }

	sampled, err = mcmc.Sample(ctx, p, settings)
	if errors.Is(err, mcmc.ErrSnapshot) { // the model has been edited since
		_ = atomicfile.Remove(c.folder.path(samplerFile)) // if it stays, it is passed over again
		settings.Resume = nil
		sampled, err = mcmc.Sample(ctx, p, settings)
	}
	return sampled, err
}

func (c *checkpointer) save(own samplerCheckpoint, snapshot []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.isClosed {
		c.err = c.folder.saveSampler(own, snapshot)
	}
}

// close waits for a save that is under way, and allows no other. It returns the last one's failure.
func (c *checkpointer) close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.isClosed = true
	return atomicfile.Unsaved("the sampler's state", c.err)
}

// samplerState returns the snapshot that the folder holds of some work. It is nil if
// there is none, or if that is of another point of the search. It refuses other work.
func (f Folder) samplerState(own samplerCheckpoint) ([]byte, error) {
	var stored samplerCheckpoint
	path := f.path(samplerFile)
	err := samplerKind.Read(path, &stored)
	// Another processor may estimate the number with other last bits.
	sameObservations := math.Abs(stored.Observations-own.Observations) <= 1e-6*own.Observations
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case crc32.ChecksumIEEE(stored.State) != stored.CRC32:
		return nil, samplerKind.Damaged(path, "its checksum is wrong")
	case !slices.Equal(stored.Point, own.Point):
		return nil, nil
	case stored.Seed != own.Seed || !sameObservations:
		return nil, refuse.Errorf("%s holds an unfinished posterior with the seed %d and %.6g effective observations: "+
			"repeat the earlier settings to finish it, or delete the file", path, stored.Seed, stored.Observations)
	}
	return stored.State, nil
}

// saveSampler saves nothing if another process has come further, or if the run's fit has moved on.
func (f Folder) saveSampler(own samplerCheckpoint, snapshot []byte) error {
	own.State = snapshot
	own.CRC32 = crc32.ChecksumIEEE(snapshot)
	text, err := json.Marshal(own)
	if err != nil {
		return err
	}
	if err := jsonfile.CheckSize(text); err != nil {
		return err
	}
	return folderlock.Do(f.Dir, func() error {
		if r, err := fit.Open(f.Dir); err == nil && !slices.Equal(r.Parameters.Point(), own.Point) {
			return nil
		}
		stored, err := f.samplerState(own)
		if err != nil || mcmc.Spent(stored) > mcmc.Spent(snapshot) {
			return err
		}
		return atomicfile.WriteBytes(f.path(samplerFile), text)
	})
}

// removeSampler clears away the state that led to a posterior, now that this is saved.
// It spares that of other work, and of a longer run that is still to be finished.
func (f Folder) removeSampler(p *Posterior, point []float64) {
	stored, err := f.samplerState(checkpointOf(p, point))
	if err == nil && (p.Converged || mcmc.Spent(stored) <= p.Budget) {
		_ = atomicfile.Remove(f.path(samplerFile)) // one that stays does no harm
	}
}
