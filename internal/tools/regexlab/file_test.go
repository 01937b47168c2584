package regexlab

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
)

func jflap(body string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?><!--Created with JFLAP 7.1.--><structure>` +
		"\n<type>fa</type><automaton>\n" + body + "\n</automaton></structure>"
}

func jflapRegex(expression string) string {
	return "<structure>&#13;\n<type>re</type>&#13;\n<expression>" + expression + "</expression>&#13;\n</structure>"
}

const twoStates = `<state id="0" name="q0"><x>1.0</x><initial/></state><state id="7" name="q0"><final/></state>` + "\n"

func transition(from, read, to string) string {
	return "<transition><from>" + from + "</from><to>" + to + "</to><read>" + read + "</read></transition>"
}

const jflap8 = `<structure type="editor_panel"><structure type="transition_graph"><structure mode="Default mode" type="fsa">
<structure type="transition_set">
<fsa_trans><input>a</input><from><name>q0</name><id>0</id></from><to><name>q1</name><id>1</id></to></fsa_trans>
<fsa_trans><input/><from><name>q1</name><id>1</id></from><to><name>q0</name><id>0</id></to></fsa_trans></structure>
<structure type="start_state"><state><name>q0</name><id>0</id></state></structure>
<structure type="final_states"><state><name>q1</name><id>1</id></state></structure>
<structure type="state_set"><state><name>q0</name><id>0</id></state><state><name>q1</name><id>1</id></state></structure>
<structure type="input_alph"><symbol>a</symbol></structure></structure>
<state_point_map><state_point><state>0</state></state_point><state_point><state>1</state></state_point></state_point_map>
</structure></structure>`

var automatonFiles = []struct{ text, language string }{
	{"start: [0, 2]\naccepting: [1, 3]\nedges: [[0, a, 0], [0, b, 1], [2, ε, 4], [4, '', 5], [5, c, 3]]", "a*b|c"},
	{"version: 1\nstart: in\naccepting: in\nedges: [[in, '.', in], [in, '*', in], [in, '[ε ]', in]]", "[.*ε ]*"},
	{"alphabet: abc\nstart: 0\naccepting: [1]\nedges: [[0, '[^a]', 1], [1, '[^a-c]', 0]]", "b|c"},
	{`{"start": [0], "accepting": [], "edges": []}`, "[]"},
	{`{"states": [{"name": "s", "start": true, "accepting": true, "edges": [{"on": "x", "to": "s"}]}]}`, "x*"},
	{"state a start\n on ; -> b\nstate b accepting ; the end\n on ε -> a", ";+"},
	{"; nano 1 dialect=dfa\nmode main\n rule A token A\n state 0 start\n on a -> 1\n state 1 accepts A", "a"},
	{jflap(twoStates + transition("0", "a*b", "7") + transition("7", "", "0") + transition("7", "[0-9]", "7")), `(a\*b[0-9]*)+`},
	{"<structure><type>fa</type>" + twoStates + transition("0", "&lt;", "7") + transition("0", "ε", "7") + "</structure>", "<|ε"},
	{jflap8, "a+"},
	{jflapRegex("(a+!)(b+λ)*+ø&lt;"), "a?b*"},
	{jflapRegex("\n\ta|b c\n"), `a\|b c`},
	{`<structure type="regex"><structure type="input_alph"><symbol>a</symbol></structure><structure type="exp"><exp>a*+b</exp></structure></structure>`, "a*|b"},
	{"D [0-9]\n%%\n{D}+ { puts(\"n\"); }\nx|{D} ;\n%%\n", "[0-9]+|x"},
	{jflap(twoStates + transition("0", "0,1", "7")), "0,1"},
}

func TestReadsEachFormat(t *testing.T) {
	for _, c := range automatonFiles {
		lab := &Lab{}
		got, err := lab.ReadFile(diag.NewFile("f", c.text), "")
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		want, _ := lab.ParseRegex(c.language)
		if report, err := lab.Equivalent(got, want); err != nil || report.No() {
			t.Errorf("%s is not %s: %v %v", c.text, c.language, report.Summary, err)
		}
	}
}

func TestMistakesInFiles(t *testing.T) {
	const head = "start: 0\naccepting: 1\n"
	for _, c := range [][2]string{
		{"", "f:1:1: error: the file is empty"},
		{head, "f:1:1: error: the key edges is missing"},
		{head + "edges: [[0, a]]", "f:3:9: error: an edge is [from, label, to]"},
		{head + "edges: [[0, ab, 1]]", "f:3:13: error: expected one character"},
		{head + "edges: [[0, '[b-a]', 1]]", "f:3:15: error: the range is backwards"},
		{"start: []\naccepting: 1\nedges: []", "f:1:1: error: start names no state"},
		{"state 0 start\non a -> 1", "f:2:1: error: there is no state 1"},
		{"; nano 1 dialect=regex\nrule A /a/", "f:2:1: error: there is no automaton here"},
		{"{\"states\": [\n{\"name\": \"0\"}]}", "f:2:1: error: no state is a start state"},
		{"<structure>\n<type>pda</type></structure>", "f:2:1: error: this JFLAP file is of type pda"},
		{jflap(`<state id="0"/>`), "f:1:1: error: no state is marked as initial"},
		{jflap(twoStates + `<state id="0"/>`), "f:4:1: error: there is already a state"},
		{jflap(twoStates + transition("0", "a", "3")), "f:4:1: error: this transition's from and to"},
		{`<structure type="grammar"><structure type="start_var"/></structure>`, "f:1:1: error: this JFLAP file is of type grammar"},
		{jflapRegex("a+(b"), "f:3:15: error: this '(' is never closed"},
		{jflapRegex("&lt;+"), "f:3:1: error: a regex is missing"},
		{"<structure><type>re</type></structure>", "f:1:12: error: a JFLAP regex has one"},
		{"<structure>\n<state>", "f:2:8: error: this is not a JFLAP file"},
	} {
		if _, err := new(Lab).ReadFile(diag.NewFile("f", c[0]), ""); err == nil || !strings.HasPrefix(err.Error(), c[1]) {
			t.Errorf("%s\ngives %v\nwant  %s", c[0], err, c[1])
		}
	}
}

func TestAMisspeltStateDrawsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"start: q0\naccepting: q1\nedges: [[q0, a, q1]]":                   "",
		"start: q0\naccepting: []\nedges: []":                              "",
		"start: q0\naccepting: Q1\nedges: [[q0, a, q1], [q1, a, q1]]":      `2:12: warning: the state "Q1" is named only here, so it makes no difference; did you mean q1?`,
		"start: q0\naccepting: [q0 q1]\nedges: [[q0, a, q1], [q1, a, q0]]": `2:13: warning: the state "q0 q1" is named only here`,
		"start: q0\naccepting: q0\nedges: [[q0, a, qo]]":                   `3:17: warning: the state "qo" is named only here`,
	} {
		lab := &Lab{}
		_, err := lab.ReadFile(diag.NewFile("f", text), "")
		got := lab.Warnings.Error()
		if err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q and %v, want %s", text, got, err, want)
		}
	}
}

func TestWarningsAboutJFLAPFiles(t *testing.T) {
	warnings := func(text string) diag.List {
		lab := &Lab{}
		if _, err := lab.ReadFile(diag.NewFile("f", text), ""); err != nil {
			t.Fatal(err)
		}
		return lab.Warnings
	}
	for want, labels := range [][]string{
		{"", "a", ",", " ", "ab", "[0-9]", "++", "-1"},
		{"0,1", "a, b", "0..9", "a-z", "a|b", "0+1", "[a-zA-Z]", "[01]", "a ", "λ", "ε"},
	} {
		for _, label := range labels {
			if got := warnings(jflap(twoStates + transition("0", label, "7") + transition("7", label, "7"))); len(got) != want {
				t.Errorf("the label %q gives %d warnings, want %d", label, len(got), want)
			}
		}
	}
	for expression, want := range map[string]int{"(a+b)*": 0, "a + b": 1, "a|b": 1, "[0-9]": 1, "": 1} {
		if got := warnings(jflapRegex(expression)); len(got) != want {
			t.Errorf("the regex %q gives %d warnings, want %d", expression, len(got), want)
		}
	}
}

func TestEachFileReadsBackFromJFLAP(t *testing.T) {
	hostile := `{"start": ["start", "<a&\">"], "accepting": ["]]>"], "edges": [["start", "[<& \\n]", "]]>"], ["<a&\">", "[ε]", "start"]]}`
	for _, c := range append(automatonFiles, struct{ text, language string }{hostile, `ε?[<& \n]`}) {
		lab := &Lab{}
		given, _ := lab.ReadFile(diag.NewFile("f", c.text), "")
		report, _ := lab.NFA(given)
		written, err := report.JFLAP()
		if err != nil || strings.Count(written, "<initial/>") != 1 {
			t.Fatalf("%s gives\n%s%v", c.text, written, err)
		}
		again, err := lab.ReadFile(diag.NewFile("f", written), "")
		if err != nil {
			t.Fatal(err)
		}
		want, _ := lab.ParseRegex(c.language)
		if verdict, err := lab.Equivalent(again, want); err != nil || verdict.No() {
			t.Errorf("%s is not %s", written, c.language)
		}
	}
}

func FuzzReadAutomaton(f *testing.F) {
	for _, c := range automatonFiles {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lab := &Lab{Steps: true}
		l, err := lab.ReadFile(diag.NewFile("f", strings.ToValidUTF8(text, "?")), "")
		if err != nil {
			if diag.All(err) == nil {
				t.Fatalf("not a diagnostic: %v", err)
			}
			return
		}
		checkEveryCommand(t, l)
	})
}
