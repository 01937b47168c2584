package jflap_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar/jflap"
)

const saved = `<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;
	<type>grammar</type>&#13;
	<production>&#13;
		<left>S</left>&#13;
		<right>&lt;S|B$</right>&#13;
	</production>&#13;
	<production><left>S</left><right/></production>
	<production><left/><right/></production>
</structure>`

func TestReadsAsJFLAPDoes(t *testing.T) {
	draft, err := jflap.Read(diag.NewFile("g", saved))
	gt.Must(t, err)
	g, err := draft.Build()
	gt.Must(t, err)
	if want := "S -> < S \"|\" B \"'$'\" | ε\nB -> B\n"; g.String() != want {
		t.Errorf("got\n%swant\n%s", g, want)
	}
	warnings := draft.Warnings.Render(diag.Style{})
	if !strings.Contains(warnings, "g:3:2: warning: | is read as a terminal") || !strings.Contains(warnings, "B has no rules") {
		t.Errorf("the warnings are\n%s", warnings)
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"<structure><type>pda</type></structure>":                     "1:12: error: this JFLAP file is of type pda",
		"<structure><type>grammar</type><production>":                 "not a well-formed JFLAP file",
		"<type>grammar</type><production><left>a</left></production>": "1:21: error: a left side needs a nonterminal",
	} {
		if _, err := jflap.Read(diag.NewFile("g", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) { gt.FuzzReader(f, jflap.Read, saved) }
