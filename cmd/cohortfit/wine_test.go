//go:build linux && amd64

package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// batchFiles stand in for a user's programs.
var batchFiles = map[string]string{
	// A model that gives one answer to everything.
	"R&D model.bat": `echo cohortfit-model 1
echo parameter a 1 0 2
echo output population 1716 1751
echo ready
:next
set line=
set /p line=
if "%line%"=="" exit
echo 5000000 6000000
goto next`,

	// Holds a file open until it reads a line.
	"hold.bat": `call :hold >> %1
exit
:hold
echo held 1>&2
set /p line=`,

	// Leaves a process behind, which holds a file open for as long as it lives.
	"litter.bat": `start /b cmd /c linger.bat
:wait
if not exist litter.txt goto wait`,
	"linger.bat": "cohortfit fit --method random --budget 1e12 --time-limit 3m --workers 1 >> litter.txt",

	"broken.bat": "exit 1",
}

// The subtests share one build and one prefix, which take most of the time.
func TestUnderWine(t *testing.T) {
	w := startWine(t)
	for name, text := range batchFiles {
		text = strings.ReplaceAll("@echo off\n"+text+"\n", "\n", "\r\n")
		if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	t.Run("suggested commands run", w.testSuggestions)
	t.Run("quotes within quotes", w.testQuotesWithinQuotes)
	t.Run("a file held open", w.testHeldOpen)
	t.Run("a closed pipe", w.testClosedPipe)
	t.Run("a missing program", w.testMissingProgram)
	t.Run("nothing outlives a model", w.testLitter)
}

func (w wine) testSuggestions(t *testing.T) {
	for _, dir := range []string{`my runs\R&D (1)`, `20% ^ up\`} {
		said := w.expect(t, exitDone, "Saved in", "fit", "--budget", "50", "--out", dir)
		_, suggested, _ := strings.Cut(said, "Next, for intervals to publish: ")
		w.paste(t, strings.TrimSpace(suggested)+" --posterior-budget 2e4", dir+`\analysis.json`)

		w.expect(t, exitDone, "", "report", dir, "--out", dir+" redrawn")
		if !exists(w.path(dir + ` redrawn\report.html`)) {
			t.Errorf("%s has no report", dir)
		}
	}
}

func (w wine) testQuotesWithinQuotes(t *testing.T) {
	const model, advice = `"R&D model.bat" --quiet`, "give it again: "
	w.expect(t, exitDone, "", "fit", "--model-command", model, "--data", "builtin:britain", "--budget", "50", "--out", "own")
	said := w.expect(t, exitBadInput, advice, "analyze", "own", "--sweep", "a")
	_, suggested, _ := strings.Cut(said, advice)
	w.paste(t, "cohortfit analyze own --sweep a "+strings.TrimSpace(suggested), `own\analysis.json`)
}

// paste enters a line at the prompt of cmd.exe, and checks that it makes a file.
func (w wine) paste(t *testing.T, line, makes string) {
	t.Helper()
	prompt := w.command(t, "cmd", "/d")
	prompt.Stdin = strings.NewReader(line + "\r\nexit\r\n")
	output, _ := prompt.CombinedOutput()
	if !exists(w.path(makes)) {
		t.Errorf("%s made no %s:\n%s", line, makes, output)
	}
}

func (w wine) testHeldOpen(t *testing.T) {
	const report = `held\report.html`
	w.expect(t, exitDone, "", "fit", "--budget", "50", "--out", "held")
	release := w.hold(t, report)
	defer release()
	w.expect(t, exitFailed, report+": another program probably holds it open", "report", "held")

	// The holder lets go some time after the new report has been begun, and well before cohortfit gives up.
	const moment = 500 * time.Millisecond
	redraw := w.command(t, "cohortfit.exe", "report", "held")
	if err := redraw.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the new report to be begun", func() bool {
		partial, _ := filepath.Glob(w.path(`held\.*.partial`))
		return len(partial) > 0
	})
	time.Sleep(moment)
	release()
	if err := redraw.Wait(); err != nil {
		t.Errorf("the report did not wait for the file: %v", err)
	}
}

// hold has another Windows program keep a file open until release is called.
func (w wine) hold(t *testing.T, file string) (release func()) {
	holder := w.command(t, "cmd", "/c", "hold.bat", file)
	input, _ := holder.StdinPipe() // these two fail only after Start
	said, _ := holder.StderrPipe()
	if err := holder.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = holder.Wait() })
	if line, _ := bufio.NewReader(said).ReadString('\n'); !strings.HasPrefix(line, "held") {
		t.Fatalf("hold.bat says %q", line)
	}
	return func() { _ = input.Close() }
}

func (w wine) testClosedPipe(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = reader.Close()
	defer writer.Close() //nolint:errcheck // nobody reads it
	var complaints strings.Builder
	command := w.command(t, "cohortfit.exe", "models")
	command.Stdout = writer
	command.Stderr = &complaints
	if err := command.Run(); err != nil {
		t.Errorf("%v: %s", err, &complaints)
	}
}

func (w wine) testMissingProgram(t *testing.T) {
	const missing, failed = "cannot be run: install its program", "ended (exit status 1)"
	for line, says := range map[string]string{
		`python9 model.py`: missing,

		// Here Wine's cmd.exe exits with 9009, and that of Windows with 1.
		`python9 model.py & exit 1`:                   missing,
		`"C:\No Python\python.exe" model.py & exit 1`: missing,

		`broken`:              failed,
		`cmd /c exit 1`:       failed,
		`CD . && broken`:      failed,
		`%ComSpec% /c exit 1`: failed,
	} {
		w.expect(t, exitBadInput, says, "fit", "--model-command", line, "--data", "builtin:britain")
	}
}

func (w wine) testLitter(t *testing.T) {
	w.expect(t, exitDone, "", "fit", "--model-command", `call litter.bat & "R&D model.bat"`,
		"--data", "builtin:britain", "--budget", "50", "--workers", "1")
	litter := w.path("litter.txt")
	if !exists(litter) {
		t.Fatal("the model started nothing")
	}
	eventually(t, "what the model started to end", func() bool {
		_ = w.command(t, "cmd", "/c", "del", "litter.txt").Run() // which fails while the file is open
		return !exists(litter)
	})
}

// A wine is a private installation of Wine, and a working folder that holds cohortfit.exe.
type wine struct {
	program     string
	environment []string
	dir         string
}

// wineTimeout bounds one command, and allows for making the prefix on a busy machine.
const wineTimeout = 2 * time.Minute

// startWine makes a prefix in a temporary folder, and starts its server, which ends with the test.
func startWine(t *testing.T) wine {
	if testing.Short() {
		t.Skip("builds cohortfit for Windows")
	}
	prefix := t.TempDir()
	w := wine{
		program: testenv.Program(t, "wine", "COHORTFIT_WINE"),
		environment: append(os.Environ(),
			"WINEPREFIX="+prefix,
			"WINEDEBUG=-all",
			"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", // no download of Mono or Gecko, and no menus
			"DISPLAY=", "WAYLAND_DISPLAY=", // no windows
			"TMPDIR="+t.TempDir(), // where Debian's Wine leaves a folder for its socket
		),
		dir: t.TempDir(),
	}
	serverProgram := testenv.Program(t, "wineserver", "COHORTFIT_WINESERVER")
	server := func(flag string) error {
		command := exec.Command(serverProgram, flag)
		command.Env = w.environment
		return command.Run()
	}
	buildForWindows(t, w.path("cohortfit.exe"))

	// The server outstays its last program by a minute, so it lasts between commands, but not if the test is killed.
	if err := server("--persistent=60"); err != nil {
		t.Fatal("wineserver: ", err)
	}
	t.Cleanup(func() {
		_ = server("--kill") // it fails only if none is left
		_ = server("--wait")
	})
	// Wine's services inherit the output of the first program, so a pipe here would never end.
	if err := w.command(t, "wineboot").Run(); err != nil {
		t.Fatal("wineboot: ", err)
	}
	supplyRandomNumbers(t, prefix)
	return w
}

func buildForWindows(t *testing.T, path string) {
	goCommand := func(args ...string) string {
		command := exec.Command("go", args...)
		command.Env = append(os.Environ(), "GOOS=windows")
		return succeed(t, command)
	}
	goCommand("build", "-buildvcs=false", "-ldflags=-s -w", "-o", path)

	// Reading their folders tells go test's cache that the result depends on the files for Windows too.
	for dir := range strings.Lines(goCommand("list", "-buildvcs=false", "-deps", "-f", "{{.Dir}}")) {
		_, _ = os.ReadDir(strings.TrimSpace(dir))
	}
}

// supplyRandomNumbers adds a library that every Go program loads, and that Debian 12's Wine 8.0 lacks.
// It has no code: it forwards its one function to an older one with the same arguments.
func supplyRandomNumbers(t *testing.T, prefix string) {
	library := filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll")
	if exists(library) {
		return
	}
	definition := filepath.Join(t.TempDir(), "forward.def")
	if err := os.WriteFile(definition, []byte("EXPORTS ProcessPrng = advapi32.SystemFunction036\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	linker := testenv.Program(t, "ld", "COHORTFIT_LD")
	succeed(t, exec.Command(linker, "-m", "i386pep", "--shared", "--entry=0", "-o", library, definition))
}

// path returns where a file of the working folder is, given its name on Windows.
func (w wine) path(name string) string {
	return filepath.Join(w.dir, strings.ReplaceAll(name, `\`, "/"))
}

// command prepares a Windows program to run in the working folder.
func (w wine) command(t *testing.T, words ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), wineTimeout)
	t.Cleanup(cancel)
	command := exec.CommandContext(ctx, w.program, words...)
	command.Dir = w.dir
	command.Env = w.environment
	command.WaitDelay = time.Second // for a process that it leaves behind with its output
	return command
}

// expect runs cohortfit.exe, and checks its exit code and something that it prints. It returns all that it prints.
func (w wine) expect(t *testing.T, code int, says string, args ...string) string {
	t.Helper()
	command := w.command(t, append([]string{"cohortfit.exe"}, args...)...)
	output, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != code || !strings.Contains(string(output), says) {
		t.Fatalf("cohortfit %q: %v, output\n%.2000s", args, err, output)
	}
	return string(output)
}
