// Command cohortfit calibrates economy–demography models to data.
//
// Each subcommand has a file of its name here. It turns flags into a call of the
// library (packages fit, fit/batch and fit/analysis), and hands what comes back
// to package reports. docs/command-line.md is the user's guide.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/version"
)

// The exit codes. Scripts rely on them, and so does the one written for Slurm.
const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130 // what a shell reports after SIGINT
)

// signalGrace is the time after a first signal during which another is ignored,
// because timeout(1) and batch systems deliver one signal twice.
const signalGrace = time.Second

func main() {
	prepareHeap()
	// The first signal lets a command save its work. A later one ends the process at once.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(signalGrace, stop) })
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // so that a closed pipe is an error, not the end
	os.Exit(run(ctx, os.Args[1:], unheeded{os.Stdout}, os.Stderr))
}

// An app is one invocation.
type app struct {
	args   []string  // without the program's name
	stdout io.Writer // for results
	stderr io.Writer // for progress, warnings and errors

	warned []data.Warning // so far
}

// run carries out a command line, and returns the exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{args: args, stdout: stdout, stderr: stderr}
	root := a.rootCommand()

	// cobra calls this only once it has accepted the command, flags and arguments.
	usageIsRight := false
	root.PersistentPreRun = func(*cobra.Command, []string) { usageIsRight = true }

	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case !usageIsRight:
		a.fail(fmt.Errorf("%s\nSee '%s --help'", strings.TrimSpace(err.Error()), command.CommandPath()))
		return exitBadInput
	case errors.Is(err, atomicfile.ErrUnsaved):
		a.fail(errors.New(strings.ReplaceAll(err.Error(), context.Canceled.Error(), "interrupted")))
		a.note("All that was saved before is kept. Mend the cause, and run the command again.")
		return exitFailed
	case errors.Is(err, context.Canceled):
		a.fail(errors.New("interrupted"))
		return exitInterrupted
	case errors.Is(err, fit.ErrBadInput):
		a.fail(err)
		return exitBadInput
	default:
		a.fail(err)
		return exitFailed
	}
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "cohortfit",
		Short: "Calibrate economy–demography models to data",
		Example: `  cohortfit fit
  cohortfit fit --data wpp2019 --country Brazil
  cohortfit reproduce thesis`,
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		a.fitCommand(),
		a.reproduceCommand(),
		a.simulateCommand(),
		a.analyzeCommand(),
		a.batchCommand(),
		a.reportCommand(),
		a.dataCommand(),
		a.modelsCommand(),
		a.initCommand(),
	)
	addCompletions(root)
	root.SetFlagErrorFunc(suggestFlag)
	root.SetArgs(a.args)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.InitDefaultCompletionCmd() // after SetOut, since it keeps the writer
	refuseUnknownSubcommands(root)
	return root
}

// commandLine returns the words of the invocation, as a user would type them again.
func (a *app) commandLine() []string {
	return append([]string{"cohortfit"}, a.args...)
}

// fail writes an error to stderr, with the program's name before its first line.
func (a *app) fail(err error) {
	prefix := "cohortfit: "
	for line := range strings.Lines(err.Error()) {
		a.note("%s%s", prefix, line)
		prefix = ""
	}
}

// note writes one line to stderr.
func (a *app) note(format string, args ...any) {
	fmt.Fprintln(a.stderr, display.OneLine(fmt.Sprintf(format, args...)))
}
