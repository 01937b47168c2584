package regexlab

import (
	"errors"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
)

// A command gives an answer that stands for the language that it was asked about.
type command func(*Lab, *Language) (*Report, error)

func commandsFor(l *Language) []command {
	commands := []command{
		(*Lab).NFA,
		func(lab *Lab, l *Language) (*Report, error) { return lab.Combine(l, l, automata.Both) },
	}
	constructions := Constructions
	if l.regex == nil {
		constructions = constructions[:1]
	}
	for _, from := range constructions {
		commands = append(commands, func(lab *Lab, l *Language) (*Report, error) { return lab.DFA(l, from) })
		for _, method := range Minimizers {
			commands = append(commands, func(lab *Lab, l *Language) (*Report, error) { return lab.Minimize(l, from, method) })
		}
	}
	for _, method := range Converters {
		commands = append(commands, func(lab *Lab, l *Language) (*Report, error) { return lab.ToRegex(l, method) })
	}
	return commands
}

// readBack reads a report's answer as a user would, from its text and from its JSON.
func readBack(r *Report) ([]*Language, error) {
	if r.States == nil {
		l, err := new(Lab).ParseRegex(r.Regex)
		return []*Language{l}, err
	}
	asJSON, err := r.JSON()
	r.Steps = nil
	fromText, textErr := new(Lab).ReadFile(diag.NewFile("text", r.Text()), "")
	fromJSON, jsonErr := new(Lab).ReadFile(diag.NewFile("json", asJSON), "")
	return []*Language{fromText, fromJSON}, errors.Join(err, textErr, jsonErr)
}

// checkEveryCommand checks that each answer, with its working, prints and reads back as l.
func checkEveryCommand(t *testing.T, l *Language) {
	for i, command := range commandsFor(l) {
		report, err := command(&Lab{Steps: true}, l)
		if err != nil && (strings.Contains(err.Error(), "limit") || strings.Contains(err.Error(), "--steps")) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		text := report.Text()
		answers, err := readBack(report)
		if err != nil {
			t.Fatalf("command %d gives\n%s%v", i, text, err)
		}
		for _, answer := range answers {
			if verdict, err := new(Lab).Equivalent(l, answer); err == nil && verdict.No() {
				t.Fatalf("command %d gives\n%s%s", i, text, verdict.Summary)
			}
		}
	}
}

func FuzzCommands(f *testing.F) {
	for _, seed := range []string{"(a|b)*abb", "", "[]", "a&b", ".*", `[ ;]ε\.\n->`, "~(ab){2}", "(a?){3}b{2,}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if l, err := new(Lab).ParseRegex(text); err == nil && l.regex.Size() < 30 {
			checkEveryCommand(t, l)
		}
	})
}

func TestEveryMatcherGivesTheSameEvidence(t *testing.T) {
	for _, c := range [][3]string{
		{"λ+b", "λλb", "yes: the text matches"},
		{"λ+b", "λλ", "no: the text ends where no match does"},
		{"λ+b", "λλcb", `no: no match starts with "λλc": stuck at character 3`},
		{"a*", "", "yes: the text matches"},
		{"[a-z]+&~(if)", "if", "no: the text ends where no match does"},
	} {
		for _, method := range Matchers {
			lab := &Lab{Steps: true}
			l, _ := lab.ParseRegex(c[0])
			report, err := lab.Match(l, c[1], method)
			if err != nil || report.Summary != c[2] || report.StuckAt != nil && *report.StuckAt != len("λλ") {
				t.Errorf("%s on %q by %s: got %+v, %v", c[0], c[1], method, report, err)
			}
		}
	}
}

func TestWitnessIsShortestThenFirstByCodePoint(t *testing.T) {
	for _, c := range [][4]string{
		{"aa", "λ", "λ", "right"},
		{"b|aa", "c", "b", "left"},
		{"z", "a", "a", "right"},
		{"a+", "a*", "", "right"},
	} {
		lab := &Lab{}
		left, _ := lab.ParseRegex(c[0])
		right, _ := lab.ParseRegex(c[1])
		if r, err := lab.Equivalent(left, right); err != nil || *r.Witness != c[2] || r.WitnessIn != c[3] {
			t.Errorf("%s and %s: got %+v, %v", c[0], c[1], r, err)
		}
	}
}
