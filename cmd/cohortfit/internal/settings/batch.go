package settings

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/fit/batch"
)

// maxSeedRange keeps a slip such as 0-1e9 from filling the memory with jobs.
const maxSeedRange = 100_000

// batchSettings come first in the table, so that in a batch the singular names take lists too.
var batchSettings = slices.Concat(
	batchList("country", setting{
		name:     "countries",
		usage:    "names, ISO codes or UN numbers, with commas between; or all",
		apply:    applyCountries,
		override: dropCountries,
	}),
	batchList("preset", setting{
		name:     "presets",
		usage:    "presets (default: the model's choice for each country)",
		apply:    applyPresets,
		override: func(r *Request, _ string) { r.Presets = nil },
	}),
	batchList("method", setting{
		name:     "methods",
		usage:    "search methods (default auto)",
		apply:    applyMethods,
		override: func(r *Request, _ string) { r.Methods = nil },
	}),
	batchList("seed", setting{
		name:     "seeds",
		usage:    "seeds, such as 1,2,3 or 0-9 (default 0)",
		apply:    applySeeds,
		override: func(r *Request, _ string) { r.Seeds = nil },
	}),
	[]setting{
		{
			name:        "shard",
			placeholder: "I/N",
			usage:       "run only every Nth job, from the Ith; I runs from 0",
			group:       Batch,
			apply:       applyShard,
		},
		{
			name:        "project",
			placeholder: "YEAR",
			usage:       "also project each job to this year, into projections.csv",
			group:       Batch,
			apply:       storeWhole(1, maxYear, func(r *Request) *int { return &r.Project }),
		},
		{
			name:  "reports",
			usage: "also draw each job's reports",
			group: Batch,
			apply: storeBool(func(r *Request) *bool { return &r.Reports }),
		},
	},
)

// batchList completes the setting for one of a batch's lists, and adds its
// singular name as an alias that help leaves out.
func batchList(singular string, plural setting) []setting {
	plural.placeholder = "LIST"
	plural.group = Batch
	plural.repeats = true

	alias := plural
	alias.name = singular
	alias.usage = ""
	return []setting{plural, alias}
}

// applyCountries keeps together the parts of a name such as "Korea, Rep.".
func applyCountries(r *Request, text string) error {
	items, err := splitList(text)
	if err != nil {
		return err
	}
	for i := 0; i < len(items); i++ {
		name := items[i]
		if i+1 < len(items) && source.IsPlace(name+", "+items[i+1]) {
			name += ", " + items[i+1]
			i++
		}
		if strings.EqualFold(name, batch.AllCountries) {
			name = batch.AllCountries
		}
		r.Countries = append(r.Countries, name)
	}
	return nil
}

func dropCountries(r *Request, text string) {
	r.Countries = nil
	dropStoredData(r, text)
}

func applyPresets(r *Request, text string) error {
	presets, err := splitList(text)
	r.Presets = append(r.Presets, presets...)
	return err
}

func applyMethods(r *Request, text string) error {
	methods, err := splitList(text)
	r.Methods = append(r.Methods, methods...)
	return err
}

func applySeeds(r *Request, text string) error {
	items, err := splitWholes(text)
	if err != nil {
		return err
	}
	for _, item := range items {
		first, last, err := parseSeedRange(item)
		if err != nil {
			return err
		}
		for i := range last - first + 1 { // by count, since last may be the largest int
			r.Seeds = append(r.Seeds, uint64(first+i))
		}
	}
	return nil
}

// parseSeedRange reads FIRST[-LAST].
func parseSeedRange(text string) (first, last int, err error) {
	from, to, isRange := strings.Cut(text, "-")
	first, err = Whole(from, 0, math.MaxInt-maxSeedRange)
	if err != nil {
		return 0, 0, err
	}
	if !isRange {
		return first, first, nil
	}
	last, err = Whole(to, first, first+maxSeedRange)
	return first, last, err
}

// applyShard reads I/N.
func applyShard(r *Request, text string) (err error) {
	index, count, ok := strings.Cut(text, "/")
	if !ok {
		return errors.New("a shard is its number and the number of shards: write it as 0/4")
	}
	r.Shards, err = Whole(count, 1, math.MaxInt32)
	if err != nil {
		return err
	}
	r.Shard, err = Whole(index, 0, r.Shards-1)
	return err
}
