// Package identity tells whether stored work belongs to the settings and data
// at hand, and if not, what differs. A fit or a batch checks this before it
// resumes, so that it neither mixes two jobs nor overwrites another.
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
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// ignoredSettings may differ between two sittings of the same work: where the data's
// files lie, whether it was insisted on, how long a model may take, and whether the budget was named.
var ignoredSettings = []string{"data", "insist", "model_timeout_ns", "default_budget"}

// An Identity is all that decides a result. Where the files lie is no part of it.
type Identity struct {
	Settings map[string]json.RawMessage `json:"settings"`

	// Observations is a checksum of the data as read, whatever files it came from. It is
	// empty if only a part of the data was read, and then the files stand in for it.
	Observations string `json:"observations_sha256"`

	// Files holds checksums by file name. They serve only to say which file changed.
	Files map[string]string `json:"files"`
}

// New returns the identity of some work. Each value in settings must encode as a
// JSON object, whose keys become settings; a later key replaces an earlier one.
func New(datasets []*data.Dataset, settings ...any) (Identity, error) {
	id := Identity{Observations: checksum(datasets), Files: map[string]string{}}
	for _, part := range settings {
		text, err := json.Marshal(part)
		if err != nil {
			return Identity{}, err
		}
		if err := json.Unmarshal(text, &id.Settings); err != nil {
			return Identity{}, err
		}
	}
	for _, key := range ignoredSettings {
		delete(id.Settings, key)
	}

	for _, d := range datasets {
		for _, source := range d.Sources {
			id.Files[filepath.Base(source.Path)] = source.SHA256
		}
	}
	return id, nil
}

// checksum hashes the places' names and observations. Stored work can be resumed
// only while this encoding stays the same.
func checksum(datasets []*data.Dataset) string {
	digest := sha256.New()
	var record []byte
	for _, d := range datasets {
		record = append(record[:0], d.Place.Name...)
		for o := range d.All() {
			record = append(record, o.Series...)
			record = append(record, o.Sex...)
			for _, n := range []int{o.Age.From, o.Age.To, o.Time.From, o.Time.To} {
				record = binary.AppendVarint(record, int64(n))
			}
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(o.Value))
		}
		digest.Write(record)
	}
	return hex.EncodeToString(digest.Sum(nil))
}

// Check refuses a folder whose stored work has another identity, and says what differs.
func (id Identity) Check(dir string, stored Identity) error {
	differences := id.changedSettings(stored)
	if !id.HasSameData(stored) {
		files := id.changedFiles(stored)
		switch {
		case len(files) > 0:
			differences = append(differences, "the data has changed in "+strings.Join(files, ", "))
		case len(differences) == 0: // otherwise a changed setting, such as the country, explains it
			differences = append(differences, "the observations read from the data have changed")
		}
	}
	if len(differences) == 0 {
		return nil
	}
	return refuse.Errorf("%s holds other work, which is left as it is: %s. "+
		"Repeat the earlier settings to go on with it, or name another folder with --out",
		dir, strings.Join(differences, "; "))
}

// HasSameData compares the observations if both identities know them, and otherwise the contents of the files.
func (id Identity) HasSameData(stored Identity) bool {
	if id.Observations != "" && stored.Observations != "" {
		return id.Observations == stored.Observations
	}
	return slices.Equal(slices.Sorted(maps.Values(id.Files)), slices.Sorted(maps.Values(stored.Files)))
}

// changedSettings describes each setting that differs, with long values cut short.
func (id Identity) changedSettings(stored Identity) []string {
	var changes []string
	for _, key := range unionOfKeys(stored.Settings, id.Settings) {
		was := spell(stored.Settings[key])
		now := spell(id.Settings[key])
		if was != now && !isRaised(key, was, now) {
			changes = append(changes, fmt.Sprintf("%s was %.200s and is now %.200s", key, was, now))
		}
	}
	return changes
}

// The settings that limit a search. Work can go on under higher ones.
const (
	budgetSetting    = "budget"
	timeLimitSetting = "time_limit_ns"
)

// WithoutLimits returns an identity that any budget and time limit match, if the other lacks them too.
func (id Identity) WithoutLimits() Identity {
	id.Settings = maps.Clone(id.Settings)
	delete(id.Settings, budgetSetting)
	delete(id.Settings, timeLimitSetting)
	return id
}

// isRaised reports whether a setting is a limit, and is now higher or, for the time, gone.
func isRaised(key, was, now string) bool {
	before, errBefore := strconv.ParseInt(was, 10, 64)
	after, errAfter := strconv.ParseInt(now, 10, 64)
	isLimit := key == budgetSetting || key == timeLimitSetting
	return isLimit && errBefore == nil && (errAfter == nil && after > before || key == timeLimitSetting && now == unset)
}

// changedFiles names the files that were added, removed or edited.
func (id Identity) changedFiles(stored Identity) []string {
	isUnchanged := func(name string) bool { return stored.Files[name] == id.Files[name] }
	return slices.DeleteFunc(unionOfKeys(stored.Files, id.Files), isUnchanged)
}

// unionOfKeys returns the keys that are in either map, sorted.
func unionOfKeys[V any](a, b map[string]V) []string {
	keys := slices.Collect(maps.Keys(a))
	keys = slices.AppendSeq(keys, maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}

const unset = "not set"

// spell writes a setting without the indentation that a stored one has.
func spell(value json.RawMessage) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, value) // an absent value leaves it empty
	return cmp.Or(compact.String(), unset)
}
