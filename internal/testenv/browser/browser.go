// Package browser opens pages in headless Chromium, for tests.
package browser

import (
	"cmp"
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// A Page is an open file.
type Page struct {
	t   *testing.T
	ctx context.Context

	mu       sync.Mutex
	requests []string
}

// Open shows a file in a window of the given width. It skips the test if there is no browser.
func Open(t *testing.T, path string, width int64) *Page {
	t.Helper()
	program, err := exec.LookPath(cmp.Or(os.Getenv("COHORTFIT_BROWSER"), "chromium"))
	if err != nil {
		testenv.Missing(t, "needs Chromium: install it, or name a browser in COHORTFIT_BROWSER")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopBrowser)

	p := &Page{t: t}
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.requests = append(p.requests, sent.Request.URL)
		}
	}))
	t.Cleanup(closeTab)
	p.ctx = ctx
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 800), chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	return p
}

// Requests returns every address that the page asked for, its own first.
func (p *Page) Requests() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.requests)
}

// Evaluate returns the value of a JavaScript expression.
func Evaluate[T any](p *Page, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Table returns the text of each cell in the body of a table.
func (p *Page) Table(id string) [][]string {
	p.t.Helper()
	return Evaluate[[][]string](p, `[...document.getElementById("`+id+`").tBodies[0].rows].map(r => [...r.cells].map(c => c.textContent))`)
}

// CheckLayout fails the test if the page loads anything, scrolls sideways, or
// has a plot that is empty, or whose labels overlap or leave it.
func (p *Page) CheckLayout() {
	p.t.Helper()
	if requests := p.Requests(); len(requests) != 1 {
		p.t.Errorf("the page asked for %q, want only itself", requests)
	}
	for _, fault := range Evaluate[[]string](p, layoutFaults) {
		p.t.Error(fault)
	}
}

const layoutFaults = `(() => {
	const faults = [], root = document.documentElement;
	for (const box of [root, ...document.querySelectorAll(".scroll:not(:has(.sortable))")])
		if (box.scrollWidth > box.clientWidth + 1) faults.push("scrolls sideways: " + box.textContent.slice(0, 60));
	for (const svg of document.querySelectorAll("svg")) {
		const name = svg.closest("figure").id, frame = svg.getBoundingClientRect();
		const labels = [...svg.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
		if (frame.width < 150 || labels.length < 5) faults.push(name + " is empty");
		labels.forEach(([text, a], i) => {
			if (/\de[-+]?\d|\d{7}|NaN/.test(text)) faults.push(name + " shows " + text);
			if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2) faults.push(name + ": " + text + " is cut off");
			for (const [other, b] of labels.slice(i + 1))
				if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
					faults.push(name + ": " + text + " overlaps " + other);
		});
	}
	return faults;
})()`
