package workbench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// maxTokens bounds a sentence, since its trace and derivation grow with the square of it.
const maxTokens = 1000

// The methods of parsing besides those of package lr.
const (
	Auto    = "auto"    // the first of ll, lalr and general that has no conflict
	LL1     = "ll"      // top-down
	General = "general" // finds every tree
)

type parseReport struct {
	Method     string   `json:"method"`
	Accepted   bool     `json:"accepted"`
	Error      string   `json:"error,omitempty"`
	Note       string   `json:"note,omitempty"`
	Trace      []move   `json:"steps,omitempty"`
	Derivation []string `json:"derivation,omitempty"`
	Count      int      `json:"tree_count,omitempty"` // by the general method
	Trees      []tree   `json:"trees,omitempty"`      // the first two
}

type move struct {
	Stack  string `json:"stack"`
	Input  string `json:"input"`
	Action string `json:"action"`
}

// Parse parses a sentence, and gives its derivation and its tree.
func Parse(in *Input, o Options) (Report, error) {
	g := in.Grammar
	written := g.AsWritten()
	for _, rule := range written.Rules {
		if slices.Contains(rule.Right, grammar.End) {
			return nil, g.Errorf(rule.Span, "to parse, leave $ out of the rules; it is implied after the start symbol")
		}
	}
	sentence, err := symbolsIn(g, "SENTENCE", o.Sentence, g.Names[1:g.Terminals], in.draft.Unspaced)
	if err != nil {
		return nil, err
	}
	if len(sentence) > maxTokens {
		return nil, fmt.Errorf("the sentence is longer than the limit of %d tokens", maxTokens)
	}
	r := &parseReport{Method: o.Method}
	parser, err := r.choose(g, o)
	var derivations []grammar.Derivation
	switch {
	case err != nil:
		return refuse(err)
	case parser == nil:
		derivations, err = r.parseAll(written, sentence)
		if o.Steps && len(derivations) > 0 {
			r.Trace = replay(written, derivations[0], sentence)
		}
	default:
		derivations = r.parse(parser, append(sentence, grammar.End), o)
	}
	for _, d := range derivations {
		r.add(written, d.Tree(written, sentence), o)
	}
	return r, err
}

// choose makes the parser of a method, which is nil for the general one.
func (r *parseReport) choose(g *grammar.Grammar, o Options) (grammar.Parser, error) {
	switch r.Method {
	case General:
		return nil, nil
	case LL1:
		return llParser(g, o)
	case Auto:
		for _, method := range []string{LL1, string(lr.LALR)} {
			r.Method = method
			parser, err := r.choose(g, o)
			if err == nil && r.Note == "" {
				return parser, nil
			}
		}
		r.Method, r.Note = General, ""
		return nil, nil
	}
	a, err := lr.Build(g, lr.Method(r.Method))
	if err != nil {
		return nil, err
	}
	if err := grammar.CheckAcyclic(g.AsWritten()); err != nil {
		return nil, err
	}
	conflicts := a.Conflicts()
	if conflicts != nil {
		r.Note = fmt.Sprintf("The table has %s. Like yacc, the parser shifts, or else reduces by the earlier rule.", diag.Count(len(conflicts), "conflict"))
	}
	return a.Table()
}

func llParser(g *grammar.Grammar, o Options) (grammar.Parser, error) {
	g, err := topDown(g.Marked(), o)
	if err != nil {
		return nil, err
	}
	table, conflicts := ll.Build(g)
	if conflicts != nil {
		c := conflicts[0]
		return nil, g.Errorf(g.Rules[c.Rules[0]].Span, "the grammar is not LL(1): on %s, %s has more than one rule", g.Name(c.Lookahead), g.Name(c.Nonterminal))
	}
	return table, nil
}

func (r *parseReport) parseAll(g *grammar.Grammar, sentence []grammar.Symbol) ([]grammar.Derivation, error) {
	parses, err := grammar.ParseAll(g, sentence)
	r.Count = parses.Trees
	switch {
	case parses.Trees == 0:
		r.Error = "it has no parse tree"
	case parses.AtLeast:
		r.Note = fmt.Sprintf("It has at least %d trees.", parses.Trees)
	case parses.Trees > 1:
		r.Note = fmt.Sprintf("It has %d trees.", parses.Trees)
	}
	return parses.Derivations, err
}

func (r *parseReport) parse(p grammar.Parser, tokens []grammar.Symbol, o Options) []grammar.Derivation {
	g := p.Grammar()
	derivation, errs := grammar.Parse(p, tokens)
	if errs != nil && errs[0].TooDeep {
		r.Error = "the way that a conflict was settled makes the parser reduce for ever"
		return nil
	}
	if o.Steps {
		r.Trace = trace(p, tokens)
	}
	if errs != nil {
		e := errs[0]
		r.Error = fmt.Sprintf("at %s, expected %s", g.DottedText(tokens[:e.At], tokens[e.At:]), g.Expected(e.Expected))
		return nil
	}
	return []grammar.Derivation{derivation}
}

func (r *parseReport) add(g *grammar.Grammar, t *grammar.Tree, o Options) {
	if !r.Accepted {
		for _, form := range t.Forms(o.Rightmost) {
			r.Derivation = append(r.Derivation, g.Text(form))
		}
	}
	r.Accepted = true
	r.Trees = append(r.Trees, named(g, t))
}

// trace records each move. A top-down parser's markers are left out, as in a textbook.
func trace(p grammar.Parser, tokens []grammar.Symbol) (moves []move) {
	g := p.Grammar()
	_, topDown := p.(*ll.Table)
	for stack := p.Begin(); len(tokens) > 0; {
		m := move{Stack: stackText(p, stack), Input: g.Text(tokens)}
		var made grammar.Move
		stack, made = p.Step(stack, tokens[0])
		switch {
		case made.Kind == grammar.Stuck:
			m.Action, tokens = "error", nil
		case made.Kind == grammar.Predict:
			rule := g.Rules[made.Rule]
			m.Action = g.RuleText(&grammar.Rule{Left: rule.Left, Right: grammar.WithoutMarkers(rule.Right)})
		case made.Kind == grammar.Reduce && topDown:
			continue
		case made.Kind == grammar.Reduce:
			m.Action = "reduce " + g.RuleText(&g.Rules[made.Rule])
		case tokens[0] == grammar.End:
			m.Action, tokens = "accept", nil
		case topDown:
			m.Action, tokens = "match "+g.Text(tokens[:1]), tokens[1:]
		default:
			m.Action, tokens = fmt.Sprint("shift ", stack[len(stack)-1]), tokens[1:]
		}
		moves = append(moves, m)
	}
	return moves
}

// replay gives the moves by which a bottom-up parser that always guessed right would find a derivation.
func replay(g *grammar.Grammar, d grammar.Derivation, sentence []grammar.Symbol) (moves []move) {
	var stack []grammar.Symbol
	input := append(slices.Clone(sentence), grammar.End)
	record := func(action string) { moves = append(moves, move{g.Text(stack), g.Text(input), action}) }
	for _, step := range d {
		if step == grammar.Token {
			record("shift")
			stack = append(stack, input[0])
			input = input[1:]
		} else {
			rule := &g.Rules[step]
			record("reduce " + g.RuleText(rule))
			stack = append(stack[:len(stack)-len(rule.Right)], rule.Left)
		}
	}
	record("accept")
	return moves
}

// stackText puts the top last. Each state but the first comes after the symbol that led to it.
func stackText(p grammar.Parser, stack grammar.Stack) string {
	var words []string
	table, bottomUp := p.(*lr.Table)
	for i, entry := range stack {
		x := grammar.Symbol(entry)
		if bottomUp && i > 0 {
			x = grammar.Symbol(slices.Index(table.Row(int(stack[i-1])), lr.Action{Kind: lr.Shift, Arg: entry}))
		}
		if !x.IsMarker() && (!bottomUp || i > 0) {
			words = append(words, p.Grammar().Spell(p.Grammar().Name(x)))
		}
		if bottomUp {
			words = append(words, strconv.Itoa(int(entry)))
		}
	}
	return strings.Join(words, " ")
}

func (r *parseReport) Yes() bool             { return r.Accepted }
func (r *parseReport) dot() string           { return treesAsDot(r.Trees) }
func (r *parseReport) tikz() (string, error) { return treesAsTikZ(r.Trees) }

func (r *parseReport) write(p *page) {
	if r.Trace != nil {
		var rows [][]string
		for _, m := range r.Trace {
			rows = append(rows, []string{m.Stack, m.Input, m.Action})
		}
		p.table([]string{"stack", "input", "action"}, rows)
	}
	if r.Accepted {
		p.line("   %s", strings.Join(r.Derivation, "\n=> "))
		writeTrees(p, r.Trees)
		p.line("Accepted by %s.", r.methodName())
	} else {
		p.line("Rejected by %s: %s.", r.methodName(), r.Error)
	}
	if r.Note != "" {
		p.line("%s", r.Note)
	}
}

func (r *parseReport) methodName() string {
	switch r.Method {
	case LL1:
		return "LL(1)"
	case General:
		return "the general method"
	}
	return lr.Method(r.Method).Class()
}
