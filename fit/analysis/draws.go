package analysis

// draws.parquet holds all of a posterior's draws. No report needs it, so a user may delete it.

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/storage/parquetfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const drawsFile = "draws.parquet"

// storedDraws says where a posterior's draws lie. It is zero if they lie nowhere.
type storedDraws struct {
	dir   string
	crc32 uint32 // zero if analysis.json did not record it
}

func (f *Findings) storedDraws() storedDraws {
	return storedDraws{dir: f.drawsDir, crc32: f.DrawsCRC32}
}

// findDraws looks for the posterior's draws in a folder, and warns if what it finds is not them.
func (f *Findings) findDraws(dir string) {
	path := filepath.Join(dir, drawsFile)
	content, err := os.ReadFile(path)
	if f.Posterior == nil || errors.Is(err, fs.ErrNotExist) {
		return
	}
	f.drawsDir = dir
	isSound := crc32.ChecksumIEEE(content) == f.DrawsCRC32
	if f.DrawsCRC32 == 0 {
		isSound = parquetfile.HasOwnChecksum(content)
	}
	if !isSound {
		f.hasDamagedDraws = true
		f.Warnings = append(f.Warnings, f.Posterior.warnOfDamagedDraws(path))
	}
}

func (p *Posterior) warnOfDamagedDraws(path string) data.Warning {
	flags := fmt.Sprintf("--posterior --posterior-budget %d --seed %d", max(p.Budget, p.Evaluations), p.Seed)
	if p.Given {
		flags += fmt.Sprintf(" --effective-observations %v", p.EffectiveObservations)
	}
	return warning.DamagedFile.Newf("%s is damaged, or is not of the run's posterior. No report depends on it. "+
		"To renew it, analyze the run with %s.", path, flags)
}

// drawsFor returns the file that a folder needs for the posterior's draws, if any, and records its checksum.
func (f *Findings) drawsFor(dir string) ([]atomicfile.File, error) {
	path := filepath.Join(dir, drawsFile)
	switch {
	case f.Posterior == nil:
		return nil, nil
	case f.Posterior.Draws != nil:
		content, err := f.Posterior.encodeDraws()
		f.DrawsCRC32 = crc32.ChecksumIEEE(content)
		return []atomicfile.File{atomicfile.Bytes(path, content)}, err
	case f.drawsDir != "" && f.drawsDir != dir:
		return []atomicfile.File{atomicfile.Copy(path, filepath.Join(f.drawsDir, drawsFile))}, nil
	}
	return nil, nil
}

// encodeDraws gives a row for each draw.
func (p *Posterior) encodeDraws() ([]byte, error) {
	columns := []parquetfile.Column{
		{Name: "chain", Type: parquetfile.Integer},
		{Name: "loss", Type: parquetfile.Number},
	}
	for _, m := range p.Parameters {
		name := m.Name
		if name == "chain" || name == "loss" {
			name = "parameter_" + name
		}
		columns = append(columns, parquetfile.Column{Name: name, Type: parquetfile.Number})
	}
	var content bytes.Buffer
	table, err := parquetfile.NewWriter(&content, columns)
	if err != nil {
		return nil, err
	}
	for _, draw := range p.Draws {
		cells := []any{draw.Chain, draw.Loss}
		for _, v := range draw.Values {
			cells = append(cells, v)
		}
		if err := table.Write(cells...); err != nil {
			return nil, err
		}
	}
	err = table.Close()
	return content.Bytes(), err
}
