package sim_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/sim"
)

func TestAssemblyErrors(t *testing.T) {
	for _, c := range []struct{ line, marked, message string }{
		{"frob $t0", "frob", "unknown instruction frob"},
		{"add.s $f0, $t1, $f2", "$t1", "add.s needs a float register here"},
		{"add.s $f0, f1, $f2", "f1", "f1 is not defined; did you mean $f1?"},
		{"move $t0", "move", "move takes a register, then a register"},
		{"syscall 1", "syscall", "syscall takes no operands"},
		{"move $t0, 5", "5", "move needs a register here"},
		{"move $t0, $t10", "$t10", "there is no register or label $t10"},
		{"lw $t0, 4($32)", "$32", "expected a register, found $32"},
		{"lw $t0, 4($sp", "", "expected ')' before the end of the line"},
		{"lw $t0, %lo(main)", "%lo", "%lo is not a parameter of a macro here"},
		{"lw $t0, 4+$sp", "$sp", "a register cannot be part of an expression"},
		{"li $t0, 'ab'", "'ab'", "a character constant holds one character"},
		{"li $t0, 1:2", "1:2", "only data takes a count"},
		{"j nowhere", "nowhere", "nowhere is not defined"},
		{".data; d: .word 0; .text; j d", "d", "d is not the address of an instruction"},
		{"main: nop", "main", "label main is defined twice"},
		{"add $t0, $t0, t1", "t1", "t1 is not defined; did you mean $t1?"},
		{"move $t0, $f12", "$f12", "move needs a register here"},
		{"li $t0, 1.5e-3", "1.5e-3", "1.5e-3 is not an integer; a float goes in .float, .double, li.s or li.d"},
		{"bc1t 8, main", "8", "bc1t takes a value from 0 to 7"},
		{".data\n.float 1.5\n2.5.1", "2.5.1", "2.5.1 is not a number"},
		{".data; .double main", "main", ".double needs a decimal number here"},
		{"li $t0, 12ab", "12ab", "12ab is not a number"},
		{"li $t0, 2*LATER; LATER = 1", "LATER", "LATER must be defined before this line"},
		{"li $t0, 1/0", "/", "division by zero"},
		{"li $t0, " + strings.Repeat("-", 200), "-", "the expression is nested more than 100 deep"},
		{".byte 1", ".byte", ".byte belongs after .data"},
		{".word 0:2000000", "0:2000000", "text with data in it must take from 0 to 1048576 words"},
		{".data 0", "0", ".data takes an address from 0x10000000 to 0x14000000"},
		{".eqv A 1\n.eqv A 2", "A", "A already stands for something else"},
		{".eqv A B\n.eqv B A\nli $t0, A", "A", "the expansion is nested more than 100 deep; does this refer to itself?"},
		{".macro m\nm\n.end_macro\nm", "m", "the expansion is nested more than 100 deep; does this refer to itself?"},
		{".macro m\nnop", "m", "this macro has no .end_macro"},
		{".end_macro", ".end_macro", "there is no .macro for this to end"},
		{".macro m (n)\n.end_macro", "n", "expected a parameter such as %n, found n"},
		{".macro m (%n)\n.end_macro\nm (1, 2)", "m", "no macro m takes 2 arguments"},
		{".macro m (%n)\nmove $t0, %n\n.end_macro\nm (5)", "5", "move needs a register here"},
		{`.include "a.s"`, `"a.s"`, "only a program that is in a file can include another"},
		{"beq $t0, main, main", "main", "beq needs a register or constant here"},
		{"1: nop", "1", "1 cannot be a label"},
		{".data; nop", "nop", "an instruction belongs after .text; --mars ignores it here"},
		{`.data; .ascii "open`, `"open`, "the quotation is not closed"},
		{".data; .space 2000000000", "2000000000", "static data must take from 0 to 536870912 bytes"},
		{".data; .word 0:-1", "0:-1", "static data must take from 0 to 67108864 bytes"},
	} {
		source := "main:\n" + c.line + "\n"
		_, err := sim.Assemble(diag.NewFile("test.s", source), sim.Config{})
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

// What a compiler writes must run on SPIM itself.
func TestStrictRulesRefuseWhatSpimDoes(t *testing.T) {
	for source, want := range map[string]string{
		"start: nop":                  "the program has no label main to start at",
		"main: addiu $t0, $t0, 32768": "addiu takes a value from -32768 to 32767",
		"main: andi $t0, $t0, -1":     "andi takes a value from 0 to 65535",
		"main: sll $t0, $t0, 32":      "sll takes a value from 0 to 31",
		"main: li $t0, 4294967296":    "4294967296 does not fit in 32 bits",
		"main: subi $t0, $t0, 1":      "unknown instruction subi",
		"main: NOP":                   "unknown instruction NOP",
		"main: .section .rodata":      "unknown directive .section",
		"main: .eqv A 1":              "unknown directive .eqv",
		"main: .data; .half 1; 2":     "expected a directive such as .half",
		"main: .data; .float 3":       ".float takes numbers such as 1.0",
		"main: nop":                   "execution ran past the last instruction",
	} {
		_, _, err := run(source, "", sim.Config{Rules: sim.StrictSPIM})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func TestExpansionIsBounded(t *testing.T) {
	word := strings.Repeat("x", 1000)
	macros := ".macro m0\n.globl " + word + "\n.end_macro\n"
	equivalents := ".eqv e0 " + word + "\n"
	folder := fstest.MapFS{"0.s": {}}
	for i := 1; i <= 50; i++ { // each level doubles the one below
		macros += fmt.Sprintf(".macro m%d\nm%d\nm%[2]d\n.end_macro\n", i, i-1)
		equivalents += fmt.Sprintf(".eqv e%d e%d e%[2]d\n", i, i-1)
		folder[fmt.Sprint(i, ".s")] = &fstest.MapFile{Data: fmt.Appendf(nil, ".include \"%d.s\"\n.include \"%[1]d.s\"", i-1)}
	}
	for _, source := range []string{macros + "m50", equivalents + ".globl e50", `.include "50.s"`} {
		_, _, err := run(source, "", sim.Config{Folder: folder})
		if len(diag.All(err)) != 1 || !strings.Contains(err.Error(), "more than the limit of 8 MiB") {
			t.Errorf("%.20s: got %v", source, err)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := sim.Assemble(diag.NewFile("test.s", strings.Repeat("nonsense\n", 1000)), sim.Config{})
	list := diag.All(err)
	if len(list) != diag.MaxErrors {
		t.Errorf("got %d errors, want %d", len(list), diag.MaxErrors)
	}
}

// FuzzAssemble checks that any text is refused at a place inside a file, or runs without a
// panic, under all the rules. The text can include library.s, which is fuzzed too.
func FuzzAssemble(f *testing.F) {
	for _, sample := range samples {
		f.Add(readSample(f, sample.name), "")
	}
	for _, p := range slices.Concat(spimPrograms, marsPrograms, floatPrograms) {
		f.Add(p.source, "")
	}
	f.Add(".comm c 8\nmain: ulw $2, c+1; ush $2, 3($gp); sd $31, c; bgezal $2, main; teqi $2, 0; mulou $2, $2, 9", "")
	f.Add(".include \"library.s\"\nm (N)", ".eqv N 4\n.macro m (%n)\nl: li $2, %n\n.end_macro")
	f.Fuzz(func(t *testing.T, source, library string) {
		folder := fstest.MapFS{"library.s": {Data: []byte(library)}}
		for _, rules := range []sim.Rules{sim.Either, sim.MARS, sim.StrictSPIM} {
			program, err := sim.Assemble(diag.NewFile("test.s", source), sim.Config{Rules: rules, Folder: folder})
			if err != nil {
				checkPlaces(t, diag.All(err))
				continue
			}
			checkPlaces(t, program.Warnings)
			_, err = program.Run(sim.Options{Stdin: strings.NewReader("12\nab"), StepLimit: 1000, HeapLimit: 1 << 20, StackLimit: 1 << 20})
			_, isFault := errors.AsType[*sim.Fault](err)
			if err != nil && !isFault {
				t.Errorf("%v is not a fault", err)
			}
		}
	})
}

func checkPlaces(t *testing.T, list diag.List) {
	t.Helper()
	for _, e := range list {
		if e.Span.Start < 0 || e.Span.Start > e.Span.End || int(e.Span.End) > len(e.File.Text) {
			t.Errorf("%+v is outside the text", e)
		}
	}
}
