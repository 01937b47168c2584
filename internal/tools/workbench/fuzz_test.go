package workbench_test

import (
	"encoding/json"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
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
		if in, err := workbench.Load(file, workbench.Reading{Notation: workbench.Auto, Unrestricted: true}); err == nil {
			ask(t, workbench.Chomsky, in, workbench.Options{})
		}
		in, err := workbench.Load(file, workbench.Reading{Notation: workbench.Auto})
		if err != nil {
			gt.MustBePositioned(t, err)
			return
		}
		g := in.Grammar
		again := gt.Plain(t, g.String())
		if len(again.Rules) != len(g.Rules) || len(again.Names) != len(g.Names) {
			t.Fatalf("%s\nreads back as\n%s", g, again)
		}
		for _, question := range []question{
			workbench.Sets, workbench.RemoveLeftRecursion, workbench.LeftFactor, workbench.LL,
			workbench.LR, workbench.Class, workbench.Parse, workbench.Ambiguity,
		} {
			ask(t, question, in, workbench.Options{Steps: true, Deep: true, Method: "lalr", Sentence: sentence, Conflicts: 5, MaxLength: 4})
		}
		for _, method := range []string{workbench.Auto, workbench.General} {
			ask(t, workbench.Parse, in, workbench.Options{Steps: true, Method: method, Sentence: sentence})
		}
	})
}

type question func(*workbench.Input, workbench.Options) (workbench.Report, error)

func ask(t *testing.T, answer question, in *workbench.Input, o workbench.Options) {
	t.Helper()
	report, err := answer(in, o)
	if err != nil {
		return
	}
	for _, format := range workbench.Formats() {
		text, err := workbench.Render(report, format)
		isPicture := format == "dot" || format == "svg" || format == "tikz" // not every answer has one
		if !isPicture && (err != nil || text == "") || format == "json" && !json.Valid([]byte(text)) {
			t.Errorf("the answer as %s is empty or bad: %v\n%s", format, err, text)
		}
	}
}
