package sim_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
)

func underSpim(t *testing.T, source, stdin string) toolchain.Outcome {
	t.Helper()
	testenv.Tool(t, "spim")
	outcome, err := toolchain.Spim.Run(source, stdin)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestSamplesUnderSpim(t *testing.T) {
	for _, sample := range samples {
		if got := underSpim(t, readSample(t, sample.name), sample.stdin); got != sample.want {
			t.Errorf("%s gave %#v, want %#v", sample.name, got, sample.want)
		}
	}
}

func TestCourseProgramsUnderSpim(t *testing.T) {
	for _, p := range spimPrograms {
		got := underSpim(t, withShow(p.source), "")
		if got.Stdout != p.want {
			t.Errorf("%s: SPIM printed %q and %q, want %q", p.name, got.Stdout, got.Stderr, p.want)
		}
	}
}

var (
	boundaries = []int32{0, 1, -1, 7, 33, -32768, 0x12345678, math.MaxInt32, math.MinInt32}
	small      = []int32{1, -1, 7, -300, 32767} // nothing overflows or divides by zero
	unsigned   = []int32{0, 1, 40000, 65535}
	shifts     = []int32{0, 1, 16, 31}
	offsets    = []int32{0, 1, 2, 3}
)

// sweeps list each instruction with each shape of its operands. In a template OP is the
// mnemonic, $s0 and $s1 hold the two values, K is the second of them, and $s2 is the result.
var sweeps = []struct {
	mnemonics, template string
	left, right         []int32
}{
	{"addu subu and or xor nor slt sltu sle sleu sgt sgtu sge sgeu seq sne mul sllv srlv srav rol ror movn movz",
		"OP $s2, $s0, $s1", boundaries, boundaries},
	{"addu and or xor nor slt sltu sle sleu sgt sgtu sge sgeu seq sne mul", "OP $s2, $s0, K", boundaries, boundaries},
	{"add sub div divu rem remu mulo", "OP $s2, $s0, $s1", small, small},
	{"add sub subu div divu rem remu mulo addi", "OP $s2, $s0, K", small, small},
	{"mulou", "OP $s2, $s0, $s1", unsigned, unsigned},
	{"addiu slti sltiu", "OP $s2, $s0, K", boundaries, small},
	{"andi ori xori", "OP $s2, $s0, K", boundaries, unsigned},
	{"sll srl sra rol ror", "OP $s2, $s0, K", boundaries, shifts},
	{"move not negu clz clo", "OP $s2, $s1", shifts[:1], boundaries},
	{"neg abs", "OP $s2, $s1", shifts[:1], small},
	{"lui", "OP $s2, K", shifts[:1], unsigned},
	{"mult multu div divu madd maddu msub msubu", "mthi $s2; mtlo $s2; OP $s0, $s1; mfhi $s2; jal show; mflo $s2",
		boundaries, boundaries},
	{"beq bne blt ble bgt bge bltu bleu bgtu bgeu", "OP $s0, $s1, NEXT; li $s2, 0", boundaries, boundaries},
	{"beq bne blt ble bgt bge bltu bgeu", "OP $s0, K, NEXT; li $s2, 0", boundaries, small},
	{"beqz bnez bltz blez bgtz bgez bltzal bgezal", "OP $s1, NEXT; li $s2, 0", shifts[:1], boundaries},
	{"lb lbu lwl lwr ulw ulh ulhu", "sw $s0, 0($sp); sw $s0, 4($sp); OP $s2, K($sp)", boundaries, offsets},
	{"sb swl swr usw ush", "sw $s2, 0($sp); OP $s0, K($sp); lw $s2, 0($sp)", boundaries, offsets},
	{"sd", "OP $s0, 0($sp); ld $s1, 0($sp)", small, small},
}

// TestInstructionsAgreeWithSpim runs every sweep as one program, on both simulators.
func TestInstructionsAgreeWithSpim(t *testing.T) {
	var cases []string // one for each line of output
	var source strings.Builder
	source.WriteString("show: move $a0, $s2; li $v0, 1; syscall; li $a0, 10; li $v0, 11; syscall; jr $ra\nmain: subu $sp, 16\n")
	for _, sweep := range sweeps {
		for mnemonic := range strings.FieldsSeq(sweep.mnemonics) {
			for i := range len(sweep.left) * len(sweep.right) {
				left, right := sweep.left[i/len(sweep.right)], sweep.right[i%len(sweep.right)]
				next := fmt.Sprint("L", len(cases))
				code := strings.NewReplacer("OP", mnemonic, "K", fmt.Sprint(right), "NEXT", next).Replace(sweep.template)
				code = fmt.Sprintf("li $s0, %d; li $s1, %d; li $s2, 0x55aa77cc; %s\n%s: jal show\n", left, right, code, next)
				source.WriteString(code)
				for range strings.Count(code, "jal show") {
					cases = append(cases, code)
				}
			}
		}
	}
	source.WriteString("li $v0, 10; syscall\n")

	reference := underSpim(t, source.String(), "")
	want, got := strings.Fields(reference.Stdout), strings.Fields(simulate(t, source.String(), "").Stdout)
	if len(want) != len(cases) || len(got) != len(cases) {
		t.Fatalf("%d cases, but %d results and %d from SPIM, which says: %.500s", len(cases), len(got), len(want), reference.Stderr)
	}
	for i, code := range cases {
		if got[i] != want[i] {
			t.Errorf("%sgave %s, and under SPIM %s", code, got[i], want[i])
		}
	}
}
