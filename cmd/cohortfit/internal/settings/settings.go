// Package settings defines, once, the settings that a user gives as flags or
// as keys of a spec file.
//
// A setting is a name and a function that reads text into a [Request]. A spec
// file's values are first spelled as the flag would take them, so one parser
// serves both and they cannot drift apart. Each command names the [Group]s of
// settings that it takes. Its spec file is read first, and its [Flags] are
// laid over that.
package settings

import (
	"fmt"
	"strconv"
	"time"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
)

// A Request is a spec, and what the command should do with it.
type Request struct {
	fit.Spec
	Out       string // the output folder; empty for a new one
	SaveTrace bool
	Guessed   []string // the names given to --guess
	startRun  startRun

	// Posterior asks for one, which Sampling adjusts.
	Posterior bool
	Sampling  analysis.PosteriorOptions

	// A batch has a job for each combination of these.
	Countries []string
	Presets   []string
	Methods   []string
	Seeds     []uint64

	Shard   int  // the shard of the batch to run, from 0
	Shards  int  // how many there are; 0 if the batch is not split
	Project int  // the year to which each job is projected; 0 for none
	Reports bool // whether each job draws its reports
}

// A Group is the settings that some commands share. Groups combine with |.
type Group uint

// The groups.
const (
	Data      Group = 1 << iota // which files to read
	Reading                     // how to read them
	Place                       // which place to take from them
	Model                       // the model, its span and its values
	Command                     // the program that is the model, if one is
	Fit                         // what is free and what is matched
	Search                      // how to search
	Posterior                   // whether and how to sample a posterior
	Single                      // what only a lone fit does
	Batch                       // the lists of a batch
	Seed                        // the seed and the workers
	Out                         // the output folder

	Run = Seed | Out
)

// A setting has one name, as a flag and as a key, and one way to read its text.
type setting struct {
	name        string
	placeholder string // what help shows after the flag; empty for a switch
	usage       string // a flag without one is left out of help
	group       Group
	apply       applyFunc

	// override, if not nil, drops from a spec file what a flag with this text replaces.
	override func(r *Request, text string)

	// separator is set for a setting of the form NAME=VALUE whose name takes several
	// values. It stands between those that a spec file gives as a list.
	separator string

	isNamed bool // it has the form NAME=VALUE, with one value for a name
	perFile bool // it has the form [FILE=]VALUE, with one value for a file

	repeats bool // a spec file may give a list, even without a separator
	isPath  bool // in a spec file, it is relative to that file
}

// The separators of a setting's values.
const (
	commas = ", " // values of one kind, as in tau=0.7, 0.25; with the blank, none is a decimal comma
	colons = ":"  // a value and its qualifiers, as in gamma=0.2:0.8:log
)

// An applyFunc reads the text of a setting into a request.
type applyFunc func(r *Request, text string) error

func (s *setting) isSwitch() bool { return s.placeholder == "" }

// takesNames reports whether the setting has the form NAME=VALUE.
func (s *setting) takesNames() bool { return s.separator != "" || s.isNamed || s.perFile }

// storeText stores the text, as it is, in a field.
func storeText(field func(*Request) *string) applyFunc {
	return func(r *Request, text string) error {
		*field(r) = text
		return nil
	}
}

// storeWhole stores a whole number from least to most in a field.
func storeWhole(least, most int, field func(*Request) *int) applyFunc {
	return func(r *Request, text string) (err error) {
		*field(r), err = Whole(text, least, most)
		return err
	}
}

// storeDuration stores a positive length of time in a field.
func storeDuration(field func(*Request) *time.Duration) applyFunc {
	return func(r *Request, text string) error {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return fmt.Errorf("%q is not a length of time: write it as 90s, 5m or 1h30m", text)
		}
		*field(r) = d
		return nil
	}
}

// storeBool stores true or false in a field.
func storeBool(field func(*Request) *bool) applyFunc {
	return func(r *Request, text string) error {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return fmt.Errorf("%q is neither true nor false", text)
		}
		*field(r) = on
		return nil
	}
}

// put sets an entry of a map, which it makes if it is nil.
func put[V any](m *map[string]V, name string, v V) {
	if *m == nil {
		*m = map[string]V{}
	}
	(*m)[name] = v
}
