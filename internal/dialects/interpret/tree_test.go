package interpret_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/pass"
)

// treeProgram has a main with the given statements, and a few functions for them to call.
func treeProgram(statements string) string {
	return `(program [
		(function main (at 1 1) [] 8 [` + statements + `])
		(function twice (at 0 0) [n.1] 0 [(return (add (temp n.1) (temp n.1)))])
		(function procedure (at 0 0) [] 4 [(store frame (frame) (const 99)) (leave)])
		(function endless (at 0 0) [] 0 [(do-call endless []) (leave)])
		(function greedy (at 0 0) [] 1000000 [(do-call greedy []) (leave)])
		(function fail (at 0 0) [line.1 column.2] 0 [(do-call sys.exit [(add (temp line.1) (temp column.2))])])
		(function ignore (at 0 0) [line.1 column.2] 0 [(leave)])]
		[(text hi "hi") (space buffer 8)])`
}

func exitWith(exp string) string { return " (do-call sys.exit [" + exp + "])" }

func TestTreeOperators(t *testing.T) {
	const minInt = -1 << 31
	for _, c := range []struct {
		op         string
		a, b, want int
	}{
		{"add", 1<<31 - 1, 1, minInt}, {"sub", minInt, 1, 1<<31 - 1}, {"mul", 65536, 65537, 65536},
		{"div", -7, 2, -3}, {"div", minInt, -1, minInt}, {"rem", -7, 2, -1}, {"rem", minInt, -1, 0},
		{"and", 12, 10, 8}, {"or", 12, 10, 14}, {"xor", 12, 10, 6},
		{"shl", 1, 33, 2}, {"shr", -1, 28, 15}, {"sar", -16, 34, -4}, {"shl", 1, -1, minInt},
		{"mulh", -1, 2, -1}, {"mulhu", -1, 2, 1}, {"mulhu", -1, -1, -2},
		{"lt", -1, 0, 1}, {"le", 0, 0, 1}, {"gt", 0, 0, 0}, {"ge", -1, 0, 0}, {"ne", 1, 2, 1},
		{"ult", -1, 0, 0}, {"ule", 0, 0, 1}, {"ugt", -1, 0, 1}, {"uge", 0, -1, 0},
	} {
		test := fmt.Sprintf("(eq (%s (const %d) (const %d)) (const %d))", c.op, c.a, c.b, c.want)
		if got := behaviour(t, "tree", treeProgram(exitWith(test)), pass.Process{}); got != "=> 1" {
			t.Errorf("%s gave %s", test, got)
		}
	}
}

func TestTreePrograms(t *testing.T) {
	for _, c := range []struct{ name, statements, want string }{
		{"calls", exitWith("(call twice [(call twice [(const 65)])])"), "=> 4"},
		{"operand order", "(move x.1 (const 1))" + exitWith("(add (temp x.1) (eseq (move x.1 (const 20)) (temp x.1)))"), "=> 21"},
		{"jump into a seq", "(jump in.1) (seq [(unreachable) (label in.1)])" + exitWith("(const 3)"), "=> 3"},
		{"jump out of an operand",
			"(move x.1 (const 5)) (move x.1 (add (eseq (jump out.2) (const 1)) (call endless []))) (label out.2)" + exitWith("(temp x.1)"),
			"=> 5"},
		{"jump out of a test",
			"(branch (eq (eseq (jump out.1) (const 1)) (const 0)) no.2 no.2) (label no.2) (unreachable) (label out.1)" + exitWith("(const 6)"),
			"=> 6"},
		{"frames are apart", "(store frame (frame) (const 7)) (do-call procedure [])" + exitWith("(load frame (frame))"), "=> 7"},
		{"bytes are little-endian", "(store b (address buffer) (const -2))" + exitWith("(eq (load-byte b (address buffer)) (const 254))"), "=> 1"},
		{"text", "(do-call sys.write [(const 1) (add (address hi) (const 4)) (load length (address hi))])" + exitWith("(const 0)"), "hi=> 0"},
		{"input", `(move n.1 (call sys.read [(const 0) (address buffer) (const 8)]))
			(do-call sys.write [(const 2) (address buffer) (temp n.1)])` + exitWith("(call sys.read [(const 0) (address buffer) (const 8)])"),
			"input=> 0"},
		{"heap", exitWith("(add (load h (call sys.grow [(const 1000)])) (call sys.grow [(const 4)]))"), "=> 255"},
		{"check", "(check (eq (const 0) (const 0)) (fault fail 1 1)) (check (eq (const 0) (const 1)) (fault fail 10 2))", "=> 12"},
		{"copying no value", "(move x.1 (temp y.2)) (move x.1 (call procedure []))" + exitWith("(const 0)"), "=> 0"},

		{"using no value", "(move x.1 (temp y.2))" + exitWith("(temp x.1)"), "=> main uses (temp x.1), which has no value"},
		{"missing label", "(jump nowhere.1)", "=> main jumps to nowhere.1, which is missing or inside an expression"},
		{"missing function", "(do-call nothing [])", "=> there is no function nothing of 0 arguments"},
		{"arguments", "(do-call twice [])", "=> twice takes 1 arguments, and is given 0"},
		{"no exit", "", "=> main runs past its end"},
		{"main returns", "(leave)", "=> main returned"},
		{"handler returns", "(check (ne (const 0) (const 0)) (fault ignore 1 1))", "=> the fault handler ignore returned"},
		{"zero divisor", "(do (div (const 1) (const 0)))", "=> main divides by zero with no check before"},
		{"nil", "(do (load r (const 4)))", "=> there is no memory at address 0x00000004"},
		{"past the heap", "(do (load r (add (address buffer) (const 8))))", "=> there is no memory at address 0x10000010"},
		{"misaligned", "(store r (add (address hi) (const 2)) (const 0))", "=> address 0x10000002 is not a multiple of 4"},
		{"endless loop", "(label l.1) (jump l.1)", "=> step limit reached"},
		{"endless recursion", "(do-call endless [])", "=> stack overflow"},
		{"large frames", "(do-call greedy [])", "=> stack overflow"},
	} {
		process := pass.Process{Stdin: strings.NewReader("input"), MaxSteps: 1e6, MaxMemory: 1000}
		if got := behaviour(t, "tree", treeProgram(c.statements), process); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestTailCallsTakeNoStack(t *testing.T) {
	program := `(program [
		(function main (at 1 1) [] 0 [
			(block entry.1 [(move-call n.2 count [(const 1000)]) (do-call sys.exit [(temp n.2)])] (unreachable))])
		(function count (at 1 1) [n.1] 1000000 [
			(block entry.2 [] (branch (eq (temp n.1) (const 42)) done.4 again.3))
			(block again.3 [] (tail-call count [(sub (temp n.1) (const 1))]))
			(block done.4 [] (return (temp n.1)))])] [])`
	if got := behaviour(t, "cfg", program, pass.Process{}); got != "=> 42" {
		t.Errorf("got %q", got)
	}
}
