package emit_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/tools/builtin"
)

var (
	spim      = bridge.Options{}
	linux     = bridge.Options{Target: "mips-linux"}
	optimised = bridge.Options{Opt: 2}
)

const program = `let var a := ord(getchar()) + 8
    function less(x: int, y: int): int = if x < y then 1 else 0
in printi(a * 3);
   printi(a - 20);
   printi(less(a, 7));
   printi(a / (a - 7))
end`

func TestFrame(t *testing.T) {
	machinetest.CheckChanges(t, spim, "color", "frame", []machinetest.Change{
		{"a leaf has none", "li $v0, 1; RETURN 1", "li $v0, 1; jr $ra"},
		{"a caller saves the link, and what it uses",
			"li $s1<a.2>, 1; CALL @main, 0; RETURN 0",
			"addiu $sp, $sp, -8; sw $s1, 0($sp); sw $ra, 4($sp); li $s1, 1; jal @main; lw $s1, 0($sp); lw $ra, 4($sp); addiu $sp, $sp, 8; jr $ra"},
		{"what never returns saves nothing", "li $s1<a.2>, 1; CALL @main, 0; UNREACHABLE", "li $s1, 1; jal @main; UNREACHABLE"},
		{"a tail call is a jump", "TAILCALL @g.2, 1", "j @g.2"},
		{"a wide offset takes the second choice",
			"SPILL [9000], $a0; UNREACHABLE",
			"li $v1, -36004; addu $sp, $sp, $v1; li $v1, 36000; addu $v1, $v1, $sp; sw $a0, 0($v1); UNREACHABLE"},
	})
}

func TestFrameWhereACallPushes(t *testing.T) {
	machinetest.CheckChanges(t, bridge.Options{Target: "x86_64-linux", Opt: 1}, "color", "frame", []machinetest.Change{
		{"a call needs none", "CALL @main, 0; RETURN 0", "call @main; ret"},
		{"it keeps the stack aligned", "SPILL [0], edi; RETURN 0", "addq $-8, %rsp; movl edi, 0(esp); addq $8, %rsp; ret"},
	})
}

func TestPeephole(t *testing.T) {
	machinetest.CheckChanges(t, spim, "frame", "peephole", []machinetest.Change{
		{"what a rule emits is looked at again", "sw $t0, 4($sp); lw $t0, 4($sp); jr $ra", "sw $t0, 4($sp); jr $ra"},
		{"a branch over a copy is a conditional move",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; jr $ra", "movz $v0, $a1, $a0; yes.2:; out.3:; jr $ra"},
		{"unless something else goes to the copy",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; bgtz $v0, yes.2; end.4:; jr $ra",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; bgtz $v0, yes.2; end.4:; jr $ra"},
		{"no other rule looks across a label", "sw $t0, 4($sp); next.2:; lw $t0, 4($sp); jr $ra", "sw $t0, 4($sp); next.2:; lw $t0, 4($sp); jr $ra"},
	})
	p := machinetest.Load(t, bridge.Options{Target: machinetest.Extending(t, "spim", "peepholes: [{name: turn, match: 'addu {a}, {b}, {c}', emit: 'addu {a}, {c}, {b}'}]")})
	_, err := p.Compile(t.Context(), "p.tig", []byte(program), bridge.Job{})
	machinetest.WantError(t, err, "the peephole rules never settle: turn keeps firing")
}

func TestEmitMendsALongBranch(t *testing.T) {
	for length, want := range map[int]string{100: "bgtz $a0, L0.out.3\n", 8200: "blez $a0, L0.over1\n\tj L0.out.3\nL0.over1:\n"} {
		body := fmt.Sprintf("bgtz $a0, out.3; on.2:; %sout.3:; jr $ra", strings.Repeat("addiu $v0, $v0, 1; ", length))
		if got := machinetest.Between(t, spim, "peephole", "emit", machinetest.Function(body)).Text(); !strings.Contains(got, want) {
			t.Errorf("over %d instructions, the assembly lacks %q:\n%.300s", length, want, got)
		}
	}
}

func TestEmitEscapesNothing(t *testing.T) {
	got := machinetest.Between(t, spim, "peephole", "emit", machinetest.Others+`text add "a\\b\xe9"`).Text()
	if want := "add.0:\n\t.word 4\n\t.ascii \"a\"\n\t.byte 92\n\t.ascii \"b\"\n\t.byte -23\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %s\nwant it to end with %s", got, want)
	}
}

func TestShrinkWrapping(t *testing.T) {
	const prologue, epilogue = "addiu $sp, $sp, -4; sw $ra, 0($sp); ", "; lw $ra, 0($sp); addiu $sp, $sp, 4"
	machinetest.CheckChanges(t, optimised, "color", "frame", []machinetest.Change{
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
	rare := machinetest.Function("blez $a0, out.3; on.2:; CALL @slow.9, 0; out.3:; RETURN 0") + "function slow.9\nstart.1:\nCALL @sys.grow, 0\nRETURN 0"
	want := "blez $a0, out.3; on.2:; " + prologue + "jal @slow.9" + epilogue + "; out.3:; jr $ra"
	if got := machinetest.BodyOf(machinetest.Between(t, optimised, "color", "frame", rare)); got != want {
		t.Errorf("a rare call saves the link for itself:\n got %s\nwant %s", got, want)
	}
}

func TestStraighten(t *testing.T) {
	machinetest.CheckChanges(t, optimised, "peephole", "straighten", []machinetest.Change{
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
	got := machinetest.Between(t, linux, "fill-delay-slots", "emit", "delayed\n"+machinetest.Function(body)).Text()
	if want := "blez $a0, .L0.over1\n\tnop\n\tli $v0, 7\n\tj .L0.out.3\n"; !strings.Contains(got, want) {
		t.Errorf("the assembly lacks %q", want)
	}
}

func TestThePipelineSaysWhatEachLevelDoes(t *testing.T) {
	const recursive = `let function f(n: int, m: int): int = if n = 0 then m else f(n - 1, m) * 1000 + 1000 * f(n / 2, n) + f(m, m) + n + m
in printi(f(ord(getchar()), ord(getchar()))) end`
	compile := func(opt int, edits string) (string, error) {
		path := filepath.Join(t.TempDir(), "pipeline.yaml")
		if err := os.WriteFile(path, []byte("version: 1\nextends: tiger\nedit: ["+edits+"]\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		p, err := builtin.Load(path, bridge.Options{Opt: opt})
		if err != nil {
			return "", err
		}
		result, err := p.Compile(t.Context(), "p.tig", []byte(recursive), bridge.Job{Verify: true})
		if err != nil {
			t.Fatal(err)
		}
		return result.Text(), nil
	}
	const withoutKeys = "{replace: select, with: select}, {replace: color, with: color}, {replace: frame, with: frame}"
	for opt := range 2 {
		usual, _ := compile(opt, "")
		if got, err := compile(opt, withoutKeys); got != usual {
			t.Errorf("at -O%d, entries without the keys give other code (%v)", opt, err)
		}
	}
	usual, _ := compile(1, "")
	for _, edit := range []string{
		"{replace: select, with: {name: select, share-constants: 'opt >= 2'}}",
		"{replace: frame, with: {name: frame, shrink-wrap: false}}",
	} {
		if got, err := compile(1, edit); err != nil || got == usual {
			t.Errorf("%s changes nothing (%v)", edit, err)
		}
	}
	_, err := compile(1, "{replace: frame, with: {name: frame, shrink-wrap: 'level >= 1'}}")
	machinetest.WantError(t, err, "pipeline.yaml:3:", "level")
}
