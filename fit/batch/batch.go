package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/slug"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Spec is a fit, and the lists that it is repeated over. An empty list means the fit's own value.
type Spec struct {
	Fit fit.Spec `json:"-"`

	Countries []string `json:"-"` // names or codes; AllCountries for every one, regions aside
	Presets   []string `json:"presets,omitempty"`
	Methods   []string `json:"methods,omitempty"`
	Seeds     []uint64 `json:"seeds,omitempty"`

	// Shard of Shards, if that is over 1, is the only one that will be run. Plan then loads just its countries.
	Shard, Shards int `json:"-"`
}

// AllCountries stands, in Spec.Countries, for every country in the data.
const AllCountries = "all"

const (
	// maxJobs keeps a mistyped list from exhausting memory.
	maxJobs = 1_000_000

	// maxNameInFolder cuts a place's name, so that a job's folder suits any file system.
	maxNameInFolder = 40

	// gridMethod is the one search method that takes a Step.
	gridMethod = "random"
)

// A Job is one fit of a batch.
type Job struct {
	Folder   string `json:"folder"` // within the batch's
	Location string `json:"location"`
	Code     int    `json:"code,omitempty"`   // the place's UN number, if it has one
	Preset   string `json:"preset,omitempty"` // empty for the model's default
	Method   string `json:"method"`
	Seed     uint64 `json:"seed"`
}

// A Batch is a list of jobs whose data is read and whose settings are checked.
type Batch struct {
	asked     Spec // as Plan was given it
	spec      Spec // with full lists, and a Fit without what varies between jobs
	jobs      []Job
	datasets  map[string]*data.Dataset // by location
	identity  identity.Identity        // what a folder must match to be resumed
	loaded    map[string]bool          // the locations of spec.Shard, if isPartial
	isPartial bool                     // whether only the countries of spec.Shard are loaded whole

	// These are of the jobs that Plan has checked, and have repeats.
	free       objectives.Parameters
	idle       []data.Warning
	parameters []string // the model's, by name
}

// Plan reads the data once, and lists the jobs. It refuses settings that suit
// no country; a country that they do not suit becomes a failed job.
func Plan(ctx context.Context, spec Spec) (*Batch, error) {
	if spec.Shards > 1 && canReadTwice(spec.Fit) {
		// Whatever a part of the data makes doubtful, the whole decides.
		if b, err := planShard(ctx, spec); err == nil {
			return b, nil
		}
	}
	return plan(ctx, spec, nil)
}

// plan loads whole the places that whole accepts, or all if that is nil.
func plan(ctx context.Context, spec Spec, whole func(data.Place) bool) (*Batch, error) {
	b, err := list(ctx, spec, whole)
	if err != nil {
		return nil, err
	}
	if err := b.check(ctx, whole); err != nil {
		return nil, err
	}
	return b, nil
}

// list is plan without the check of the settings.
func list(ctx context.Context, spec Spec, whole func(data.Place) bool) (*Batch, error) {
	asked := spec
	spec.Presets = distinctOr(spec.Presets, spec.Fit.Preset)
	spec.Methods = distinctOr(spec.Methods, cmp.Or(spec.Fit.Method, fit.Methods()[0]))
	spec.Seeds = distinctOr(spec.Seeds, spec.Fit.Seed)
	spec.Fit.Preset = spec.Presets[0] // the preset may choose the built-in data
	datasets, err := load(ctx, spec, whole)
	if err != nil {
		return nil, err
	}
	if n := len(datasets) * len(spec.Presets) * len(spec.Methods) * len(spec.Seeds); n > maxJobs {
		return nil, refuse.Errorf("the batch has %d jobs, but %d is the most: split it", n, maxJobs)
	}

	// The lists alone say what varies, so that a batch has one identity however it was asked for.
	spec.Fit.Country = ""
	spec.Fit.Preset = ""
	spec.Fit.Method = ""
	spec.Fit.Seed = 0
	spec.Fit.RecordedCommand = cmp.Or(spec.Fit.ModelCommand, spec.Fit.RecordedCommand)

	b := &Batch{asked: asked, isPartial: whole != nil, spec: spec, datasets: map[string]*data.Dataset{}}
	var places struct {
		Names []string `json:"countries"`
	}
	for _, d := range datasets {
		places.Names = append(places.Names, d.Place.Name)
		b.addPlace(d)
	}
	separateFolders(b.jobs)
	b.identity, err = identity.New(datasets, spec.Fit, spec, places)
	if b.isPartial {
		b.identity.Observations = ""
	}
	return b, err
}

// distinctOr returns a list without its repeats, or the fallback alone if the list is empty.
func distinctOr[T comparable](list []T, fallback T) []T {
	if len(list) == 0 {
		return []T{fallback}
	}
	return firstOfEach(list, func(item T) T { return item })
}

// firstOfEach returns the items whose key no earlier item has.
func firstOfEach[T any, K comparable](list []T, key func(T) K) []T {
	var firsts []T
	seen := map[K]bool{}
	for _, item := range list {
		if k := key(item); !seen[k] {
			seen[k] = true
			firsts = append(firsts, item)
		}
	}
	return firsts
}

// load returns a dataset for each place that the spec asks for.
func load(ctx context.Context, spec Spec, whole func(data.Place) bool) ([]*data.Dataset, error) {
	if spec.Fit.Dataset != nil {
		return []*data.Dataset{spec.Fit.Dataset}, nil
	}
	wanted := distinctOr(spec.Countries, spec.Fit.Country)
	wanted = slices.DeleteFunc(wanted, func(name string) bool { return name == "" })
	all := slices.Contains(wanted, AllCountries)
	switch {
	case all && len(wanted) > 1:
		return nil, refuse.Errorf("the countries are %q: give either all, or a list", wanted)
	case len(wanted) > 0 && !all:
		return fit.LoadSome(ctx, spec.Fit, whole, wanted...)
	}

	// Regions are only listed, since they are dropped.
	isNeeded := func(p data.Place) bool { return !p.Region && (whole == nil || whole(p)) }
	datasets, err := fit.LoadSome(ctx, spec.Fit, isNeeded)
	if err != nil {
		return nil, err
	}
	countries := slices.DeleteFunc(datasets, func(d *data.Dataset) bool { return d.Place.Region })
	switch {
	case len(countries) == 0:
		return nil, refuse.Errorf("the data has regions but no country: name the places with --countries")
	case len(countries) > 1 && !all:
		return nil, refuse.Errorf(
			"the data covers %d countries: choose with --countries all, or --countries A,B", len(countries))
	}
	return countries, nil
}

// addPlace adds a place's data and jobs. Their folders start with its UN number, or else with its position.
func (b *Batch) addPlace(d *data.Dataset) {
	place := d.Place
	b.datasets[place.Name] = d

	number := fmt.Sprintf("%03d", place.Code)
	if place.Code == 0 {
		number = "x" + strconv.Itoa(len(b.datasets))
	}
	name := fmt.Sprintf("%.*s", maxNameInFolder, place.Name)
	for _, preset := range b.spec.Presets {
		for _, method := range b.spec.Methods {
			for _, seed := range b.spec.Seeds {
				b.jobs = append(b.jobs, Job{
					Folder:   slug.Of(number, name, preset, method, strconv.FormatUint(seed, 10)),
					Location: place.Name,
					Code:     place.Code,
					Preset:   preset,
					Method:   method,
					Seed:     seed,
				})
			}
		}
	}
}

// separateFolders renames those that jobs would share, as under presets that differ only in case.
func separateFolders(jobs []Job) {
	folders := make([]string, len(jobs))
	for i, job := range jobs {
		folders[i] = job.Folder
	}
	for i, folder := range slug.Distinct(folders) {
		jobs[i].Folder = folder
	}
}

// check wants each preset and method to work for one country at least. If one
// works for none, the error is the first country's. Seeds cannot make a difference.
func (b *Batch) check(ctx context.Context, whole func(data.Place) bool) error {
	perCountry := len(b.jobs) / len(b.datasets)
	for first := 0; first < perCountry; first += len(b.spec.Seeds) {
		var firstErr, err error
		for i := first; i < len(b.jobs); i += perCountry {
			if whole != nil && !whole(b.datasets[b.jobs[i].Location].Place) {
				continue
			}
			err = b.checkJob(ctx, b.jobs[i])
			firstErr = cmp.Or(firstErr, err)
			if !errors.Is(err, fit.ErrBadInput) {
				break
			}
		}
		if err != nil {
			return firstErr
		}
	}
	return nil
}

// checkJob prepares a job, and notes what it shows of the settings.
func (b *Batch) checkJob(ctx context.Context, job Job) error {
	calibration, err := fit.Prepare(ctx, b.specOf(job))
	if err != nil {
		return err
	}
	defer calibration.Close()
	definition := calibration.Objective().Definition()
	b.free = append(b.free, definition.Parameters.Free()...)
	b.parameters = namesOf(definition.Model)
	for _, w := range calibration.Warnings() {
		if warning.NoEffect.Is(w) {
			b.idle = append(b.idle, w)
		}
	}
	return nil
}

// Free returns the parameters that are free under any of the presets, as one country has them.
func (b *Batch) Free() objectives.Parameters {
	return firstOfEach(b.free, func(p objectives.Parameter) string { return p.Name })
}

// Warnings returns those of settings that have no effect under some preset or method.
func (b *Batch) Warnings() []data.Warning {
	return firstOfEach(b.idle, func(w data.Warning) string { return w.Message })
}

// Jobs returns the jobs in their fixed order: by country, preset, method and seed.
func (b *Batch) Jobs() []Job { return slices.Clone(b.jobs) }

// specOf returns the spec of the lone fit that gives a job's result.
func (b *Batch) specOf(job Job) fit.Spec {
	spec := b.spec.Fit
	spec.Preset = job.Preset
	spec.Method = job.Method
	spec.Seed = job.Seed
	if len(spec.Data) > 0 { // otherwise each preset may have built-in data of its own
		spec.Dataset = b.datasets[job.Location]
	}
	if spec.Method != gridMethod && slices.Contains(b.spec.Methods, gridMethod) {
		spec.Step = 0 // it was meant for the other jobs
	}
	return spec
}
