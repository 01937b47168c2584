package project_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

func TestAnotherModuleGetsTheWholeCommandLine(t *testing.T) {
	t.Parallel()
	dir, module := t.TempDir(), testenv.Root(t, "examples", "go-pass", "mynano")
	binary, program := filepath.Join(dir, "mynano.exe"), filepath.Join(dir, "a.tig")
	if err := os.WriteFile(program, []byte("let function one(): int = 1 in printi(one()) end"), 0o644); err != nil {
		t.Fatal(err)
	}
	run := func(name string, args ...string) string {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Dir = module
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", command, err, output)
		}
		return string(output)
	}
	run(testenv.Tool(t, "go"), "build", "-buildvcs=false", "-o", binary)
	if got := run(binary, "run", "-p", "../pipeline.yaml", "--verify", program); got != "> one\n1" {
		t.Errorf("the program printed %q", got)
	}
	if help := run(binary, "blame", "--help"); !strings.Contains(help, "mynano blame queens.tig") {
		t.Errorf("help does not use the binary's name:\n%s", help)
	}
}
