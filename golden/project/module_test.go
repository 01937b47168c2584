package project_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

var exhaustive = testenv.Exhaustive

// mynano is the binary of examples/go-pass, built in a folder for scratch files.
type mynano struct{ module, dir string }

func (m mynano) command(t *testing.T, name string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir = m.module
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

func (m mynano) run(t *testing.T, args ...string) string {
	t.Helper()
	return m.command(t, filepath.Join(m.dir, "mynano.exe"), args...)
}

func (m mynano) write(t *testing.T, name, text string) string {
	path := filepath.Join(m.dir, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAnotherModuleGetsTheWholeCommandLine(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	m := mynano{testenv.Root(t, "examples", "go-pass", "mynano"), t.TempDir()}
	m.command(t, testenv.Tool(t, "go"), "build", "-buildvcs=false", "-o", filepath.Join(m.dir, "mynano.exe"))
	program := m.write(t, "a.tig", "let function one(): int = 1 in printi(one()) end")
	if got := m.run(t, "run", "-p", "../pipeline.yaml", "--verify", program); got != "> one\n1" {
		t.Errorf("the program printed %q", got)
	}
	if help := m.run(t, "blame", "--help"); !strings.Contains(help, "mynano blame queens.tig") {
		t.Errorf("help does not use the binary's name:\n%s", help)
	}
	t.Run("constants", m.findsConstants)
	t.Run("spills", m.spills)
	t.Run("programs", m.compilesPrograms)
}

// Only an analysis that is both optimistic and conditional sees that x stays 1.
func (m mynano) findsConstants(t *testing.T) {
	program := m.write(t, "b.tig", `let var x := 1 in while getchar() <> "" do if x <> 1 then x := 2; printi(x * 4242 / 2) end`)
	unconditional := m.write(t, "plain.yaml", "extends: tiger\nedit: [{insert: {name: find-constants, conditional: false}, after: to-ssa}]")
	for pipeline, want := range map[string]bool{"../back-end.yaml": true, unconditional: false} {
		dump := m.run(t, program, "-O1", "-p", pipeline, "--stop-after", "find-constants")
		if strings.Contains(dump, "(const 2121)") != want {
			t.Errorf("with %s:\n%s", pipeline, dump)
		}
	}
}

func (m mynano) spills(t *testing.T) {
	args := []string{"../../queens.tig", "-O2", "-p", "../back-end.yaml", "--stop-after", "linear-scan"}
	if dump := m.run(t, args...); !strings.Contains(dump, "$s6<") || strings.Contains(dump, "$s7<") {
		t.Errorf("it should use $s6, and not the reserved $s7:\n%s", dump)
	}
	if dump := m.run(t, append(args, "--registers", "4")...); !strings.Contains(dump, "SPILL") {
		t.Errorf("nothing is spilled:\n%s", dump)
	}
}

// nano test verifies each pass, and runs each program.
func (m mynano) compilesPrograms(t *testing.T) {
	backEnd, err1 := os.ReadFile(filepath.Join(m.module, "..", "back-end.yaml"))
	registers, err2 := os.ReadFile(filepath.Join(m.module, "..", "registers.yaml"))
	if err := errors.Join(err1, err2); err != nil {
		t.Fatal(err)
	}
	m.write(t, "registers.yaml", string(registers))
	targets := []string{"spim", "riscv32-linux", "x86_64-linux", "mips-linux"}
	for i, suite := range []struct{ language, folder, quick, gc string }{
		{"tiger", "golden/testdata/collector", "derived", "on"},
		{"mincaml", "examples/mincaml", "integrate|adder", "stress"},
		{"sysy", "examples/sysy", "newton", "on"},
		{"tiger", "golden/testdata/faults", "index-at", "on"},
	} {
		pipeline := m.write(t, "back-end.yaml", strings.Replace(string(backEnd), "extends: tiger", "extends: "+suite.language, 1))
		args := []string{"test", testenv.Root(t, suite.folder), "-p", pipeline, "--no-snapshots", "--gc", suite.gc}
		if !*exhaustive {
			m.run(t, append(args, "-O1", "--registers", "5", "--target", targets[i], "--filter", suite.quick)...)
			continue
		}
		for j, target := range targets {
			m.run(t, append(args, fmt.Sprint("-O", 1+j%2), "--registers", fmt.Sprint(5+j), "--target", target)...)
		}
	}
}
