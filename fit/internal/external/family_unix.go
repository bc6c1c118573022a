//go:build unix

package external

import (
	"os"
	"os/exec"
	"sync"
	"syscall"
)

// watchdogScript waits for the end of its input, which comes when cohortfit ends
// in any way, SIGKILL included. It then removes a file, and kills its process group.
// Linux's parent-death signal would reach the shell alone, and macOS has none.
const watchdogScript = `trap '' HUP INT TERM; read -r _; command -p rm -f -- "$1"; kill -s KILL 0`

// The statuses of a shell that cannot run a program.
const (
	statusNotExecutable = 126
	statusNotFound      = 127
)

func shell(line string) *exec.Cmd { return exec.Command("/bin/sh", "-c", line) }

// A family is a process and all that it starts: a process group, led by a watchdog.
// Being a group of its own also keeps a terminal's Ctrl-C for cohortfit to handle.
type family struct {
	watchdog *exec.Cmd
	lifeline *os.File // the watchdog's input, which only cohortfit holds
	endOnce  sync.Once
}

// startFamily starts a process. The file is removed if cohortfit dies before it can do that itself.
func startFamily(process *exec.Cmd, file string) (*family, error) {
	watched, lifeline, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeAll(watched)
	f := &family{lifeline: lifeline}
	f.watchdog = exec.Command("/bin/sh", "-c", watchdogScript, "cohortfit-watchdog", file)
	f.watchdog.Stdin = watched
	f.watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := f.watchdog.Start(); err != nil {
		closeAll(lifeline)
		return nil, err
	}

	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.watchdog.Process.Pid}
	if err := process.Start(); err != nil {
		f.end()
		return nil, err
	}
	return f, nil
}

// end kills the family. Its number cannot have passed to another, since the watchdog is reaped only here.
func (f *family) end() {
	f.endOnce.Do(func() {
		_ = syscall.Kill(-f.watchdog.Process.Pid, syscall.SIGKILL) // it fails only if none is left
		closeAll(f.lifeline)
		_ = f.watchdog.Wait()
	})
}

// isNotRunnable reports whether the shell could not run the program.
func isNotRunnable(_ Command, state *os.ProcessState) bool {
	return state.ExitCode() == statusNotExecutable || state.ExitCode() == statusNotFound
}

// wasTerminated reports whether a process ended on SIGTERM, or is a shell whose program did.
func wasTerminated(state *os.ProcessState) bool {
	const shellOffset = 128
	status, ok := state.Sys().(syscall.WaitStatus)
	return ok && (status.Signal() == syscall.SIGTERM || status.ExitStatus() == shellOffset+int(syscall.SIGTERM))
}
