package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/symnfh/symnfh/internal/testkit"
)

const root = "../.."

func TestMain(m *testing.M) {
	// Under the race detector every process would otherwise wait a second at its end.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"symnfh": main})
}

func TestScripts(t *testing.T) {
	samples := testkit.Must(filepath.Abs(filepath.Join(root, "testdata")))(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("TERM", "xterm")
			return os.CopyFS(env.WorkDir, os.DirFS(samples))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"bytes": unquoteFile, "exits": exits},
	})
}

// unquoteFile replaces a file that holds a Go string with the bytes of that string,
// so that a script can have files that are not UTF-8.
func unquoteFile(ts *testscript.TestScript, _ bool, arguments []string) {
	data, err := strconv.Unquote(strings.TrimSpace(ts.ReadFile(arguments[0])))
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(arguments[0]), []byte(data), 0o600))
}

// exits runs symnfh and expects the status in its first argument.
func exits(ts *testscript.TestScript, _ bool, arguments []string) {
	status := 0
	err := ts.Exec("symnfh", arguments[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != arguments[0] {
		ts.Fatalf("exit status %d, want %s", status, arguments[0])
	}
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	for _, cmd := range commands() {
		help := string(testkit.Must(exec.Command("symnfh", cmd.name, "--help").Output())(t))
		example, _, _ := strings.Cut(cmd.example, "|")
		example, _, _ = strings.Cut(example, ">")
		err := (&call{command: cmd}).parse(strings.Fields(example)[1:])
		if err != nil || !strings.Contains(help, "symnfh "+cmd.example) {
			t.Errorf("%s: the example gives %v, and the help is\n%s", cmd.name, err, help)
		}
	}
}
