package external

import (
	"bufio"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

// childPrinting stands for a program that prints some text, and ends.
func childPrinting(text string) *child {
	return &child{lines: bufio.NewReader(strings.NewReader(text))}
}

// A declaration is refused, or gives a case whose steps follow each other and hold its outputs.
func FuzzDeclaration(f *testing.F) {
	for _, lines := range []string{
		"parameter r 0.5 0 1\noutput y 2000\nready\n",
		"parameter r 0.5 0 1\noutput y 2010 2000 2000-2005\ntarget y 2 log average free-level\ngiven y\nready\n",
		"name m\ntitle A model\nparameter tau.15-19 1 0.1 2 log fixed\nsteps 2000-2005 2005-2010\n" +
			"output asfr.female.20-24 2000-2005\noutput population.80+ 2010\nready\n",
		"parameter r 0,5 0 1\n",
		"parameter r 0.5 0 1\nsteps 2000-2005\noutput y 2010\nready\n",
	} {
		f.Add("cohortfit-model 1\n"+lines, uint16(0), uint16(0))
		f.Add("\ufeffcohortfit-model 1\r\n\n"+lines, uint16(2005), uint16(2010))
	}
	f.Fuzz(func(t *testing.T, printed string, from, to uint16) {
		declared, err := childPrinting(printed).readDeclaration()
		if errors.Is(err, errEnded) {
			return
		}
		if err != nil {
			testenv.Refused(t, err, "the model printed")
			return
		}
		if !declared.matches(declared) || len(declared.description().Series) == 0 {
			t.Errorf("the declaration is not whole: %+v", declared)
		}
		c, err := newCase(&pool{declared: declared}, model.Settings{From: int(from), To: int(to)})
		if err != nil {
			testenv.Refused(t, err, "no step within the span")
			return
		}
		checkCase(t, c)
	})
}

func checkCase(t *testing.T, c *model.Case) {
	end := c.Steps[0].From
	for _, step := range c.Steps {
		if step.From != end {
			t.Errorf("the steps %v do not follow each other", c.Steps)
		}
		end = step.To
	}
	for _, k := range c.Outputs {
		if k.Time.From < c.Steps[0].From || k.Time.To > end {
			t.Errorf("%v lies outside the steps %v", k, c.Steps)
		}
	}
}

// A reply is refused, declines the point, or has a number for each output, which reads back when it is spelled again.
func FuzzReply(f *testing.F) {
	for _, line := range []string{"1 2.5e-3\n", "NA -nan", " 1e999\t-Inf\r\n", "fail no root", "1,5 2", "[1] 2 3", "1"} {
		f.Add([]byte(line), uint8(1))
	}
	f.Fuzz(func(t *testing.T, line []byte, furtherOutputs uint8) {
		out := make([]float64, 1+int(furtherOutputs))
		err := parseReply(line, out)
		if _, isDeclined := errors.AsType[*guard.Setback](err); isDeclined {
			return
		}
		if err != nil {
			testenv.Refused(t, err, "the model printed")
			return
		}
		if words := strings.Fields(string(line)); len(words) != len(out) {
			t.Errorf("%d words pass for %d numbers", len(words), len(out))
		}
		again := make([]float64, len(out))
		err = parseReply(appendRequest(nil, model.Values{out}), again)
		isSame := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
		if err != nil || !slices.EqualFunc(out, again, isSame) {
			t.Errorf("%v reads back as %v (%v)", out, again, err)
		}
	})
}
