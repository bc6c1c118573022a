package settings

// This file reads the settings that fix, free and start parameters.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/paramname"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// cutName splits "NAME=VALUE".
func cutName(text string) (name, value string, hasValue bool) {
	name, value, hasValue = strings.Cut(text, "=")
	return strings.TrimSpace(name), strings.TrimSpace(value), hasValue
}

// cutScale takes a closing ":SCALE" off text, if it names one of the scales.
func cutScale(text string, scales ...model.Scale) (string, model.Scale) {
	for _, scale := range scales {
		if rest, ok := strings.CutSuffix(text, ":"+string(scale)); ok {
			return rest, scale
		}
	}
	return text, ""
}

// applySet takes a word as the choice of an option, and anything else as numbers.
func applySet(r *Request, text string) error {
	name, value, _ := cutName(text)
	if value == "" {
		return errors.New("no value is given: write it as gamma=0.5 or tau=0.7,0.25,…")
	}
	if isWord(value) {
		put(&r.Options, name, value)
		return nil
	}
	items, err := splitValues(value)
	if err != nil {
		return err
	}
	values, err := parseNumbers(items)
	if err != nil {
		return err
	}
	put(&r.Set, name, values)
	return nil
}

// isWord reports whether text could be the choice of an option. "inf" and "nan"
// could not, so that they are refused as numbers.
func isWord(text string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz-_"
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return false
	}
	return strings.Trim(strings.ToLower(text), letters) == ""
}

// dropSetAndFree lets --set fix a parameter that the spec file frees.
func dropSetAndFree(r *Request, text string) {
	outer, _, _ := cutName(text)
	maps.DeleteFunc(r.Set, func(name string, _ []float64) bool { return paramname.Covers(outer, name) })
	dropFree(r, text)
}

func applyKnots(r *Request, text string) error {
	name, value, hasValue := cutName(text)
	if !hasValue {
		return errors.New("no number of knots is given: write it as gamma=5")
	}
	count, err := Whole(value, 1, math.MaxInt)
	if err != nil {
		return err
	}
	put(&r.Knots, name, count)
	return nil
}

// applyFree reads free parameters, with commas between them.
func applyFree(r *Request, text string) error {
	items, err := splitNamed(text)
	if err != nil {
		return err
	}
	for _, item := range items {
		free, err := parseFree(item)
		if err != nil {
			return err
		}
		r.Free = append(r.Free, free)
	}
	return nil
}

// parseFree reads NAME[=LO:HI][:log|:linear].
func parseFree(text string) (model.Free, error) {
	text, scale := cutScale(text, model.Log, model.Linear)
	name, value, hasBounds := cutName(text)
	if !hasBounds {
		return model.Free{Name: name, Scale: scale}, nil
	}
	if strings.Count(value, colons) != 1 {
		return model.Free{}, errors.New("bounds are two numbers with a colon between: write them as gamma=0.2:0.8")
	}
	bounds, err := parseNumbers(strings.Split(value, colons))
	if err != nil {
		return model.Free{}, err
	}
	lower, upper := bounds[0], bounds[1]
	if lower == 0 && upper == 0 { // model.Free would take these for no bounds given
		return model.Free{}, fmt.Errorf("the bounds are equal: widen them, or fix it with --set %s=0", name)
	}
	return model.Free{Name: name, Lower: lower, Upper: upper, Scale: scale}, nil
}

// Ranges reads NAME[=LO:HI], or several such with commas between, from each text.
func Ranges(texts []string) ([]model.Free, error) {
	var r Request
	for _, text := range texts {
		if err := applyFree(&r, text); err != nil {
			return nil, refuse.Errorf("%s: %w", text, err)
		}
	}
	return r.Free, nil
}

func dropFree(r *Request, text string) {
	for item := range strings.SplitSeq(text, ",") {
		item, _ = cutScale(item, model.Log, model.Linear)
		outer, _, _ := cutName(item)
		r.Free = slices.DeleteFunc(r.Free, func(f model.Free) bool { return paramname.Covers(outer, f.Name) })
	}
}

// applyPrior reads NAME=CENTRE:WIDTH.
func applyPrior(r *Request, text string) error {
	name, value, _ := cutName(text)
	if strings.Count(value, colons) != 1 {
		return errors.New("a prior is a centre and a width: write it as gamma=0.6:0.1")
	}
	pair, err := parseNumbers(strings.Split(value, colons))
	if err != nil {
		return err
	}
	r.Priors = append(r.Priors, objectives.Prior{Name: name, Centre: pair[0], Width: pair[1]})
	return nil
}

func dropPrior(r *Request, text string) {
	outer, _, _ := cutName(text)
	r.Priors = slices.DeleteFunc(r.Priors, func(p objectives.Prior) bool { return paramname.Covers(outer, p.Name) })
}

func applyGuess(r *Request, text string) error {
	name, value, _ := cutName(text)
	if _, _, isKnot := paramname.Split(name); paramname.IsDated(name) && !isKnot {
		return errors.New("a knot has one year: write it as gamma@1980=0.5, and repeat that for another")
	}
	guess, err := parseNumber(value)
	if err != nil {
		return err
	}
	put(&r.Start, name, guess)
	r.Guessed = append(r.Guessed, name)
	return nil
}

// applyStartFrom takes every value of the run at path as a first guess.
func applyStartFrom(r *Request, path string) error {
	earlier, err := fit.Open(path)
	if err != nil {
		return err
	}
	r.startRun = startRun{path: path, model: earlier.Spec.Model}
	for name, value := range earlier.Values() {
		put(&r.Start, name, value)
	}
	return nil
}

// A startRun is the run that the first guesses are from.
type startRun struct{ path, model string }

// checkStartRun refuses guesses from another model, whose names would be unknown or, worse, mean something else.
func (r *Request) checkStartRun() error {
	own := cmp.Or(r.Model, fit.Models()[0].Describe().Name)
	if r.startRun.path == "" || r.ModelCommand != "" || own == r.startRun.model {
		return nil
	}
	return refuse.Errorf("--start-from %s is a run of the model %s, but this fit is of %s: "+
		"add --model %[2]s, or name another run", r.startRun.path, r.startRun.model, own)
}
