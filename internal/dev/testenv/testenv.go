// Package testenv finds what tests need from outside the repository. What is
// missing skips a test, so that the tests pass with only Go; under CI it fails.
package testenv

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root gives a path under the repository's top folder.
func Root(t testing.TB, path ...string) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(append([]string{dir}, path...)...)
		}
		dir = filepath.Dir(dir)
	}
	t.Fatal("the test is not running inside the repository")
	return ""
}

// TheoryCases gives the path of the worked cases for automata, scanners and grammars.
func TheoryCases(t testing.TB) string {
	t.Helper()
	return Root(t, "internal", "syntax", "testdata", "cases.yaml")
}

// Shared gives a path under the folder of other people's programs. NANO_TEST_PROGRAMS names that
// folder, in full or from the top of the repository. By default it is ../shared.
func Shared(t testing.TB, path ...string) string {
	t.Helper()
	named := os.Getenv("NANO_TEST_PROGRAMS")
	folder := cmp.Or(named, "../shared")
	if !filepath.IsAbs(folder) {
		folder = Root(t, folder)
	}
	if _, err := os.Stat(folder); err != nil && named != "" {
		t.Fatalf("NANO_TEST_PROGRAMS: %v", err) // a misspelt name must not pass for a run that skips
	}
	full := filepath.Join(folder, filepath.Join(path...))
	if _, err := os.Stat(full); err != nil {
		missing(t, full)
	}
	return full
}

// Tool gives the path of an outside program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name)
	}
	return path
}

// missing asks for NANO_TEST_ALL, which .ci/run sets, and not for CI, which
// is also set wherever a user's own CI runs the plain test command.
func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("NANO_TEST_ALL") != "" {
		t.Fatalf("%s is missing", what)
	}
	t.Skipf("%s is missing", what)
}
