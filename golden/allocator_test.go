package golden

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

var quickAllocations = []string{"queens.tig", "register-pressure.tig", "many-arguments.tig"}

// pythonAllocator loads a copy of the example, with one piece of its script replaced.
func pythonAllocator(t *testing.T, how setting, right, wrong string) *bridge.Pipeline {
	t.Helper()
	testenv.Tool(t, "python3")
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testenv.Root(t, "examples", "python-allocator"))); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "color.py")
	script, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(script), right) {
		t.Fatalf("the script lacks %q: %v", right, err)
	}
	if err := os.WriteFile(path, []byte(strings.Replace(string(script), right, wrong, 1)), 0o644); err != nil {
		t.Fatal(err)
	}
	how.AllowExec = true
	p, err := builtin.Load(filepath.Join(dir, "pipeline.yaml"), bridge.Options(how))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPythonAllocator(t *testing.T) {
	quick := plan{plain: own, {Target: "spim", Registers: 4}: own}
	full := plan{plain: {language, examples}, {Target: "mips-linux", Opt: 2}: {pitfalls}}
	for _, target := range allocatingTargets {
		full[setting{Target: target, Opt: 2, Registers: 4}] = []suite{pitfalls, examples}
	}
	fits := func(s sample) bool { return runs(s) && (*exhaustive || slices.Contains(quickAllocations, s.Name)) }
	follow(t, quick, full, fits, func(t *testing.T, how setting, s sample) {
		_, outcome, err := s.Blame(t.Context(), pythonAllocator(t, how, "", ""))
		s.check(t, outcome, err)
	})
}

// TestPythonAllocatorIsChecked compiles without Verify, since the answer of a program is always checked.
func TestPythonAllocatorIsChecked(t *testing.T) {
	t.Parallel()
	queens, _ := readSample(os.DirFS(examples.dir(t)), "queens.tig")
	for name, mistake := range map[string]struct{ right, wrong string }{
		"calls clobber nothing": {`named | set(instruction.get("implicitWrites", []))`, "named"},
		"one slot for all":      {"slots[victim] = len(slots)", "slots[victim] = 0"},
		"blocks stand alone":    {`live = set(block["liveOut"])`, "live = set()"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := pythonAllocator(t, setting{Registers: 4}, mistake.right, mistake.wrong)
			_, err := p.Compile(t.Context(), queens.Name, []byte(queens.Source), bridge.Job{})
			broken, ok := errors.AsType[*pass.Error](err)
			if !ok || broken.Pass != "python-color" || !strings.Contains(err.Error(), " is read ") {
				t.Errorf("got %v, want the allocation checker to blame python-color", err)
			}
		})
	}
}
