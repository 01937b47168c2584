package backend_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
)

var optimised = bridge.Options{Opt: 2}

func TestCopyReturns(t *testing.T) {
	checkChanges(t, optimised, "select", "copy-returns", []change{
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
	got := between(t, optimised, "select", "narrow-clobbers", strings.ReplaceAll(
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
	checkChanges(t, optimised, "select", "split-ranges", []change{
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
	text := strings.Replace(function(body), "frame 0", "frame 40000", 1)
	if got := bodyOf(between(t, optimised, "select", "split-ranges", text)); got != body {
		t.Errorf("got %s\nwant %s", got, body)
	}
}

func TestAnEarlyValueStaysOutOfCalleeSavedRegisters(t *testing.T) {
	checkChanges(t, optimised, "split-ranges", "color", []change{
		{"though it is copied into one that outlives a call",
			"addiu %a.4, $a0, 1; blez %a.4, out.3; on.2:; COPY %b.5, %a.4; CALL @main, 0; COPY $v0, %b.5; RETURN 1; out.3:; RETURN 0",
			"addiu $t4<a.4>, $a0, 1; blez $t4<a.4>, out.3; on.2:; COPY $s0<b.5>, $t4<a.4>; CALL @main, 0; COPY $v0, $s0<b.5>; RETURN 1; out.3:; RETURN 0"},
	})
}

func TestShrinkWrapping(t *testing.T) {
	const prologue, epilogue = "addiu $sp, $sp, -4; sw $ra, 0($sp); ", "; lw $ra, 0($sp); addiu $sp, $sp, 4"
	checkChanges(t, optimised, "color", "frame", []change{
		{"a path with no call has no frame",
			"blez $a0, out.3; on.2:; CALL @main, 0; RETURN 0; out.3:; RETURN 0",
			"blez $a0, out.3; on.2:; " + prologue + "jal @main" + epilogue + "; jr $ra; out.3:; jr $ra"},
		{"unless it joins one that has",
			"blez $a0, out.3; on.2:; CALL @main, 0; out.3:; RETURN 0",
			prologue + "blez $a0, out.3; on.2:; jal @main; out.3:" + epilogue + "; jr $ra"},
		{"a frame is never made in a loop",
			"blez $a0, out.5; on.2:; li $v0, 1; loop.3:; CALL @main, 0; bgtz $v0, loop.3; end.4:; RETURN 0; out.5:; RETURN 0",
			"blez $a0, out.5; on.2:; " + prologue + "li $v0, 1; loop.3:; jal @main; bgtz $v0, loop.3; end.4:" + epilogue + "; jr $ra; out.5:; jr $ra"},
	})
	rare := function("blez $a0, out.3; on.2:; CALL @slow.9, 0; out.3:; RETURN 0") + "function slow.9\nstart.1:\nCALL @sys.grow, 0\nRETURN 0"
	want := "blez $a0, out.3; on.2:; " + prologue + "jal @slow.9" + epilogue + "; out.3:; jr $ra"
	if got := bodyOf(between(t, optimised, "color", "frame", rare)); got != want {
		t.Errorf("a rare call saves the link for itself:\n got %s\nwant %s", got, want)
	}
}

func TestStraighten(t *testing.T) {
	checkChanges(t, optimised, "peephole", "straighten", []change{
		{"a branch over a jump is turned round",
			"loop.2:; addiu $a0, $a0, -1; blez $a0, out.4; back.3:; j loop.2; out.4:; jr $ra",
			"loop.2:; addiu $a0, $a0, -1; bgtz $a0, loop.2; out.4:; jr $ra"},
		{"copies for the next time round go above the loop",
			"li $v0, 0; loop.2:; addiu $a1, $a0, -1; blez $a0, out.4; back.3:; move $a0, $a1; j loop.2; out.4:; jr $ra",
			"li $v0, 0; j loop.2; back.3:; move $a0, $a1; loop.2:; addiu $a1, $a0, -1; bgtz $a0, back.3; out.4:; jr $ra"},
		{"a jump to an epilogue is the epilogue",
			"blez $a0, no.3; yes.2:; li $v0, 1; j out.4; no.3:; li $v0, 2; out.4:; addiu $sp, $sp, 8; jr $ra",
			"blez $a0, no.3; yes.2:; li $v0, 1; addiu $sp, $sp, 8; jr $ra; no.3:; li $v0, 2; out.4:; addiu $sp, $sp, 8; jr $ra"},
		{"an edge goes past an empty block",
			"bne $a0, $zero, no.3; yes.2:; jal @main; j out.4; no.3:; out.4:; jal @main; jr $ra",
			"bne $a0, $zero, out.4; yes.2:; jal @main; out.4:; jal @main; jr $ra"},
	})
}

func TestALongBranchKeepsItsSlotForWhenItIsTaken(t *testing.T) {
	body := "bgtzl $a0, out.3; li $v0, 7; on.2:; " + strings.Repeat("addiu $v0, $v0, 1; ", 33000) + "out.3:; jr $ra; nop"
	got := between(t, linux, "fill-delay-slots", "emit", "delayed\n"+function(body)).Text()
	if want := "blez $a0, .L0.over1\n\tnop\n\tli $v0, 7\n\tj .L0.out.3\n"; !strings.Contains(got, want) {
		t.Errorf("the assembly lacks %q", want)
	}
}
