package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"cohortfit": main, "faulty": faultyMain})
}

func TestScripts(t *testing.T) { testscript.Run(t, scriptParams("testdata/script")) }

func scriptParams(dir string) testscript.Params {
	return testscript.Params{
		Dir: dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":     exits,
			"json":      checkJSON,
			"await":     await,
			"uncomment": uncomment,
		},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each command takes a second more
			examples, err := filepath.Abs("../../examples")
			env.Setenv("EXAMPLES", examples)
			return err
		},
	}
}

// exits runs a command and checks its exit code: exits CODE COMMAND [ARG...].
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE COMMAND [ARG...]")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

// checkJSON compares a value in a file: json FILE PATH ==|<=|>= VALUE. The
// path has slashes between keys. In a list, a key is a name, series or code.
func checkJSON(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 4 {
		ts.Fatalf("usage: json FILE PATH ==|<=|>= VALUE")
	}
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &value))
	for key := range strings.SplitSeq(args[1], "/") {
		value = member(value, key)
		if value == nil {
			ts.Fatalf("%s has no %s", args[1], key)
		}
	}
	holds := args[2] == "==" && fmt.Sprint(value) == args[3]
	if got, ok := value.(float64); ok {
		want, err := strconv.ParseFloat(args[3], 64)
		ts.Check(err)
		switch args[2] {
		case "==":
			holds = got == want
		case "<=":
			holds = got <= want
		case ">=":
			holds = got >= want
		}
	}
	if !holds {
		ts.Fatalf("%s is %v, want %s %s", args[1], value, args[2], args[3])
	}
}

func member(value any, key string) any {
	switch value := value.(type) {
	case map[string]any:
		return value[key]
	case []any:
		for _, item := range value {
			if member(item, "name") == key || member(item, "series") == key || member(item, "code") == key {
				return item
			}
		}
	}
	return nil
}

// await waits until a command in the background has made its output folder,
// and then lets it search for a moment: await DIR.
func await(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: await DIR")
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(ts.MkAbs(args[0])); err == nil {
			time.Sleep(time.Second)
			return
		}
	}
	ts.Fatalf("%s never appeared", args[0])
}

// uncomment switches on the commented settings of a spec: uncomment FILE.
func uncomment(ts *testscript.TestScript, _ bool, args []string) {
	text := regexp.MustCompile(`(?m)^# (\S+ = )`).ReplaceAllString(ts.ReadFile(args[0]), "$1")
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

// A step is a command line, its exit code, and something that it prints.
type step struct {
	command string
	code    int
	says    string
}

// expect runs steps in this process, for tests that need more than a script can set up.
func expect(t *testing.T, steps []step) {
	t.Helper()
	for _, s := range steps {
		var output strings.Builder
		code := run(t.Context(), strings.Fields(s.command), &output, &output)
		if code != s.code || !strings.Contains(output.String(), s.says) {
			t.Fatalf("cohortfit %s: exit code %d, output\n%.2000s", s.command, code, &output)
		}
	}
}
