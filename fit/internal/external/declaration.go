package external

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/slug"
	"github.com/cohortfit/cohortfit/model"
)

// The first line of a declaration is the greeting and the version of the protocol.
const (
	greeting = "cohortfit-model"
	version  = "1"
)

// Limits far beyond any model that could be fitted.
const (
	maxParameters = 10_000
	maxOutputs    = 1_000_000
)

// defaultName is that of a model which gives none.
const defaultName = "external"

// A name has none of the signs that flags give a meaning to. In a parameter's, a dot ends the group.
var (
	plainName     = regexp.MustCompile(`^[\pL_][\pL\pN_-]*$`)
	parameterName = regexp.MustCompile(`^[\pL_][\pL\pN_-]*(\.[\pL\pN_+.-]+)?$`)
)

// A declaration is what a child says before its first evaluation.
type declaration struct {
	name, title string
	parameters  []model.Parameter
	fixed       []string    // parameters that are not fitted unless the user frees them
	steps       []data.Time // nil unless the model takes a row of values for each
	outputs     []data.Key  // in the order of a reply
	targets     []model.Target
	given       []string // series whose first value is an input

	greeted, ready bool
	isOutput       map[data.Key]bool
}

// keywords holds the reader of each kind of line, which is given the words after the first.
var keywords = map[string]func(*declaration, []string) error{
	"name":      (*declaration).readName,
	"title":     (*declaration).readTitle,
	"parameter": (*declaration).readParameter,
	"steps":     (*declaration).readSteps,
	"output":    (*declaration).readOutput,
	"target":    (*declaration).readTarget,
	"given":     (*declaration).readGiven,
	"ready":     (*declaration).readReady,
}

// read takes in the words of one line. Its error gives the cause and the cure.
func (d *declaration) read(words []string) error {
	if !d.greeted {
		return d.readGreeting(words)
	}
	read, ok := keywords[words[0]]
	if !ok {
		return fmt.Errorf("that is no line of a declaration, which has parameter, output, ready and a few more. %s",
			strayCure)
	}
	return read(d, words[1:])
}

func (d *declaration) readGreeting(words []string) error {
	if len(words) != 2 || strings.TrimPrefix(words[0], "\ufeff") != greeting {
		return fmt.Errorf("its first line must be '%s %s'. %s", greeting, version, strayCure)
	}
	if words[1] != version {
		return fmt.Errorf("this cohortfit speaks version %s of the protocol: use that, or a newer cohortfit", version)
	}
	d.greeted = true
	d.isOutput = map[data.Key]bool{}
	return nil
}

func (d *declaration) readName(words []string) error {
	if len(words) != 1 || !plainName.MatchString(words[0]) {
		return errors.New("give one word, as in 'name logistic'")
	}
	d.name = words[0]
	return slug.CheckName("model", d.name)
}

func (d *declaration) readTitle(words []string) error {
	d.title = strings.Join(words, " ")
	return nil
}

func (d *declaration) readParameter(words []string) error {
	const usage = "write it as 'parameter NAME DEFAULT LOWER UPPER [log] [fixed]'"
	if len(words) < 4 {
		return errors.New(usage)
	}
	p := model.Parameter{Name: words[0]}
	for i, field := range []*float64{&p.Default, &p.Lower, &p.Upper} {
		v, err := strconv.ParseFloat(words[1+i], 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("%.40q is not a finite number: %s", words[1+i], usage)
		}
		*field = v
	}
	for _, word := range words[4:] {
		switch word {
		case "log":
			p.Log = true
		case "fixed":
			d.fixed = append(d.fixed, p.Name)
		default:
			return fmt.Errorf("%.40q has no meaning here: %s", word, usage)
		}
	}
	if err := d.checkParameter(p); err != nil {
		return err
	}
	d.parameters = append(d.parameters, p)
	return nil
}

func (d *declaration) checkParameter(p model.Parameter) error {
	clashes := func(q model.Parameter) bool { return q.Name == p.Name || q.Name == p.Group() || q.Group() == p.Name }
	switch {
	case !parameterName.MatchString(p.Name):
		return errors.New("name a parameter with letters, digits and _, as in birth_rate or tau.15-19")
	case slices.ContainsFunc(d.parameters, clashes):
		return errors.New("an earlier parameter or group has that name: rename one of them")
	case len(d.parameters) == maxParameters:
		return fmt.Errorf("a model can have at most %d parameters", maxParameters)
	case p.Lower >= p.Upper || p.Default < p.Lower || p.Default > p.Upper:
		return errors.New("give the default first, then a lower and a higher bound that enclose it")
	case p.Log && p.Lower <= 0:
		return errors.New("on a log scale the lower bound must be above zero: raise it, or drop 'log'")
	}
	return slug.CheckName("parameter", p.Name)
}

func (d *declaration) readSteps(words []string) error {
	const usage = "give periods that follow each other, as in 'steps 1800-1810 1810-1820'"
	if len(words) == 0 {
		return errors.New(usage)
	}
	for _, word := range words {
		var step data.Time
		err := step.UnmarshalText([]byte(word))
		follows := d.steps == nil || d.steps[len(d.steps)-1].To == step.From
		if err != nil || step.From == step.To || !follows {
			return fmt.Errorf("%.40q does not fit: %s", word, usage)
		}
		d.steps = append(d.steps, step)
	}
	return nil
}

func (d *declaration) readOutput(words []string) error {
	const usage = "write it as 'output SERIES[.SEX][.AGES] TIME...', as in 'output asfr.20-24 1800-1810'"
	if len(words) < 2 {
		return errors.New(usage)
	}
	key, ok := parseSeries(words[0])
	if !ok {
		return fmt.Errorf("%.40q is not a series: %s", words[0], usage)
	}
	if err := slug.CheckName("series", key.Series); err != nil {
		return err
	}
	for _, word := range words[1:] {
		switch {
		case key.Time.UnmarshalText([]byte(word)) != nil:
			return fmt.Errorf("%.40q is neither a year nor a period: write it as 1800 or 1800-1810", word)
		case d.isOutput[key]:
			return fmt.Errorf("%s is declared twice: keep one", key)
		case len(d.outputs) == maxOutputs:
			return fmt.Errorf("a model can have at most %d outputs", maxOutputs)
		}
		d.isOutput[key] = true
		d.outputs = append(d.outputs, key)
	}
	return nil
}

// parseSeries reads SERIES[.SEX][.AGES].
func parseSeries(text string) (key data.Key, ok bool) {
	parts := strings.Split(text, ".")
	key.Series, parts = parts[0], parts[1:]
	if len(parts) > 0 && (data.Sex(parts[0]) == data.Female || data.Sex(parts[0]) == data.Male) {
		key.Sex, parts = data.Sex(parts[0]), parts[1:]
	}
	err := key.Age.UnmarshalText([]byte(strings.Join(parts, ".")))
	return key, err == nil && plainName.MatchString(key.Series)
}

func (d *declaration) readTarget(words []string) error {
	const usage = "write it as 'target SERIES [WEIGHT] [relative|linear|log] [average] [free-level]'"
	if len(words) == 0 {
		return errors.New(usage)
	}
	t := model.Target{Series: words[0]}
	for _, word := range words[1:] {
		weight, err := strconv.ParseFloat(word, 64)
		switch scale := model.Scale(word); {
		case err == nil:
			t.Weight = weight
			t.ScoreOnly = weight == 0
		case scale == model.Relative || scale == model.Linear || scale == model.Log:
			t.Scale = scale
		case word == "average":
			t.Average = true
		case word == "free-level":
			t.FreeLevel = true
		default:
			return fmt.Errorf("%.40q has no meaning here: %s", word, usage)
		}
	}
	d.targets = append(d.targets, t)
	return nil
}

func (d *declaration) readGiven(words []string) error {
	d.given = append(d.given, words...)
	return nil
}

func (d *declaration) readReady([]string) error {
	if len(d.parameters) == 0 || len(d.outputs) == 0 {
		return errors.New("declare a parameter and an output before it, at least")
	}
	for _, name := range d.given {
		if series := d.seriesNames(); !slices.Contains(series, name) {
			return refuse.Unknown("given series", name, series)
		}
	}
	steps := d.allSteps()
	for _, k := range d.outputs {
		if k.Time.From < steps[0].From || k.Time.To > steps[len(steps)-1].To {
			return fmt.Errorf("the output %s lies outside the steps: declare a step that covers it", k)
		}
	}
	d.ready = true
	return nil
}
