package judge

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// preamble declares a small calculus, on which the cases try one thing each.
const preamble = `version: 1
spaces: [value, class]
forms: {(arrow from to): '', (fun x body): '', (apply f x): '', (pair a b): '', (class scope): '', (bool): ''}
judgments:
  exp: 'S |- EXP : ?TYPE'
  subtype: 'A <: B'
  sum: {notation: 'LIST sums to ?N', mismatch: '"{LIST...} make {found}, not {wanted}"'}
  twice: {notation: '|- FORM doubled ?OUT', descend: true}
  positive: {notation: N is positive, else: '"{N} is not positive"'}
  show: TYPE reads ?TEXT
  has: PAIRS has KEY as ?VALUE
  size: TREE weighs ?N
  loop: N loops
show: show
rules:
  literal: |
    _ |- (int _) : (int-type)
    _ |- (string _) : (string-type)
  var: |
    S |- (var x) : type  where find value x as type in S
  fun: |
    new hole from; new scope inner inside S; bind value x as from in inner
    inner |- body : to
    ---
    S |- (fun x body) : (arrow from to)
  apply: |
    S |- f : (arrow from to)   else "{found} is no function"
    S |- x : from
    ---
    S |- (apply f x) : to
  subtype: |
    a <: a
    (class c) <: b  where find class :parent as a only in c; a <: b
  sum: |
    [] sums to 0
    [n rest...] sums to {n + m}  where rest sums to m
  double: '|- (int n) doubled (int {2 * n})'
  positive: n is positive  when {n > 0}
  show: |
    (int-type) reads "int"
    (arrow a b) reads "{a} -> {b}"
  has: '[_... (pair key value) _...] has key as value'
  size: |
    n weighs m  when n = 0  where let m be 1; 1 = 2 else "zero has no weight"
    _ weighs 2
  loop: |
    0 loops  where 0 loops
    1 loops  where let [x...] be [1]; [x... x...] loops
    [x...] loops  where [x... x...] loops
`

func compileText(text string) (*Rules, *pass.Settings, error) {
	settings := &pass.Settings{}
	parsed, err := spec.Parse(diag.NewFile("rules.yaml", text))
	if err != nil {
		return nil, nil, err
	}
	file := &File{}
	if err := parsed.Decode(file); err != nil {
		return nil, nil, err
	}
	core := treedialect.Builtin("core")
	rules, err := Compile(settings, file, core, core)
	return rules, settings, err
}

// outcome runs rules on an empty program, and gives the output, or else the messages.
func outcome(rules *Rules, settings *pass.Settings) string { return outcomeUnder(nil, rules, settings) }

func outcomeUnder(monitor pass.Monitor, rules *Rules, settings *pass.Settings) string {
	var messages []string
	settings.OnWarning = func(e *diag.Error) { messages = append(messages, "warning: "+e.Message) }
	c := &pass.Context{Context: context.Background(), Settings: settings, Source: diag.NewFile("program", "text"), Monitor: monitor}
	result, err := rules.Apply(c, &ir.Node{Op: ir.OpNamed("nil")})
	if err != nil && diag.All(err) == nil {
		return err.Error()
	}
	for _, e := range diag.All(err) {
		messages = append(messages, e.Message)
		for _, note := range e.Notes {
			messages = append(messages, "note: "+note.Message)
		}
	}
	if err == nil {
		messages = append(messages, result.String())
	}
	return strings.Join(messages, " | ")
}

func withStart(premises string) string {
	return preamble + "start: |\n  " + strings.ReplaceAll(premises, "\n", "\n  ") + "\n"
}

var proofs = []struct{ name, premises, want string }{
	// Patterns and repetitions
	{"dots in a pattern and a result", `let [(pair a b)...] be [(pair 1 2) (pair 3 4)]; let output be [(pair b a)... a...]`, `[(pair 2 1) (pair 4 3) 1 3]`},
	{"nested dots", `let [(pair a [b...])...] be [(pair 1 [2 3]) (pair 4 [])]; let output be [[(pair nth b)...]...]`, `[[(pair 1 2) (pair 2 3)] []]`},
	{"the leftmost dots take all they can", `let [a... 0 b...] be [1 0 2 0 3]; let output be (pair a b)`, `(pair [1 0 2] [3])`},
	{"a search knows what a later input seeks", `[(pair 1 2) (pair 3 4) (pair 5 6)] has 3 as output`, `4`},
	{"a guard and a premise in a short rule", `5 weighs output; 0 weighs _`, `zero has no weight`},
	{"a bound variable must match", `let [x x] be [1 2] else "differ"; let output be x`, `differ`},
	{"a family builds what it matched", `let (arithmetic a b) be (mul 1 2); let output be (arithmetic b a)`, `(mul 2 1)`},
	{"each goes in step, and gathers", "let [a...] be [1 2]; let [b...] be [10 20]\neach let output be {a * b + nth}", `[11 42]`},
	{"each keeps its item under dots", "let [(pair a [b...])...] be [(pair 1 [2 3])]\neach let output be [(pair a b)...]", `[[(pair 1 2) (pair 1 3)]]`},
	{"so do outer dots", "let [(pair a [b...])...] be [(pair 1 [2 3]) (pair 4 [5])]; let output be [[(pair a b)...]...]", `[[(pair 1 2) (pair 1 3)] [(pair 4 5)]]`},
	{"each fails on other lengths", "let [a...] be [1 2]; let [b...] be [1]\neach a = b\nlet output be 0", `the rules do not allow this program | note: this premise fails, and no else gives a message`},
	{"recursion and formulas", `[1 2 3] sums to output`, `6`},
	{"a judgment words its own mismatch", `[1 2] sums to 4; let output be 0`, `1, 2 make 3, not 4`},
	{"primes and dashes in formulas", `let [a a' b a-b] be [1 20 300 4000]; let output be [{a' + a} {a-b} {a - b} {b-a} {a > 0 ? "a'" : 'a-b'}]`, `[21 4000 -299 299 "a'"]`},
	{"division", `let n be 7; let output be {n / 2.0}`, `3.5`},
	{"the length of a text", `let n be 10; length of "é{n}" is output`, `4`},
	{"floats", `let output be {1.5 * float(2)}`, `3.0`},
	{"descending", `|- (seq [(add (int 1) (var :x)) (int 2)]) doubled output`, `(seq [(add (int 2) (var x)) (int 4)])`},
	{"texts", `let xs be [1 2 3]; let output be "{{{xs...}}} {xs... or} {count(2, 'way')}"`, `"{1, 2, 3} 1, 2 or 3 2 ways"`},
	{"lists", `concatenate [[1] [] [2 3]] as all; length of all is n; head of (nil) is h; let output be [n h]`, `[3 nil]`},
	{"runs of forms", `let [(int a)... (var b)... rest...] be [(int 1) (int 2) (var :x) (int 3)]; let output be [a b rest]`, `[[1 2] [x] [(int 3)]]`},
	{"a run gives back an item", `let [(int a)... (int 2) rest...] be [(int 1) (int 2) (var :x)]; let output be [a rest]`, `[[1] [(var x)]]`},

	// Constants
	{"items count from 1", `item 2 of [5 6] is output; not item 0 of [5 6] is _; not item 3 of [5 6] is _`, `6`},
	{"an operator wraps", `(add 2147483647 1) computes output`, `-2147483648`},
	{"an operator that would fault", `(div 1 0) computes output else "no quotient"`, `no quotient`},

	// Scopes
	{"bind hides", `new scope s inside top; bind value :x as 1 in top; bind value :x as 2 in s; find value :x as a in s; find value :x as b in top; let output be [a b]`, `[2 1]`},
	{"spaces are apart", `bind class :x as 1 in top; find value :x as output in top`, `the value x is not declared`},
	{"did you mean", `bind value :total as 1 in top; find value :totl as output in top else "no {'such'} name"`, `no such name; did you mean total?`},
	{"a duplicate spoils the name", `declare value :x as 1 in top; declare value :x as 2 in top; find value :x as (pair _ output) in top`, `the value x is declared twice`},
	{"trees as names", `bind class (arrow 1 2) as 7 in top; not find class (arrow 1 3) as _ in top; find class (arrow 1 2) as output in top`, `7`},
	{"entries in order", `add 1 to the value entries of top; bind value :x as 2 in top; bind class :y as 3 in top; all value entries of top are output`, `[1 2]`},
	{"subtyping", `new scope a; new scope b inside a; bind class :parent as (class a) in b; (class b) <: (class a); not (class b) <: (class top) ; let output be 0`, `0`},
	{"a cycle of parents, with no cascade", "new scope a; new scope b inside a\na extends b else \"cycle\"\nlet [x...] be [:y]\neach find value x as output in b", `cycle`},
	{"fresh names", `fresh a like :x; fresh b like "{a}y"; let output be [a b]`, `[x.1 xy.2]`},

	// Inference
	{"unification", `top |- (fun :f (apply (var :f) (int 1))) : (arrow (arrow a b) _); b = (bool); let output be (pair a b)`, `(pair (int-type) (bool))`},
	{"the occurs check", `top |- (fun :f (apply (var :f) (var :f))) : output`, `expected ?, but found ? -> ?`},
	{"a mismatch shows types in the rules' words", `top |- (apply (fun :f (apply (var :f) (int 1))) (int 2)) : output`, `expected int -> ?, but found int`},
	{"a failed unification fills nothing", `new hole h; not (pair h 1) = (pair 1 2); not h is known; h = 5; let output be h`, `5`},
	{"an empty hole in the output", `top |- (fun :x (var :x)) : output`, `there is not enough here to infer a type`},
	{"a cycle of aliases", `new hole a; new hole b; fill a with b; fill b with a else "cycle"; let output be a`, `cycle`},

	// Errors
	{"found", `top |- (apply (int 1) (int 2)) : output`, `int is no function`},
	{"no cascade", `top |- (apply (apply (var :g) (int 1)) (int 2)) : output`, `the value g is not declared`},
	{"no cascade from a guard that an error lets through", "find value :g as n in top\nn weighs output", `the value g is not declared`},
	{"independent errors", `top |- (apply (var :g) (var :hhh)) : output`, `the value g is not declared | the value hhh is not declared`},
	{"one error for each iteration", "let [n...] be [0 1 -1]\neach n is positive; {n > 0} else \"again\"\nlet output be 0", `0 is not positive | -1 is not positive`},
	{"else error", `1 = 2 else error scope "no"; let output be 0`, `no`},
	{"hints", `error "no" hint "a" when 1 = 1 hint "b" when 1 = 2 hint "c"; let output be 0`, `no | note: a | note: c`},
	{"a warning lets the program through", `1 = 2 else warning "odd"; let output be 0`, `warning: odd | 0`},
	{"the run goes on after no message", "top |- (apply (fun :x (var :x)) (nil)) : _\ntop |- (var :y) : output",
		`the rules do not allow this: there is no proof of S ⊢ (nil) : ? | note: no rule of this judgment fits, and no else gives a message | the value y is not declared`},
	{"each goes on after no message", "let [n...] be [(nil) (int 1) (var :y)]\neach top |- n : _\nlet output be 0",
		`the rules do not allow this: there is no proof of S ⊢ (nil) : ? | note: no rule of this judgment fits, and no else gives a message | the value y is not declared`},
	{"a message further out speaks for one that has none", `top |- (fun :x (nil)) : output else "no type"`, `no type`},
	{"no message for an output that does not fit", `top |- (int 1) : (arrow _ output)`, `the rules do not allow int here | note: this premise fails, and no else gives a message`},
	{"no message", `top |- (nil) : output`, `the rules do not allow this: there is no proof of S ⊢ (nil) : ? | note: no rule of this judgment fits, and no else gives a message`},

	// Rules at fault
	{"endless recursion", `0 loops; let output be 0`, `are 20004 judgments deep, and may never end; the latest is loop`},
	{"endless growth", `1 loops; let output be 0`, `steps, and may never end; the latest is loop`},
	{"not a scope", `find value :x as output in 3`, `this needs a scope, but is given 3`},
	{"not a list", `let x be 3; let output be [x...]`, `this must be a list, but is 3`},
	{"/ on integers", `let n be 7; let output be {n / 2}`, `/ would give a float; use quot`},
	{"an argument of the wrong type", `let x be "a"; let output be {length(x)}`, `this is given a value of type string, not tree`},
	{"an ill-typed formula", `let x be "a"; let output be {x * 2}`, `invalid operation`},
}

func TestProofs(t *testing.T) {
	for _, test := range proofs {
		t.Run(test.name, func(t *testing.T) {
			rules, settings, err := compileText(withStart(test.premises))
			if err != nil {
				t.Fatal(err)
			}
			got := outcome(rules, settings)
			isFault := strings.HasPrefix(got, "pass ") && strings.Contains(got, test.want)
			if got != test.want && !isFault {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			if isFault {
				return // some take long
			}
			if recorded := outcomeUnder(recorder{}, rules, settings); recorded != got {
				t.Errorf("with no shortcuts: %s\nwith them: %s", recorded, got)
			}
		})
	}
}

// recorder asks for derivations, and so turns the shortcuts off.
type recorder struct{ pass.Bystander }

func (recorder) Proved([]*pass.Derivation) {}

func TestARuleFitsInAFrame(t *testing.T) {
	for holes, want := range map[int]string{maxSlots - 2: "", maxSlots - 1: "this needs 257 variables, but the limit is 256"} {
		var premises string
		for i := range holes { // beside input and output
			premises += fmt.Sprintf("new hole h%d\n", i)
		}
		rules, settings, err := compileText(withStart(premises + "let output be 7"))
		switch {
		case want == "" && (err != nil || outcome(rules, settings) != "7"):
			t.Errorf("%d holes: %v", holes, err)
		case want != "" && (err == nil || !strings.Contains(err.Error(), want)):
			t.Errorf("%d holes: got %v, want %s", holes, err, want)
		}
	}
}

func TestAnEmptyHoleBecomesUnknown(t *testing.T) {
	rules, settings, err := compileText(withStart(`top |- (fun :x (var :x)) : output`) + "unknown: (int-type)\n")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := outcome(rules, settings), "(arrow (int-type) (int-type))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// withRule adds a rule, in which ^ marks where a message should point.
func withRule(rule string) (text string, at diag.Position) {
	text = preamble + "  tried: |\n    " + strings.ReplaceAll(rule, "\n", "\n    ") + "\nstart: let output be input\n"
	before, after, _ := strings.Cut(text, "^")
	return before + after, diag.NewFile("", before+after).Position(int32(len(before)))
}

func TestMistakesInRulesHaveTheirPlace(t *testing.T) {
	for rule, want := range map[string]string{
		"^S |- e :: t":                                       "no judgment is written like this",
		"S |- e : t\n--\nS |- (fun _ e) : ^u":                "the variable u has no value here",
		"S |- (^itn n) : n":                                  "there is no form itn in dialect core, nor under forms; did you mean int?",
		"S |- ^(int) : S":                                    "this has 0 fields, but its form is (int value:int)",
		"S |- (int number) : ^numbr":                         "the variable numbr has no value here",
		"S |- (nil) : t where find ^vlaue :x as t in S":      "vlaue is not listed under spaces; did you mean value?",
		"S |- (nil) : [^(pair S S)...]":                      "there is nothing to repeat",
		"^each S = S\n---\nS |- (nil) : S":                   "there is nothing to repeat",
		"S = S\n^when S = S\n---\nS |- (nil) : S":            "guards come before",
		"S = S\n^---\nS |- (nil) : S\nS |- (break) : S":      "one conclusion must follow",
		"S = S\n^else \"no\"\n---\nS |- (nil) : S":           "indent this line",
		"when ^S = S else \"no\"\n---\nS |- (nil) : S":       "a guard has no message",
		"(pair [_... x _...] ^x) weighs 0":                   "x is tested here after the search",
		"S |- (nil) : S where new scope ^S inside S":         "S has a value already",
		"S |- (nil) : S where S = S else \"{^found}\"":       "found is neither",
		"S |- (nil) : (var ^total)":                          "the name itself is written :total",
		"S |- (seq [e...]) : S where S = S; ^each e = S":     "each must start its line",
		"S |- (nil) : S where S = S ^when S = S":             "when starts a guard",
		"S = S\n--- ^(T-Nil)\nS |- (nil) : S":                "the dashes stand alone",
		"S = S\n^———\nS |- (nil) : S":                        "three or more plain dashes",
		"S = S\n^=====\nS |- (nil) : S":                      "three or more plain dashes",
		"S |- (nil) : S where S |- (nil) : ^S\u00a0":         "cannot be seen",
		"[^a, b] weighs 1":                                   "a, is no variable",
		"^a = a":                                             "which no rule can conclude",
		"S |- (nil) : \"{^nope}\"":                           "nope is neither a bound variable nor a function",
		"S |- (nil) : ^\"{S\"":                               "never closed",
		"S |- (nil) : S where error \"no\" ^here":            "after a message there may be",
		"S |- (nil) : t where let t be S ^else warning \"\"": "may not bind t",
		"S |- (nil) : ^(pair S S":                            "this ( is never closed",
		"S |- (nil) : ^(arithmetic S S)":                     "must stand in a pattern first",
	} {
		text, at := withRule(rule)
		_, _, err := compileText(text)
		found := diag.All(err)
		if len(found) != 1 {
			t.Errorf("%s: got %v", rule, err)
			continue
		}
		if got := found[0].File.Position(found[0].Span.Start); got != at || !strings.Contains(found[0].Message, want) {
			t.Errorf("%s:\ngot  %s: %s\nwant %s: %s", rule, got, found[0].Message, at, want)
		}
	}
}

func TestRulesThatLowerRejectNoProgram(t *testing.T) {
	const lowering = "version: 1\nlowers: true\njudgments: {lower: '|- EXP ~> ?OUT'}\nstart: '|- input ~> output'\nrules:\n"
	_, _, err := compileText(lowering + `  nil: '|- (nil) ~> (nil)  where 1 = 2 else "no"'`)
	if err == nil || !strings.Contains(err.Error(), "give no messages") {
		t.Errorf("a message in rules that lower gave %v", err)
	}
	rules, settings, err := compileText(lowering + `  int: '|- (int n) ~> (int n)'`)
	if err != nil {
		t.Fatal(err)
	}
	c := &pass.Context{Context: context.Background(), Settings: settings, Source: diag.NewFile("program", "text")}
	_, err = rules.Apply(c, &ir.Node{Op: ir.OpNamed("nil")})
	if _, isPassFault := errors.AsType[*pass.Error](err); !isPassFault {
		t.Errorf("a form with no rule gave %v, which is not the pass's fault", err)
	}
}

func TestALineInNoNotationGetsAHint(t *testing.T) {
	for premises, want := range map[string]string{
		"new hole a    let output be a": "put ; between them",
		"top |- input: output":          "input: is read as one word",
		"top|- input : output":          "top|- is read as one word",
		"1 = 1 --- let output be 0":     "YAML has joined the rule's lines",
		"1 = 2 else oops":               "a message is in double quotes",
		"1 != 2":                        "not A = B",
	} {
		_, _, err := compileText(withStart(premises))
		found := diag.All(err)
		if len(found) != 1 || len(found[0].Notes) == 0 || !strings.Contains(found[0].Notes[0].Message, want) {
			t.Errorf("%s: %v", premises, err)
		}
	}
}

// Joined, the comment would swallow the second rule.
func TestAFoldedRuleIsRefused(t *testing.T) {
	_, _, err := compileText(preamble + "  tried: >\n    (nil) weighs 1 # light\n    (break) weighs 2\nstart: let output be input\n")
	if err == nil || !strings.Contains(err.Error(), "YAML joins the lines") {
		t.Errorf("got %v", err)
	}
}

func TestLint(t *testing.T) {
	const clean = "version: 1\njudgments:\n  copy: {notation: '|- FORM ~> ?OUT', descend: true}\n%s\nstart: '|- input ~> output'\nrules:\n%s\n"
	for _, test := range []struct{ judgments, rules, want string }{
		{"", "  zero: {rule: '|- (int _) ~> (int 0)', examples: ['|- (seq [(int 1)]) ~> (seq [(int 0)])']}", ""},
		{"", "  zero: {rule: '|- (int _) ~> (int 0)', examples: ['|- (int 1) ~> (int 1)']}", "this example gives the message: expected (int 1), but found (int 0)"},
		{"", "  zero: {rule: '|- (int _) ~> (int 0)', examples: ['|- (nil) ~> (nil)']}", "this example does not use the rule zero"},
		{"", "  zero: {rule: '|- (int _) ~> (int 0)', examples: [{prove: '|- (int 1) ~> _', error: no}]}", "the example gives no message"},
		{"", "  zero: '|- (int n) ~> (int 0)'", "the variable n is never used"},
		{"", "  any: '|- (arithmetic a _) ~> a'\n  sum: '|- (add (int 0) b) ~> b'", "the rule sum can never fire here"},
		{"", "  sum: '|- (add (int 0) b) ~> b'\n  any: '|- (arithmetic a _) ~> a'", ""},
		{"", "  drop: '|- (seq [nil]) ~> nil'", "the variable nil fits anything"},
		{"  idle: A idles", "  idle: _ idles", "no premise uses the judgment idle"},
		{"kinds: {constant: [while, params]}", "  zero: '|- (int _) ~> (int 0)'", ""},
		{"kinds: {constant: parms}", "  zero: '|- (int _) ~> (int 0)'", "parms is no name space, form, or field of dialect core; did you mean params?"},
		{"kinds: {constant: while, type: while}", "  zero: '|- (int _) ~> (int 0)'", "while is listed under constant too"},
	} {
		rules, settings, err := compileText(fmt.Sprintf(clean, test.judgments, test.rules))
		if err != nil {
			t.Fatal(err)
		}
		findings := diag.All(rules.Lint(settings))
		if test.want == "" && len(findings) > 0 || test.want != "" && (len(findings) != 1 || !strings.Contains(findings[0].Message, test.want)) {
			t.Errorf("%s:\ngot  %v\nwant %s", test.rules, findings, test.want)
		}
	}
}

func TestLintFindsAFormWithNoRule(t *testing.T) {
	rules, settings, err := compileText("judgments: {j: '|- A ~> ?B'}\nstart: '|- input ~> output'\nrules: {nil: '|- (nil) ~> (nil)'}")
	if err != nil {
		t.Fatal(err)
	}
	findings := rules.Lint(settings).Error()
	if !strings.Contains(findings, "no rule matches the form (break)") || strings.Contains(findings, "(nil)") {
		t.Error(findings)
	}
}

// Whatever the rules say, they are refused with a place, or they run to an end without a crash.
func FuzzRules(f *testing.F) {
	for _, test := range proofs {
		if !strings.HasPrefix(test.name, "endless") {
			f.Add("S |- (seq [e...]) : [t...]  where each S |- e : t", test.premises)
		}
	}
	f.Fuzz(func(t *testing.T, rule, premises string) {
		text := strings.Replace(withStart(premises), "  loop: |", "  tried: |\n    "+strings.ReplaceAll(rule, "\n", "\n    ")+"\n  loop: |", 1)
		rules, settings, err := compileText(text)
		if err != nil {
			if found := diag.All(err); len(found) == 0 || found[0].File == nil {
				t.Fatalf("an error with no place: %v", err)
			}
			return
		}
		_ = rules.Lint(settings)
		if got := outcome(rules, settings); strings.Contains(got, "runtime error") {
			t.Fatal(got)
		}
	})
}
