package workbench

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	grammars "github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/syntax/grammar"
)

// grammarReport is a grammar. Its steps are comments, so that the text reads back.
type grammarReport struct {
	Steps []step `json:"steps,omitempty"`
	grammars.JSON
	Plain string `json:"text"`
}

type step struct {
	What  string `json:"what"`
	Rules string `json:"rules"`
}

// refusal says why a method does not apply to a grammar that is well formed.
type refusal struct {
	Refused string `json:"refused"`
	Where   string `json:"where"`
}

func refuse(err error) (Report, error) {
	list := diag.All(err)
	if len(list) == 0 {
		return nil, err
	}
	return &refusal{list[0].Message, list[0].File.Where(list[0].Span)}, nil
}

func (r *refusal) Yes() bool    { return false }
func (r *refusal) Text() string { return r.Where + ": " + r.Refused + "\n" }

// Show gives a grammar in the plain notation.
func Show(g *grammar.Grammar, _ Options) (Report, error) { return new(grammarReport).of(g), nil }

// RemoveLeftRecursion gives the grammar without it.
func RemoveLeftRecursion(g *grammar.Grammar, o Options) (Report, error) {
	r := new(grammarReport)
	result, err := grammar.RemoveLeftRecursion(transformable(g), r.recorder(o))
	if err != nil {
		return refuse(err)
	}
	return r.of(result), nil
}

// LeftFactor gives the grammar with its common prefixes pulled out.
func LeftFactor(g *grammar.Grammar, o Options) (Report, error) {
	r, factor := new(grammarReport), grammar.LeftFactor
	if o.Deep {
		factor = grammar.LeftFactorDeeply
	}
	return r.of(factor(transformable(g), r.recorder(o))), nil
}

// transformable marks a language's grammar, so that its actions and precedence are
// carried along. Any other loses its precedence, which is about the rules as written.
func transformable(g *grammar.Grammar) *grammar.Grammar {
	if hasActions(g) || g.Written != nil {
		return g.Marked()
	}
	bare := *g
	bare.Levels, bare.Rules = nil, slices.Clone(g.Rules)
	for i := range bare.Rules {
		bare.Rules[i].Attributes = grammar.Attributes{}
	}
	return &bare
}

func (r *grammarReport) recorder(o Options) func(grammar.Edit) {
	if !o.Steps {
		return nil
	}
	return func(e grammar.Edit) {
		changed := slices.DeleteFunc(e.After.Rules, func(r grammar.Rule) bool { return !slices.Contains(e.Changed, r.Left) })
		r.Steps = append(r.Steps, step{e.What, e.After.RulesText(changed)})
	}
}

func (r *grammarReport) of(g *grammar.Grammar) *grammarReport {
	r.JSON, r.Plain = grammars.ToJSON(g), g.String()
	return r
}

func (r *grammarReport) Yes() bool { return true }

func (r *grammarReport) Text() string {
	var p page
	for i, step := range r.Steps {
		p.line("# %d. %s", i+1, step.What)
		for line := range strings.Lines(step.Rules) {
			p.WriteString("#      " + line)
		}
	}
	return p.String() + r.Plain
}
