package backend_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
)

var (
	spim  = bridge.Options{}
	linux = bridge.Options{Target: "mips-linux"}
)

// selected gives the instructions for some statements over the temporaries a.2 and b.3.
func selected(t *testing.T, options bridge.Options, steps string) string {
	t.Helper()
	text := `(program [
	  (function main (at 1 1) [] 0 [(block start.1 [` + steps + `] (unreachable))])
	  (function bad (at 1 1) [line.1 column.2] 0 [(block start.3 [] (unreachable))])]
	  [(space near 4) (space far 70000)])`
	return strings.TrimSuffix(bodyOf(between(t, options, "traces", "select", text)), "; UNREACHABLE")
}

func TestSelect(t *testing.T) {
	for _, c := range []struct {
		options     bridge.Options
		steps, want string
	}{
		{spim, "(move a.2 (load r (add (temp b.3) (const 32767))))", "lw %a.2, 32767(%b.3)"},
		{spim, "(move a.2 (load r (add (temp b.3) (const 32768))))", "li %t.4, 32768; addu %t.5, %b.3, %t.4; lw %a.2, 0(%t.5)"},
		{spim, "(store r (temp a.2) (const 0))", "sw $zero, 0(%a.2)"},
		{spim, "(move a.2 (mul (temp b.3) (const 8)))", "sll %a.2, %b.3, 3"},
		{spim, "(check (ult (temp a.2) (temp b.3)) (fault bad 3 7))", "sltu %t.4, %a.2, %b.3; beq %t.4, $zero, !bad:3:7"},
		{optimised, "(store r (temp a.2) (const 1)) (store r (temp b.3) (const 1))", "li %t.4, 1; sw %t.4, 0(%a.2); sw %t.4, 0(%b.3)"},
		{linux, "(check (ult (temp a.2) (temp b.3)) (fault bad 3 7))", "tgeu %a.2, %b.3, !bad:3:7"},
		{linux, "(move a.2 (load r (address near)))", "lw %a.2, %gp_rel(@near)($gp)"},
		{linux, "(move a.2 (address far))", "lui %a.2, %hi(@far); addiu %a.2, %a.2, %lo(@far)"},
	} {
		if got := selected(t, c.options, c.steps); got != c.want {
			t.Errorf("from %s\n got %s\nwant %s", c.steps, got, c.want)
		}
	}
}

func TestACostDecidesTheCover(t *testing.T) {
	dear := extending(t, "spim", "tiles: [{name: add-immediate, match: (add a (const k)), cost: 'k', emit: 'addiu {dst}, {a}, {k}'}]")
	got := selected(t, bridge.Options{Target: dear}, "(move a.2 (add (add (temp b.3) (const 1)) (const 3)))")
	if want := "addiu %t.4, %b.3, 1; li %t.5, 3; addu %a.2, %t.4, %t.5"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestLiveness(t *testing.T) {
	checkChanges(t, spim, "select", "liveness", []change{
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
		if _, got, _ := strings.Cut(bodyOf(between(t, spim, "select", "interference", function(body))), "live-out:; "); got != want {
			t.Errorf("from %s\n got %s\nwant %s", body, got, want)
		}
	}
}

func TestColor(t *testing.T) {
	checkChanges(t, spim, "select", "color", []change{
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
		got := bodyOf(between(t, four, "select", "color", function(c.cold+"; lw %hot.6, 0($sp); lw %n.7, 4($sp)"+calls)))
		if !strings.Contains(got, c.want) || strings.Count(got, "RELOAD") > 1 {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestFrame(t *testing.T) {
	checkChanges(t, spim, "color", "frame", []change{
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

func TestPeephole(t *testing.T) {
	checkChanges(t, spim, "frame", "peephole", []change{
		{"what a rule emits is looked at again", "sw $t0, 4($sp); lw $t0, 4($sp); jr $ra", "sw $t0, 4($sp); jr $ra"},
		{"a branch over a copy is a conditional move",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; jr $ra", "movz $v0, $a1, $a0; yes.2:; out.3:; jr $ra"},
		{"unless something else goes to the copy",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; bgtz $v0, yes.2; end.4:; jr $ra",
			"bne $a0, $zero, out.3; yes.2:; move $v0, $a1; out.3:; bgtz $v0, yes.2; end.4:; jr $ra"},
		{"no other rule looks across a label", "sw $t0, 4($sp); next.2:; lw $t0, 4($sp); jr $ra", "sw $t0, 4($sp); next.2:; lw $t0, 4($sp); jr $ra"},
	})
	p := load(t, bridge.Options{Target: extending(t, "spim", "peepholes: [{name: turn, match: 'addu {a}, {b}, {c}', emit: 'addu {a}, {c}, {b}'}]")})
	_, err := p.Compile(t.Context(), "p.tig", []byte(program), bridge.Job{})
	wantError(t, err, "the peephole rules never settle: turn keeps firing")
}

func TestEmitMendsALongBranch(t *testing.T) {
	for length, want := range map[int]string{100: "bgtz $a0, L0.out.3\n", 8200: "blez $a0, L0.over1\n\tj L0.out.3\nL0.over1:\n"} {
		body := fmt.Sprintf("bgtz $a0, out.3; on.2:; %sout.3:; jr $ra", strings.Repeat("addiu $v0, $v0, 1; ", length))
		if got := between(t, spim, "peephole", "emit", function(body)).Text(); !strings.Contains(got, want) {
			t.Errorf("over %d instructions, the assembly lacks %q:\n%.300s", length, want, got)
		}
	}
}

func TestEmitEscapesNothing(t *testing.T) {
	got := between(t, spim, "peephole", "emit", others+`text add "a\\b\xe9"`).Text()
	if want := "add.0:\n\t.word 4\n\t.ascii \"a\"\n\t.byte 92\n\t.ascii \"b\"\n\t.byte -23\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %s\nwant it to end with %s", got, want)
	}
}

// Only the assembler and the linker can say how far near is.
func TestDataOnBothSidesOfNear(t *testing.T) {
	tools := toolchain.Targets["mips-linux"]
	for _, tool := range tools.Tools() {
		testenv.Tool(t, tool)
	}
	var steps []string
	want := ""
	for i := range 70 {
		text := fmt.Sprintf("%1000d", i)
		steps, want = append(steps, `print("`+text+`")`), want+text
	}
	result, err := load(t, linux).Compile(t.Context(), "p.tig", []byte("("+strings.Join(steps, "; ")+")"), bridge.Job{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := tools.Run(result.Text(), "")
	if err = cmp.Or(err, got.Compare(toolchain.Outcome{Stdout: want})); err != nil {
		t.Errorf("%.500s", err)
	}
}
