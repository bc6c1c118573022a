package batch_test

import (
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/batch"
	"github.com/cohortfit/cohortfit/model"
)

// twinPresets is a model with two presets whose names differ only in case.
type twinPresets struct{ model.Model }

func (m twinPresets) Describe() model.Description {
	d := m.Model.Describe()
	lower, upper := d.Presets[0], d.Presets[0]
	lower.Name, upper.Name = "plain", "Plain"
	d.Name = "twins"
	d.Presets = []model.Preset{lower, upper}
	return d
}

func TestJobsNeverShareAFolder(t *testing.T) {
	b := plan(t, batch.Spec{
		Fit:     fit.Spec{Custom: twinPresets{fit.Models()[0]}, Budget: 20},
		Presets: []string{"Plain", "plain"},
	})
	var folders []string
	for _, job := range b.Jobs() {
		folders = append(folders, job.Folder)
	}
	if want := []string{"792-turkey-plain-auto-0", "792-turkey-plain-auto-0-2"}; !slices.Equal(folders, want) {
		t.Errorf("the folders are %q, want %q", folders, want)
	}
}
