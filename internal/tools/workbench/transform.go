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

	needsPin bool // its terminals look like another notation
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

func (r *refusal) Yes() bool     { return false }
func (r *refusal) write(p *page) { p.line("%s: %s", r.Where, r.Refused) }

// Show gives a grammar in the plain notation.
func Show(in *Input, _ Options) (Report, error) { return new(grammarReport).of(in.Grammar), nil }

// RemoveLeftRecursion gives the grammar without it.
func RemoveLeftRecursion(in *Input, o Options) (Report, error) {
	r := new(grammarReport)
	result, err := grammar.RemoveLeftRecursion(transformable(in.Grammar), r.recorder(o))
	if err != nil {
		return refuse(err)
	}
	return r.of(result), nil
}

// LeftFactor gives the grammar with its common prefixes pulled out.
func LeftFactor(in *Input, o Options) (Report, error) {
	r, factor := new(grammarReport), grammar.LeftFactor
	if o.Deep {
		factor = grammar.LeftFactorDeeply
	}
	return r.of(factor(transformable(in.Grammar), r.recorder(o))), nil
}

// transformable marks a language's grammar, so that its actions and precedence are
// carried along. Any other loses its precedence, which is about the rules as written.
func transformable(g *grammar.Grammar) *grammar.Grammar {
	if g.HasActions() || g.Written != nil {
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
	r.JSON = grammars.ToJSON(g)
	r.Plain = g.String()
	r.needsPin = !readsBack(r.Plain)
	return r
}

// readsBack reports whether a grammar in the plain notation is also read so when no notation is given.
func readsBack(text string) bool {
	file := diag.NewFile("", text)
	plain, plainErr := Load(file, Reading{Notation: "plain"})
	guessed, err := Load(file, Reading{Notation: Auto})
	return plainErr != nil || err == nil && guessed.Grammar.String() == plain.Grammar.String()
}

func (r *grammarReport) Yes() bool { return true }

func (r *grammarReport) write(p *page) {
	if r.needsPin {
		p.line("# notation: plain")
	}
	for i, step := range r.Steps {
		p.line("# %d. %s", i+1, step.What)
		for line := range strings.Lines(step.Rules) {
			p.line("#      %s", strings.TrimSuffix(line, "\n"))
		}
	}
	p.line("%s", strings.TrimSuffix(r.Plain, "\n"))
}
