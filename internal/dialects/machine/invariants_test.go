package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/pass"
)

// breach is a body that breaks one invariant. The error must be on the line that ends with a star, if one does.
type breach struct{ body, want string }

func checkBreaches(t *testing.T, after string, breaches []breach) {
	t.Helper()
	for _, b := range breaches {
		t.Run(b.want, func(t *testing.T) { checkBreach(t, "mips-linux", after, machinetest.Function(b.body), b.want) })
	}
}

func checkBreach(t *testing.T, target, after, text, want string) {
	t.Helper()
	_, err := machinetest.Read(t, machinetest.Load(t, bridge.Options{Target: target}), after, strings.Replace(text, "*", "", 1))
	machinetest.WantError(t, err, want)
	if before, _, starred := strings.Cut(text, "*"); starred {
		machinetest.WantError(t, err, fmt.Sprintf("test:%d:", strings.Count(before, "\n")+1))
	}
}

func TestMachineInvariants(t *testing.T) {
	checkBreaches(t, "select", []breach{
		{"addiu %a.2, $a0, 40000*; RETURN 0", "holds from -32768 to 32767, not 40000"},
		{"addiu %a.2, $a2, 1*; RETURN 0", "$a2 has no value here"},
		{"CALL @g.2, 1; COPY %a.2, $a1*; RETURN 0", "$a1 has no value here"},
		{"next.2:; COPY %a.3, $a0*; RETURN 0", "$a0 has no value here"},
		{"RETURN 1*", "$v0 has no value here"},
		{"CALL @g.2, 2*; RETURN 0", "g.2 takes 1 argument"},
		{"CALL @x.4, 0*; RETURN 0", "x.4 is not a function"},
		{"jal @g.2*; RETURN 0", "only generic instructions may call"},
		{"addiu $sp, $sp, 4*; RETURN 0", "none may set $sp"},
		{"SPILL [0], $a0*; RETURN 0", "no spill slots before allocation"},
		{"PARAMETER %a.2, [0]*; RETURN 0", "0 words came on the stack"},
		{"ARGUMENT [0], $a0*; CALL @g.2, 1; RETURN 0", "no call in this block takes this argument"},
		{"teq $a0, $zero, !g.2:1:1*; RETURN 0", "a fault's handler is a function of a line and a column"},
		{"RETURN 0; RETURN 0*", "after the end of its block"},
		{"bgtz $a0, next.2; li %a.3, 1*; next.2:; RETURN 0", "after the end of its block"},
		{"bgtz $a0, next.2; RETURN 0*; next.2:; RETURN 0", "after the end of its block"},
		{"JUMP start.1*", "nothing may jump to the first block"},
		{"li %a.2, 1", "control falls off the end"},
		{"next.2:; next.2:*; RETURN 0", "two blocks have the label next.2"},
		{"lw %a.2, %gp_rel(@g.2)($gp)*; RETURN 0", "g.2 is not within the first 28000 bytes"},
	})
}

func TestProgramInvariants(t *testing.T) {
	for text, want := range map[string]string{
		"function f.1\nstart.1:\nRETURN 0":                                             "there is no function main",
		"function f.1*" + machinetest.Others:                                           "a function needs a block",
		"space x.4 8*" + machinetest.Others:                                            "x.4 is defined twice",
		"delayed" + machinetest.Others:                                                 "only in framed code",
		"function f.1 frame 2000000000*\nstart.1:\nRETURN 0" + machinetest.Others:      "a frame of from 0 to",
		"function f.1 clobbers $s0*\nstart.1:\nRETURN 0" + machinetest.Others:          "no function may clobber $s0",
		"function f.1 clobbers $t4\nstart.1:\nRETURN 1*" + machinetest.Others:          "must be allowed to clobber $v0",
		"function f.1 clobbers $t4\nstart.1:\nTAILCALL @main, 0*" + machinetest.Others: "which f.1 must keep",
	} {
		t.Run(want, func(t *testing.T) { checkBreach(t, "spim", "select", text, want) })
	}
}

func TestMalformedDumps(t *testing.T) {
	checkBreaches(t, "select", []breach{
		{"adu %a.2, $a0, $a1*", "the target has no instruction adu"},
		{"addu %a.2, $a0, 4*", "expected addu REGISTER, REGISTER, REGISTER"},
		{"li %a.2, 99999999999*", "expected an integer of 32 bits"},
		{"li %a, 1*", "expected a virtual register with a number"},
		{"li %a.2, 1; li %b.2, 1*", "have the same number"},
		{"JUMP nowhere.7*", "f.1 has no block nowhere.7"},
		{"CALL @h.9, 0*", "there is no function or datum h.9"},
		{"bgtz $a0, !bad.3*", "expected !HANDLER:LINE:COLUMN"},
	})
}

func TestLiveInvariants(t *testing.T) {
	checkBreaches(t, "liveness", []breach{
		{"li %a.3, 1; next.2:; live-in: %a.3; COPY $v0, %a.3; RETURN 1", "%a.3 is live into next.2, so it must be live out"},
		{"li %a.3, 1; live-out: %a.3; next.2:*; COPY $v0, %a.3; RETURN 1", "%a.3 must be live into this block"},
		{"live-in: %a.3; li %a.3, 1; RETURN 0", "%a.3 cannot be live into this block"},
	})
}

func TestLostInterferenceEdges(t *testing.T) {
	const sum = "addu $v0, %a.2, %b.3; RETURN 1; "
	checkBreaches(t, "interference", []breach{
		{"li %a.2, 1; li %b.3, 2*; " + sum + "%a.2 interferes:", "%b.3 is written while %a.2 is live"},
		{"li %a.2, 1*; addu $v0, %a.2, $a0; RETURN 1", "%a.2 is written while $a0 is live"},
		{"li %a.2, 1; CALL @main, 0*; COPY $v0, %a.2; RETURN 1; %a.2 interferes: $t4", "$at is written while %a.2 is live"},
		{"li %a.2, 1; li %b.3, 2; " + sum + "%a.2 in-memory; %b.3 interferes: %a.2", "%a.2 is in memory, and cannot interfere"},
		{"li %a.2, 1; RETURN 0; %a.2 interferes: %a.2*", "cannot interfere with itself"},
	})
}

func TestAllocationChecker(t *testing.T) {
	const readA = "COPY $v0, $t4<a.2>; RETURN 1"
	checkBreaches(t, "color", []breach{
		{"li %a.2, 1*; RETURN 0", "%a.2 has not been given a register"},
		{"li $sp<a.2>, 1*; RETURN 0", "the allocator may not use $sp"},
		{"li $t4<a.2>, 1; li $t4<b.3>, 2*; " + readA, "this overwrites $t4, from which the value of %a.2 is read later"},
		{"li $t5<a.2>, 1*; " + readA, "this sets %a.2 in $t5, but it is read later from $t4"},
		{"li $t4<a.2>, 1; CALL @main, 0*; " + readA, "this overwrites $t4"},
		{"li $a1<a.2>, 1*; addu $v0, $a1<a.2>, $a1; RETURN 1", "the value of $a1 is read later"},
		{"COPY $t5<a.2>, $a0; " + readA, "$a0 is read from $t4, where nothing has put it"},
		{"li $t4<a.2>, 1*; SPILL [0], $t4; RELOAD $t4, [1]; " + readA, "it is read later from slot 1"},
		{"li $t4<a.2>, 1; SPILL [0], $t4; li $t4<b.3>, 1*; SPILL [0], $t4; RELOAD $t4, [0]; " + readA, "the value of %a.2 is read later"},
		{"li $t4<a.2>, 1; SPILL [0], $t4; addiu $t4<a.2>, $t4<a.2>, 1*; RELOAD $t4, [0]; " + readA, "it is read later from slot 0"},
		{"li $t4<a.2>, 9; loop.4:; addiu $t4<b.3>, $t4<a.2>, -1*; bgtz $t4<b.3>, loop.4; out.5:; RETURN 0", "the value of %a.2 is read"},
	})
}

func TestAllocationCheckerAcceptsWhatIsRight(t *testing.T) {
	for _, body := range []string{
		"COPY $a0<a.2>, $a0; COPY $a0<b.3>, $a0<a.2>; addu $v0, $a0<a.2>, $a0<b.3>; RETURN 1",
		"li $t4<a.2>, 1; SPILL [3], $t4; CALL @main, 0; RELOAD $t9, [3]; COPY $v0, $t9<a.2>; RETURN 1",
		"li $s0<a.2>, 1; CALL @main, 0; COPY $v0, $s0<a.2>; RETURN 1",
	} {
		if _, err := machinetest.Read(t, machinetest.Load(t, bridge.Options{}), "color", machinetest.Function(body)); err != nil {
			t.Errorf("%s: %v", body, err)
		}
	}
}

func TestFramedInvariants(t *testing.T) {
	checkBreaches(t, "frame", []breach{
		{"li %a.2, 1*; jr $ra", "%a.2 is a virtual register"},
		{"RETURN 0*", "RETURN is not an instruction of the target"},
	})
	checkBreach(t, "mips-linux", "fill-delay-slots", "delayed\n"+machinetest.Function("jal @g.2*; jr $ra; nop"), "its delay slot needs an instruction")
}

// Framed code has no checker of its conventions, so the interpreter must show what breaking one does.
func TestInterpreterHoldsCodeToTheConvention(t *testing.T) {
	const exit = "; move $a0, $t4; jal @sys.exit; UNREACHABLE; "
	for program, want := range map[string]string{
		"li $t4, 7; jal @f.1" + exit + "function f.1 clobbers $v0; start.1:; jr $ra": "status 7",
		"li $t4, 7; jal @f.1" + exit + "function f.1 clobbers $t4; start.1:; jr $ra": "status 239",
		"jal @f.1" + exit + "function f.1; start.1:; li $ra, 64; jr $ra":             "an address that its caller did not give it",
		"UNREACHABLE": "control reaches UNREACHABLE",
	} {
		text := strings.ReplaceAll("function main; start.1:; "+program, "; ", "\n")
		status, err := machinetest.Between(t, bridge.Options{}, "frame", "frame", text).Run(&pass.Process{})
		if got := fmt.Sprintf("status %d, %v", status, err); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", program, got, want)
		}
	}
}
