package sim_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/sim"
)

func TestAssemblyErrors(t *testing.T) {
	for _, c := range []struct{ line, marked, message string }{
		{"frob $t0", "frob", "unknown instruction frob"},
		{"add.s $f0, $f1, $f2", "add.s", "floating point is not supported"},
		{"move $t0", "move", "move takes a register, then a register"},
		{"syscall 1", "syscall", "syscall takes no operands"},
		{"move $t0, 5", "5", "move needs a register here"},
		{"move $t0, $t10", "$t10", "there is no integer register $t10"},
		{"lw $t0, 4($32)", "$32", "expected a register, found $32"},
		{"lw $t0, 4($sp", "", "expected ')' before the end of the line"},
		{"lw $t0, %lo(main)", "%", "expected an operand, found '%'"},
		{"lw $t0, 4+$sp", "$sp", "a register cannot be part of an expression"},
		{"la $t0, main+main", "main", "an address is one label, plus or minus a constant"},
		{"addiu $t0, $t0, 32768", "32768", "addiu takes a value from -32768 to 32767"},
		{"andi $t0, $t0, -1", "-1", "andi takes a value from 0 to 65535"},
		{"sll $t0, $t0, 32", "32", "sll takes a value from 0 to 31"},
		{"li $t0, 4294967296", "4294967296", "4294967296 is not a number from 0 to 4294967295"},
		{"li $t0, 'ab'", "'ab'", "a character constant holds one byte"},
		{"li $t0, 1:2", "1:2", "only .byte, .half and .word take a count"},
		{"j nowhere", "nowhere", "nowhere is not defined"},
		{".data; d: .word 0; .text; j d", "d", "d is not the address of an instruction"},
		{"main: nop", "main", "label main is defined twice"},
		{"1: nop", "1", "1 cannot be a label"},
		{".word 1", ".word", ".word belongs after .data"},
		{".data; nop", "nop", "an instruction belongs after .text"},
		{".data; .byte main", "main", ".byte needs a constant here"},
		{`.data; .ascii "open`, `"`, "the quotation is not closed"},
		{`.data; .ascii "\q"`, `\`, `unknown escape; there are \n \t \r \0 \" \' \\ and \X41`},
		{".data; .space 2000000000", "2000000000", "static data must take from 0 to 67108864 bytes"},
		{".data; .word 0:-1", "0:-1", "static data must take from 0 to 67108864 bytes"},
		{".section .rodata", ".section", "unknown directive .section"},
	} {
		source := "main:\n" + c.line + "\n"
		_, err := sim.Assemble(diag.NewFile("test.s", source))
		list := diag.All(err)
		if len(list) != 1 {
			t.Errorf("%s: got %v, want one error", c.line, err)
			continue
		}
		if e := list[0]; source[e.Span.Start:e.Span.End] != c.marked || e.Message != c.message {
			t.Errorf("%s: got %q at %q, want %q at %q", c.line, err, source[e.Span.Start:e.Span.End], c.message, c.marked)
		}
	}
}

func TestMainIsRequired(t *testing.T) {
	if _, err := sim.Assemble(diag.NewFile("test.s", "start: nop")); err == nil || !strings.Contains(err.Error(), "no label main") {
		t.Errorf("got %v", err)
	}
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := sim.Assemble(diag.NewFile("test.s", strings.Repeat("nonsense\n", 1000)))
	list := diag.All(err)
	if len(list) != diag.MaxErrors {
		t.Errorf("got %d errors, want %d", len(list), diag.MaxErrors)
	}
}

// FuzzAssemble checks that any text is refused at a place inside it, or runs without a panic.
func FuzzAssemble(f *testing.F) {
	for _, sample := range samples {
		f.Add(readSample(f, sample.name))
	}
	f.Add(".comm c 8\nmain: ulw $2, c+1; ush $2, 3($gp); sd $31, c; bgezal $2, main; teqi $2, 0; mulou $2, $2, 9")
	f.Fuzz(func(t *testing.T, source string) {
		program, err := sim.Assemble(diag.NewFile("test.s", source))
		if err != nil {
			for _, e := range diag.All(err) {
				if e.Span.Start < 0 || e.Span.Start > e.Span.End || int(e.Span.End) > len(source) {
					t.Errorf("%+v is outside the text", e)
				}
			}
			return
		}
		_, err = program.Run(sim.Options{StepLimit: 1000, HeapLimit: 1 << 20, StackLimit: 1 << 20})
		if fault := new(sim.Fault); err != nil && !errors.As(err, &fault) {
			t.Errorf("%v is not a fault", err)
		}
	})
}
