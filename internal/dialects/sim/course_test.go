package sim_test

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/sim"
)

// withShow spells out SHOW, which in these tests prints $a0 and a blank.
func withShow(source string) string {
	return strings.ReplaceAll(source, "SHOW", "li $v0, 1\nsyscall\nli $a0, 32\nli $v0, 11\nsyscall") + "\n"
}

// run gives a program's output, and all its warnings.
func run(source, stdin string, config sim.Config) (stdout, warnings string, err error) {
	program, err := sim.Assemble(diag.NewFile("test.s", withShow(source)), config)
	if err != nil {
		return "", "", err
	}
	var out strings.Builder
	list := program.Warnings
	warn := func(warning *diag.Error) { list = append(list, warning) }
	_, err = program.Run(sim.Options{Stdin: strings.NewReader(stdin), Stdout: &out, StepLimit: 1e6, Warn: warn})
	return out.String(), list.Error(), err
}

type courseProgram struct{ name, source, want string }

// spimPrograms are held to the same output under SPIM by TestCourseProgramsUnderSpim.
var spimPrograms = []courseProgram{
	{"commas anywhere", ".data\nw: .word 1,, 2,\n.text\nmain: li, $t0,, 4,\nlw $a0 w,($t0)\nSHOW\njr $ra", "2 "},
	{"signs in a list", ".data\nw: .word 1 -2, -3\n.text\nmain: lw $a0, w+4\nSHOW\nli $a0, 5 -1\nSHOW\njr $ra", "-2 4 "},
	{"jump table in the text", "main: li $t0, 4\nlw $t0, table($t0)\njr $t0\none: jr $ra\ntwo: li $a0, 2\nSHOW\njr $ra\ntable: .word one, two", "2 "},
	{"variable in the text", "main: lw $a0, n\nSHOW\nli $t0, -2\nsw $t0, n\nlw $a0, n\nSHOW\njr $ra\nn: .word 7", "7 -2 "},
	{"label as an immediate", ".data\nw: .word 5, 6\n.text\nmain: li $t0, 4\naddu $t0, $t0, w+0\nlw $a0, ($t0)\nSHOW\njr $ra", "6 "},
	{"repeated string", ".data\ns: .ascii \"ab\":2\n.byte 0\n.text\nmain: la $a0, s\nli $v0, 4\nsyscall\njr $ra", "abab"},
	{"octal escape", ".data\ns: .asciiz \"\\033[m\"\n.text\nmain: la $a0, s\nli $v0, 4\nsyscall\njr $ra", "\x1b[m"},
	{"extern", ".extern e 4\n.data\nd: .word 0\n.text\nmain: la $a0, e\nSHOW\nla $a0, d\nSHOW\njr $ra", "268435456 268500992 "},
	{"text at an address", ".text 0x00400100\nmain: la $a0, main\nSHOW\njr $ra", "4194560 "},
	{"arguments", "main: SHOW\nlw $a0, 4($a1)\nSHOW\njr $ra", "1 0 "},
	{"likely branches", "main: li $a0, 1\nbeql $a0, $0, on\nli $a0, 2\non: bnel $a0, $0, end\nli $a0, 3\nend: SHOW\njr $ra", "1 "},
	{"machine's div", "main: li $t0, 7\nmtlo $t0\ndiv $0, $t0, $t1\nmflo $a0\nSHOW\njr $ra", "7 "},
	{"status register", "main: mfc0 $a0, $12\nSHOW\njr $ra", "805371664 "},
	{"exception handler", `
main:	li $t0, 0x7fffffff
	addi $t0, $t0, 1
	teq $0, $0
	.kdata
mark:	.word 100
	.ktext 0x80000180
	mfc0 $a0, $13
	srl $a0, $a0, 2
	lw $k0, mark
	addu $a0, $a0, $k0
	SHOW
	mfc0 $k0, $14
	addiu $k0, $k0, 4
	mtc0 $k0, $14
	eret
	.text
	sw $t0, 1($sp)
	lw $t0, 0($0)
	jr $ra`, "112 113 105 107 "},
}

// marsPrograms have the output that MARS's source and manual call for.
var marsPrograms = []courseProgram{
	{"names for registers and instructions", ".eqv N, -3\n.eqv R $a0\n.eqv LOAD li R,\nLOAD N\nSHOW", "-3 "},
	{"named items", ".eqv N -3\n.eqv SIZE 2\n.data\nw: .word 1 N\nz: .word N : SIZE\n.text\nlw $a0, w+4\nSHOW\nlw $a0, z+4\nSHOW", "-3 -3 "},
	{"overloading", ".macro p\np (0)\n.end_macro\n.macro p %a\np %a, 1\n.end_macro\n.macro p ($x, $y)\nli $a0, $x\nadd $a0, $a0, $y\nSHOW\n.end_macro\np\np()\np -5\np(2,3)", "1 1 -4 5 "},
	{"local labels", `
	.macro say (%text)
	.data
string:	.asciiz %text
	.text
	la $a0, string
	li $v0, 4
	syscall
	.end_macro
	.macro times (%n, %body)
	li $t0, %n
again:	%body ()
	subi $t0, $t0, 1
	bgtz $t0, again
	.end_macro
	.macro hello
	say ("a, #b")
	.end_macro
again:	times (2, hello)
	say (";")
	times (1, hello)`, "a, #ba, #b;a, #b"},
	{"label as an argument", ".macro word (%name, %v)\n%name: .word %v\n.end_macro\n.data\nword (x, 9)\n.text\nlw $a0, x\nSHOW", "9 "},
	{"floating point in an unused macro", ".macro f\nli.s $f0, 1.5\n.end_macro\nli $a0, 1\nSHOW", "1 "},
	{"lists over lines", ".data\nw: .word\n1, 2,\n-3\ns\ns: .asciiz \"a\"\nt: \"b\"\n.text\nlw $a0, w+8\nSHOW\nlw $a0, w+12\naddiu $a0, $a0, 2\nli $v0, 4\nsyscall", "-3 b"},
	{"capitals and letters", ".DATA\nnúmero: .Word 4\n.TEXT\nLW $a0, número\nSHOW", "4 "},
	{"pseudo-instructions", "li $t0, -1\nmulu $a0, $t0, 2\nSHOW\nmfhi $a0\nSHOW\nsubiu $a0, $t0, 100000\nSHOW\nxori $t0, 0x10000\nmove $a0, $t0\nSHOW", "-2 1 -100001 -65537 "},
	{"characters", "li $a0, '\\\\'\nSHOW\nli $a0, '\\101'\nSHOW\nli $a0, '#'\nSHOW\nli $a0, '\\b'\nSHOW", "92 65 35 8 "},
	{"printing", "li $a0, -2\nli $v0, 34\nsyscall\nli $v0, 36\nsyscall\nli $a0, 5\nli $v0, 35\nsyscall", "0xfffffffe4294967294" + strings.Repeat("0", 29) + "101"},
	{"registers and memory", "or $a0, $a0, $a1\nSHOW\nsw $sp, 0x10300000\nlw $a0, 0x10300000\nSHOW", "0 2147479548 "},
	{"return from main", "main: subi $a0, $0, 1\nSHOW\njr $ra", "-1 "},
}

func TestCoursePrograms(t *testing.T) {
	others := []courseProgram{
		{"expressions", "A = 2 + 3*4\nB = (A - 4) / 3 << 1 | 1\nmain: li $a0, -A\nSHOW\nli $a0, B & ~2 ^ 8\nSHOW", "-14 13 "},
		{"distance between labels", ".data\na: .space 3*4\nb: .word b - a\n.text\nmain: li $t0, 4\nlw $a0, a+2*4($t0)\nSHOW", "12 "},
		{"jump table before its targets", "main: lw $t0, table\njr $t0\ntable: .word one\none: li $a0, 1\nSHOW", "1 "},
		{"constant defined later", "main: li $a0, N\nSHOW\nN = 3", "3 "},
		{"own start-up code", "f: jr $ra\n__start: jal f\nli $a0, 1\nSHOW", "1 "},
		{"bytes of a word in the text", "main: li $t0, -1\nsb $t0, n+1\nlh $a0, n\nSHOW\nlbu $a0, n+1\nSHOW\njr $ra\nn: .word 1", "-255 255 "},
	}
	for _, p := range slices.Concat(spimPrograms, marsPrograms, others) {
		got, warnings, err := run(p.source, "", sim.Config{})
		if got != p.want || warnings != "" || err != nil {
			t.Errorf("%s: got %q, %q, %v; want %q", p.name, got, warnings, err, p.want)
		}
	}
}

func TestReportedPrograms(t *testing.T) {
	for name, want := range map[string]string{
		"comma-after-mnemonic": "8", "word-in-text": "7", "read-without-length": "hello", "constant-product": "12",
		"no-main": "8", "runs-off-end": "8", "eqv": "8", "macro": "8", "subi": "8",
		"wide-immediate": "16711680100000", "print-hex": "0x000000ff", "float": "0.50000000",
	} {
		got := simulate(t, readSample(t, "reports/"+name), "hello")
		if got.Stdout != want || got.Exit != 0 {
			t.Errorf("%s gave %#v, want %s", name, got, want)
		}
	}
}

func TestWhereSpimAndMarsDiffer(t *testing.T) {
	const readInt, readChar = "li $v0, 5\nsyscall\nmove $a0, $v0\nSHOW\n", "li $v0, 12\nsyscall\nmove $a0, $v0\nSHOW\n"
	const echo = "move $a0, $gp\nli $a1, 4\nli $v0, 8\nsyscall\nli $v0, 4\nsyscall\n"
	for _, c := range []struct {
		source, stdin, spim, mars string
		namesFlag                 bool   // whether a warning does, without the flag
		marsFault                 string // part of the message
	}{
		{source: "li $s0, 5\nmain: move $a0, $s0\nSHOW", spim: "0 ", mars: "5 ", namesFlag: true},
		{source: "f: li $s0, 5\nmain: subi $a0, $s0, 1\nSHOW", spim: "-1 ", mars: "4 ", namesFlag: true},
		{source: "j main\nmain: li $a0, 010\nSHOW", spim: "10 ", mars: "8 ", namesFlag: true},
		{source: ".data\n" + `s: .asciiz "\\\_\r"` + "\n.text\nmain: la $a0, s\nli $v0, 4\nsyscall", spim: `\\\_\r`, mars: "\\_\r", namesFlag: true},
		{source: "main: jr $ra", marsFault: "with --mars nothing calls main"},
		{source: "main: li $v0, 9\nsyscall\nmove $a0, $v0\nSHOW", spim: "268566528 ", mars: "268697600 "},
		{source: "main: li $t0, 0x80000000\ndiv $a0, $t0, -1\nSHOW", spim: "0 ", mars: "-2147483648 "},
		{source: "main: li $a0, 7\nsc $a0, ($sp)\nSHOW", spim: "7 ", mars: "1 "},
		{source: "main:" + readChar + readChar, stdin: "ab\ncd\n", spim: "97 98 ", mars: "97 99 "},
		{source: "main:" + echo + echo, stdin: "abcdefghi\r\nx", spim: "abcdef", mars: "abcx\n"},
		{source: "main:" + readInt + readInt, stdin: " -4 \r\n5x\n", spim: "-4 5 ", mars: "-4 ", marsFault: `needs an integer, and read "5x"`},
		{source: "main:" + readInt, spim: "0 ", marsFault: "end of the input"},
	} {
		got, warnings, err := run(c.source, c.stdin, sim.Config{})
		if got != c.spim || err != nil || strings.Contains(warnings, "--mars") != c.namesFlag {
			t.Errorf("%q: got %q, %q, %v; want %q", c.source, got, warnings, err, c.spim)
		}
		got, _, err = run(c.source, c.stdin, sim.Config{Rules: sim.MARS})
		endedRight := err == nil && c.marsFault == "" || err != nil && c.marsFault != "" && strings.Contains(err.Error(), c.marsFault)
		if got != c.mars || !endedRight {
			t.Errorf("%q with --mars: got %q, %v; want %q, %q", c.source, got, err, c.mars, c.marsFault)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		"main: li $t0, 4294967297":                   "1:15: warning: 4294967297 does not fit in 32 bits; SPIM keeps the low 32",
		"main: sll $t0, $t0, 33":                     "1:21: warning: sll takes a value from 0 to 31; SPIM keeps the low five bits",
		"main: .section x":                           "1:7: warning: unknown directive .section; the line is ignored",
		"main: li $v0, 12; syscall; subi $2, $2, 1":  "1:19: warning: the rest of the line of input is dropped",
		"main: li $2, 13; syscall; li $2,13;syscall": "1:18: warning: system call 13 (open a file) is refused",
	} {
		_, warnings, err := run(source, "ab\n", sim.Config{})
		if err != nil || !strings.HasPrefix(warnings, "test.s:"+want) || strings.Contains(warnings, "\n") {
			t.Errorf("%s: got %q, %v; want %s", source, warnings, err, want)
		}
	}
}

// The numbers are what Java's nextInt gave for these seeds and bounds. Under the largest
// bound, a third of the draws are rejected.
func TestRandomNumbersAreJavas(t *testing.T) {
	source := "li $a0, 0; li $a1, 42; li $v0, 40; syscall; li $a0, 1; li $a1, -7; syscall\n"
	draws := "li $a0, ID; li $v0, 41; syscall; SHOW\n"
	for _, bound := range []string{"100", "16", "1500000000", "1500000000", "1500000000", "1500000000"} {
		draws += "li $a0, ID; li $a1, " + bound + "; li $v0, 42; syscall; SHOW\n"
	}
	source += strings.ReplaceAll(draws, "ID", "0") + strings.ReplaceAll(draws, "ID", "1")
	const want = "-1170105035 63 10 102948884 662969970 595021505 1429255519 " +
		"1155869324 97 10 1119890478 314447087 677675436 184135245 "
	got, _, err := run(source, "", sim.Config{})
	if got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTimeAndSleep(t *testing.T) {
	const nap = 5
	before := time.Now().UnixMilli()
	got, _, err := run("li $a0, 5; li $v0, 32; syscall; li $v0, 30; syscall; move $s0, $a0\n"+
		"move $a0, $a1; li $v0, 35; syscall; move $a0, $s0; syscall", "", sim.Config{})
	if err != nil {
		t.Fatal(err)
	}
	now, err := strconv.ParseInt(got, 2, 64)
	if err != nil || now < before+nap || now > time.Now().UnixMilli() {
		t.Errorf("the time was %d, and after sleeping %d, %v", before, now, err)
	}
}

func TestInclude(t *testing.T) {
	config := sim.Config{Folder: fstest.MapFS{
		"lib/all.s":    {Data: []byte("\xef\xbb\xbf.include \"macros.s\"\r\nbad: break\r\n")},
		"lib/macros.s": {Data: []byte(".macro seven\nli $a0, 7\n.end_macro")},
		"loop.s":       {Data: []byte(`.include "lib/../loop.s"`)},
	}}
	got, _, err := run("j go\n.include \"lib\\all.s\"\ngo: seven\nSHOW\nj bad", "", config)
	fault, ok := errors.AsType[*sim.Fault](err)
	if got != "7 " || !ok || !strings.HasSuffix(fault.File.Name, "all.s") || fault.Line != 2 {
		t.Errorf("got %q, %#v", got, err)
	}
	for name, want := range map[string]string{
		"loop.s":     "loop.s includes itself",
		"test.s":     "test.s includes itself",
		"../up.s":    "in the program's folder",
		"/lib/all.s": "in the program's folder",
		"lib":        "not an ordinary file",
		"absent.s":   "cannot include absent.s: file does not exist",
	} {
		_, _, err := run(`.include "`+name+`"`, "", config)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestStoresInTextAreForOneRun(t *testing.T) {
	program := assemble(t, "main: lw $a0, n; sw $sp, n; li $v0, 17; syscall; n: .word 3")
	for range 2 {
		result, err := program.Run(sim.Options{})
		if result.Exit != 3 || err != nil {
			t.Errorf("got %+v, %v", result, err)
		}
	}
}
