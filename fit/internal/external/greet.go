package external

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

const (
	// leastStartup is the time that a child always has to declare itself, since loading packages can be slow.
	leastStartup = time.Minute

	// maxDeclarationBytes leaves room for the most outputs that a model may have.
	maxDeclarationBytes = 32 << 20
)

// launch starts a child, and reads its declaration. If no child has given one yet, it checks for a forgotten flush.
func (p *pool) launch(ctx context.Context) (*child, *declaration, error) {
	c, err := startChild(p.command, p.inputs)
	if err != nil {
		return nil, nil, err
	}
	limit := max(p.command.Timeout, leastStartup)
	release := c.watch(ctx, limit)
	defer release()
	if p.declared == nil {
		defer p.checkFlush(ctx, c, nil)()
	}

	declared, err := c.readDeclaration()
	if err == nil {
		return c, declared, nil
	}
	c.discard(err)
	return nil, nil, p.explainStart(c, err, limit)
}

func (c *child) readDeclaration() (*declaration, error) {
	d := new(declaration)
	for left := maxDeclarationBytes; !d.ready; {
		line, err := c.readLine(left)
		if errors.Is(err, errTooLong) {
			return nil, errLine(line, fmt.Errorf("its declaration passes %d MB, which is the most: "+
				"end each line with a newline, and the last with 'ready'", maxDeclarationBytes>>20))
		}
		if err != nil {
			return nil, err
		}
		if err := d.read(strings.Fields(strings.ToValidUTF8(string(line), "?"))); err != nil {
			return nil, errLine(line, err)
		}
		left -= len(line)
	}
	return d, nil
}

// discard ends a child that has failed, and waits. One that is ending by itself may finish its last words.
func (c *child) discard(cause error) {
	if !errors.Is(cause, errEnded) {
		c.kill(cause)
	}
	c.stop()
}

// explainStart says why a child, now stopped, gave no declaration.
func (p *pool) explainStart(c *child, err error, limit time.Duration) error {
	switch {
	case errors.Is(err, errUnflushed):
		return errFlush("its declaration, up to 'ready',")
	case errors.Is(err, errSilent):
		return refuse.Errorf("the model did not print 'ready' within %s: have it declare itself and flush, "+
			"or raise --model-timeout if it is slow to start%s", limit, quoteStderr(c))
	case !errors.Is(err, errEnded):
		return err
	case isNotRunnable(p.command, c.process.ProcessState):
		return refuse.Errorf("the model command %q cannot be run: "+
			"install its program, or give its full path in --model-command%s", p.command.Line, quoteStderr(c))
	}
	return refuse.Errorf("the model command %q ended (%s) before it printed 'ready': mend it, "+
		"or compare it with 'cohortfit init --model python'%s", p.command.Line, c.process.ProcessState, quoteStderr(c))
}

// quoteStderr returns the end of a stopped child's standard error, as lines to add to a message.
func quoteStderr(c *child) string {
	words := c.lastWords()
	if words == "" {
		return ""
	}
	return "\nIts standard error ends:\n  " + strings.ReplaceAll(words, "\n", "\n  ")
}
