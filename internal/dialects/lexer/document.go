package lexer

import (
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// A document is a value of any of the three dialects as it is written down.
// It is the JSON form, and the text form has a line for each of its parts.
type document struct {
	Modes       []modeEntry            `json:"modes"`
	Indentation *tokenspec.Indentation `json:"indentation,omitempty"`

	file   *diag.File
	locate func(path string) diag.Span // of a part, such as modes/0/rules/3
}

type modeEntry struct {
	Name     string          `json:"name"`
	Unclosed string          `json:"unclosed,omitempty"`
	Rules    []ruleEntry     `json:"rules"`
	States   diagram.Diagram `json:"states,omitempty"`
}

type ruleEntry struct {
	tokenspec.Rule
	Match string `json:"match,omitempty"`
}

const indentationPath = "indentation"

func modePath(mode int) string       { return fmt.Sprintf("modes/%d", mode) }
func rulePath(mode, rule int) string { return fmt.Sprintf("modes/%d/rules/%d", mode, rule) }

func (d *document) errorf(path, format string, args ...any) error {
	return d.file.Errorf(d.locate(path), diag.Dump, format, args...)
}

func parseJSON(source *pass.Dump) (*document, error) {
	d := &document{file: source.File}
	d.locate = func(path string) diag.Span { return dump.Locate(source.File, source.Start, source.End, path) }
	return d, source.DecodeJSON(d)
}

func newDocument(l *tokenspec.Lexicon) *document {
	d := &document{Modes: make([]modeEntry, len(l.Modes)), Indentation: l.Indentation}
	for m, mode := range l.Modes {
		d.Modes[m] = modeEntry{Name: mode.Name, Unclosed: mode.Unclosed}
		for _, rule := range mode.Rules {
			d.Modes[m].Rules = append(d.Modes[m].Rules, ruleEntry{Rule: rule})
		}
	}
	return d
}

func regexDocument(l *tokenspec.Lexicon) *document {
	d := newDocument(l)
	for _, mode := range d.Modes {
		for r, rule := range mode.Rules {
			mode.Rules[r].Match = rule.Pattern.String()
		}
	}
	return d
}

func nfaDocument(s *NFAs) *document {
	d := newDocument(s.Lexicon)
	for m, n := range s.Automata {
		d.Modes[m].States = diagram.Of(n, nil, s.Lexicon.Modes[m].RuleNames())
	}
	return d
}

func dfaDocument(s *DFAs) *document {
	graphs := &NFAs{Lexicon: s.Lexicon}
	for _, d := range s.Automata {
		graphs.Automata = append(graphs.Automata, d.NFA())
	}
	return nfaDocument(graphs)
}

// lexicon returns the modes and the rules, without their patterns.
func (d *document) lexicon() (*tokenspec.Lexicon, error) {
	if len(d.Modes) == 0 {
		return nil, d.errorf(modePath(0), "a scanner needs at least one mode")
	}
	l := &tokenspec.Lexicon{Indentation: d.Indentation}
	for _, entry := range d.Modes {
		mode := tokenspec.Mode{Name: entry.Name, Unclosed: entry.Unclosed}
		for _, rule := range entry.Rules {
			mode.Rules = append(mode.Rules, rule.Rule)
		}
		l.Modes = append(l.Modes, mode)
	}
	problem := l.Check()
	if problem != nil {
		return nil, d.errorf(pathOf(problem), "%s", problem.Message)
	}
	return l, nil
}

func pathOf(problem *tokenspec.Problem) string {
	switch {
	case problem.Mode == tokenspec.None:
		return indentationPath
	case problem.Rule == tokenspec.None:
		return modePath(problem.Mode)
	default:
		return rulePath(problem.Mode, problem.Rule)
	}
}

// patterns returns the value of the dialect regex.
func (d *document) patterns() (*tokenspec.Lexicon, error) {
	l, err := d.lexicon()
	if err != nil {
		return nil, err
	}
	for m, mode := range d.Modes {
		if len(mode.States) > 0 {
			return nil, d.errorf(modePath(m)+"/"+diagram.StatePath(0), "dialect regex has no states")
		}
		for r, rule := range mode.Rules {
			if rule.Match == "" {
				return nil, d.errorf(rulePath(m, r), "rule %s has no regex", rule.Name)
			}
			pattern, err := regex.Parse(rule.Match, regex.Options{})
			if err != nil {
				return nil, d.errorf(rulePath(m, r), "bad regex: %v", err)
			}
			l.Modes[m].Rules[r].Pattern = pattern
		}
	}
	return l, nil
}

// readScanner returns the value of the dialect nfa or dfa.
func readScanner[A Automaton](d *document, build func(diagram.Diagram, []string) (A, *diagram.Problem)) (*Scanner[A], error) {
	l, err := d.lexicon()
	if err != nil {
		return nil, err
	}
	s := &Scanner[A]{Lexicon: l}
	for m, mode := range d.Modes {
		for r, rule := range mode.Rules {
			if rule.Match != "" {
				return nil, d.errorf(rulePath(m, r), "a rule has no regex here: the mode's states say what it matches")
			}
		}
		automaton, flaw := build(mode.States, l.Modes[m].RuleNames())
		if flaw != nil {
			return nil, d.errorf(modePath(m)+"/"+flaw.Path, "%s", flaw.Message)
		}
		s.Automata = append(s.Automata, automaton)
	}
	return s, nil
}
