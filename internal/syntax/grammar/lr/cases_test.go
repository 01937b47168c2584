package lr_test

import (
	"testing"

	"github.com/nano/nano/internal/dev/bison"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

func countsOf(a *lr.Automaton) bison.Counts {
	sr, rr := lr.Count(a.Conflicts())
	return bison.Counts{States: len(a.States), ShiftReduce: sr, ReduceReduce: rr}
}

func TestLRCases(t *testing.T) {
	type want struct {
		Class   string
		LL1     bool
		Methods map[string]bison.Counts `yaml:",inline"`

		ID, Grammar, Pitfall string // so that Methods does not get them
	}
	gt.Cases(t, "lr", func(t *testing.T, text string, want want) {
		g, class := gt.Plain(t, text), "none"
		for _, method := range lr.Methods() {
			a, err := lr.Build(g, method)
			gt.Must(t, err)
			if got := countsOf(a); got != want.Methods[string(method)] {
				t.Errorf("%s: got %+v, want %+v", method, got, want.Methods[string(method)])
			}
			if class == "none" && a.Conflicts() == nil {
				class = method.Class()
			}
		}
		if _, conflicts := ll.Build(g); class != want.Class || (conflicts == nil) != want.LL1 {
			t.Errorf("got %s and %d LL(1) conflicts, want %s and LL(1) %v", class, len(conflicts), want.Class, want.LL1)
		}
	})
}

func TestExamples(t *testing.T) {
	for _, c := range []struct {
		text     string
		method   lr.Method
		want     []string
		spurious bool
	}{
		{"S -> if c then S | if c then S else S | x", lr.LALR, []string{"if c then if c then x"}, false},
		{"S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", lr.LALR, []string{"a c", "b c"}, false},
		{"S -> L = R | R\nL -> * R | id\nR -> L", lr.SLR, []string{"id"}, true},
	} {
		g := gt.Plain(t, c.text)
		a, err := lr.Build(g, c.method)
		gt.Must(t, err)
		conflict := a.Conflicts()[0]
		for i, rule := range conflict.Rules {
			if got := a.Examples()(conflict, rule); g.Text(got.Tokens) != c.want[i] || got.Spurious != c.spurious {
				t.Errorf("%s: got %q and spurious %v, want %q", c.text, g.Text(got.Tokens), got.Spurious, c.want[i])
			}
		}
	}
}
