//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// A process is a faulty command that has been started.
type process struct {
	line     string
	command  *exec.Cmd
	resume   io.Closer
	stderr   *bufio.Scanner
	said     strings.Builder // on stderr
	stdout   strings.Builder
	hasFault bool // it has met its fault
}

// launch starts "faulty LINE" in a folder.
func launch(t *testing.T, dir, line string) *process {
	t.Helper()
	p := &process{line: line, command: exec.CommandContext(t.Context(), "faulty", strings.Fields(line)...)}
	p.command.Dir = dir
	p.command.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	p.resume, _ = p.command.StdinPipe()
	stderr, _ := p.command.StderrPipe()
	p.command.Stdout = &p.stdout
	p.stderr = bufio.NewScanner(stderr)
	if err := p.command.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

// awaitFault returns once the process has met its fault, or has ended without.
func (p *process) awaitFault() {
	for !p.hasFault && p.stderr.Scan() {
		p.said.WriteString(p.stderr.Text() + "\n")
		p.hasFault = strings.Contains(p.stderr.Text(), faultMet)
	}
}

// finish lets the process go on, and returns its exit code, which is -1 if it was killed.
func (p *process) finish() int {
	_ = p.resume.Close()
	p.awaitFault()
	for p.stderr.Scan() {
		p.said.WriteString(p.stderr.Text() + "\n")
	}
	_ = p.command.Wait() // the exit code tells
	return p.command.ProcessState.ExitCode()
}
