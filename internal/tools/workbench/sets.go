package workbench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/syntax/grammar"
)

type setsReport struct {
	Nonterminals  []string            `json:"nonterminals"`
	Nullable      []string            `json:"nullable"`
	NullableRules []string            `json:"nullable_rules"`
	First         map[string][]string `json:"first"`
	Follow        map[string][]string `json:"follow"`
	FirstOf       []firstOf           `json:"first_of,omitempty"`
	Unreachable   []string            `json:"unreachable"`
	Unproductive  []string            `json:"unproductive"`
	LeftRecursive []string            `json:"left_recursive"`
	Rounds        []round             `json:"steps,omitempty"`

	g *grammar.Grammar
}

type firstOf struct {
	Symbols  string   `json:"symbols"`
	First    []string `json:"first"`
	Nullable bool     `json:"nullable"`
}

// round is what one pass over the rules added to each nonterminal's set.
type round struct {
	Phase grammar.Phase       `json:"phase"`
	Added map[string][]string `json:"added"`
}

// Sets gives nullable, FIRST and FOLLOW, and the symbols that are of no use.
func Sets(in *Input, o Options) (Report, error) {
	g := in.Grammar
	r := &setsReport{g: g, First: map[string][]string{}, Follow: map[string][]string{}, NullableRules: []string{}}
	sets := grammar.Analyze(g)
	which := func(symbols []grammar.Symbol, property []bool, wanted bool) []string {
		return g.NamesOf(slices.DeleteFunc(symbols, func(x grammar.Symbol) bool { return property[x] != wanted }))
	}
	r.Nonterminals = g.NamesOf(g.Nonterminals())
	r.LeftRecursive = g.NamesOf(grammar.LeftRecursive(g))
	r.Nullable = which(g.Nonterminals(), sets.Nullable, true)
	r.Unproductive = which(g.Nonterminals(), grammar.Productive(g), false)
	r.Unreachable = which(append(g.Nonterminals(), terminalsOf(g)...), grammar.Reachable(g), false)
	for _, a := range g.Nonterminals() {
		r.First[g.Name(a)] = namesIn(g, sets.First[a])
		r.Follow[g.Name(a)] = namesIn(g, sets.Follow[a])
	}
	for i := range g.Rules {
		if sets.AllNullable(g.Rules[i].Right) {
			r.NullableRules = append(r.NullableRules, g.RuleText(&g.Rules[i]))
		}
	}
	for _, text := range o.FirstOf {
		symbols, err := symbolsIn(g, "--first", text, g.Names, in.draft.Unspaced)
		if err != nil {
			return nil, err
		}
		r.FirstOf = append(r.FirstOf, firstOf{g.Text(symbols), namesIn(g, sets.FirstOf(symbols)), sets.AllNullable(symbols)})
	}
	if o.Steps {
		r.Rounds = roundsOf(g)
	}
	return r, nil
}

func roundsOf(g *grammar.Grammar) (rounds []round) {
	seen := make(map[[3]string]bool)
	grammar.AnalyzeInRounds(g, func(phase grammar.Phase, sets *grammar.Sets) {
		r := round{phase, make(map[string][]string)}
		for _, a := range g.Nonterminals() {
			var members []string
			switch {
			case phase == grammar.FirstPhase:
				members = namesIn(g, sets.First[a])
			case phase == grammar.FollowPhase:
				members = namesIn(g, sets.Follow[a])
			case sets.Nullable[a]:
				members = []string{"ε"}
			}
			for _, member := range members {
				key := [3]string{string(phase), g.Name(a), member}
				if !seen[key] {
					seen[key] = true
					r.Added[g.Name(a)] = append(r.Added[g.Name(a)], member)
				}
			}
		}
		if len(r.Added) > 0 {
			rounds = append(rounds, r)
		}
	})
	return rounds
}

func (r *setsReport) Yes() bool { return true }

func (r *setsReport) write(p *page) {
	r.writeRounds(p)
	var rows [][]string
	for _, a := range r.Nonterminals {
		rows = append(rows, []string{grammar.Spell(a), yesOrNo(slices.Contains(r.Nullable, a)), braces(r.g, r.First[a]), braces(r.g, r.Follow[a])})
	}
	p.table([]string{"", "nullable", "FIRST", "FOLLOW"}, rows)
	note := func(title, text string) {
		if text != "" {
			p.line("%s: %s", title, text)
		}
	}
	note("Nullable rules", strings.Join(r.NullableRules, ", "))
	note("Left-recursive", r.g.SpellAll(r.LeftRecursive))
	note("Unreachable", r.g.SpellAll(r.Unreachable))
	note("Unproductive", r.g.SpellAll(r.Unproductive))
	for _, f := range r.FirstOf {
		p.line("FIRST(%s) = %s; nullable: %s", f.Symbols, braces(r.g, f.First), yesOrNo(f.Nullable))
	}
}

func (r *setsReport) writeRounds(p *page) {
	count := make(map[grammar.Phase]int)
	for _, round := range r.Rounds {
		var parts []string
		for _, a := range r.Nonterminals {
			added := round.Added[a]
			switch {
			case added == nil:
			case round.Phase == grammar.NullablePhase:
				parts = append(parts, grammar.Spell(a))
			default:
				parts = append(parts, fmt.Sprintf("%s gains %s", grammar.Spell(a), braces(r.g, added)))
			}
		}
		count[round.Phase]++
		p.line("%s, round %d: %s", round.Phase, count[round.Phase], strings.Join(parts, ", "))
	}
}
