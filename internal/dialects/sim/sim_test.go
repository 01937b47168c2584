package sim_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/dialects/sim"
)

func assemble(t testing.TB, source string) *sim.Program {
	t.Helper()
	program, err := sim.Assemble(diag.NewFile("test.s", source), sim.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func simulate(t testing.TB, source, stdin string) toolchain.Outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	result, err := assemble(t, source).Run(sim.Options{Stdin: strings.NewReader(stdin), Stdout: &stdout, Stderr: &stderr})
	if err != nil {
		t.Fatal(err)
	}
	return toolchain.Outcome{Stdout: stdout.String(), Stderr: stderr.String(), Exit: result.Exit}
}

func readSample(t testing.TB, name string) string {
	t.Helper()
	source, err := os.ReadFile("testdata/" + name + ".s")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// samples are the programs under testdata. TestSamplesUnderSpim holds SPIM to the same results.
var samples = []struct {
	name, stdin string
	want        toolchain.Outcome
}{
	{"fibonacci", "15\n", toolchain.Outcome{Stdout: "610"}},
	{"directives", "", toolchain.Outcome{
		Stdout: "-2\n254\n97\n-300\n65236\n100000\n7\n268501032\none\t\"two\" # ;A\n2\n1\n"}},
	{"syscalls", " -42 apples\nxabcdef\nany\x00\xffbyte\n", toolchain.Outcome{
		Stdout: "-42\n120\nabcdef\n8\nany\x00\xffbyte\n10\n", Exit: 3}},
}

func TestSamples(t *testing.T) {
	for _, sample := range samples {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			source := strings.ReplaceAll(readSample(t, sample.name), "\n", lineEnd)
			if got := simulate(t, source, sample.stdin); got != sample.want {
				t.Errorf("%s gave %#v, want %#v", sample.name, got, sample.want)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct {
		culprit string // runs on line 3, with $t0 at 2³¹-1
		kind    sim.FaultKind
		message string
	}{
		{"down: subu $sp, 8; sw $ra, 4($sp); jal down", sim.StackExhausted, "stack overflow"},
		{"subu $sp, 100000000; sw $ra, 0($sp)", sim.StackExhausted, "stack overflow"},
		{"spin: j spin", sim.StepLimit, "step limit reached"},
		{"lw $t1, 4($zero)", sim.BadAddress, "bad address 0x00000004"},
		{"sb $t1, 0x20000000", sim.BadAddress, "bad address 0x20000000"},
		{"sb $t1, 1($t0)", sim.BadAddress, "bad address 0x80000000"},
		{"lw $t1, main", sim.BadAddress, "bad address 0x00400000: an instruction cannot be loaded or stored"},
		{"lw $t1, 0x10040000", sim.BadAddress, "bad address 0x10040000; with --mars there is memory there"},
		{"lw $t1, 0xffff0004", sim.Unsupported, "0xffff0004 belongs to a memory-mapped device, and the simulator has none"},
		{".word 0x24040009", sim.Unsupported, "execution reached data; the simulator does not decode words as instructions"},
		{"sw $t1, -2($sp)", sim.BadAddress, "address 0x7fffeffe is not a multiple of 4"},
		{"lh $t1, -1($sp)", sim.BadAddress, "address 0x7fffefff is not a multiple of 2"},
		{"jr $t0", sim.BadAddress, "jump to 0x7fffffff, where there is no instruction"},
		{"la $ra, main+6; jr $ra", sim.BadAddress, "jump to 0x00400006, where there is no instruction"},
		{"li $a0, 0; li $v0, 4; syscall", sim.BadAddress, "bad address 0x00000000"},
		{"addi $t0, 1", sim.Overflow, "arithmetic overflow"},
		{"add $t0, $t0, $t0", sim.Overflow, "arithmetic overflow"},
		{"not $t0, $t0; neg $t0, $t0", sim.Overflow, "arithmetic overflow"},
		{"mulo $t1, $t0, 2", sim.Overflow, "arithmetic overflow"},
		{"rem $t0, $t0, $t1", sim.Trap, "division by zero"},
		{"tgeu $t0, $t1", sim.Trap, "trap"},
		{"tnei $t0, 1", sim.Trap, "trap"},
		{"break", sim.Trap, "trap"},
		{"mtc1 $t0, $f0; c.lt.s $f0, $f2", sim.InvalidFloat, "this comparison signals on NaN; c.olt and c.ole do not"},
		{"add.d $f0, $f1, $f2", sim.InvalidFloat, "a double takes an even register and the next, as $f2 and $f3"},
		{"s.d $f0, -2($sp)", sim.BadAddress, "address 0x7fffeffe is not a multiple of 4"},
		{"l.d $f0, 8", sim.BadAddress, "bad address 0x00000008"},
		{"li $v0, 31; syscall", sim.Unsupported, "system call 31 (play a MIDI note) is refused: the simulator has no devices"},
		{"li $v0, 55; syscall", sim.Unsupported, "system call 55 (show a dialog box) is refused: the simulator has no devices"},
		{"li $v0, 77; syscall", sim.BadSyscall, "unknown system call 77"},
		{"li $a1, 0; li $v0, 42; syscall", sim.BadSyscall, "system call 42 needs a positive bound in $a1, not 0"},
		{"move $a0, $t0; li $v0, 32; syscall", sim.StepLimit, "step limit reached"},
		{"more: addu $a0, 1; li $v0, 40; syscall; j more", sim.BadSyscall, "more than 65536 generators of random numbers are seeded"},
	} {
		var stdout strings.Builder
		program := assemble(t, "main: li $a0, 7; li $v0, 1; syscall\nli $t0, 0x7fffffff\n"+c.culprit)
		_, err := program.Run(sim.Options{Stdout: &stdout, StackLimit: 1 << 20, StepLimit: 1e6})
		fault, ok := errors.AsType[*sim.Fault](err)
		if !ok || fault.Kind != c.kind || fault.Line != 3 || fault.Message != c.message {
			t.Errorf("%s: got %#v, want kind %d and %q on line 3", c.culprit, err, c.kind, c.message)
		}
		if stdout.String() != "7" {
			t.Errorf("%s: the output before the fault is %q, want 7", c.culprit, stdout.String())
		}
	}
}

func TestStepLimitIsExact(t *testing.T) {
	program := assemble(t, "main: sw $ra, -4($sp); jr $ra") // five steps with the start-up code
	if result, err := program.Run(sim.Options{StepLimit: 5}); err != nil || result.Steps != 5 {
		t.Errorf("with 5 steps: %+v, %v", result, err)
	}
	if _, err := program.Run(sim.Options{StepLimit: 4}); err == nil {
		t.Error("4 steps were enough")
	}
}

func TestRefusedCallsAnswerMinusOne(t *testing.T) {
	for call, want := range map[string]string{
		"li $a0, 1000; li $v0, 9":                    "268566528",
		"li $a0, 1001; li $v0, 9":                    "-1",
		"li $a0, 0x7fffffff; li $v0, 9":              "-1",
		"li $a0, -4; li $v0, 9":                      "-1",
		"la $a0, path; li $v0, 13":                   "-1",
		"li $a0, 3; la $a1, path; li $v0, 14":        "-1",
		"li $a0, 3; la $a1, path; li $v0, 15":        "-1",
		"li $a0, 1; li $a2, -1; li $v0, 15":          "-1",
		"li $zero, 5; move $a0, $zero; li $v0, 0x9 ": "268566528",
	} {
		var stdout strings.Builder
		source := ".data; path: .asciiz \"sim.go\"\n.text; main:" + call + "; syscall; move $a0, $v0; li $v0, 1; syscall; jr $ra"
		if _, err := assemble(t, source).Run(sim.Options{Stdout: &stdout, HeapLimit: 1000}); err != nil || stdout.String() != want {
			t.Errorf("%s answered %s, %v; want %s", call, stdout.String(), err, want)
		}
	}
}

// terminal notes when it is read from among what is written to it.
type terminal struct{ strings.Builder }

func (t *terminal) Read([]byte) (int, error) {
	t.WriteString("<read>")
	return 0, io.EOF
}

func TestOutputIsFlushedBeforeInputAndErrors(t *testing.T) {
	var screen terminal
	_, err := assemble(t, `
		.data; text: .ascii "!"
		.text; main:
		li $a0, 1; li $v0, 1; syscall
		li $v0, 12; syscall
		li $a0, 2; li $v0, 1; syscall
		la $a1, text; li $a2, 1; li $v0, 15; syscall
		li $a0, 3; li $v0, 1; syscall
		jr $ra`).Run(sim.Options{Stdin: &screen, Stdout: &screen, Stderr: &screen})
	if want := "1<read>2!3"; err != nil || screen.String() != want {
		t.Errorf("saw %q, %v; want %q", screen.String(), err, want)
	}
}

func TestClosedOutputEndsTheRun(t *testing.T) {
	reader, writer := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	_, err := assemble(t, "main: li $v0, 11; syscall; j main").Run(sim.Options{Stdout: writer})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the pipe's error", err)
	}
}

func TestTextLongerThanAPage(t *testing.T) {
	text := strings.Repeat("0123456789", 30000)
	source := fmt.Sprintf(".data; text: .asciiz %q\n.text; main: la $a0, text; li $v0, 4; syscall; jr $ra", text)
	if got := simulate(t, source, "").Stdout; got != text {
		t.Errorf("printed %d bytes, which are not the %d of the text", len(got), len(text))
	}
}

func TestUntouchedMemoryIsFree(t *testing.T) {
	program := assemble(t, "main: li $a0, 400000000; li $v0, 9; syscall; sw $v0, 300000000($v0); jr $ra")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if _, err := program.Run(sim.Options{}); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
		t.Errorf("touching one word allocated %d bytes", used)
	}
}

func BenchmarkFibonacci(b *testing.B) {
	program := assemble(b, readSample(b, "fibonacci"))
	var steps int64
	for b.Loop() {
		result, err := program.Run(sim.Options{Stdin: strings.NewReader("30")})
		if err != nil {
			b.Fatal(err)
		}
		steps += result.Steps
	}
	b.ReportMetric(float64(steps)/1e6/b.Elapsed().Seconds(), "Msteps/s")
}

func BenchmarkAssemble(b *testing.B) {
	var source strings.Builder
	source.WriteString("main:\n")
	for i := range 10000 {
		fmt.Fprintf(&source, "L%d:\n\tlw $t0, 8($sp)\n\taddiu $t0, $t0, 4\n\tmove $a0, $t0\n\tbeq $t0, $t1, L%[1]d\n", i)
	}
	b.SetBytes(int64(source.Len()))
	for b.Loop() {
		assemble(b, source.String())
	}
}
