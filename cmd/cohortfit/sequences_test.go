//go:build unix

package main

// Random sequences of commands on one folder, which overlap and meet faults at chosen points.
// For more of them: go test ./cmd/cohortfit -run Sequences -timeout 0 -sequences 2000

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

var sequenceCount = flag.Int("sequences", 0, "random sequences of commands to run (default 16, or 4 with -short)")

const (
	stepsInSequence = 6
	jobFolder       = "batch/792-turkey-random-0" // the run, which is also a batch's job
)

// fairRefusal matches the refusals that follow from overlapping or unfinished commands.
var fairRefusal = regexp.MustCompile(`budget\s+was\s+\d+|holds\s+an\s+unfinished\s+posterior`)

func TestConcurrentSequencesLoseNothingThatSucceeded(t *testing.T) {
	count := cmp.Or(*sequenceCount, 16)
	if testing.Short() {
		count = cmp.Or(*sequenceCount, 4)
	}
	data, _ := filepath.Abs("testdata/formats/release-2/turkey.csv")
	var total tally
	t.Cleanup(func() {
		t.Logf("%d commands, %d faults met, %d refused, %d earlier folders",
			total.commands.Load(), total.faults.Load(), total.refused.Load(), total.earlier.Load())
	})
	for seed := range count {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			s := &sequence{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 0)), root: t.TempDir(), data: data, total: &total}
			s.run()
		})
	}
}

type tally struct{ commands, faults, refused, earlier atomic.Int64 }

type sequence struct {
	*testing.T
	*rand.Rand
	root, data string
	total      *tally

	budget   int // the highest so far
	serial   int // makes each analysis unlike any other
	log      []string
	promises []promise
	last     storedRun // the run, as it was last seen
	losses   []float64 // of each fit that it was seen with
}

// An order is a command line, and for each thing that it reports as saved, the test of a folder that has it.
type order struct {
	line    string
	holds   []holding
	isFit   bool // so it need not build on the fit that it found
	isDrawn bool
}

type holding = func(storedRun) bool

// A promise is an order that has succeeded, on one of the fits with these losses.
type promise struct {
	order
	losses []float64
}

type storedRun struct {
	*fit.Result
	*analysis.Findings
	hasDraws bool
}

// hasPosteriorOf allows for the sampler's last round, which the budget may not afford.
func (r storedRun) hasPosteriorOf(budget int) bool {
	return r.hasDraws && r.Posterior.Evaluations > budget-4_000
}

func (s *sequence) run() {
	s.budget = 10
	s.settle(s.begin(order{line: s.search("batch")}, noFault, 0), true)
	var waiting []running
	for range stepsInSequence {
		faults := []string{noFault, failOnce, fullDisk, killed, killed, interrupted, paused, paused}
		fault := faults[s.IntN(len(faults))]
		points := map[string]int{fullDisk: 5, paused: 6, failOnce: 14}
		first := s.begin(s.draw(), fault, 1+s.IntN(cmp.Or(points[fault], 20)))
		switch {
		case fault == paused:
			first.awaitFault()
			if first.hasFault {
				waiting = append(waiting, first)
				s.inspect()
				continue
			}
			s.settle(first, true)
		case s.IntN(5) == 0:
			second := s.begin(s.draw(), noFault, 0)
			second.code = second.finish()
			s.settle(first, false)
			s.settle(second, false)
		default:
			s.settle(first, true)
		}
		if len(waiting) > 0 && s.IntN(3) == 0 {
			s.settle(waiting[0], true)
			waiting = waiting[1:]
		}
	}
	for _, r := range waiting {
		s.settle(r, true)
	}
	s.settle(s.begin(order{line: "report " + jobFolder, isDrawn: true}, noFault, 0), true)
	if partials, _ := filepath.Glob(filepath.Join(s.root, jobFolder, ".*.partial")); partials != nil {
		s.fail("%v stay", partials)
	}
	earlier, _ := filepath.Glob(filepath.Join(s.root, jobFolder, "earlier-*"))
	s.total.earlier.Add(int64(len(earlier)))
}

// search is the start of a fit's or a batch's line.
func (s *sequence) search(command string) string {
	out := map[string]string{"fit": jobFolder, "batch": "batch"}[command]
	return fmt.Sprintf("%s --data %s --method random --budget %d --out %s", command, s.data, s.budget, out)
}

// draw returns a random order.
func (s *sequence) draw() order {
	s.serial++
	unique := 0.6 + float64(s.serial)/128
	draws := 20_000 + 4_000*s.IntN(3)
	switch s.IntN(8) {
	case 0, 1, 2:
		return s.drawSearch(draws)
	case 3:
		seed := uint64(s.IntN(2))
		return order{
			line:    fmt.Sprintf("analyze %s --posterior --posterior-budget %d --seed %d", jobFolder, draws, seed),
			isDrawn: true,
			holds:   []holding{func(r storedRun) bool { return r.hasPosteriorOf(draws) && r.Posterior.Seed == seed }},
		}
	case 4:
		isOwn := func(sweep analysis.Sweep) bool { return sweep.Runs[len(sweep.Runs)-1].Value == unique }
		return order{
			line:    fmt.Sprintf("analyze %s --sweep %s=0.5:%v", jobFolder, []string{"gamma", "rho"}[s.IntN(2)], unique),
			isDrawn: true,
			holds:   []holding{func(r storedRun) bool { return slices.ContainsFunc(r.Sweeps, isOwn) }},
		}
	case 5, 6:
		isOwn := func(p analysis.Projection) bool { return p.Scenario.Scales[0].Factor == unique+0.5 }
		return order{
			line: fmt.Sprintf("simulate %s --to 2028 --scale tau=%v --name plan%d --posterior-budget 2e4",
				jobFolder, unique+0.5, s.IntN(2)),
			isDrawn: true,
			holds:   []holding{func(r storedRun) bool { return slices.ContainsFunc(r.Scenarios, isOwn) }},
		}
	}
	return order{line: "report " + jobFolder, isDrawn: true}
}

// drawSearch returns a fit or a batch, mostly with a higher budget.
func (s *sequence) drawSearch(draws int) order {
	s.budget *= []int{1, 3, 3}[s.IntN(3)]
	budget := s.budget
	isBatch, isSampled := s.IntN(2) == 0, s.IntN(3) == 0
	o := order{line: s.search("fit"), isFit: true, isDrawn: !isBatch}
	if isBatch {
		o.line = s.search("batch") + " --project 2028"
	}
	if isSampled {
		o.line += fmt.Sprintf(" --posterior --posterior-budget %d", draws)
	}
	wanted, err := fit.Run(s.Context(), fit.Spec{Data: []string{s.data}, Method: "random", Budget: budget})
	if err != nil {
		s.Fatal(err)
	}
	o.holds = []holding{
		func(r storedRun) bool { return r.Loss <= wanted.Loss && (!isBatch || r.Projection != nil) },
		func(r storedRun) bool { return r.Loss <= wanted.Loss && (!isSampled || r.hasPosteriorOf(draws)) },
	}
	return o
}

type running struct {
	*process
	order
	fault     string
	code      int
	firstLoss int // the position in losses of the fit that it found
}

func (s *sequence) begin(o order, fault string, point int) running {
	line := fmt.Sprintf("%s %d %s", fault, point, o.line)
	s.log = append(s.log, "begin "+line)
	s.total.commands.Add(1)
	return running{process: launch(s.T, s.root, line), order: o, fault: fault, firstLoss: max(len(s.losses)-1, 0)}
}

// settle waits for a command, and checks the folder. isAlone says that no other was at work beside it.
func (s *sequence) settle(r running, isAlone bool) {
	if r.command.ProcessState == nil {
		r.code = r.finish()
	}
	said := r.said.String()
	if r.code != exitDone {
		said += r.stdout.String() // where a batch gives its jobs' reasons
	}
	s.log = append(s.log, fmt.Sprintf("exit %d of %s\n%s", r.code, r.process.line, said))
	isHurt := r.hasFault && r.fault != paused
	switch {
	case r.code == exitDone:
	case fairRefusal.MatchString(said):
		s.total.refused.Add(1)
	case !isHurt:
		s.fail("it failed without a fault")
	case r.fault == interrupted && r.code != exitInterrupted:
		s.fail("it did not stop cleanly")
	case (r.fault == failOnce || r.fault == fullDisk) && (r.code != exitFailed || strings.Contains(said, "To go on, run:")):
		s.fail("it did not fail as it should")
	}
	if r.hasFault {
		s.total.faults.Add(1)
	}

	runs := s.look()
	if r.code == exitDone && r.holds != nil {
		losses := s.losses[r.firstLoss:]
		if isAlone {
			losses = losses[:1]
		}
		s.promises = append(s.promises, promise{order: r.order, losses: losses})
	}
	s.checkPromises(runs)
	if r.code == exitDone && r.isDrawn && isAlone {
		s.checkReport(runs[0])
	}
}

func (s *sequence) inspect() { s.checkPromises(s.look()) }

// look opens the run and its earlier folders, and checks that the run has not gone backwards.
func (s *sequence) look() []storedRun {
	dir := filepath.Join(s.root, jobFolder)
	earlier, _ := filepath.Glob(filepath.Join(dir, "earlier-*"))
	earlier = slices.DeleteFunc(earlier, func(dir string) bool { return atomicfile.CheckUnused(dir, "") == nil })
	var runs []storedRun
	for _, dir := range append([]string{dir}, earlier...) {
		runs = append(runs, s.open(dir))
	}
	now, then := runs[0], s.last
	switch {
	case then.Result == nil:
	case now.Loss > then.Loss:
		s.fail("the loss rose from %g to %g", then.Loss, now.Loss)
	case now.Loss == then.Loss && now.Posterior != nil && then.Posterior != nil && now.Posterior.Evaluations < then.Posterior.Evaluations:
		s.fail("a shorter posterior has replaced a longer one")
	}
	s.last = now
	s.losses = append(s.losses, now.Loss)
	return runs
}

func (s *sequence) open(dir string) storedRun {
	result, err := fit.Open(dir)
	if err != nil {
		s.fail("%v", err)
	}
	findings, err := analysis.Open(dir, result)
	if err != nil {
		s.fail("%v", err)
	}
	for _, w := range findings.Warnings {
		if !strings.Contains(w.Message, "draws.parquet") { // which a kill can part from its posterior
			s.fail("%s", w.Message)
		}
	}
	hasDraws := findings.Posterior != nil && findings.Warnings == nil && exists(filepath.Join(dir, "draws.parquet"))
	return storedRun{Result: result, Findings: findings, hasDraws: hasDraws}
}

func (s *sequence) checkPromises(runs []storedRun) {
	for _, p := range s.promises {
		for _, holds := range p.holds {
			isKept := func(r storedRun) bool { return (p.isFit || slices.Contains(p.losses, r.Loss)) && holds(r) }
			if !slices.ContainsFunc(runs, isKept) {
				s.fail("this reported success, but is not beside its fit: %s", p.line)
			}
		}
	}
}

// checkReport wants the report to be of what the folder holds.
func (s *sequence) checkReport(r storedRun) {
	text, _ := os.ReadFile(filepath.Join(s.root, jobFolder, "report.md"))
	shown := map[string]bool{
		display.Number(r.Loss, 6):              true,
		"What the data says of the parameters": r.Posterior != nil,
		"## Sweeps":                            len(r.Sweeps) > 0,
		"plan0":                                false,
		"plan1":                                false,
	}
	for _, p := range r.Scenarios {
		shown[p.Scenario.Name] = true
	}
	for words, isShown := range shown {
		if strings.Contains(string(text), words) != isShown {
			s.fail("the report is not of the folder: whether it has %q should be %v", words, isShown)
		}
	}
}

func (s *sequence) fail(format string, args ...any) {
	s.Helper()
	s.Fatalf("%s\n%s", fmt.Sprintf(format, args...), strings.Join(s.log, "\n"))
}
