package regalloc_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
)

var (
	spim      = bridge.Options{}
	optimised = bridge.Options{Opt: 2}
)

func TestLiveness(t *testing.T) {
	machinetest.CheckChanges(t, spim, "select", "liveness", []machinetest.Change{
		{"a value is live all round a loop",
			"li %a.4, 1; li %n.5, 9; loop.2:; subu %n.5, %n.5, %a.4; bgtz %n.5, loop.2; out.3:; RETURN 0",
			"live-in:; li %a.4, 1; li %n.5, 9; live-out: %a.4 %n.5; " +
				"loop.2:; live-in: %a.4 %n.5; subu %n.5, %n.5, %a.4; bgtz %n.5, loop.2; live-out: %a.4 %n.5; " +
				"out.3:; live-in:; RETURN 0; live-out:"},
	})
}

func TestInterference(t *testing.T) {
	for body, want := range map[string]string{
		"li %a.2, 1; li %b.3, 2; addu $v0, %a.2, %b.3; RETURN 1":      "%a.2 interferes: %b.3; %b.3 interferes: %a.2",
		"li %a.2, 1; COPY %b.3, %a.2; addu $v0, %a.2, %b.3; RETURN 1": "%a.2 interferes:; %b.3 interferes:",
		"li %a.2, 1; li %dead.3, 2; COPY $v0, %a.2; RETURN 1":         "%a.2 interferes: %dead.3; %dead.3 interferes: %a.2",
		"COPY %a.2, $a0; addu $v0, %a.2, $a1; RETURN 1":               "%a.2 interferes: $a1",
	} {
		if _, got, _ := strings.Cut(machinetest.BodyOf(machinetest.Between(t, spim, "select", "interference", machinetest.Function(body))), "live-out:; "); got != want {
			t.Errorf("from %s\n got %s\nwant %s", body, got, want)
		}
	}
}

func TestColor(t *testing.T) {
	machinetest.CheckChanges(t, spim, "select", "color", []machinetest.Change{
		{"copies are coalesced",
			"COPY %a.2, $a0; addiu %b.3, %a.2, 1; COPY $v0, %b.3; RETURN 1",
			"COPY $a0<a.2>, $a0; addiu $v0<b.3>, $a0<a.2>, 1; COPY $v0, $v0<b.3>; RETURN 1"},
		{"a value that outlives a call is callee-saved",
			"COPY %a.2, $a0; CALL @main, 0; COPY $v0, %a.2; RETURN 1",
			"COPY $s0<a.2>, $a0; CALL @main, 0; COPY $v0, $s0<a.2>; RETURN 1"},
	})
}

func TestSpills(t *testing.T) {
	const calls = "; CALL @main, 0; loop.2:; addu %n.7, %n.7, %hot.6; bgtz %n.7, loop.2; out.3:; addu $v0, %n.7, %cold.5; RETURN 1"
	four := bridge.Options{Registers: 4} // two of them callee-saved
	for _, c := range []struct{ name, cold, want string }{
		{"what no loop uses is spilled", "lw %cold.5, 8($sp)", "out.3:; RELOAD $t4, [0]; addu $v0"},
		{"a constant is made again", "li %cold.5, 5", "out.3:; li $t4<cold.5>, 5; addu $v0"},
	} {
		got := machinetest.BodyOf(machinetest.Between(t, four, "select", "color", machinetest.Function(c.cold+"; lw %hot.6, 0($sp); lw %n.7, 4($sp)"+calls)))
		if !strings.Contains(got, c.want) || strings.Count(got, "RELOAD") > 1 {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestCopyReturns(t *testing.T) {
	machinetest.CheckChanges(t, optimised, "select", "copy-returns", []machinetest.Change{
		{"a branch and the code that it skips each get a return",
			"COPY %a.4, $a0; bgtz %a.4, out.3; on.2:; li %a.4, 1; out.3:; COPY $v0, %a.4; RETURN 1",
			"COPY %a.4, $a0; bgtz %a.4, out.3; on.2:; li %a.4, 1; COPY $v0, %a.4; RETURN 1; out.3:; COPY $v0, %a.4; RETURN 1"},
		{"an empty loop stays", "loop.2:; JUMP loop.2", "loop.2:; JUMP loop.2"},
		{"a branch into a loop gets a block on the way",
			"COPY %a.4, $a0; bgtz %a.4, loop.3; out.2:; RETURN 0; loop.3:; CALL @main, 0; JUMP loop.3",
			"COPY %a.4, $a0; bgtz %a.4, loop.4; out.2:; RETURN 0; loop.4:; loop.3:; CALL @main, 0; JUMP loop.3"},
	})
}

func TestNarrowClobbers(t *testing.T) {
	got := machinetest.Between(t, optimised, "select", "narrow-clobbers", strings.ReplaceAll(
		"function main; start.1:; li $a0, 1; CALL @leaf.1, 1; UNREACHABLE; "+
			"function leaf.1 at 1:1 params 1; start.1:; addiu $v0, $a0, 1; RETURN 1; "+
			"function caller.2 at 1:1; start.1:; li %a.2, 1; li $a0, 1; CALL @leaf.1, 1; addu $v0, $v0, %a.2; RETURN 1; "+
			"function again.3 at 1:1; start.1:; CALL @again.3, 0; RETURN 0", "; ", "\n")).Text()
	for _, want := range []string{"leaf.1 at 1:1 params 1 frame 0 clobbers $v0 $a0\n", "caller.2 at 1:1 params 0 frame 0 clobbers $t4 $v0 $a0\n", "again.3 at 1:1 params 0 frame 0\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestSplitRanges(t *testing.T) {
	const call = "CALL @f.1, 2"
	const arguments = "li $a0, 0; li $a1, 0; "
	machinetest.CheckChanges(t, optimised, "select", "split-ranges", []machinetest.Change{
		{"a value that outlives one call is saved before its arguments",
			"COPY %a.2, $a0; " + arguments + call + "; addu $v0, $v0, %a.2; RETURN 1",
			"COPY %a.2, $a0; sw %a.2, 0($sp); " + arguments + call + "; lw %a.3, 0($sp); addu $v0, $v0, %a.3; RETURN 1"},
		{"a constant is made again",
			"li %a.2, 7; " + arguments + call + "; addu $v0, $v0, %a.2; RETURN 1",
			arguments + call + "; li %a.3, 7; addu $v0, $v0, %a.3; RETURN 1"},
		{"one that a loop of calls uses is kept, from where the frame starts",
			"COPY %n.6, $a0; blez %n.6, none.5; on.2:; li %x.7, 0; loop.3:; " + arguments + call + "; addiu %n.6, %n.6, -1; bgtz %n.6, loop.3; out.4:; RETURN 0; none.5:; RETURN 0",
			"COPY %n.6, $a0; blez %n.6, none.5; on.2:; COPY %n.8, %n.6; li %x.7, 0; loop.3:; " + arguments + call + "; addiu %n.8, %n.8, -1; bgtz %n.8, loop.3; out.4:; RETURN 0; none.5:; RETURN 0"},
		{"one that is wanted only after such a loop is saved before it",
			"COPY %a.4, $a0; loop.2:; " + arguments + call + "; bgtz $v0, loop.2; out.3:; COPY $v0, %a.4; RETURN 1",
			"COPY %a.4, $a0; sw %a.4, 0($sp); loop.2:; " + arguments + call + "; bgtz $v0, loop.2; out.3:; lw %a.5, 0($sp); COPY $v0, %a.5; RETURN 1"},
		{"values that share only a name are parted",
			"addiu %a.2, $a0, 1; addiu %a.2, %a.2, 2; COPY $v0, %a.2; RETURN 1",
			"addiu %a.2, $a0, 1; addiu %a.3, %a.2, 2; COPY $v0, %a.3; RETURN 1"},
	})
}

func TestNothingIsSavedBeyondTheReachOfOneInstruction(t *testing.T) {
	const body = "COPY %a.2, $a0; CALL @main, 0; addu $v0, $v0, %a.2; RETURN 1"
	text := strings.Replace(machinetest.Function(body), "frame 0", "frame 40000", 1)
	if got := machinetest.BodyOf(machinetest.Between(t, optimised, "select", "split-ranges", text)); got != body {
		t.Errorf("got %s\nwant %s", got, body)
	}
}

func TestAnEarlyValueStaysOutOfCalleeSavedRegisters(t *testing.T) {
	const body = "addiu %a.4, $a0, 1; blez %a.4, out.3; on.2:; COPY %b.5, %a.4; CALL @main, 0; COPY $v0, %b.5; RETURN 1; out.3:; RETURN 0"
	machinetest.CheckChanges(t, optimised, "split-ranges", "color", []machinetest.Change{
		{"though it is copied into one that is live across a call", body,
			"addiu $t4<a.4>, $a0, 1; blez $t4<a.4>, out.3; on.2:; COPY $s0<b.5>, $t4<a.4>; CALL @main, 0; COPY $v0, $s0<b.5>; RETURN 1; out.3:; RETURN 0"},
	})
	without := machinetest.Extending(t, "spim", "edit: [{replace: color, with: {name: color, shrink-wrap: false}}]")
	machinetest.CheckChanges(t, bridge.Options{Opt: 2, Target: without}, "split-ranges", "color", []machinetest.Change{
		{"unless the pipeline turns shrink-wrap off", body,
			"addiu $s0<a.4>, $a0, 1; blez $s0<a.4>, out.3; on.2:; COPY $s0<b.5>, $s0<a.4>; CALL @main, 0; COPY $v0, $s0<b.5>; RETURN 1; out.3:; RETURN 0"},
	})
}

func TestEachClassIsColouredApart(t *testing.T) {
	const program = `floats
function main params 1 float 1
start.1:
COPY %n.2, $a0
COPY %x:f64.3, $f12
CALL @main, 1, 1
swc1 %x:f64.3, 0(%n.2)
RETURN 0, 0`
	graph := machinetest.Between(t, spim, "select", "interference", program).Text()
	if !strings.Contains(graph, "%x:f64.3 interferes: $f4 $f6 $f2 $f0 $f10 $f8 $f18 $f16 $f14 $f12\n") {
		t.Errorf("the float should interfere with just the float registers that a call changes:\n%s", graph)
	}
	allocated := machinetest.Between(t, spim, "select", "color", program).Text()
	if !strings.Contains(allocated, "swc1 $f20<x:f64.3>, 0($s0<n.2>)") {
		t.Errorf("each should be in a callee-saved register of its class:\n%s", allocated)
	}
}
