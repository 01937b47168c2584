package machine_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/pass"
)

const edited = `let type list = {head: int, tail: list}
    function sum(l: list, a: int, b: int): int = if l = nil then a else l.head + sum(l.tail, b, a) * b
    var l: list := nil
in for i := 1 to size(getchar()) + 3 do l := list {head = i, tail = l}; exit(sum(l, 1, 2)) end`

const editsForEachPass = 40

// TestEditedDumps changes one line of a dump at random. Either the reader refuses
// it, or it is valid: then it must run without a crash, and every later pass must keep it valid.
func TestEditedDumps(t *testing.T) {
	p, random := machinetest.Load(t, bridge.Options{Opt: 2, Target: "mips-linux", Registers: 6}), rand.New(rand.NewPCG(1, 2))
	tryEdits(t, p, random, func(job bridge.Job) (bridge.Result, error) {
		return p.Compile(t.Context(), "p.tig", []byte(edited), job)
	})
}

const editedFloats = `(program [
(function main (at 1 1) [] 0 [(block start.1 [
  (move-call x:f64.2 f:f64.1 [(const 3) (const-f32 0.5) (const-f64 0.1)])
  (do-call sys.exit [(f64-to-int (temp x:f64.2))])] (unreachable))])
(function f:f64.1 (at 1 1) [n.1 a:f32.2 b:f64.3] 0 [
  (block start.4 [] (branch (ne (lt-f32 (int-to-f32 (temp n.1)) (temp a:f32.2)) (const 0)) done.5 more.6))
  (block done.5 [] (return (temp b:f64.3)))
  (block more.6 [(move-call r:f64.7 f:f64.1 [(sub (temp n.1) (const 1)) (temp a:f32.2) (temp b:f64.3)])]
    (return (add-f64 (mul-f64 (temp r:f64.7) (temp b:f64.3)) (f32-to-f64 (temp a:f32.2)))))])] [])`

func TestEditedDumpsWithFloats(t *testing.T) {
	p := machinetest.Load(t, bridge.Options{Opt: 2, Target: "mips-linux", Registers: 6})
	start, err := machinetest.Read(t, p, "traces", editedFloats)
	if err != nil {
		t.Fatal(err)
	}
	tryEdits(t, p, rand.New(rand.NewPCG(1, 2)), func(job bridge.Job) (bridge.Result, error) { return p.Continue(start, job) })
}

func tryEdits(t *testing.T, p *bridge.Pipeline, random *rand.Rand, compile func(bridge.Job) (bridge.Result, error)) {
	accepted := 0
	for _, after := range []string{"select", "early-liveness", "interference", "color", "frame", "fill-delay-slots"} {
		original, err := compile(bridge.Job{StopAfter: after})
		if err != nil {
			t.Fatal(err)
		}
		for range editsForEachPass {
			text := editLine(random, strings.Split(original.Text(), "\n"))
			result, err := machinetest.Read(t, p, after, text)
			if err == nil {
				accepted++
				_, err = result.Run(&pass.Process{MaxSteps: 2000})
			}
			if _, crashed := errors.AsType[*pass.Panic](err); !crashed && result.Value != nil && result.Verify() == nil {
				_, err = p.Continue(result, bridge.Job{Verify: true})
			}
			_, crashed := errors.AsType[*pass.Panic](err)
			if _, broken := errors.AsType[*pass.Error](err); crashed || broken {
				t.Fatalf("after %s: %v\n%s", after, err, text)
			}
		}
	}
	if accepted < editsForEachPass {
		t.Errorf("only %d edits were accepted, so the passes were hardly tried", accepted)
	}
}

// editLine drops a line, repeats it elsewhere, or gives it a word of another.
func editLine(random *rand.Rand, lines []string) string {
	i, other := random.IntN(len(lines)), lines[random.IntN(len(lines))]
	switch words, theirs := strings.Fields(lines[i]), strings.Fields(other); {
	case random.IntN(3) == 0 || len(words) == 0 || len(theirs) == 0:
		lines = slices.Delete(lines, i, i+1)
	case random.IntN(2) == 0:
		lines = slices.Insert(lines, i, other)
	default:
		words[len(words)-1] = theirs[len(theirs)-1]
		lines[i] = strings.Join(words, " ")
	}
	return strings.Join(lines, "\n")
}
