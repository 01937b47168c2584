package workbench

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
)

const (
	// maxK is the most lookahead that counts as small.
	maxK = 4
	// maxColumns is the widest table that text shows as a grid.
	maxColumns = 16
	// maxCells is the largest grid in a document, where the width is no obstacle.
	maxCells = 100_000
)

type llReport struct {
	LL1       bool                           `json:"ll1"`
	Table     map[string]map[string][]string `json:"table"` // nonterminal, lookahead, right sides
	Settled   int                            `json:"settled_by_precedence"`
	Count     int                            `json:"conflict_count"`
	Conflicts []llConflict                   `json:"conflicts"`
	K         int                            `json:"k,omitempty"`          // the least that would do
	NoKUpTo   int                            `json:"no_k_up_to,omitempty"` // or else how far none does
	Recursive []string                       `json:"left_recursive"`
	Steps     []prediction                   `json:"steps,omitempty"`

	g       *grammar.Grammar
	choices []ll.Choice
}

type llConflict struct {
	Nonterminal string   `json:"nonterminal"`
	Lookahead   string   `json:"lookahead"`
	Rules       []string `json:"rules"`
	Example     string   `json:"example,omitempty"` // absent if no input reaches the cell
}

type prediction struct {
	Rule   string   `json:"rule"`
	First  []string `json:"first"`
	Follow []string `json:"follow"` // of the left side, if the rule is nullable
}

// topDown returns the grammar that an LL(1) table is made of. That of a language
// is transformed as its pipeline does. Precedence needs markers; a textbook grammar has none.
func topDown(g *grammar.Grammar, o Options) (*grammar.Grammar, error) {
	if g.HasActions() || hasPrecedence(g) {
		g = g.Marked()
	}
	if !o.Transform && !g.HasActions() {
		return g, nil
	}
	g, err := grammar.RemoveLeftRecursion(g, nil)
	if err != nil {
		return nil, err
	}
	return grammar.LeftFactorDeeply(g, nil), nil
}

// LL gives the LL(1) table and its conflicts.
func LL(in *Input, o Options) (Report, error) {
	g, err := topDown(in.Grammar, o)
	if err != nil {
		return refuse(err)
	}
	sets := grammar.Analyze(g)
	_, conflicts := ll.Build(g)
	r := &llReport{LL1: conflicts == nil, Count: len(conflicts), Settled: -len(conflicts), g: g, choices: ll.Choices(g, sets)}
	r.Recursive = g.NamesOf(grammar.LeftRecursive(g))
	r.Conflicts = describeLL(g, conflicts[:min(len(conflicts), int(o.Conflicts))])
	r.fillTable()
	if conflicts != nil && len(r.Recursive) == 0 {
		k, found := ll.LeastK(g, maxK)
		if found {
			r.K = k
		} else {
			r.NoKUpTo = max(k, 1)
		}
	}
	for i := 0; o.Steps && i < len(g.Rules); i++ {
		rule := &g.Rules[i]
		step := prediction{Rule: g.RuleText(rule), First: namesIn(g, sets.FirstOf(rule.Right))}
		if sets.AllNullable(rule.Right) {
			step.Follow = namesIn(g, sets.Follow[rule.Left])
		}
		r.Steps = append(r.Steps, step)
	}
	return r, nil
}

func (r *llReport) fillTable() {
	r.Table = make(map[string]map[string][]string)
	for _, c := range r.choices {
		row := r.g.Name(c.Nonterminal)
		column := r.g.Name(c.Lookahead)
		if r.Table[row] == nil {
			r.Table[row] = make(map[string][]string)
		}
		for _, rule := range c.Rules {
			r.Table[row][column] = append(r.Table[row][column], r.g.Text(r.g.Rules[rule].Right))
		}
		if len(c.Rules) > 1 {
			r.Settled++
		}
	}
}

func describeLL(g *grammar.Grammar, conflicts []ll.Conflict) []llConflict {
	described := make([]llConflict, len(conflicts))
	examples := ll.NewExamples(g)
	for i, c := range conflicts {
		described[i] = llConflict{Nonterminal: g.Name(c.Nonterminal), Lookahead: g.Name(c.Lookahead)}
		for _, rule := range c.Rules {
			described[i].Rules = append(described[i].Rules, g.RuleText(&g.Rules[rule]))
		}
		if before, found := examples.Before(c.Choice); found {
			described[i].Example = g.DottedText(before, []grammar.Symbol{c.Lookahead})
		}
	}
	return described
}

func (r *llReport) Yes() bool { return r.LL1 }

func (r *llReport) write(p *page) {
	hasGrid := r.g.Terminals <= maxColumns || p.isDocument() && len(r.g.Rules)*r.g.Terminals <= maxCells
	r.writeRules(p, hasGrid)
	if hasGrid {
		r.writeGrid(p)
	}
	for _, c := range r.Conflicts {
		p.line("Conflict for %s on %s:\n  %s", c.Nonterminal, c.Lookahead, strings.Join(c.Rules, "\n  "))
		if c.Example != "" {
			p.line("  shortest input: %s", c.Example)
		}
		p.endParagraph()
	}
	p.more(len(r.Conflicts), r.Count)
	r.writeVerdict(p)
}

// writeRules numbers the rules. With no grid, it lists their lookaheads.
func (r *llReport) writeRules(p *page, hasGrid bool) {
	lookaheads := make([][]string, len(r.g.Rules))
	for _, c := range r.choices {
		for _, rule := range c.Rules {
			lookaheads[rule] = append(lookaheads[rule], r.g.Name(c.Lookahead))
		}
	}
	rows := make([][]string, len(r.g.Rules))
	for i := range rows {
		rows[i] = []string{strconv.Itoa(i + 1), r.g.RuleText(&r.g.Rules[i])}
		switch {
		case r.Steps != nil && r.Steps[i].Follow != nil:
			rows[i] = append(rows[i], "FIRST "+braces(r.g, r.Steps[i].First)+", and as it is nullable, FOLLOW "+braces(r.g, r.Steps[i].Follow))
		case r.Steps != nil:
			rows[i] = append(rows[i], "FIRST "+braces(r.g, r.Steps[i].First))
		case !hasGrid:
			rows[i] = append(rows[i], "on "+r.g.SpellAll(lookaheads[i]))
		}
	}
	head := []string{"", "rule", "chosen by"}
	p.list(head[:len(rows[0])], rows)
}

// writeGrid puts the numbers of the rules in the cells, or in a document the rules themselves.
func (r *llReport) writeGrid(p *page) {
	columns := append(terminalsOf(r.g), grammar.End)
	var rows [][]string
	for i, c := range r.choices {
		if i == 0 || c.Nonterminal != r.choices[i-1].Nonterminal {
			rows = append(rows, make([]string, 1+len(columns)))
		}
		row := rows[len(rows)-1]
		row[0] = grammar.Spell(r.g.Name(c.Nonterminal))
		var numbers, rules []string
		for _, rule := range c.Rules {
			numbers = append(numbers, strconv.Itoa(rule+1))
			rules = append(rules, r.g.RuleText(&r.g.Rules[rule]))
		}
		cell := strings.Join(numbers, "/")
		if p.isDocument() {
			cell = strings.Join(rules, " / ")
		}
		row[1+slices.Index(columns, c.Lookahead)] = cell
	}
	p.table(append([]string{""}, spelled(r.g, columns)...), rows)
}

func (r *llReport) writeVerdict(p *page) {
	if r.Settled > 0 {
		p.line("Precedence settles %s.", diag.Count(r.Settled, "cell"))
	}
	if r.LL1 {
		p.line("LL(1): no conflicts.")
		return
	}
	p.line("Not LL(1): %s.", diag.Count(r.Count, "conflict"))
	switch {
	case len(r.Recursive) > 0:
		p.line("No k would do, because of left recursion in %s.", r.Recursive[0])
	case r.K == 1:
		p.line("Without the rules that take part in no sentence, it would be.")
	case r.K > 0:
		p.line("It is LL(%d).", r.K)
	case r.NoKUpTo < maxK:
		p.line("No k up to %d would do, and more is too costly to try.", r.NoKUpTo)
	default:
		p.line("No k up to %d would do.", r.NoKUpTo)
	}
}
