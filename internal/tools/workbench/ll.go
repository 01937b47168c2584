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
	// maxColumns is the widest table that is shown as a grid.
	maxColumns = 16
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
func topDown(g *grammar.Grammar, o Options) (_ *grammar.Grammar, err error) {
	if hasActions(g) || hasPrecedence(g) {
		g = g.Marked()
	}
	if o.Transform || hasActions(g) {
		if g, err = grammar.RemoveLeftRecursion(g, nil); err == nil {
			g = grammar.LeftFactorDeeply(g, nil)
		}
	}
	return g, err
}

// LL gives the LL(1) table and its conflicts.
func LL(g *grammar.Grammar, o Options) (Report, error) {
	g, err := topDown(g, o)
	if err != nil {
		return refuse(err)
	}
	sets := grammar.Analyze(g)
	_, conflicts := ll.Build(g)
	r := &llReport{LL1: conflicts == nil, Count: len(conflicts), Settled: -len(conflicts), g: g, choices: ll.Choices(g, sets)}
	r.Recursive, r.Conflicts = g.NamesOf(grammar.LeftRecursive(g)), describeLL(g, conflicts[:min(len(conflicts), int(o.Conflicts))])
	r.fillTable()
	if conflicts != nil && len(r.Recursive) == 0 {
		if k, found := ll.LeastK(g, maxK); found {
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
		row, column := r.g.Name(c.Nonterminal), r.g.Name(c.Lookahead)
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
	described, examples := make([]llConflict, len(conflicts)), ll.NewExamples(g)
	for i, c := range conflicts {
		described[i] = llConflict{Nonterminal: g.Name(c.Nonterminal), Lookahead: g.Name(c.Lookahead), Rules: ruleTexts(g, c.Rules)}
		if before, found := examples.Before(c.Choice); found {
			described[i].Example = g.DottedText(before, []grammar.Symbol{c.Lookahead})
		}
	}
	return described
}

func (r *llReport) Yes() bool { return r.LL1 }

func (r *llReport) Text() string {
	var p page
	r.writeRules(&p)
	if r.g.Terminals <= maxColumns {
		p.gap()
		r.writeGrid(&p)
	}
	for _, c := range r.Conflicts {
		p.gap()
		p.line("Conflict for %s on %s:\n  %s", c.Nonterminal, c.Lookahead, strings.Join(c.Rules, "\n  "))
		if c.Example != "" {
			p.line("  shortest input: %s", c.Example)
		}
	}
	p.more(len(r.Conflicts), r.Count)
	p.gap()
	r.writeVerdict(&p)
	return p.String()
}

// writeRules numbers the rules. If the grid would be too wide, it lists their lookaheads in its place.
func (r *llReport) writeRules(p *page) {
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
			rows[i] = append(rows[i], "FIRST "+braces(r.Steps[i].First)+", and as it is nullable, FOLLOW "+braces(r.Steps[i].Follow))
		case r.Steps != nil:
			rows[i] = append(rows[i], "FIRST "+braces(r.Steps[i].First))
		case r.g.Terminals > maxColumns:
			rows[i] = append(rows[i], "on "+grammar.SpellAll(lookaheads[i]))
		}
	}
	p.table(rows)
}

func (r *llReport) writeGrid(p *page) {
	columns := append(terminalsOf(r.g), grammar.End)
	rows := [][]string{append([]string{""}, spelled(r.g, columns)...)}
	for i, c := range r.choices {
		if i == 0 || c.Nonterminal != r.choices[i-1].Nonterminal {
			rows = append(rows, append(spelled(r.g, []grammar.Symbol{c.Nonterminal}), make([]string, len(columns))...))
		}
		numbers := make([]string, len(c.Rules))
		for j, rule := range c.Rules {
			numbers[j] = strconv.Itoa(rule + 1)
		}
		rows[len(rows)-1][1+slices.Index(columns, c.Lookahead)] = strings.Join(numbers, "/")
	}
	p.table(rows)
}

func spelled(g *grammar.Grammar, symbols []grammar.Symbol) []string {
	names := g.NamesOf(symbols)
	for i, name := range names {
		names[i] = grammar.Spell(name)
	}
	return names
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
