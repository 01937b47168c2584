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
	return "(program [(type r.8 (record-type [(member f (int-type))])) (type a.9 (array-type (int-type))) " +
		"(type s.7 (extended-type r.8 [(member f (string-type))])) (type t.6 (extended-type r.8 []))] " + body + ")"
}

// inLet declares something for a body.
func inLet(declarations, body string) string {
	return inTyped("(let [" + declarations + "] " + body + ")")
}

// inFunction gives a body to a function of an integer.
func inFunction(body string) string {
	return inLet("(functions [(function f.1 (closed) [(param n.2 (int-type) (in-frame))] (int-type) "+body+")])", "(nil)")
}

const (
	ints     = "(view-type (int-type))"
	intToInt = "(function-type [(int-type)] (int-type))"
	anArray  = "(stack-array v.1 (int-type) 2 (uninitialized))"
)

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

	{"typecheck", inFunction(`(add (int 1) (return «(int 1)|(string "")»))`), "(int-type) is wanted"},
	{"typecheck", inFunction("(seq [(return (int 1)) «(int 0)|(seq [])»])"), "(int-type) is wanted"},
	{"typecheck", inTyped("«(seq [])|(return (seq []))»"), "in no function"},
	{"typecheck", inTyped("(while «(int 1) (continue)|(seq [(continue) (int 1)]) (seq [])»)"), "in no loop"},
	{"typecheck", inTyped("(while (int 1) (let [(functions [(function f.1 (closed) [] (unit-type) «(seq [])|(continue)»)])] (continue)))"), "in no loop"},
	{"typecheck", inLet("(variable x.1 (int-type) («in-static|in-frame») (int 1)) (functions [(function f.2 (closed) [] (int-type) (var x.1))])", "(nil)"),
		"a closed function cannot reach"},
	{"typecheck", inLet(anArray+" (functions [(function f.2 («linked|closed») [] "+ints+" (var v.1))])", "(nil)"), "a closed function cannot reach"},
	{"typecheck", inLet("(functions [(function f.1 (closed) [] (int-type) (call g.2 [])) (function g.2 («closed|linked») [] (int-type) (int 1))])", "(nil)"),
		"the callee is linked"},
	{"typecheck", inLet("(functions [(function f.1 (closed) [(param n.2 («int|unit»-type) (in-frame))] (int-type) (int 1))])", "(nil)"), "cannot have the type"},

	{"typecheck", inLet(anArray, "(assign «(unchecked-index "+ints+" (var v.1) (int 0)) (int 1)|(var v.1) (var v.1)»)"), "cannot be assigned"},
	{"typecheck", inLet(anArray, "(unchecked-index (view-type («int|string»-type)) (var v.1) (int 0))"), "(view-type (string-type)) is wanted"},
	{"typecheck", inLet(anArray, "(view "+ints+" (var v.1) «(int 0)|(nil)»)"), "(int-type) is wanted"},
	{"typecheck", inLet(anArray, "(length a.9 «(nil-of (named a.9))|(var v.1)»)"), "(named a.9) is wanted"},
	{"typecheck", inLet(anArray, "(eq «(int 1) (int 1)|(var v.1) (var v.1)»)"), "operands are of types"},
	{"typecheck", inTyped("(view (named «a.9|r.8») (nil-of (named a.9)) (int 0))"), "does not fit the type r.8"},
	{"typecheck", inTyped("(view «(named a.9)|(int-type)» (nil-of (named a.9)) (int 0))"), "not the type of an array or a view"},
	{"typecheck", inLet("(stack-array v.1 (int-type) «0|-1» (zeroed []))", "(nil)"), "length is negative"},
	{"typecheck", inLet("(stack-array v.1 (named r.8) 1 «(zeroed [])|(uninitialized)»)", "(nil)"), "only integers"},
	{"typecheck", inLet("(stack-array v.1 (string-type) «0|1» (zeroed []))", "(nil)"), "no string is zero"},
	{"typecheck", inLet("(stack-array v.1 (int-type) 2 (zeroed [(entry «1|2» (int 1))]))", "(nil)"), "indexes must rise"},
	{"typecheck", inLet("(stack-array v.1 (int-type) 2 (zeroed [(entry «0|1» (int 1)) (entry 1 (int 1))]))", "(nil)"), "indexes must rise"},
	{"typecheck", inLet("(stack-array v.1 (int-type) 2 (zeroed [(entry 1 «(int 1)|(nil)»)]))", "(nil)"), "(int-type) is wanted"},
	{"typecheck", inLet("(«stack|static»-array v.1 (int-type) 2 (zeroed [(entry 1 (add (int 1) (int 1)))]))", "(nil)"), "must be a constant"},
	{"typecheck", inLet("(stack-array v.1 "+ints+" 1 (zeroed [(entry 0 «(nil-of "+ints+")|(var v.1)»)]))", "(nil)"), "no variable v.1"},
	{"typecheck", inTyped("(nil-of «(named a.9)|(string-type)»)"), "has no nil"},
	{"typecheck", inTyped("(non-nil «(nil)|(int 0)»)"), "has no nil"},

	{"typecheck", inTyped(`(record s.7 [«(init f (int 1))|» (init f (string ""))])`), "does not fit the type s.7"},
	{"typecheck", inTyped("(add (int 1) (unchecked-field «t.6|s.7» (nil) f))"), "operands are of types"},
	{"typecheck", inTyped("(field r.8 «(upcast r.8 (nil-of (named s.7)))|(nil-of (named s.7))» f)"), "(named r.8) is wanted"},
	{"typecheck", inTyped("(«downcast|upcast» s.7 (nil-of (named r.8)))"), "r.8 does not extend s.7"},
	{"typecheck", inTyped("(downcast s.7 (nil-of (named «r.8|t.6»)))"), "s.7 does not extend t.6"},
	{"typecheck", inTyped("(upcast r.8 «(nil)|(int 0)»)"), "a record is wanted"},
	{"typecheck", inTyped("(upcast «r.8|q.5» (nil))"), "there is no type q.5"},
	{"typecheck", "(program [(type a.1 (extended-type b.2 [])) (type b.2 «(record-type [])|(extended-type a.1 [])»)] (record a.1 []))", "form a cycle"},
	{"typecheck", "(program [(type a.1 (extended-type b.2 [])) (type b.2 «(record-type [])|(array-type (int-type))»)] (nil))", "not a record type"},

	{"typecheck", inFunction("(call-value " + intToInt + " (function-value «f.1|n.2») [(int 1)])"), "no function n.2"},
	{"typecheck", inFunction("(call-value " + intToInt + " (function-value f.1) [«(int 1)|»])"), "has 1 parameter"},
	{"typecheck", inFunction("(call-value " + intToInt + " «(function-value f.1)|(var n.2)» [(int 1)])"), intToInt + " is wanted"},
	{"typecheck", inFunction("(call-value «" + intToInt + "|(int-type)» (function-value f.1) [(int 1)])"), "not a function type"},
	{"typecheck", inLet("(functions [(function f.1 («closed|linked») [] (int-type) (int 1))])", "(function-value f.1)"), "only a closed function"},

	{"typecheck", inTyped("(add-f64 (const-f64 1.0) «(int-to-f64 (int 1))|(int 1)»)"), "(f64-type) is wanted"},
	{"typecheck", inTyped("(neg-f32 (const-«f32|f64» 1.0))"), "(f32-type) is wanted"},
	{"typecheck", inTyped("(«lt-f64|lt» (const-f64 1.0) (const-f64 2.0))"), "operands are of types"},
	{"typecheck", inTyped("(library sin (f64-type) [(const-«f64|f32» 1.0)])"), "(f64-type) is wanted"},
	{"typecheck", inTyped("(const-f64 «0x1p-3|x»)"), "expected an atom of kind float"},

	{"translate", inMain("(move «x:f64|x» (const-f64 1.0))"), "kind f64 where one of kind word"},
	{"translate", inMain("(do (sqrt-f64 (temp x:«f64|f32»)))"), "kind f32 where one of kind f64"},
	{"translate", inMain("(store«-f32|» r (frame) (const-f32 1.0))"), "kind f32 where one of kind word"},
	{"translate", inMain("(do-call sys.exit [(temp x«:ref|:f32»)])"), "kind f32 where one of kind word"},
	{"translate", inMain("(return (const«|-f64» 0))"), "kind f64 where one of kind word"},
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
