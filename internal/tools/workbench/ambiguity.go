package workbench

import (
	"cmp"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

type ambiguityReport struct {
	Found     bool     `json:"found"`
	Searched  int      `json:"searched_up_to"`
	Witness   []string `json:"witness,omitzero"`
	Trees     []tree   `json:"trees,omitempty"`
	Sentences []int    `json:"sentences_by_length"`

	g       *grammar.Grammar
	options Options
}

// Ambiguity looks for a shortest sentence with two trees.
func Ambiguity(in *Input, o Options) (Report, error) {
	g := in.Grammar.AsWritten()
	search := grammar.FindAmbiguity(g, int(o.MaxLength))
	r := &ambiguityReport{Found: search.Found, Searched: len(search.Sentences) - 1, Sentences: search.Sentences, g: g, options: o}
	if !search.Found {
		return r, nil
	}
	r.Witness = g.NamesOf(search.Witness)
	parses, err := grammar.ParseAll(g, search.Witness)
	for _, d := range parses.Derivations {
		r.Trees = append(r.Trees, named(g, d.Tree(g, search.Witness)))
	}
	return r, err
}

func (r *ambiguityReport) Yes() bool             { return !r.Found }
func (r *ambiguityReport) dot() string           { return treesAsDot(r.Trees) }
func (r *ambiguityReport) tikz() (string, error) { return treesAsTikZ(r.Trees) }

func (r *ambiguityReport) write(p *page) {
	for length := 0; r.options.Steps && length <= r.Searched; length++ {
		p.line("length %d: %s", length, diag.Count(r.Sentences[length], "sentence"))
	}
	p.endParagraph()
	if !r.Found {
		p.line("Ambiguous sentences: none up to length %d. That is no proof that there are none.", r.Searched)
		if r.Searched < int(r.options.MaxLength) {
			p.line("The longer sentences are too many to search.")
		}
		return
	}
	p.line("Ambiguous. A shortest sentence with two trees is: %s", cmp.Or(r.g.SpellAll(r.Witness), "ε"))
	writeTrees(p, r.Trees)
	if hasPrecedence(r.g) {
		p.line("This leaves precedence aside; the command lr shows what that settles.")
	}
}
