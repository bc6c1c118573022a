package reports

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/legacy"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/render/document"
)

// usualHeadlines stand in for those of a model that names none.
var usualHeadlines = []string{data.TFR, data.Population, legacy.Dependency, data.GDPPerHead}

// maxEffectTimes keeps a table of effects short enough to read.
const maxEffectTimes = 4

// roundingError is the largest change that is no effect.
const roundingError = 1e-9

// PrintProjection writes a projection's assumptions, and a scenario's effects, for a terminal.
func PrintProjection(w io.Writer, r *fit.Result, p *analysis.Projection) error {
	var d document.Document
	d.Add(describeProjection(r, p)...)
	return d.WriteText(w)
}

// projectionsOf lists a run's projections: the latest without a name, then the named ones.
func projectionsOf(f *analysis.Findings) []*analysis.Projection {
	var all []*analysis.Projection
	if f == nil {
		return nil
	}
	if f.Projection != nil {
		all = append(all, f.Projection)
	}
	for i := range f.Scenarios {
		all = append(all, &f.Scenarios[i])
	}
	return all
}

// projectionSection draws all of a run's projections together, and then describes each.
func projectionSection(r *fit.Result, projections []*analysis.Projection) []document.Block {
	if len(projections) == 0 {
		return nil
	}
	blocks := []document.Block{projectionFigure(r, projections)}
	var said document.List
	for _, p := range projections {
		brief := *p
		brief.Assumptions = where(p.Assumptions, func(a string) bool { return !slices.Contains(said, a) })
		said = append(said, brief.Assumptions...)
		if len(p.Assumptions) == 0 {
			brief.Assumptions = []string{"This was projected by an earlier method, whose series need not agree " +
				"with each other. To renew it, run 'cohortfit simulate' on the run again."}
		}
		blocks = append(blocks, describeProjection(r, &brief)...)
		blocks = append(blocks, warningList(p.Series.Warnings))
	}
	return blocks
}

func describeProjection(r *fit.Result, p *analysis.Projection) []document.Block {
	changes := "the fitted parameters"
	if list := scenarioChanges(p); len(list) > 0 {
		changes = display.List(list)
	}
	text := fmt.Sprintf("From %d, with %s.", p.Origin, changes)
	if p.Scenario.Name != "" {
		text = fmt.Sprintf("Scenario %s. %s", p.Scenario.Name, text)
	}
	if len(p.Assumptions) > 0 {
		text += " It assumes:"
	}
	return []document.Block{document.Paragraph(text), document.List(p.Assumptions), effectTable(r, p)}
}

// scenarioChanges has a phrase for each way in which a projection departs from the fit.
func scenarioChanges(p *analysis.Projection) []string {
	var changes []string
	for _, name := range slices.Sorted(maps.Keys(p.Scenario.Set)) {
		var values []string
		for _, v := range p.Scenario.Set[name] {
			values = append(values, fmt.Sprint(v))
		}
		changes = append(changes, name+" set to "+strings.Join(values, ", "))
	}
	for _, scale := range p.Scenario.Scales {
		change := fmt.Sprintf("%s multiplied by %g from %d", scale.Name, scale.Factor, cmp.Or(scale.From, p.Origin))
		if scale.To != 0 {
			change += fmt.Sprintf(" until %d", scale.To)
		}
		changes = append(changes, change)
	}
	for _, shock := range p.Scenario.Shocks {
		changes = append(changes, fmt.Sprintf("%s multiplied by %g in %d", shock.Name, shock.Factor, shock.Year))
	}
	if len(p.Supplied) > 0 {
		changes = append(changes, "later data supplied for "+display.List(p.Supplied))
	}
	return changes
}

// effectTable has each series' first effect, its last, and a few between. It is empty for a baseline.
func effectTable(r *fit.Result, p *analysis.Projection) *document.Table {
	subject := "Effects"
	if p.Scenario.Name != "" {
		subject += " of the scenario " + p.Scenario.Name
	}
	t := &document.Table{
		ID: "effects-" + cmp.Or(p.Scenario.Name, "unnamed"),
		Caption: fmt.Sprintf("%s, as changes from the baseline: medians and 80%% intervals over %s.",
			subject, display.Count(p.Draws-p.Dropped, "posterior draw")),
		Header: []string{"Series", "When", "Baseline", "With effect", "Effect", "10%", "90%"},
	}
	if p.Baseline == nil {
		return t
	}
	if p.Dropped > 0 {
		t.Caption += fmt.Sprintf(" Another %d could not carry the scenario.", p.Dropped)
	}
	if p.Draws == 1 {
		t.Caption = subject + ", as changes from the baseline. They are those of the best fit alone."
	}
	for _, series := range seriesWithEffects(r, p) {
		for _, time := range effectTimes(p, series) {
			value := func(d *data.Dataset, suffix string) float64 {
				return valueOrNaN(d, data.Key{Series: series + suffix, Time: time})
			}
			t.Add(
				document.Text(series),
				document.Text(time.String()),
				document.Number(value(p.Baseline, "")),
				document.Number(value(p.Baseline, "")*value(p.Series, analysis.EffectSuffix)),
				document.Share(value(p.Series, analysis.EffectSuffix)-1),
				document.Share(value(p.Series, analysis.EffectSuffix+analysis.LowerSuffix)-1),
				document.Share(value(p.Series, analysis.EffectSuffix+analysis.UpperSuffix)-1),
			)
		}
	}
	return t
}

func valueOrNaN(d *data.Dataset, k data.Key) float64 {
	if v, ok := d.Value(k); ok {
		return v
	}
	return math.NaN()
}

// seriesWithEffects chooses the series of a table: the headlines or, if too few have effects, those drawn.
func seriesWithEffects(r *fit.Result, p *analysis.Projection) []string {
	hasEffect := func(series string) bool { return len(p.Series.Times(series+analysis.EffectSuffix)) > 0 }
	headline, isOwn := headlineSeries(r)
	shown := where(headline, hasEffect)
	if len(shown) > 1 || len(shown) == 1 && isOwn {
		return shown
	}
	return firstN(where(drawnSeries(r), hasEffect), len(usualHeadlines))
}

// headlineSeries names those that the model marks, or else the usual ones.
func headlineSeries(r *fit.Result) (names []string, isOwn bool) {
	for _, s := range currentDescription(r).Series {
		if s.Headline {
			names = append(names, s.Name)
		}
	}
	if names == nil {
		return usualHeadlines, false
	}
	return names, true
}

// effectTimes begins with the first time at which a series has changed, if it ever has.
func effectTimes(p *analysis.Projection, series string) []data.Time {
	times := p.Series.Times(series + analysis.EffectSuffix)
	first := slices.IndexFunc(times, func(t data.Time) bool {
		effect := valueOrNaN(p.Series, data.Key{Series: series + analysis.EffectSuffix, Time: t})
		return math.Abs(effect-1) > roundingError
	})
	if first < 0 {
		return times[len(times)-1:]
	}
	return spaced(times[first:], maxEffectTimes)
}

// withEffects returns a scenario's series as reports give them: the baseline's times the median effects.
// Its own run departs from that where the best fit responds unlike the draws. Its bands move alike.
func withEffects(p *analysis.Projection) *data.Dataset {
	var moved []data.Observation
	for o := range p.Baseline.All() {
		effect, ok := p.Series.Value(data.Key{Series: o.Series + analysis.EffectSuffix, Time: o.Time})
		own := valueOrNaN(p.Series, o.Key)
		if !ok || !(own > 0) {
			continue
		}
		for _, suffix := range []string{"", analysis.LowerSuffix, analysis.UpperSuffix} {
			k := data.Key{Series: o.Series + suffix, Time: o.Time}
			if v, ok := p.Series.Value(k); ok {
				moved = append(moved, data.Observation{Key: k, Value: v / own * o.Value * effect})
			}
		}
	}
	return p.Series.Overlay(data.New(p.Series.Place, moved))
}

// drawnSeries names the targets and the featured series.
func drawnSeries(r *fit.Result) []string {
	var names []string
	for _, s := range currentDescription(r).Series {
		if s.Featured || isPlottedTarget(r, s.Name) {
			names = append(names, s.Name)
		}
	}
	return names
}
