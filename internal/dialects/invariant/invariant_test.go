package invariant_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

func inMain(body string) string { return "(program [(function main (at 1 1) [] 0 [" + body + "])] [])" }

func inTyped(body string) string {
	return "(program [(type r.8 (record-type [(member f (int-type))])) (type a.9 (array-type (int-type)))] " + body + ")"
}

// Each dump is valid with the first of the two alternatives in «valid|broken», and is refused with the second.
var cases = []struct{ after, dump, want string }{
	{"desugar", "(program (seq [«(sub (int 0) (int 1))|(negate (int 1))»]))", "dialect core has no form negate"},
	{"desugar", "(program (assign «(var x)|(int 1)» (int 2)))", "expected a form of sort place"},
	{"desugar", "(program (int «1|x»))", "expected an atom of kind int"},
	{"desugar", "(program (add (int 1) «(int 2)|»))", "has 1 field"},

	{"resolve", "(program (let [(variable x.1 (inferred) (int 1))] (var «x.1|x»)))", "no variable x is in scope"},
	{"resolve", "(program (seq [(let [(variable x.1 (inferred) (int 1))] «(var x.1))|(nil)) (var x.1)»]))", "no variable x.1 is in scope"},
	{"resolve", "(program (let [(variable x.1 (inferred) «(int 1)|(var x.1)»)] (nil)))", "no variable x.1 is in scope"},
	{"resolve", "(program (let [(variable x.1 (inferred) (int 1)) (variable y.«2|1» (inferred) (int 1))] (nil)))", "no other declaration has"},
	{"resolve", "(program (let [(variable x.1 (inferred) (int 1))] «(var x.1)|(call x.1 [])»))", "no function x.1"},
	{"resolve", "(program (let [(types [(type t.1 (array-type (named «t.1|t.2»)))])] (nil)))", "no type t.2"},
	{"resolve", "(program (while «(int 1) (break)|(break) (int 1)»))", "break is in no loop"},
	{"resolve", "(program (while (int 1) (let [(functions [(function f.1 [] (unit-type) «(nil)|(break)»)])] (break))))", "break is in no loop"},

	{"typecheck", inTyped(`(lt (int 1) «(int 2)|(string "b")»)`), "operands are of types"},
	{"typecheck", inTyped("(if («int|string»-type) (int 1) (int 2) (int 3))"), "(string-type) is wanted"},
	{"typecheck", inTyped("(field r.8 (nil) «f|g»)"), "does not fit the type r.8"},
	{"typecheck", inTyped("(index a.9 «(array a.9 (int 1) (int 0))|(nil)» (int 0))"), "(named a.9) is wanted"},
	{"typecheck", inTyped("(record r.8 [«(init f (int 1))|»])"), "does not fit the type r.8"},
	{"typecheck", inTyped("(let [(functions [(function f.1 (linked) [] (unit-type) (seq []))])] (call f.1 [«|(int 1)»]))"), "has 0 parameters"},
	{"typecheck", inTyped(`(library print (unit-type) [«(string "a")|(int 1)»])`), "(string-type) is wanted"},
	{"typecheck", inTyped("(library print-int (unit-type) [(int 1)«| (int 2)»])"), "takes 1 argument"},
	{"typecheck", inTyped("(library «flush|flash» (unit-type) [])"), "has no operation flash"},
	{"escape", inTyped("(let [(variable x.1 (int-type) («in-frame|in-register») (int 1)) (functions [(function f.2 (linked) [] (int-type) (var x.1))])] (nil))"),
		"in a register of another function"},

	{"translate", inMain("(label a) (jump «a|b»)"), "there is no label b"},
	{"translate", inMain("(label a) (label «b|a»)"), "defined twice"},
	{"translate", inMain("(label a) (move «b|a» (const 1))"), "both a label and a temporary"},
	{"translate", inMain("(move a.1 (temp b.«2|1»))"), "have the same number"},
	{"translate", inMain("(do-call sys.exit [«(const 0)|»])"), "no function sys.exit with 0 parameters"},
	{"translate", inMain("(do «(frame)|(address nowhere)»)"), "no datum nowhere"},
	{"translate", "(program [(function «main|other» (at 1 1) [] 0 [(leave)])] [])", "no function main"},
	{"translate", "(program [(function main (at 1 1) [] «8|6» [(leave)])] [])", "a frame of whole words"},
	{"translate", "(program [(function main (at 1 1) [] 0 [(leave)])] [(space s 4) (space «t|s» 4)])", "s is defined twice"},

	{"canonicalize", inMain("(do-call sys.exit [«(const 0)|(call sys.grow [(const 4)])»])"), "dialect canon has no form call"},
	{"canonicalize", inMain("«(leave)|(seq [(leave)])»"), "dialect canon has no form seq"},

	{"blocks", inMain("(block a [«|(jump a)»] (leave))"), "expected a form of sort stm"},
	{"blocks", inMain("(block a [] «(leave)|(move x (const 1))»)"), "expected a form of sort exit"},
	{"blocks", inMain("(block a [] (jump «a|b»))"), "there is no label b"},
}

func TestEachInvariantCatchesItsBreach(t *testing.T) {
	p, err := builtin.Load("tiger", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		before, rest, _ := strings.Cut(c.dump, "«")
		choice, after, _ := strings.Cut(rest, "»")
		valid, broken, _ := strings.Cut(choice, "|")
		if _, err := p.Read(t.Context(), diag.NewFile("dump", before+valid+after), c.after); err != nil {
			t.Errorf("%s: the valid dump is refused: %v", c.dump, err)
		}
		_, err := p.Read(t.Context(), diag.NewFile("dump", before+broken+after), c.after)
		if err == nil || !strings.HasPrefix(err.Error(), "dump:1:") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.dump, err, c.want)
		}
	}
}
