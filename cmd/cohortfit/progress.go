package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// logInterval is the time between progress lines where stderr is not a terminal.
const logInterval = 10 * time.Second

// A progress shows a bar on a terminal, and plain periodic lines in a log.
type progress struct {
	app         *app
	unit        string
	total       int
	skipped     int                      // done by an earlier run, and so no guide to the time left
	bar         *progressbar.ProgressBar // nil unless on a terminal
	began, last time.Time
}

func (a *app) newProgress(unit string) *progress { return &progress{app: a, unit: unit} }

func (p *progress) start(total int) {
	p.total, p.began, p.last = total, time.Now(), time.Now()
	if file, ok := p.app.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(file), progressbar.OptionSetWidth(20), progressbar.OptionShowCount(),
			progressbar.OptionClearOnFinish(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetRenderBlankState(true))
	}
}

func (p *progress) showLoss(evaluations int, loss float64) {
	if p.due() {
		p.show(evaluations, fmt.Sprintf("best loss %.6g", loss))
	}
}

// due reports whether it is time to show progress again.
func (p *progress) due() bool {
	return time.Since(p.last) >= logInterval || p.bar != nil && time.Since(p.last) >= 100*time.Millisecond
}

func (p *progress) show(done int, remark string) {
	p.last = time.Now()
	seconds := time.Since(p.began).Seconds() * float64(max(p.total-done, 0)) / float64(max(done-p.skipped, 1))
	remark += ", about " + (time.Duration(min(seconds, 1e9)) * time.Second).String() + " left"
	if p.bar == nil {
		p.app.note("%d of %d %s, %s", done, p.total, p.unit, remark)
		return
	}
	p.bar.Describe(remark)
	_ = p.bar.Set(done) // a bar that cannot be drawn must not stop the work
}

func (p *progress) finish() {
	if p.bar != nil {
		_ = p.bar.Clear() // as in show
	}
}
