package cli

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/nano/nano/internal/dev/testenv"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"nano": Main}) }

// TestScripts runs testdata/*.txtar. $ROOT is the repository, `status N COMMAND...` wants
// that exit status, and `replace FILE OLD NEW` edits a file.
// slowScripts each take seconds.
var slowScripts = []string{"lint", "broken_specs", "languages", "exec", "explain", "grade", "rewrite_ssa"}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			isSlow := slices.Contains(slowScripts, strings.TrimPrefix(filepath.Base(env.WorkDir), "script-"))
			if isSlow && !*testenv.Exhaustive && !*update {
				env.T().Skip("it is slow, and runs with -exhaustive")
			}
			env.Setenv("ROOT", testenv.Root(t))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus, "replace": replace},
	})
}

func wantStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("%s, want %s", got, args[0])
	}
}

func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o644))
}
