package sim_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dialects/sim"
)

// withFloatOutput spells out SINGLE and DOUBLE, which print $f12 and a blank.
var withFloatOutput = strings.NewReplacer(
	"SINGLE", "li $v0, 2; syscall; li $a0, 32; li $v0, 11; syscall",
	"DOUBLE", "li $v0, 3; syscall; li $a0, 32; li $v0, 11; syscall",
).Replace

const floatInput = " 1.5e1x\nabc\n0x10\n-inf\n"

// floatPrograms give the same under SPIM, with floatInput.
var floatPrograms = []courseProgram{
	{"literals", "main: li.s $f12, -1.5e+10; SINGLE; li.s $f12, 1.; SINGLE; li.d $f12, -0.0; DOUBLE; li.d $f12, 1.0e999; DOUBLE; jr $ra",
		"-15000000512.00000000 1.00000000 -0 inf "},
	{"printing", "main: li.d $f12, 0.1; DOUBLE; li.d $f12, 1.0e-5; DOUBLE; li.d $f12, 1.0e17; DOUBLE; li.d $f12, 1.0e18; DOUBLE; jr $ra",
		"0.100000000000000006 1.00000000000000008e-05 100000000000000000 1e+18 "},
	{"data", ".data\n.byte 1\nx: .float 3.0 -4.0, 5.0\ny: .double 2.0\n.text\nmain: l.s $f12, x+4; SINGLE; la $a0, y; l.d $f12, ($a0); SHOW; DOUBLE; jr $ra",
		"-4.00000000 268501008 2 "},
	{"reading", "main:" + strings.Repeat("li $v0, 6; syscall; mov.s $f12, $f0; SINGLE; li $v0, 7; syscall; mov.d $f12, $f0; DOUBLE\n", 3) + "jr $ra",
		"15.00000000 0 16.00000000 -inf 0.00000000 0 "},
	{"a pair", "main: li.d $f2, 1.0; mfc1 $a0, $f3; SHOW; mfc1.d $t0, $f2; mtc1.d $t0, $f12; DOUBLE; mtc1 $0, $13; DOUBLE; jr $ra", "1072693248 1 0 "},
	{"a double at a multiple of 4", "main: li.d $f2, 2.5; la $t0, 0x10010004; sdc1 $f2, ($t0); ldc1 $f12, ($t0); DOUBLE; jr $ra", "2.5 "},
	{"status register", "main: c.eq.s $f0, $f0; cfc1 $a0, $31; SHOW; ctc1 $0, $31; bc1f no; SHOW; no: jr $ra", "8388608 "},
	{"likely branch", "main: li $a0, 1; bc1tl on; li $a0, 2; on: SHOW; jr $ra", "1 "},
	{"hexadecimal is no exponent", "main: li $a0, 0x1e-3; SHOW; jr $ra", "27 "},
}

func TestFloatPrograms(t *testing.T) {
	for _, p := range floatPrograms {
		got, warnings, err := run(withFloatOutput(p.source), floatInput, sim.Config{})
		if got != p.want || warnings != "" || err != nil {
			t.Errorf("%s: got %q, %q, %v; want %q", p.name, got, warnings, err, p.want)
		}
	}
}

func TestFloatProgramsUnderSpim(t *testing.T) {
	for _, p := range floatPrograms {
		got := underSpim(t, withShow(withFloatOutput(p.source)), floatInput)
		if got.Stdout != p.want {
			t.Errorf("%s: SPIM printed %q and %q, want %q", p.name, got.Stdout, got.Stderr, p.want)
		}
	}
}

// The printed and the random numbers are what Java gives.
func TestFloatsByTheRulesOfMars(t *testing.T) {
	const eachSingle = "\n.text\nagain: l.s $f12, x($t0); SINGLE; addi $t0, $t0, 4; blt $t0, 28, again"
	for _, c := range []struct{ source, stdin, want, fault string }{
		{source: ".data\nx: .float 3, .5, 1E7\n-1e-4:2\n0.1 1234567.8" + eachSingle, want: "3.0 0.5 1.0E7 -1.0E-4 -1.0E-4 0.1 1234567.8 "},
		{source: ".data\nx: .double 10000000000, 4.9e-324\n.text\nl.d $f12, x; DOUBLE; l.d $f12, x+8; DOUBLE", want: "1.0E10 4.9E-324 "},
		{source: "div.d $f12, $f0, $f0; c.lt.d $f12, $f0; bc1t end; DOUBLE; cvt.w.d $f0, $f12; mfc1 $a0, $f0; SHOW; end:", want: "NaN 0 "},
		{source: "li.s $f0, -2.5; round.w.s $f1, $f0; mfc1 $a0, $f1; SHOW; li.s $f0, -2.7; round.w.s $f1, $f0; mfc1 $a0, $f1; SHOW", want: "-2 -3 "},
		{source: "li $t0, 7; c.eq.s 5, $f0, $f0; movt $a0, $t0; SHOW; movt $a0, $t0, 5; SHOW; bc1t 5, end; SHOW; end:", want: "0 7 "},
		{source: "li $a1, 42; li $v0, 40; syscall; li $v0, 43; syscall; mov.s $f12, $f0; li $v0, 44; syscall; SINGLE; mov.d $f12, $f0; DOUBLE",
			want: "0.7275637 0.05466526274716077 "},
		{source: "again: li $v0, 7; syscall; mov.d $f12, $f0; DOUBLE; j again", stdin: " -Infinity\r\n2x\n", want: "-Infinity ", fault: `needs a number, and read "2x"`},
		{source: "l.d $f0, 0x10010004", fault: "is not a multiple of 8"},
	} {
		got, _, err := run(withFloatOutput(c.source), c.stdin, sim.Config{Rules: sim.MARS})
		if got != c.want || (err != nil) != (c.fault != "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%q: got %q, %v; want %q, %q", c.source, got, err, c.want, c.fault)
		}
	}
}

var (
	numbers = []float64{0, math.Copysign(0, -1), 0.1, -2.5, 3.5, -2.7, 1e-42, 2147483647.4, -3e9, 1e300, math.Inf(-1)}
	orNaN   = append([]float64{math.NaN()}, numbers...)
)

// In a template F is s or d, $f0 and $f2 hold the two values, and $f4 and $f5 the result.
var floatSweeps = []struct {
	mnemonics, template string
	left, right         []float64
}{
	{"add sub mul div", "OP.F $f4, $f0, $f2", orNaN, numbers},
	{"sqrt abs neg mov cvt.w trunc.w round.w floor.w ceil.w", "OP.F $f4, $f0", orNaN, numbers[:1]},
	{"cvt.s", "OP.w $f4, $f0; cvt.d.w $f6, $f0; OP.d $f5, $f6", numbers, numbers[:1]},
	{"cvt.d", "OP.s $f4, $f0", numbers, numbers[:1]},
	{"f un eq ueq olt ult ole ule", "c.OP.F $f0, $f2; movt.F $f4, $f0, 0", orNaN[:5], orNaN[:5]},
	{"sf ngle seq ngl lt nge le ngt", "c.OP.F $f0, $f2; movf.F $f4, $f0, 0", numbers[:4], numbers[:4]},
	{"movn movz", "mfc1 $t0, $f2; OP.F $f4, $f0, $t0", numbers[:4], numbers[:4]},
}

// TestFloatInstructionsAgreeWithSpim compares the bits of each result.
func TestFloatInstructionsAgreeWithSpim(t *testing.T) {
	var cases []string
	for _, sweep := range floatSweeps {
		for mnemonic := range strings.FieldsSeq(sweep.mnemonics) {
			for i := range 2 * len(sweep.left) * len(sweep.right) {
				format := "sd"[i%2:][:1]
				left, right := sweep.left[i/2/len(sweep.right)], sweep.right[i/2%len(sweep.right)]
				code := strings.NewReplacer("OP", mnemonic, "F", format).Replace(sweep.template)
				cases = append(cases, setFloat(0, left, format)+setFloat(2, right, format)+code)
			}
		}
	}
	source := withShow("show: mfc1 $a0, $f4; SHOW; mfc1 $a0, $f5; SHOW; li.d $f4, 7.7; jr $ra\nmain:") +
		strings.Join(cases, "; jal show\n") + "; jal show; li $v0, 10; syscall\n"

	reference := underSpim(t, source, "")
	want, got := strings.Fields(reference.Stdout), strings.Fields(simulate(t, source, "").Stdout)
	if len(want) != 2*len(cases) || len(got) != len(want) {
		t.Fatalf("%d cases, but %d words and %d from SPIM, which says: %.500s", len(cases), len(got), len(want), reference.Stderr)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Errorf("%s gave %s, and under SPIM %s", cases[i/2], got[i], want[i])
		}
	}
}

// setFloat puts a number in a register by its bits, since NaN has no literal.
func setFloat(register int, x float64, format string) string {
	bits := math.Float64bits(x)
	if format == "s" {
		bits = uint64(math.Float32bits(float32(x)))
	}
	return fmt.Sprintf("li $t0, %d; li $t1, %d; mtc1.d $t0, $f%d; ", int32(bits), int32(bits>>32), register)
}
