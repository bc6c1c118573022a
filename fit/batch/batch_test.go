package batch_test

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

// threePlaces writes Turkey's figures for Turkey and Greece, and only a TFR for Atlantis.
func threePlaces(t testing.TB) string {
	t.Helper()
	turkey, err := fit.LoadData(t.Context(), fit.Spec{})
	if err != nil {
		t.Fatal(err)
	}
	tfr := turkey[0].Filter(func(k data.Key) bool { return k.Series == data.TFR })
	atlantis := data.New(data.Place{Name: "Atlantis"}, tfr.Observations())
	greece := data.New(data.Place{Name: "Greece"}, turkey[0].Observations())
	var text strings.Builder
	path := filepath.Join(t.TempDir(), "places.csv")
	if err := data.WriteCSV(&text, turkey[0], greece, atlantis); err != nil {
		t.Fatal(err)
	}
	put(t, path, text.String())
	return path
}

func put(t testing.TB, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func smallSpec(path string) batch.Spec {
	return batch.Spec{
		Fit:       fit.Spec{Data: []string{path}, Budget: 200},
		Countries: []string{"all"},
		Methods:   []string{"auto", "es"},
	}
}

func plan(t testing.TB, spec batch.Spec) *batch.Batch {
	t.Helper()
	b, err := batch.Plan(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func run(t testing.TB, b *batch.Batch, dir string, o batch.Options) (s *batch.Summary, last batch.Progress) {
	t.Helper()
	o.Progress = func(p batch.Progress) { last = p }
	s, err := b.Run(t.Context(), dir, o)
	if err != nil {
		t.Fatal(err)
	}
	return s, last
}

func outsideTiming(t *testing.T, r *fit.Result, err error) string {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	r.Timing = fit.Timing{}
	text, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func checkAgainstLoneFits(t *testing.T, spec batch.Spec) {
	dir := t.TempDir()
	s, _ := run(t, plan(t, spec), dir, batch.Options{})
	for _, row := range s.Rows {
		lone := spec.Fit
		lone.Country, lone.Method = row.Location, row.Method
		want, wantErr := fit.Run(t.Context(), lone)
		if wantErr != nil {
			if row.Status != batch.Failed || row.Reason != wantErr.Error() {
				t.Errorf("%s is %s (%s), but alone it fails: %v", row.Folder, row.Status, row.Reason, wantErr)
			}
			continue
		}
		got, err := fit.Open(filepath.Join(dir, row.Folder))
		if outsideTiming(t, got, err) != outsideTiming(t, want, nil) {
			t.Errorf("%s differs from a lone fit", row.Folder)
		}
	}
}

func TestAJobIsALoneFit(t *testing.T) {
	checkAgainstLoneFits(t, smallSpec(threePlaces(t)))
	checkAgainstLoneFits(t, batch.Spec{Fit: fit.Spec{Preset: "thesis", Budget: 100}})
}

func TestAJobOnTheUNDataIsALoneFit(t *testing.T) {
	checkAgainstLoneFits(t, batch.Spec{
		Fit:       fit.Spec{Data: []string{testenv.Reference(t, "data/wpp2019")}, Budget: 500},
		Countries: []string{"BRA", "414"},
	})
}

func TestShardsMergeToTheWhole(t *testing.T) {
	b, dir := plan(t, smallSpec(threePlaces(t))), t.TempDir()
	whole, progress := run(t, b, t.TempDir(), batch.Options{})
	if progress != (batch.Progress{Total: 6, Done: 6, Failed: 2}) {
		t.Errorf("progress %+v", progress)
	}
	for shard, missing := range []int{4, 2, 1, 0} {
		run(t, b, dir, batch.Options{Shard: shard, Shards: 4})
		merged, err := batch.Open(dir)
		if err != nil || merged.Count(batch.Missing) != missing ||
			missing == 0 && !reflect.DeepEqual(merged.Rows, whole.Rows) {
			t.Fatalf("after shard %d: error %v, summary %+v", shard, err, merged)
		}
	}
}

func TestCancellingLeavesNoOtherJobFittedButUncounted(t *testing.T) {
	spec := smallSpec(threePlaces(t))
	spec.Countries = []string{"Turkey", "Greece"}
	spec.Fit.Workers = 1
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir := t.TempDir()
	_, err := plan(t, spec).Run(ctx, dir, batch.Options{
		Finished: func(string, *fit.Result) error {
			cancel()
			return nil
		},
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	if saved, _ := filepath.Glob(filepath.Join(dir, "*", fit.ResultFile)); len(saved) != 1 {
		t.Errorf("one job was finished, but these were saved: %v", saved)
	}
}

func TestDamageCostsOneJob(t *testing.T) {
	spec, dir := smallSpec(threePlaces(t)), t.TempDir()
	spec.Countries = []string{"TR", "GR"}
	b := plan(t, spec)
	want, _ := run(t, b, dir, batch.Options{})
	file := func(job int, name string) string { return filepath.Join(dir, b.Jobs()[job].Folder, name) }
	other, _ := os.ReadFile(file(0, fit.ResultFile))
	for _, damage := range []string{"", string(other[:len(other)/2]), string(other)} {
		put(t, file(1, fit.ResultFile), damage)
		put(t, file(1, fit.CheckpointFile), `{"format":1,"search":{}}`)
		if merged, err := batch.Open(dir); err != nil || merged.Count(batch.Missing) != 1 {
			t.Fatalf("error %v, summary %+v", err, merged)
		}
		got, progress := run(t, b, dir, batch.Options{})
		if progress.Resumed != 3 || !reflect.DeepEqual(got.Rows, want.Rows) {
			t.Errorf("progress %+v, summary %+v", progress, got)
		}
	}
}

func TestAJobThatCannotBeSavedCostsItselfOnly(t *testing.T) {
	b, dir := plan(t, batch.Spec{Fit: fit.Spec{Budget: 10}, Seeds: []uint64{1, 2, 3}}), t.TempDir()
	obstacle := filepath.Join(dir, b.Jobs()[1].Folder, fit.ResultFile, "in the way")
	if err := errors.Join(b.Claim(dir), os.MkdirAll(obstacle, 0o777)); err != nil {
		t.Fatal(err)
	}
	s, progress := run(t, b, dir, batch.Options{})
	if progress.Failed != 1 || !strings.Contains(s.Rows[1].Reason, "could not save the fit") {
		t.Errorf("progress %+v, summary %+v", progress, s)
	}
	if err := os.RemoveAll(filepath.Dir(obstacle)); err != nil {
		t.Fatal(err)
	}
	if _, progress := run(t, b, dir, batch.Options{}); progress != (batch.Progress{Total: 3, Done: 3, Resumed: 2}) {
		t.Errorf("progress %+v", progress)
	}
}

func TestAChangeIsRefusedByName(t *testing.T) {
	path, dir := threePlaces(t), t.TempDir()
	if err := plan(t, smallSpec(path)).Claim(dir); err != nil {
		t.Fatal(err)
	}
	moved := smallSpec(threePlaces(t))
	moved.Fit.Workers = 7
	if err := plan(t, moved).Claim(dir); err != nil {
		t.Errorf("other workers and another path to the same data: %v", err)
	}
	changed := smallSpec(path)
	changed.Seeds = []uint64{4}
	testenv.Refused(t, plan(t, changed).Claim(dir), "seeds was [0] and is now [4]")

	text, _ := os.ReadFile(path)
	put(t, path, strings.Replace(string(text), "2.0999", "2.1", 1))
	testenv.Refused(t, plan(t, smallSpec(path)).Claim(dir), "the data has changed in places.csv")
	testenv.Refused(t, plan(t, smallSpec(path)).Claim(filepath.Dir(path)), "other work")
}

func TestAnInterruptedFitResumesToTheSameBits(t *testing.T) {
	spec, dir := fit.Spec{Method: "random", Budget: 1e9}, t.TempDir()
	// How much fits between two snapshots depends on the machine, so the first run finds a budget.
	probe := spec
	probe.TimeLimit = 1e9
	timed, err := fit.Run(t.Context(), probe)
	if err != nil {
		t.Fatal(err)
	}
	spec.Budget = 2 * timed.Evaluations
	want, err := fit.Run(t.Context(), spec)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen []int
	spec.Progress = func(evaluations int, _ float64) {
		seen = append(seen, evaluations)
		if evaluations > spec.Budget/2 {
			cancel()
		}
	}
	c, _ := fit.Prepare(ctx, spec)
	if first, err := c.RunIn(ctx, dir); err != nil || first.Status != search.Interrupted {
		t.Fatalf("%+v, %v", first, err)
	}
	firstRound := seen[0]
	seen = nil
	got, gotErr := c.RunIn(t.Context(), dir)
	if outsideTiming(t, got, gotErr) != outsideTiming(t, want, err) || seen[0] <= firstRound {
		t.Errorf("the resumed fit differs, or began again: its first round ended at %d", seen[0])
	}
}
