package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/document"
)

func title(r *fit.Result) string {
	t := fmt.Sprintf("%s, %d–%d: %s model", r.Place.Name, r.Spec.From, r.Spec.To, r.Model.Name)
	if r.Spec.Preset != "" {
		t += ", " + r.Spec.Preset + " preset"
	}
	return t
}

// outcome says what the search reached, and why it stopped.
func outcome(r *fit.Result) string {
	loss := document.Digits(r.Loss, 6)
	if len(r.Parameters.Free()) == 0 {
		return fmt.Sprintf("Loss %s. No parameter is free, so the given values were scored without a search.", loss)
	}
	reason := map[search.Status]string{
		search.Converged:   "converged",
		search.Budget:      "spent its budget; a larger --budget may find a lower loss",
		search.TimeLimit:   "met its time limit; a longer --time-limit may find a lower loss",
		search.Interrupted: "was interrupted, so this is only the best point so far",
	}[r.Status]
	return fmt.Sprintf("Loss %s after %s. The search (%s) %s.%s", loss, counted(r.Evaluations, "evaluation"), r.Spec.Method, reason, agreement(r))
}

// agreement says how many independent starts found the best loss.
func agreement(r *fit.Result) string {
	starts := len(slices.DeleteFunc(slices.Clone(r.Starts), func(s search.Start) bool { return s.Hop }))
	switch {
	case starts < 2:
		return ""
	case r.StartsAtBest == 0:
		return fmt.Sprintf(" Of %d starts, none came within 1%% of that loss unaided.", starts)
	}
	return fmt.Sprintf(" Of %d starts, %d came within 1%% of that loss.", starts, r.StartsAtBest)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return document.Count(n).String() + " " + noun
}

// listOf joins words as a sentence would: "a, b and c".
func listOf(words []string) string {
	switch n := len(words); n {
	case 0:
		return "nothing"
	case 1:
		return words[0]
	default:
		return strings.Join(words[:n-1], ", ") + " and " + words[n-1]
	}
}
