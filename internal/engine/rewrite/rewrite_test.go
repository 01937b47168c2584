package rewrite_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

func apply(t testing.TB, rules, input string) (*ir.Node, *ir.Node, error) {
	declaration, err := spec.Load[treedialect.Declaration](spec.Text{Value: "nano:dialects/tree.yaml"})
	if err != nil {
		t.Fatal(err)
	}
	tree, _ := treedialect.Declare(declaration, nil)
	written, _ := sexpr.Parse(input, 0)
	before, problem := tree.Build(written, treedialect.Type{})
	if problem != nil {
		t.Fatal(problem)
	}
	path := filepath.Join(t.TempDir(), "rules.yaml")
	if err := os.WriteFile(path, []byte("rules:\n"+rules), 0o644); err != nil {
		t.Fatal(err)
	}
	c := &pass.Context{Context: context.Background(), Settings: &pass.Settings{}}
	loaded, err := rewrite.Load(c.Settings, spec.Text{Value: path}, []*treedialect.Dialect{tree})
	if err != nil {
		return before, nil, err
	}
	after, err := loaded.Apply(c, before)
	return before, after, err
}

func TestRewriting(t *testing.T) {
	for name, c := range map[string]struct{ rules, input, want string }{
		"from the leaves up, wrapping": {
			"- {name: a, match: '(add (const a) (const b))', to: '(const {a + b})'}",
			"(add (add (const 2147483646) (const 1)) (const 1))", "(const -2147483648)"},
		"the first rule wins": {
			"- {name: a, match: '(const k)', when: 'k > 5', to: '(frame)'}\n- {name: b, match: '(const k)', to: '(address :small)'}",
			"(add (const 9) (const 1))", "(add (frame) (address small))"},
		"what is built is rewritten": {
			"- {name: a, match: '(mul x y)', to: '(sub (xor x x) y)'}\n- {name: b, match: '(xor x x)', to: '(const 0)'}",
			"(mul (temp a) (xor (temp a) (temp b)))", "(sub (const 0) (xor (temp a) (temp b)))"},
		"a family keeps its form, and an alias its tree": {
			"- {name: a, match: '(arithmetic k@(const _) x@(temp _))', when: 'form(arithmetic) != \"sub\"', to: '(arithmetic x k)'}",
			"(sub (mul (const 2) (temp a)) (sub (const 2) (temp a)))", "(sub (mul (temp a) (const 2)) (sub (const 2) (temp a)))"},
		"the leftmost splice takes all it can": {
			"- {name: a, match: '(call f [before... (const k) _...])', to: '(address {f + \"x\"})', when: 'k == 2 && length(before) == 2'}",
			"(call f [(const 1) (frame) (const 2) (frame)])", "(address fx)"},
		"fresh names are new in their function": {
			"- {name: a, match: '(do x)', fresh: t, to: '(move t x)'}",
			"(program [(function f (at 1 1) [a.7] 0 [(do (frame)) (do (frame))]) (function g (at 1 1) [] 0 [(do (frame))])] [])",
			"(program [(function f (at 1 1) [a.7] 0 [(move t.8 (frame)) (move t.9 (frame))]) (function g (at 1 1) [] 0 [(move t.1 (frame))])] [])"},
	} {
		if _, got, err := apply(t, c.rules, c.input); err != nil || got.String() != c.want {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestUntouchedTreesAreSharedAndNewOnesKnowTheirRule(t *testing.T) {
	before, after, err := apply(t, "- {name: a, match: '(frame)', to: '(const 0)'}", "(add (mul (temp a) (temp b)) (frame))")
	if err != nil || after.Kids[0] != before.Kids[0] || before.Kids[1].String() != "(frame)" {
		t.Fatalf("%v became %v, %v", before, after, err)
	}
	if built := after.Kids[1]; built.Rule != 1 || built.Span != before.Kids[1].Span {
		t.Errorf("got rule %d and span %v", built.Rule, built.Span)
	}
}

func FuzzRule(f *testing.F) {
	f.Add("(calling f [xs... e@(add a (const k)) _...])", "k > 0 && f == 'g'", "(seq [(move t e) (do (const {quot(k, 2)}))])")
	f.Fuzz(func(t *testing.T, match, when, to string) {
		quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
		rule := "- {name: r, fresh: t, match: " + quote(match) + ", when: " + quote(when) + ", to: " + quote(to) + "}"
		if _, _, err := apply(t, rule, "(call g [(frame) (add (temp a) (const 3))])"); err != nil && len(diag.All(err)) == 0 {
			t.Fatal(err)
		}
	})
}
