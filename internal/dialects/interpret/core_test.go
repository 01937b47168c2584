package interpret_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/pass"
)

// The end-to-end tests run whole Tiger programs on these interpreters. The cases here are
// those that no well-typed Tiger program reaches.

func TestCorePrograms(t *testing.T) {
	const readInt = `(primitive print-int p [(primitive read-int r [])]) (primitive print p [(string ",")]) `
	for _, c := range []struct{ body, want string }{
		{"(primitive print-int p [(rem (int -7) (int 2))])", "-1=> 0"},
		{"(rem (int 1) (int 0))", "test:2:1: runtime error: division by zero\n=> 120"},
		{"(seq [" + strings.Repeat(readInt, 4) + "])", "-12,1,0,0,=> 0"},
		{"(array t (int 1000) (int 0))", "test:2:1: runtime error: out of memory\n=> 120"},
		{"(while (int 1) (seq []))", "=> step limit reached"},
		{"(let [(functions [(function f [] (unit-type) (call f []))])] (call f []))", "=> stack overflow"},

		{"(var x)", "=> test:2:1: there is no variable x"},
		{"(break)", "=> test:2:1: break is outside any loop"},
		{`(add (int 1) (string ""))`, "=> test:2:14: found a string where an integer should be"},
		{"(lt (nil) (nil))", "=> test:2:1: lt cannot compare a record"},
		{"(field (record r []) f)", "=> test:2:1: the record has no field f"},
		{"(primitive chr chr [])", "=> test:2:1: found no value where an integer should be"},
		{"(primitive launch launch [])", "=> there is no interpreter for this"},
	} {
		process := pass.Process{Stdin: strings.NewReader(" \n-12 4294967297xy"), MaxSteps: 1e6, MaxMemory: 1000}
		if got := behaviour(t, "core", "(program\n"+c.body+")", process); got != c.want {
			t.Errorf("%s: got %q, want %q", c.body, got, c.want)
		}
	}
}

func TestTypedHoldsVariablesToTheirHomes(t *testing.T) {
	// outer(n) calls itself down to 0, and then has a nested function print n.
	const program = `(program [] (let [(functions [
		(function outer.1 (closed) [(param n.2 (int-type) (%s))] (unit-type)
			(let [(functions [(function inner.3 (%s) [] (unit-type) (library print-int (unit-type) [(var n.2)]))])]
				(seq [(if (unit-type) (var n.2) (call outer.1 [(sub (var n.2) (int 1))]) (seq [])) (call inner.3 [])])))])]
		(call outer.1 [(int 2)])))`
	for _, c := range []struct{ home, link, want string }{
		{"in-frame", "linked", "012=> 0"},
		{"in-static", "closed", "000=> 0"},
		{"in-frame", "closed", "no static link leads to the frame that holds n.2"},
		{"in-register", "linked", "n.2 is in a register of another function"},
	} {
		if got := behaviour(t, "typed", fmt.Sprintf(program, c.home, c.link), pass.Process{}); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s and %s: got %q, want %q", c.home, c.link, got, c.want)
		}
	}
}

func TestTypedNoticesWhatCompiledCodeDoesNot(t *testing.T) {
	const ints = "(view-type (int-type))"
	const program = `(program [(type r.1 (record-type [(member f (int-type))])) (type s.2 (extended-type r.1 [])) (type a.3 (array-type (int-type)))]
		(let [(stack-array v.4 (int-type) 3 (zeroed []))] %s))`
	for body, want := range map[string]string{
		"(unchecked-index " + ints + " (view " + ints + " (var v.4) (int 2)) (int 1))":                        "reaches element 3 of an array of 3",
		"(unchecked-index (named a.3) (array a.3 (int 1) (int 0)) (int -1))":                                  "reaches element -1 of an array of 1",
		"(unchecked-index " + ints + " (let [(stack-array w.5 (int-type) 1 (zeroed []))] (var w.5)) (int 0))": "has outlived its stack array",
		"(unchecked-field r.1 (nil) f)":                                                        "unchecked-field does not check for nil, and is given it",
		"(index a.3 (nil-of (named a.3)) (int 0))":                                             "index does not check for nil, and is given it",
		"(length a.3 (nil-of (named a.3)))":                                                    "length does not check for nil, and is given it",
		"(downcast s.2 (record r.1 [(init f (int 0))]))":                                       "a record of type r.1 is not of type s.2",
		"(call-value (function-type [] (int-type)) (nil-of (function-type [] (int-type))) [])": "call-value does not check for nil, and is given it",
		"(let [(stack-array w.5 (int-type) 100000000 (zeroed []))] (nil))":                     "stack overflow",
	} {
		if got := behaviour(t, "typed", fmt.Sprintf(program, body), pass.Process{}); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}
