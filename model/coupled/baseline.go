package coupled

// The fertility of a projection: as observed or supplied where it is, and else by the pooled rule.

import (
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
	"github.com/cohortfit/cohortfit/model/coupled/internal/fertility"
)

// mostTFR is about the highest that any country has had. It limits bands and scenarios.
const mostTFR = 9

// A baseline is what is given of fertility in each step, and the rule for the rest.
type baseline struct {
	steps     []data.Time
	fitted    int
	tfr       []float64   // zero where none is given
	shares    []*byParent // nil where none are
	rule      fertility.Rule
	revisions bool
}

func newBaseline(f model.Future, steps []data.Time, fitted int) (*baseline, error) {
	if err := checkSuppliedFertility(f.Supplied); err != nil {
		return nil, refuse.Errorf("%s: %w", f.Known.Place.Name, err)
	}
	b := &baseline{steps: steps, fitted: fitted, rule: fertility.RuleAt(f.Origin), revisions: f.Revisions}
	for t, step := range steps {
		source, times := f.Known, []data.Time{step}
		if t >= fitted {
			source, times = f.Supplied, timesWithin(step)
		}
		tfr, shares := fertilityIn(source, times)
		if tfr < 0 || t >= fitted && tfr > mostTFR {
			return nil, refuse.Errorf("%s: the TFR for %s is %g: give one up to %d, in children per woman",
				f.Known.Place.Name, step, tfr, mostTFR)
		}
		b.tfr = append(b.tfr, tfr)
		b.shares = append(b.shares, shares)
	}
	b.fillSuppliedGaps()
	return b, nil
}

// checkSuppliedFertility refuses what could not be used. supplied may be nil.
func checkSuppliedFertility(supplied *data.Dataset) error {
	if supplied == nil {
		return nil
	}
	for _, time := range slices.Concat(supplied.Times(data.ASFR), supplied.Times(data.ASFRShare)) {
		if _, shares := fertilityIn(supplied, []data.Time{time}); shares == nil {
			return refuse.Errorf("the fertility supplied for %s lacks some ages: "+
				"give all from 15 to 49, or a tfr", time)
		}
	}
	for _, time := range supplied.Times(data.TFR) {
		if tfr, ok := supplied.Value(data.Key{Series: data.TFR, Time: time}); ok && tfr <= 0 {
			return refuse.Errorf("the TFR supplied for %s is %g: give one above 0, or leave it out", time, tfr)
		}
	}
	return nil
}

// timesWithin lists a step and then each of its years, since a user's path may have one figure a decade.
func timesWithin(step data.Time) []data.Time {
	times := []data.Time{step}
	for year := step.From; year < step.To; year++ {
		times = append(times, data.Year(year))
	}
	return times
}

// fertilityIn takes the TFR and the age pattern, each from the first time that has it. d may be nil.
func fertilityIn(d *data.Dataset, times []data.Time) (tfr float64, shares *byParent) {
	if d == nil {
		return 0, nil
	}
	for _, time := range times {
		if v, ok := d.Value(data.Key{Series: data.TFR, Time: time}); ok && tfr == 0 {
			tfr = v
		}
		var given byParent
		isWhole := true
		for i := range given {
			share, ok := d.Value(data.Key{Series: data.ASFRShare, Age: cohort.Age(firstAdult + i), Time: time})
			given[i] = share
			isWhole = isWhole && ok && share >= 0
		}
		if isWhole && shares == nil {
			shares = new(fertility.Normalised(given))
		}
	}
	return tfr, shares
}

// fillSuppliedGaps interpolates, in logarithms, on the way to each supplied TFR.
func (b *baseline) fillSuppliedGaps() {
	for t := b.fitted; t < len(b.tfr); t++ {
		wait := slices.IndexFunc(b.tfr[t:], isPositive)
		if before := b.tfr[t-1]; wait > 0 && before > 0 {
			b.tfr[t] = before * math.Pow(b.tfr[t+wait]/before, 1/float64(wait+1))
		}
	}
}

func isPositive(v float64) bool { return v > 0 }

// lastGiven returns the last step that has a TFR, or −1.
func (b *baseline) lastGiven() int {
	for t, tfr := range slices.Backward(b.tfr) {
		if tfr > 0 {
			return t
		}
	}
	return -1
}

func (b *baseline) assumptions() []string {
	rule := fmt.Sprintf("a rule pooled over the UN's figures for all countries up to %d, not the fitted model",
		b.rule.DataTo)
	level := fmt.Sprintf("Fertility: from the model's own in %s, since none is observed, by %s.",
		b.steps[b.fitted-1], rule)
	switch last := b.lastGiven(); {
	case last == len(b.steps)-1:
		level = "Fertility: the TFR as supplied, and interpolated in any gaps."
	case last >= b.fitted:
		level = fmt.Sprintf("Fertility: the TFR as supplied up to %d; then by %s.", b.steps[last].To, rule)
	case last >= 0:
		level = fmt.Sprintf("Fertility: from the TFR of %.2f observed in %s, by %s.", b.tfr[last], b.steps[last], rule)
	}
	ages := "Ages of mothers: the last observed or supplied pattern, whose last change goes on and dies away."
	if !slices.ContainsFunc(b.shares, func(s *byParent) bool { return s != nil }) {
		ages = "Ages of mothers: the model's own pattern in the last fitted step, since none is observed."
	}
	return []string{level, ages}
}

func (b *baseline) warnings() []data.Warning {
	origin := b.steps[b.fitted].From
	if origin >= b.rule.DataTo {
		return nil
	}
	return []data.Warning{warning.RuleSawLater.Newf("The rule for fertility was estimated on data up to %d, "+
		"so a projection from %d is no fair test of it.", b.rule.DataTo, origin)}
}

// A fertilityPath walks through a baseline, along its centre or the edge of a band.
type fertilityPath struct {
	*baseline
	edge model.Edge

	t       int     // the next step
	last    float64 // the TFR of the step before, on the centre
	state   fertility.State
	pattern fertility.Pattern
	// ahead counts the steps since a TFR was last given. The flags say whether one, or a pattern, ever was.
	ahead              int
	hasTFR, hasPattern bool
}

func (b *baseline) path(edge model.Edge) *fertilityPath {
	return &fertilityPath{baseline: b, edge: edge}
}

// next returns the ASFR of the next step. The model's own stands in for a past that is not observed.
func (p *fertilityPath) next(demography *cohort.Step, own byParent) (asfr byParent) {
	tfr := p.nextTFR(tfrOf(own), 1-demography.SurvivalTo15())
	p.movePattern(fertility.Normalised(own))
	if p.t >= p.fitted && p.ahead > 0 {
		tfr = min(tfr*math.Exp(p.offset()), max(tfr, mostTFR))
	}
	p.t++
	for i, share := range p.pattern.Shares {
		asfr[i] = tfr * share / cohort.Width
	}
	return asfr
}

// tfrOfNone gives the rule a logarithm to start from, if the model's own choice is no children.
const tfrOfNone = 0.1

func (p *fertilityPath) nextTFR(own, dying float64) float64 {
	tfr := p.tfr[p.t]
	switch {
	case tfr > 0:
		before := p.last
		if p.t == 0 || p.tfr[p.t-1] == 0 {
			before = 0 // its change is unknown
		}
		p.state = fertility.NewState(tfr, before, dying)
		p.hasTFR = true
		p.ahead = 0
	case p.t < p.fitted && !p.hasTFR:
		tfr = max(own, tfrOfNone)
		p.state = fertility.NewState(tfr, p.last, dying)
	default:
		p.state = p.rule.Next(p.state)
		tfr = p.state.TFR()
		p.ahead++
	}
	p.last = tfr
	return tfr
}

func (p *fertilityPath) movePattern(own byParent) {
	switch given := p.shares[p.t]; {
	case given != nil && p.t > 0:
		p.pattern = fertility.NewPattern(*given, p.shares[p.t-1])
		p.hasPattern = true
	case given != nil:
		p.pattern = fertility.NewPattern(*given, nil)
		p.hasPattern = true
	case p.t < p.fitted && !p.hasPattern:
		p.pattern = fertility.NewPattern(own, nil)
	default:
		p.pattern = p.pattern.Next()
	}
}

// offset is how far the path's edge lies from the centre, in logarithms.
func (p *fertilityPath) offset() float64 {
	band80, band95 := p.rule.HalfWidths(p.ahead, p.revisions)
	offsets := [...]float64{
		model.Lower80: -band80,
		model.Upper80: band80,
		model.Lower95: -band95,
		model.Upper95: band95,
	}
	return offsets[p.edge]
}
