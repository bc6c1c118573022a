package fit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// TOML writes the spec as a spec file, with one line for each setting that is not zero.
func (s Spec) TOML() string {
	var f formatter
	f.line("model", s.Model)
	f.command(s)
	f.line("preset", s.Preset)
	if len(s.Data) > 0 {
		f.list("data", values(s.Data))
	}
	f.hints(s.Hints)
	if s.Projections {
		f.line("projections", true)
	}
	if s.Insist {
		f.line("insist", true)
	}
	f.line("country", s.Country)
	f.line("from", s.From)
	f.line("to", s.To)
	f.line("holdout", s.Holdout)
	f.parameters(s)
	for _, t := range s.Targets {
		f.list("target."+quoteKey(t.Series), targetValues(t))
	}
	for _, w := range s.Weights {
		f.list("weight."+quoteKey(selection(w)), []any{w.Value})
	}
	f.line("loss", string(s.Loss))
	f.line("standard-errors", s.StandardErrors)
	f.line("method", s.Method)
	if s.Budget != 0 && s.Budget == s.DefaultBudget {
		f.WriteString("# ") // naming it would change how it is spent
	}
	f.line("budget", s.Budget)
	f.line("starts", s.Starts)
	f.line("step", s.Step)
	if s.TimeLimit != 0 {
		f.line("time-limit", s.TimeLimit.String())
	}
	f.list("seed", []any{s.Seed})
	return f.String()
}

// A formatter collects the lines of a spec file.
type formatter struct{ strings.Builder }

// command writes one that is only on record as a comment, so that nobody runs it unread.
func (f *formatter) command(s Spec) {
	if s.RecordedCommand != "" {
		f.WriteString("# ")
	}
	f.line("model-command", cmp.Or(s.RecordedCommand, s.ModelCommand))
	if s.ModelTimeout != 0 {
		f.line("model-timeout", s.ModelTimeout.String())
	}
}

func (f *formatter) parameters(s Spec) {
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		f.line("set."+quoteKey(name), s.Options[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Set)) {
		f.list("set."+quoteKey(name), values(s.Set[name]))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Knots)) {
		f.line("knots."+quoteKey(name), s.Knots[name])
	}
	for i, free := range s.Free {
		isRepeated := slices.ContainsFunc(s.Free[i+1:], func(later model.Free) bool { return later.Name == free.Name })
		if isRepeated { // the last wins, and TOML allows a key only once
			continue
		}
		var list []any
		if free.Lower != 0 || free.Upper != 0 {
			list = append(list, free.Lower, free.Upper)
		}
		if free.Scale != "" {
			list = append(list, free.Scale)
		}
		f.list("free."+quoteKey(free.Name), list)
	}
	for _, p := range s.Priors {
		f.list("prior."+quoteKey(p.Name), []any{p.Centre, p.Width})
	}
	for _, name := range slices.Sorted(maps.Keys(s.Start)) {
		f.list("guess."+quoteKey(name), []any{s.Start[name]})
	}
}

func targetValues(t model.Target) []any {
	var list []any
	if t.ScoreOnly {
		list = append(list, 0)
	} else if t.Weight != 0 {
		list = append(list, t.Weight)
	}
	if t.Scale != "" {
		list = append(list, t.Scale)
	}
	if t.Average {
		list = append(list, "average")
	}
	if t.FreeLevel {
		list = append(list, "free-level")
	}
	return list
}

func values[T any](list []T) []any {
	converted := make([]any, len(list))
	for i, v := range list {
		converted[i] = v
	}
	return converted
}

// line writes a setting unless it is zero.
func (f *formatter) line(key string, value any) {
	if value != "" && value != 0 && value != 0.0 {
		f.list(key, []any{value})
	}
}

// list writes no values as true, and one without brackets.
func (f *formatter) list(key string, list []any) {
	var texts []string
	for _, v := range list {
		texts = append(texts, literal(v))
	}
	text := "[" + strings.Join(texts, ", ") + "]"
	switch len(list) {
	case 0:
		text = "true"
	case 1:
		text = texts[0]
	}
	fmt.Fprintf(f, "%s = %s\n", key, text)
}

// literal rests on JSON's strings and whole numbers being TOML's too.
func literal(v any) string {
	if number, ok := v.(float64); ok {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(v) // a string or an integer always encodes
	return strings.TrimSpace(text.String())
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func quoteKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return literal(key)
}

// selection writes what a weight selects, as SERIES[.SEX][.AGES][@YEARS].
func selection(w objectives.Weight) string {
	what := w.Series
	for _, part := range []string{string(w.Sex), w.Age.String()} {
		if part != "" {
			what += "." + part
		}
	}
	if w.Time != (data.Time{}) {
		what += "@" + w.Time.String()
	}
	return what
}

// hints writes a list for each key, since TOML cannot have both a value and named ones under it.
func (f *formatter) hints(byFile map[string]source.Hints) {
	keys := []string{
		"series", "unit", "place", "year", "sex", "encoding", "decimal", "sheet", "header-rows", "column", "label",
	}
	for _, key := range keys {
		var list []any
		for _, file := range slices.Sorted(maps.Keys(byFile)) {
			for line := range strings.Lines(hintTexts(byFile[file])[key]) {
				value := strings.TrimSpace(line)
				if file != "" {
					value = file + "=" + value
				}
				list = append(list, value)
			}
		}
		if list != nil {
			f.list(key, list)
		}
	}
}

// hintTexts returns the hints by their keys in a spec file.
func hintTexts(h source.Hints) map[string]string {
	texts := map[string]string{
		"series":   h.Series,
		"unit":     h.Unit,
		"place":    h.Place,
		"sex":      string(h.Sex),
		"encoding": h.Encoding,
		"decimal":  h.Decimal,

		"sheet":       h.Sheet,
		"header-rows": h.HeaderRows,
		"column":      h.Columns,
		"label":       h.Labels,
	}
	if h.Time != (data.Time{}) {
		texts["year"] = h.Time.String()
	}
	return texts
}
