// Package workbench answers the questions of `nano grammar`. Each answer is a
// Report: a struct that is its own JSON form, and that can write itself on a page.
package workbench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Report is the answer to one question.
type Report interface {
	// Yes is false if the answer is a no, such as a conflict or a rejected sentence.
	Yes() bool
	write(p *page)
}

// drawing is a Report that has a graph or trees.
type drawing interface {
	dot() string
	tikz() (string, error)
}

// Formats lists the values of --format.
func Formats() []string { return []string{"text", "json", "markdown", "latex", "dot", "svg", "tikz"} }

// Render writes a report in one of the Formats. For svg it gives the dot, which is still to be laid out.
func Render(r Report, format string) (string, error) {
	switch format {
	case "json":
		return versionedJSON(r)
	case "text", "markdown", "latex":
		p := page{format: format}
		r.write(&p)
		return p.String(), nil
	}
	picture, canDraw := r.(drawing)
	if !canDraw {
		return "", errors.New("this answer has no graph or tree to draw; --format text shows it")
	}
	if format == "tikz" {
		return picture.tikz()
	}
	return picture.dot(), nil
}

func versionedJSON(r Report) (string, error) {
	text, err := dump.IndentedJSON(r)
	return strings.Replace(text, "{", fmt.Sprintf("{\n  \"nano\": %d,", spec.Version), 1), err
}

// Options are the flags of the commands. Each question reads those that concern it.
type Options struct {
	Steps     bool     // show the working
	FirstOf   []string // strings of symbols
	Deep      bool     // factor inside nonterminals too
	Transform bool     // remove left recursion and factor before making an LL(1) table
	Method    string
	Sentence  string
	Rightmost bool
	Table     bool   // show a table however large
	Conflicts uint16 // how many to show
	MaxLength uint8
}

func hasPrecedence(g *grammar.Grammar) bool {
	return g.Levels != nil || slices.ContainsFunc(g.AsWritten().Rules, func(r grammar.Rule) bool { return r.Greedy })
}

// namesIn lists a set in the order of the alphabet.
func namesIn(g *grammar.Grammar, set grammar.Set) []string {
	names := g.NamesOf(set.Symbols())
	slices.Sort(names)
	return names
}

func spelled(g *grammar.Grammar, symbols []grammar.Symbol) []string {
	names := g.NamesOf(symbols)
	for i, name := range names {
		names[i] = g.Spell(name)
	}
	return names
}

// terminalsOf lists the terminals but for $.
func terminalsOf(g *grammar.Grammar) (terminals []grammar.Symbol) {
	for t := grammar.End + 1; g.IsTerminal(t); t++ {
		terminals = append(terminals, t)
	}
	return terminals
}

func braces(g *grammar.Grammar, names []string) string { return "{" + g.SpellAll(names) + "}" }

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
