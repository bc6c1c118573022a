package external

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"time"
)

// The variables that a child finds in its environment.
const (
	dataVariable = "COHORTFIT_DATA"
	fromVariable = "COHORTFIT_FROM"
	toVariable   = "COHORTFIT_TO"
)

const (
	// exitGrace is how long a child may take to exit once its input, or its output, has ended.
	exitGrace = 2 * time.Second

	// stderrDelay is the wait for the standard error of a child that has exited. What it started may hold that open.
	stderrDelay = 100 * time.Millisecond
)

// The ways in which a child can fail to give a line.
var (
	errEnded     = errors.New("it ended")
	errSilent    = errors.New("it gave no answer in time")
	errUnflushed = errors.New("its answer stays in a buffer")
	errTooLong   = errors.New("its line is too long")
)

// A child is a running model, with every process that it starts. One goroutine
// talks to it at a time, but any may kill it.
type child struct {
	process *exec.Cmd
	family  *family
	input   *os.File
	output  *os.File
	lines   *bufio.Reader
	stderr  tail // complete once exited is closed
	exited  chan struct{}

	request, line []byte // buffers

	killOnce sync.Once
	killed   chan struct{}
	cause    error // of the kill; set before killed is closed
}

// startChild runs the command, with its data in a temporary file that lasts as long as it does.
func startChild(command Command, in inputs) (*child, error) {
	dataPath, err := writeTemporary(in.csv)
	if err != nil {
		return nil, fmt.Errorf("cannot write the data for the model (%w): "+
			"set TMPDIR, or on Windows TMP, to a folder with room", err)
	}
	c := &child{
		process: shell(command.Line),
		stderr:  tail{log: command.Log},
		exited:  make(chan struct{}),
		killed:  make(chan struct{}),
	}
	c.process.Dir = command.Dir
	c.process.Env = environment(dataPath, in)
	c.process.Stderr = &c.stderr
	c.process.WaitDelay = stderrDelay
	if err := c.start(dataPath); err != nil {
		_ = os.Remove(dataPath)
		return nil, fmt.Errorf("cannot start the model: %w", err)
	}

	go func() {
		_ = c.process.Wait() // the status stays in ProcessState
		c.family.end()
		_ = os.Remove(dataPath)
		close(c.exited)
	}()
	return c, nil
}

// start makes the pipes itself, since exec would close its own on exit, with lines unread.
func (c *child) start(dataPath string) error {
	childInput, input, inputErr := os.Pipe()
	output, childOutput, outputErr := os.Pipe()
	defer closeAll(childInput, childOutput)
	err := errors.Join(inputErr, outputErr)
	if err == nil {
		c.process.Stdin = childInput
		c.process.Stdout = childOutput
		c.family, err = startFamily(c.process, dataPath)
	}
	if err != nil {
		closeAll(input, output)
		return err
	}
	c.input = input
	c.output = output
	c.lines = bufio.NewReader(output)
	return nil
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close() // a pipe has nothing to lose
	}
}

func writeTemporary(content []byte) (string, error) {
	file, err := os.CreateTemp("", "cohortfit-data-*.csv")
	if err != nil {
		return "", err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(file.Name())
		return "", err
	}
	return file.Name(), nil
}

// environment is this process's own, less any span that it was itself told.
func environment(dataPath string, in inputs) []string {
	variables := []string{dataVariable + "=" + dataPath}
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if name != dataVariable && name != fromVariable && name != toVariable {
			variables = append(variables, variable)
		}
	}
	if in.from != 0 {
		variables = append(variables, fromVariable+"="+strconv.Itoa(in.from))
	}
	if in.to != 0 {
		variables = append(variables, toVariable+"="+strconv.Itoa(in.to))
	}
	return variables
}

// kill ends the child at once. The first cause is what its reader is told.
func (c *child) kill(cause error) {
	c.killOnce.Do(func() {
		c.cause = cause
		close(c.killed)
		c.family.end()
		closeAll(c.input, c.output)
	})
}

// stop ends the child's input, which tells it to exit, and kills it if it does not. It waits for the end.
func (c *child) stop() {
	closeAll(c.input)
	select {
	case <-c.exited:
	case <-time.After(exitGrace):
	}
	c.kill(errEnded)
	<-c.exited
}

// watch kills the child if ctx ends or the time runs out before release is called.
func (c *child) watch(ctx context.Context, limit time.Duration) (release func()) {
	timer := time.AfterFunc(limit, func() { c.kill(errSilent) })
	stopWatching := context.AfterFunc(ctx, func() { c.kill(ctx.Err()) })
	return func() {
		timer.Stop()
		stopWatching()
	}
}

// isKilled reports whether the child is of no more use.
func (c *child) isKilled() bool {
	select {
	case <-c.killed:
		return true
	default:
		return false
	}
}

// readLine returns the next line that is not blank, in a buffer that the next call
// reuses. The limit counts blank lines too. With errTooLong, it returns the line's start.
func (c *child) readLine(limit int) ([]byte, error) {
	c.line = c.line[:0]
	for {
		part, err := c.lines.ReadSlice('\n')
		c.line = append(c.line, part...)
		switch {
		case len(c.line) > limit:
			return c.line, errTooLong
		case err == nil && len(bytes.TrimSpace(c.line)) > 0:
			return c.line, nil
		case err == nil || errors.Is(err, bufio.ErrBufferFull):
			continue
		case c.isKilled():
			return nil, c.cause
		case errors.Is(err, io.EOF):
			return nil, errEnded
		}
		return nil, err
	}
}

// unasked returns what the child has printed beyond the lines that were due, as far as that has been read.
func (c *child) unasked() []byte {
	text, _ := c.lines.Peek(c.lines.Buffered())
	return bytes.TrimSpace(text)
}

// lastWords returns the end of a stopped child's standard error.
func (c *child) lastWords() string {
	return strings.TrimSpace(strings.ToValidUTF8(string(c.stderr.text), ""))
}
