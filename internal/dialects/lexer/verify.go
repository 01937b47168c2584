package lexer

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
	"github.com/nano/nano/ir"
)

func verifyLexicon(c *pass.Context, l *tokenspec.Lexicon) error {
	if len(l.Modes) == 0 {
		return c.Broken(ir.Span{}, "there is no mode")
	}
	problem := l.Check()
	if problem == nil {
		return nil
	}
	if problem.Mode == tokenspec.None {
		return c.Broken(ir.Span{}, "indentation: %s", problem.Message)
	}
	mode := l.Modes[problem.Mode]
	if problem.Rule == tokenspec.None {
		return c.Broken(ir.Span{}, "mode %s: %s", mode.Name, problem.Message)
	}
	return c.Broken(ir.Span{}, "rule %s of mode %s: %s", mode.Rules[problem.Rule].Name, mode.Name, problem.Message)
}

func verifyPatterns(c *pass.Context, l *tokenspec.Lexicon) error {
	for _, mode := range l.Modes {
		for _, rule := range mode.Rules {
			if rule.Pattern == nil {
				return c.Broken(ir.Span{}, "rule %s of mode %s has no regex", rule.Name, mode.Name)
			}
		}
	}
	return verifyLexicon(c, l)
}

func verifyNFAs(c *pass.Context, s *NFAs) error { return verifyScanner(c, s, checkNFA) }

func verifyDFAs(c *pass.Context, s *DFAs) error { return verifyScanner(c, s, checkDFA) }

func verifyScanner[A Automaton](c *pass.Context, s *Scanner[A], check func(A, int) error) error {
	if len(s.Automata) != len(s.Lexicon.Modes) {
		return c.Broken(ir.Span{}, "there are %d automata for %d modes", len(s.Automata), len(s.Lexicon.Modes))
	}
	for m, mode := range s.Lexicon.Modes {
		if err := check(s.Automata[m], len(mode.Rules)); err != nil {
			return c.Broken(ir.Span{}, "mode %s: %v", mode.Name, err)
		}
	}
	return verifyLexicon(c, s.Lexicon)
}

func checkNFA(n *automata.NFA, rules int) error {
	missing := func(s automata.State) bool { return s < 0 || int(s) >= n.Len() }
	if len(n.Edges) != n.Len() {
		return fmt.Errorf("there are %d lists of edges for %d states", len(n.Edges), n.Len())
	}
	lacksStart := n.Len() > 0 && len(n.Starts) == 0
	if lacksStart || slices.ContainsFunc(n.Starts, missing) {
		return fmt.Errorf("the start states are %v, and should be some of the %d states", n.Starts, n.Len())
	}
	for s, edges := range n.Edges {
		for _, e := range edges {
			if missing(e.To) {
				return fmt.Errorf("state %d has an edge to state %d, which does not exist", s, e.To)
			}
		}
	}
	return checkAccepts(n.Accept, rules)
}

func checkDFA(d *automata.DFA, rules int) error {
	if len(d.Next) != d.Len()*d.Classes.Len() {
		return fmt.Errorf("the table has %d cells for %d states and %d classes", len(d.Next), d.Len(), d.Classes.Len())
	}
	for cell, to := range d.Next {
		if to < automata.Dead || int(to) >= d.Len() {
			return fmt.Errorf("state %d has an edge to state %d, which does not exist", cell/d.Classes.Len(), to)
		}
	}
	return checkAccepts(d.Accept, rules)
}

func checkAccepts(accept []automata.Rule, rules int) error {
	for s, rule := range accept {
		if rule < automata.Reject || int(rule) >= rules {
			return fmt.Errorf("state %d accepts rule %d, which does not exist", s, rule)
		}
	}
	return nil
}
