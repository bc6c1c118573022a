package settings

// This file reads the settings that define the loss.

import (
	"errors"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/paramname"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

func applyLoss(r *Request, text string) error {
	r.Loss = objectives.Loss(strings.ToLower(text))
	return nil
}

// applyTarget reads targets, with commas between them.
func applyTarget(r *Request, text string) error {
	items, err := splitNamed(text)
	if err != nil {
		return err
	}
	for _, item := range items {
		target, err := parseTarget(item)
		if err != nil {
			return err
		}
		r.Targets = append(r.Targets, target)
	}
	return nil
}

// parseTarget reads SERIES[=WEIGHT][:SCALE][:average][:free-level], with the qualifiers in any order.
func parseTarget(text string) (model.Target, error) {
	var target model.Target
	parts := strings.Split(text, colons)
	for len(parts) > 1 && slices.Contains(qualifiers, parts[len(parts)-1]) {
		switch qualifier := parts[len(parts)-1]; qualifier {
		case "average":
			target.Average = true
		case "free-level":
			target.FreeLevel = true
		default:
			if target.Scale != "" {
				return model.Target{}, errors.New("a target has one scale: keep one of log, linear and relative")
			}
			target.Scale = model.Scale(qualifier)
		}
		parts = parts[:len(parts)-1]
	}
	series, value, hasWeight := cutName(strings.Join(parts, colons))
	target.Series = series
	if !hasWeight {
		return target, nil
	}
	weight, err := parseNumber(value)
	if err != nil {
		return model.Target{}, err
	}
	target.Weight = weight
	target.ScoreOnly = weight == 0
	return target, nil
}

func dropTargets(r *Request, _ string) { r.Targets = nil }

func applyWeight(r *Request, text string) error {
	w, err := parseWeight(text)
	if err != nil {
		return err
	}
	r.Weights = append(r.Weights, w)
	return nil
}

// parseWeight reads SERIES[.SEX][.AGES][@YEARS]=W, in which any part before the = may be left out.
func parseWeight(text string) (w objectives.Weight, err error) {
	selection, value, hasValue := cutName(text)
	if !hasValue {
		return w, errors.New("no weight is given: write it as tfr@1950-1970=0.5")
	}
	selection, years, hasYears := paramname.Cut(selection)
	if hasYears {
		if err := w.Time.UnmarshalText([]byte(years)); err != nil {
			return w, err
		}
	}
	parts := strings.Split(selection, ".")
	w.Series = parts[0]
	for _, part := range parts[1:] {
		sex := data.Sex(part)
		if isSex(sex) && w.Sex != data.BothSexes || !isSex(sex) && !w.Age.IsZero() {
			return w, errors.New("a weight has one sex and one span of ages: " +
				"write it as asfr.15-24=0.5, and repeat that for another")
		}
		if isSex(sex) {
			w.Sex = sex
			continue
		}
		if err := w.Age.UnmarshalText([]byte(part)); err != nil {
			return w, err
		}
	}
	w.Value, err = parseNumber(value)
	return w, err
}

// dropWeight drops the weights of exactly the same observations. Any that
// only overlap stay, and multiply with the new one.
func dropWeight(r *Request, text string) {
	w, _ := parseWeight(text) // applyWeight reports any error
	r.Weights = slices.DeleteFunc(r.Weights, func(old objectives.Weight) bool {
		old.Value = w.Value
		return old == w
	})
}
