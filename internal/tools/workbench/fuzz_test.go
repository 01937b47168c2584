package workbench_test

import (
	"encoding/json"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/tools/workbench"
)

// Any text is refused with a position, or else is a grammar that reads back and gets an answer to every question.
func FuzzQuestions(f *testing.F) {
	f.Add("%left +\nE -> E + E | T %prec +\n | ε\nT -> ( E ) | \"|\" | x %greedy\n", "x + x")
	f.Add("S -> A a | b\nA -> A c | S d | ε\nB -> B\n", "b d a")
	f.Add("S -> a S B | ε\na B -> a b\n", "")
	f.Add("%token x\n%%\ns: s {} x | 'y';\n", "x")
	f.Add("version: 1\nprecedence: [left: +]\nwords: {e: a sum}\nrules:\n  e: [x, {match: 'e + e', build: '(add $1 $3)'}, {match: '( e*(,) )', build: $2}]\n", "( x )")
	f.Fuzz(func(t *testing.T, text, sentence string) {
		if len(text)+len(sentence) > 300 {
			t.Skip("several of the questions are exponential")
		}
		file := diag.NewFile("g", text)
		if report, err := workbench.Chomsky(file, workbench.Options{}); err == nil {
			render(t, report)
		}
		g, err := workbench.Load(file)
		if err != nil {
			gt.MustBePositioned(t, err)
			return
		}
		if again := gt.Plain(t, g.String()); again.String() != g.String() {
			t.Fatalf("%s\nreads back as\n%s", g, again)
		}
		for _, ask := range []func(*grammar.Grammar, workbench.Options) (workbench.Report, error){
			workbench.Sets, workbench.RemoveLeftRecursion, workbench.LeftFactor, workbench.LL,
			workbench.LR, workbench.Class, workbench.Parse, workbench.Ambiguity,
		} {
			if report, err := ask(g, workbench.Options{Steps: true, Deep: true, Method: "lalr", Sentence: sentence, Conflicts: 5, MaxLength: 4}); err == nil {
				render(t, report)
			}
		}
		for _, method := range []string{workbench.Auto, workbench.General} {
			if report, err := workbench.Parse(g, workbench.Options{Steps: true, Method: method, Sentence: sentence}); err == nil {
				render(t, report)
			}
		}
	})
}

func render(t *testing.T, report workbench.Report) {
	t.Helper()
	if text, err := workbench.Render(report, "json"); err != nil || !json.Valid([]byte(text)) || report.Text() == "" {
		t.Errorf("the answer is empty, or its JSON is bad: %v\n%s", err, text)
	}
	_, _ = workbench.Render(report, "dot") // not every answer has a picture
}
