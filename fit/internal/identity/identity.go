// Package identity tells whether stored work belongs to the settings and data
// at hand, and if not, what differs.
package identity

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// An Identity is all that decides a result. Where the files lie is no part of it.
type Identity struct {
	Settings     map[string]json.RawMessage `json:"settings"`
	Observations string                     `json:"observations_sha256"`
	Files        map[string]string          `json:"files"` // checksums by name, to say which changed
}

// New takes the settings from the JSON keys of each value.
func New(datasets []*data.Dataset, settings ...any) (Identity, error) {
	id := Identity{Files: map[string]string{}}
	for _, part := range settings {
		text, err := json.Marshal(part)
		if err == nil {
			err = json.Unmarshal(text, &id.Settings)
		}
		if err != nil {
			return id, err
		}
	}
	delete(id.Settings, "data")

	digest := sha256.New()
	var record []byte
	for _, d := range datasets {
		record = append(record[:0], d.Place.Name...)
		for _, o := range d.Observations() {
			record = append(append(record, o.Series...), o.Sex...)
			for _, n := range []int{o.Age.From, o.Age.To, o.Time.From, o.Time.To} {
				record = binary.AppendVarint(record, int64(n))
			}
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(o.Value))
		}
		digest.Write(record)
		for _, s := range d.Sources {
			id.Files[filepath.Base(s.Path)] = s.SHA256
		}
	}
	id.Observations = hex.EncodeToString(digest.Sum(nil))
	return id, nil
}

// Check refuses a folder whose stored work has another identity.
func (now Identity) Check(dir string, stored Identity) error {
	var differences []string
	for _, key := range keysOf(stored.Settings, now.Settings) {
		if was, is := spell(stored.Settings[key]), spell(now.Settings[key]); was != is {
			differences = append(differences, fmt.Sprintf("%s was %.200s and is now %.200s", key, was, is))
		}
	}
	if stored.Observations != now.Observations {
		changed := slices.DeleteFunc(keysOf(stored.Files, now.Files), func(name string) bool { return stored.Files[name] == now.Files[name] })
		if len(changed) > 0 {
			differences = append(differences, "the data has changed in "+strings.Join(changed, ", "))
		} else if differences == nil {
			differences = append(differences, "the observations read from the data have changed")
		}
	}
	if differences == nil {
		return nil
	}
	return refuse.Errorf("%s holds other work, which is left as it is: %s. Repeat the earlier settings to go on with it, or name another folder with --out",
		dir, strings.Join(differences, "; "))
}

func keysOf[V any](a, b map[string]V) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b)))))
}

func spell(value json.RawMessage) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, value) // an absent value leaves it empty
	return cmp.Or(compact.String(), "not set")
}
