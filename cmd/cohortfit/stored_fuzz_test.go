package main

import (
	"encoding/json"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Changing bytes at random would seldom leave a large file valid JSON. So these targets
// take what a release has stored, and replace one value in it. Commands may then
// refuse the file, but must not panic.

// An edit is the path of a value, with slashes between its keys, and the JSON that replaces it.
type edit struct{ path, value string }

// withEdit applies an edit to some JSON. A value that is not JSON deletes the old one.
func withEdit(text json.RawMessage, path []string, value string) json.RawMessage {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	switch {
	case len(path) > 0 && json.Unmarshal(text, &object) == nil && len(object) > 0:
		keys := slices.Sorted(maps.Keys(object))
		key := keys[choose(keys, path[0])]
		object[key] = withEdit(object[key], path[1:], value)
		maps.DeleteFunc(object, func(_ string, member json.RawMessage) bool { return member == nil })
		text, _ = json.Marshal(object)
	case len(path) > 0 && json.Unmarshal(text, &list) == nil && len(list) > 0:
		positions := make([]string, len(list))
		for i := range positions {
			positions[i] = strconv.Itoa(i)
		}
		i := choose(positions, path[0])
		list[i] = withEdit(list[i], path[1:], value)
		text, _ = json.Marshal(slices.DeleteFunc(list, func(item json.RawMessage) bool { return item == nil }))
	case json.Valid([]byte(value)):
		text = json.RawMessage(value)
	default:
		text = nil
	}
	return text
}

// choose finds a key. One that is not there stands for some other, so that every path leads somewhere.
func choose(keys []string, key string) int {
	if i := slices.Index(keys, key); i >= 0 {
		return i
	}
	return int(crc32.ChecksumIEEE([]byte(key))>>1) % len(keys)
}

// fuzzStored edits one file of the second release's fixture, and runs some commands.
func fuzzStored(f *testing.F, file string, commands []string, seeds []edit) {
	for _, seed := range seeds {
		f.Add(seed.path, seed.value)
	}
	f.Fuzz(func(t *testing.T, path, value string) {
		inCopyOf(t, "release-2")
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, withEdit(text, strings.Split(path, "/"), value), 0o666); err != nil {
			t.Fatal(err)
		}
		for _, command := range commands {
			run(t.Context(), strings.Fields(command), io.Discard, io.Discard)
		}
	})
}

func FuzzStoredResult(f *testing.F) {
	fuzzStored(f, "run/result.json", []string{
		"report run",
		"report run traced",
		"analyze run --sweep gamma",
		"simulate run --to 2030",
	}, []edit{
		{"parameters/0/value", "-1"},
		{"targets/0/points/0", ""},
		{"steps/0", `"2008"`},
	})
}

func FuzzStoredAnalyses(f *testing.F) {
	fuzzStored(f, "run/analysis.json", []string{
		"report run",
		"report run traced",
		"simulate run --to 2030 --scale tau=0.9",
	}, []edit{
		{"posterior/sample/0/0", "1e308"},
		{"scenarios/0/baseline", "{}"},
	})
}

func FuzzStoredCheckpoint(f *testing.F) {
	fuzzStored(f, "interrupted/checkpoint.json", []string{
		"fit --data turkey.csv --method random --budget 4e5 --out interrupted",
	}, []edit{
		{"search/Ledger/Best", "null"},
		{"settings/seed", "1"},
	})
}

var batchCommands = []string{
	"report batch",
	"batch --data turkey.csv --data atlantis.csv --countries all --seeds 0-1 --out batch",
}

func FuzzStoredBatch(f *testing.F) {
	fuzzStored(f, "batch/batch.json", batchCommands, []edit{
		{"jobs", "[]"},
		{"jobs/0/folder", `"."`},
	})
}

func FuzzStoredJob(f *testing.F) {
	fuzzStored(f, "batch/792-turkey-auto-0/result.json", batchCommands, []edit{
		{"parameters/0/free", "false"},
		{"targets/0", ""},
	})
}
