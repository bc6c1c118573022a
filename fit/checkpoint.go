package fit

import (
	"bytes"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/jsonfile"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/objectives"
)

// CheckpointFile is the name under which a folder holds an unfinished search.
//
// Low-level: package batch, and whoever else tidies runs' folders, needs it.
const CheckpointFile = "checkpoint.json"

const (
	checkpointFormat = 1

	// checkpointInterval weighs the work that a kill loses against the load on a shared file system.
	checkpointInterval = 10 * time.Second
)

var checkpointKind = jsonfile.Kind{Newest: checkpointFormat, Cure: "delete it to start the search again"}

// A checkpoint says whose work a folder holds, and how far the search has come.
type checkpoint struct {
	Format  int    `json:"format"`
	Version string `json:"version,omitempty"` // of the cohortfit that took the snapshot
	identity.Identity

	// Parameters says what the numbers of a point in Search are. It is absent from the first checkpoints.
	Parameters objectives.Parameters `json:"parameters,omitempty"`

	Search json.RawMessage `json:"search,omitempty"` // absent until the first snapshot
	CRC32  uint32          `json:"search_crc32"`     // of Search, without white space
}

// readCheckpoint returns one without a Search if the folder holds no snapshot.
func (c *Calibration) readCheckpoint(dir string) (stored checkpoint, err error) {
	path := filepath.Join(dir, CheckpointFile)
	err = checkpointKind.Read(path, &stored)
	if errors.Is(err, fs.ErrNotExist) {
		return stored, nil
	}
	if err != nil {
		return stored, err
	}

	var snapshot bytes.Buffer
	_ = json.Compact(&snapshot, stored.Search) // it fails only on an absent snapshot, whose checksum is zero
	if crc32.ChecksumIEEE(snapshot.Bytes()) != stored.CRC32 {
		return stored, checkpointKind.Damaged(path, "its checksum is wrong")
	}
	// A result answers for the limits. Without one, the search may still be running elsewhere.
	parameters := stored.parametersAmong(c.objective.Definition().Parameters)
	return stored, c.adopt(dir, stored.Identity, parameters, hasResult(dir))
}

// parametersAmong returns the checkpoint's parameters. If it does not list them, it
// has the model's own, but for any that are free and not among a program's stored bounds.
func (stored checkpoint) parametersAmong(own objectives.Parameters) objectives.Parameters {
	if stored.Parameters != nil {
		return stored.Parameters
	}
	var bounds []string
	if json.Unmarshal(stored.Settings["model_bounds"], &bounds) != nil {
		return own
	}
	var then objectives.Parameters
	for _, text := range bounds {
		name, _, _ := strings.Cut(text, "=")
		then = append(then, objectives.Parameter{Name: name, Free: true})
	}
	for _, p := range own {
		if !p.Free {
			then = slices.Insert(then, min(slices.Index(own, p), len(then)), p)
		}
	}
	return then
}

func (c *Calibration) writeCheckpoint(dir string, snapshot []byte) error {
	text, err := c.encodeCheckpoint(snapshot)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, CheckpointFile), text)
}

func (c *Calibration) encodeCheckpoint(snapshot []byte) ([]byte, error) {
	id, err := c.identity()
	if err != nil {
		return nil, err
	}
	return json.Marshal(checkpoint{
		Format:     checkpointFormat,
		Version:    version.String(),
		Identity:   id,
		Parameters: c.objective.Definition().Parameters,
		Search:     snapshot,
		CRC32:      crc32.ChecksumIEEE(snapshot),
	})
}

func hasSnapshot(dir string) bool {
	var stored checkpoint
	err := checkpointKind.Read(filepath.Join(dir, CheckpointFile), &stored)
	return err == nil && stored.Search != nil
}

func hasResult(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, ResultFile))
	return err == nil
}
