package optimize_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/randprog/sysy"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/tools/builtin"
)

// These tests are of the passes that a target's traits ask for. x86-64 has every trait.
var nativeSysY = sync.OnceValues(func() (*bridge.Pipeline, error) {
	return builtin.Load("sysy", bridge.Options{Opt: 2, Target: "x86_64-linux"})
})

// optimiseNative is optimise for SysY. It also lists the passes that changed the program.
func optimiseNative(t *testing.T, source string) (results map[string]bridge.Result, changers []string) {
	t.Helper()
	p, err := nativeSysY()
	if err != nil {
		t.Fatal(err)
	}
	results = map[string]bridge.Result{}
	var before *ssa.Program
	observe := func(r bridge.Result) error {
		results[r.Stage.Name] = r
		after, isSSA := r.Value.(*ssa.Program)
		if isSSA && before != nil && !slices.Equal(before.Funcs, after.Funcs) {
			changers = append(changers, r.Stage.Name)
		}
		before = after
		return nil
	}
	_, err = p.Compile(t.Context(), "test.sy", []byte(source), bridge.Job{StopAfter: "from-ssa", Observe: observe})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return results, changers
}

func TestRandomProgramsReachNativePasses(t *testing.T) {
	t.Parallel()
	unreached := strings.Fields("number-calls split-regions merge-arms regroup-addresses guess-remainders skip-iterations move-blocks shorten-sums convert-ifs")
	for seed := uint64(0); seed < 100 && len(unreached) > 0; seed++ {
		program := sysy.Generate(seed)
		results, changers := optimiseNative(t, program.Source)
		if !agree(t, results["to-ssa"], results["from-ssa"], program.Input, 10_000_000) {
			t.Errorf("program %d does not end", seed)
		}
		unreached = slices.DeleteFunc(unreached, func(name string) bool { return slices.Contains(changers, name) })
	}
	if len(unreached) > 0 {
		t.Errorf("no random program is changed by %v", unreached)
	}
}

// Each body is that of a loop over i, which the pass must change or must leave alone.
var nativeLoops = []struct {
	name, body, pass string
	changes          bool
}{
	{"a fill", "a[i] = n;", "move-blocks", true},
	{"a fill with a float", "x[i] = -0.0;", "move-blocks", true},
	{"a copy", "b[i + 1] = a[i];", "move-blocks", true},
	{"a copy within one array", "a[i + 1] = a[i];", "move-blocks", false},
	{"a fill of every other word", "a[2 * i] = n;", "move-blocks", false},
	{"a fill of some words", "if (b[i]) a[i] = n;", "move-blocks", false},
	{"a fill with a total beside it", "a[i] = n; s = s + b[i];", "move-blocks", false},
	{"a running remainder", "s = (s + a[i] - 900) % 1009;", "guess-remainders", true},
	{"a table of remainders", "a[i + 2] = (a[i] + a[i + 1]) % 1009;", "guess-remainders", true},
	{"the hash of a key", "s = s + (a[i] + n) % 1009;", "guess-remainders", false},
}

func TestNativeLoops(t *testing.T) {
	t.Parallel()
	const program = `int a[200], b[200]; float x[200];
		int main() {
			int n = getint(), s = 0, i = 0;
			while (i < 200) { a[i] = i * i; b[i] = i %% 3; i = i + 1; }
			i = 1;
			while (i < n) { %s i = i + 1; }
			putarray(200, a); putarray(200, b); putfloat(x[9]); putint(s);
			return i;
		}`
	for _, loop := range nativeLoops {
		t.Run(loop.name, func(t *testing.T) {
			results, changers := optimiseNative(t, fmt.Sprintf(program, loop.body))
			if slices.Contains(changers, loop.pass) != loop.changes {
				t.Errorf("a change by %s should be %v", loop.pass, loop.changes)
			}
			for _, input := range strings.Fields("-5 1 33 34 50 99") {
				if !agree(t, results["to-ssa"], results["from-ssa"], input, 1_000_000) {
					t.Errorf("no end on input %q", input)
				}
			}
		})
	}
}

// A call's Args are places in a list, and may be beyond the last value.
func TestRemainderOfLongCall(t *testing.T) {
	t.Parallel()
	var names []string
	for i := range 30 {
		names = append(names, fmt.Sprint("a", i))
	}
	rotated := append(slices.Clone(names[1:]), names[0])
	call := "f(x" + strings.Repeat(", x", len(names)-1) + ")"
	optimiseNative(t, fmt.Sprintf(`int f(int %s) { putint(%s); if (getint()) putint(f(%s)); return a0; }
		int main() { int x = getint(); %[4]s; %[4]s; %[4]s; return %[4]s %% 1009; }`,
		strings.Join(names, ", int "), strings.Join(names, " + "), strings.Join(rotated, ", "), call))
}
