package delayslots_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

// around is the rest of the program. The code under test is the body of f, which may change only these registers.
const around = `function f.1 at 1:1 params 2 frame 0 clobbers $t4 $t5 $v0 $a1 $a0
start.1:
BODY
function main at 1:1 params 0 frame 0
start.1:
UNREACHABLE
function g.2 at 1:1 params 1 frame 0 clobbers $t4 $v0
start.1:
jr $ra
function bad.3 at 1:1 params 2 frame 0
start.1:
UNREACHABLE
space x.4 4
`

// In a case, "; " parts lines, and FAULT and RETURN are short for these.
var shorthand = strings.NewReplacer("FAULT", "!bad.3:1:1", "RETURN", "jr $ra; nop")

var cases = []struct{ name, before, after string }{
	{"a return takes what comes before it",
		"addu $v0, $a0, $a1; jr $ra",
		"jr $ra; addu $v0, $a0, $a1"},
	{"but not the load of its address",
		"lw $ra, 0($sp); jr $ra",
		"lw $ra, 0($sp); RETURN"},
	{"a call takes an argument",
		"li $a0, 1; jal @g.2; jr $ra",
		"jal @g.2; li $a0, 1; RETURN"},
	{"but not the store of the link that it overwrites",
		"sw $ra, 0($sp); jal @g.2; jr $ra",
		"sw $ra, 0($sp); jal @g.2; nop; RETURN"},
	{"after a call, only what the callee neither sees nor changes",
		"jal @g.2; li $a0, 1; li $t4, 2; lw $a1, 0($sp); li $t5, 3; move $v0, $t5; jr $ra",
		"jal @g.2; li $t5, 3; li $a0, 1; li $t4, 2; lw $a1, 0($sp); jr $ra; move $v0, $t5"},
	{"a branch looks past what its test needs",
		"li $v0, 1; slt $t4, $a0, $a1; beq $t4, $zero, FAULT; jr $ra",
		"slt $t4, $a0, $a1; beq $t4, $zero, FAULT; li $v0, 1; RETURN"},
	{"a store passes the step of its base",
		"sw $a1, 4($a0); addiu $a0, $a0, 8; beq $a0, $zero, FAULT; jr $ra",
		"addiu $a0, $a0, 8; beq $a0, $zero, FAULT; sw $a1, -4($a0); RETURN"},
	{"unless the offset would not fit",
		"sw $a1, -32768($a0); addiu $a0, $a0, 8; beq $a0, $zero, FAULT; jr $ra",
		"sw $a1, -32768($a0); addiu $a0, $a0, 8; beq $a0, $zero, FAULT; nop; RETURN"},
	{"or it stores the base",
		"sw $a0, 4($a0); addiu $a0, $a0, 8; beq $a0, $zero, FAULT; jr $ra",
		"sw $a0, 4($a0); addiu $a0, $a0, 8; beq $a0, $zero, FAULT; nop; RETURN"},
	{"a store does not pass a load",
		"sw $a1, 0($a0); lw $t4, 0($a1); beq $t4, $zero, FAULT; jr $ra",
		"sw $a1, 0($a0); lw $t4, 0($a1); beq $t4, $zero, FAULT; nop; RETURN"},
	{"a trap fills a slot",
		"teq $a0, $zero, FAULT; jr $ra",
		"jr $ra; teq $a0, $zero, FAULT"},
	{"but stays before what it guards, and after a store",
		"sw $a1, 0($sp); teq $a0, $zero, FAULT; div $a1, $a0; mflo $t4; beq $t4, $zero, FAULT; jr $ra",
		"sw $a1, 0($sp); teq $a0, $zero, FAULT; div $a1, $a0; mflo $t4; beq $t4, $zero, FAULT; nop; RETURN"},
	{"a macro fills no slot",
		"load_far $v0, 40000; jr $ra",
		"load_far $v0, 40000; RETURN"},
	{"a loop copies from its top, though the way out has something to give",
		"loop.2:; sll $t4, $a0, 1; xor $a0, $a0, $t4; bgtz $a0, loop.2; out.3:; li $t5, 1; move $v0, $t5; jr $ra",
		"loop.2:; sll $t4, $a0, 1; loop.4:; xor $a0, $a0, $t4; bgtz $a0, loop.4; sll $t4, $a0, 1; out.3:; li $t5, 1; jr $ra; move $v0, $t5"},
	{"what would spoil the way out takes a branch that skips its slot",
		"loop.2:; sll $v0, $a0, 1; xor $a0, $a0, $v0; bgtz $a0, loop.2; out.3:; jr $ra",
		"loop.2:; sll $v0, $a0, 1; loop.4:; xor $a0, $a0, $v0; bgtzl $a0, loop.4; sll $v0, $a0, 1; out.3:; RETURN"},
	{"a branch forward takes from straight on",
		"bgtz $a0, out.3; on.2:; li $t4, 1; addu $v0, $v0, $t4; out.3:; jr $ra",
		"bgtz $a0, out.3; li $t4, 1; on.2:; addu $v0, $v0, $t4; out.3:; RETURN"},
	{"or from the next of a chain of cases",
		"bne $a0, $t4, next.3; on.2:; li $t5, 7; UNREACHABLE; next.3:; li $t4, 2; bne $a0, $t4, FAULT; jr $ra",
		"bne $a0, $t4, next.3; li $t4, 2; on.2:; li $t5, 7; UNREACHABLE; next.3:; bne $a0, $t4, FAULT; nop; RETURN"},
	{"but not a register that callers count on",
		"bgtz $a0, out.3; on.2:; li $t6, 1; UNREACHABLE; out.3:; jr $ra",
		"bgtz $a0, out.3; nop; on.2:; li $t6, 1; UNREACHABLE; out.3:; RETURN"},
	{"nor a load that the branch guards, while the stack is always there",
		"beq $a0, $zero, out.3; on.2:; lw $t4, 0($a0); lw $t5, 0($sp); addu $v0, $t4, $t5; out.3:; jr $ra",
		"beq $a0, $zero, out.3; lw $t5, 0($sp); on.2:; lw $t4, 0($a0); addu $v0, $t4, $t5; out.3:; RETURN"},
	{"a jump takes even a store from its destination",
		"j far.3; near.2:; jr $ra; far.3:; sw $a0, 0($a1); UNREACHABLE",
		"j far.3; sw $a0, 0($a1); near.2:; RETURN; far.3:; UNREACHABLE"},
}

func TestFill(t *testing.T) {
	pipeline, err := builtin.Load("tiger", bridge.Options{Target: "mips-linux"})
	if err != nil {
		t.Fatal(err)
	}
	body := regexp.MustCompile(`(?s)start\.1:\n(.*?)\n\nfunction main`)
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			text := strings.Replace(around, "BODY", strings.ReplaceAll(shorthand.Replace(c.before), "; ", "\n"), 1)
			result, err := pipeline.Read(t.Context(), diag.NewFile("test", text), "peephole")
			if err == nil {
				result, err = pipeline.Continue(result, bridge.Job{StopAfter: "fill-delay-slots", Verify: true})
			}
			if err != nil {
				t.Fatal(err)
			}
			got := regexp.MustCompile(`\n *`).ReplaceAllString(strings.TrimSpace(body.FindStringSubmatch(result.Text())[1]), "; ")
			if want := shorthand.Replace(c.after); got != want {
				t.Errorf("from %s\n got %s\nwant %s", c.before, got, want)
			}
		})
	}
}
