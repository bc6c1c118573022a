package mcmc

import (
	"errors"
	"reflect"
	"slices"
	"testing"
)

// bowl is a problem that costs nothing to evaluate.
var bowl = problemOf(func(u []float64) float64 { return -50 * square(u[0]-0.5) }, []float64{0.4}, []float64{0.6})

// roundCost is the most evaluations that a round can take.
const roundCost = sweepsPerRound * Chains * rungs

// mappedRun returns a run that has gone far enough to have atlases. It keeps few rows, to be quick to restore.
func mappedRun(f *testing.F) *run {
	r, err := begin(bowl, Settings{Workers: 1})
	if err != nil {
		f.Fatal(err)
	}
	for r.Sweeps < firstAtlas {
		r.round(f.Context())
	}
	r.Converged = false
	r.NextCheck = r.Sweeps
	r.Archive.Rows = r.Archive.Rows[len(r.Archive.Rows)-leastRows:]
	return r
}

// resume wants a snapshot to be refused, or to go on for a round or two and give draws.
func resume(t *testing.T, snapshot []byte, spent int) {
	result, err := Sample(t.Context(), bowl, Settings{Budget: spent + 2*roundCost, Workers: 1, Resume: snapshot})
	if !errors.Is(err, ErrSnapshot) && (err != nil || len(result.Draws[0]) == 0) {
		t.Errorf("it gives no draws (%v)", err)
	}
}

// The checks of a snapshot must never cost a run its work.
func TestEveryStateOfARunSuitsIt(t *testing.T) {
	r, err := begin(bowl, Settings{Workers: 1})
	for err == nil && r.Archive.Stride < 8 {
		if !r.suits(r.dim) {
			t.Fatalf("the state after %d sweeps is refused", r.Sweeps)
		}
		r.round(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
}

func FuzzSnapshotBytes(f *testing.F) {
	r := mappedRun(f)
	snapshot := r.snapshot()
	f.Add(uint16(0), []byte{})
	f.Add(uint16(700), []byte{0xff, 0x01})
	f.Fuzz(func(t *testing.T, at uint16, patch []byte) {
		damaged := slices.Clone(snapshot)
		copy(damaged[int(at)%len(damaged):], patch)
		resume(t, damaged, r.Evaluations)
	})
}

// A snapshot that decodes may still hold anything. The seeds change each field of the state in turn.
func FuzzSnapshotFields(f *testing.F) {
	r := mappedRun(f)
	snapshot := r.snapshot()
	for _, path := range pathsIn(reflect.TypeFor[state]()) {
		for _, value := range []int16{-20_000, -1, 0, 1, 20_000} {
			f.Add(path, value)
		}
	}
	f.Fuzz(func(t *testing.T, path []byte, value int16) {
		damaged, err := begin(bowl, Settings{Workers: 1, Resume: snapshot})
		if err != nil {
			t.Fatal(err)
		}
		change(reflect.ValueOf(&damaged.state).Elem(), path, int(value))
		resume(t, damaged.snapshot(), r.Evaluations)
	})
}

// pathsIn lists the paths to each stored field of a type, by way of the first item of each list.
func pathsIn(t reflect.Type) [][]byte {
	paths := [][]byte{{}}
	add := func(step int, inner reflect.Type) {
		for _, path := range pathsIn(inner) {
			paths = append(paths, append([]byte{byte(step)}, path...))
		}
	}
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			add(i, t.Field(i).Type)
		}
	case reflect.Slice, reflect.Array:
		add(0, t.Elem())
	default:
	}
	return paths
}

// change follows a path of fields and items. It sets the number at its end, or cuts the list there to that length.
func change(v reflect.Value, path []byte, value int) {
	isList := v.Kind() == reflect.Slice || v.Kind() == reflect.Array
	switch {
	case !v.CanSet():
	case len(path) > 0 && v.Kind() == reflect.Struct:
		change(v.Field(int(path[0])%v.NumField()), path[1:], value)
	case len(path) > 0 && isList && v.Len() > 0:
		change(v.Index(int(path[0])%v.Len()), path[1:], value)
	case v.Kind() == reflect.Slice:
		v.SetLen(min(max(value, 0), v.Len()))
	case v.Kind() == reflect.Bool:
		v.SetBool(value > 0)
	case v.CanInt():
		v.SetInt(int64(value))
	case v.CanFloat():
		v.SetFloat(float64(value))
	}
}
