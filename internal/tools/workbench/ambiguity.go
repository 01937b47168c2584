package workbench

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

type ambiguityReport struct {
	Found     bool     `json:"found"`
	Searched  int      `json:"searched_up_to"`
	Witness   []string `json:"witness,omitzero"`
	Trees     []tree   `json:"trees,omitempty"`
	Sentences []int    `json:"sentences_by_length"`

	options    Options
	precedence bool
}

// Ambiguity looks for a shortest sentence with two trees.
func Ambiguity(g *grammar.Grammar, o Options) (Report, error) {
	g = g.AsWritten()
	search := grammar.FindAmbiguity(g, int(o.MaxLength))
	r := &ambiguityReport{Found: search.Found, Searched: len(search.Sentences) - 1, Sentences: search.Sentences, options: o, precedence: hasPrecedence(g)}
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

func (r *ambiguityReport) Yes() bool   { return !r.Found }
func (r *ambiguityReport) Dot() string { return drawTrees(r.Trees) }

func (r *ambiguityReport) Text() string {
	var p page
	for length := 0; r.options.Steps && length <= r.Searched; length++ {
		p.line("length %d: %s", length, diag.Count(r.Sentences[length], "sentence"))
	}
	if p.gap(); !r.Found {
		p.line("Ambiguous sentences: none up to length %d. That is no proof that there are none.", r.Searched)
		if r.Searched < int(r.options.MaxLength) {
			p.line("The longer sentences are too many to search.")
		}
		return p.String()
	}
	p.line("Ambiguous. A shortest sentence with two trees is: %s", sentenceText(r.Witness))
	if writeTrees(&p, r.Trees); r.precedence {
		p.line("\nThis leaves precedence aside; the command lr shows what that settles.")
	}
	return p.String()
}

func sentenceText(names []string) string {
	if len(names) == 0 {
		return "ε"
	}
	return grammar.SpellAll(names)
}
