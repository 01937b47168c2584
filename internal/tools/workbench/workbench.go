// Package workbench answers the questions of `nano grammar`. Each answer is a
// Report: a struct that is its own JSON form, and that can write itself as text.
package workbench

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	grammars "github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/yacc"
)

// Report is the answer to one question.
type Report interface {
	Text() string
	// Yes is false if the answer is a no, such as a conflict or a rejected sentence.
	Yes() bool
}

// Render writes a report as text or json, or else in Graphviz's language.
func Render(r Report, format string) (string, error) {
	switch drawing, canDraw := r.(interface{ Dot() string }); {
	case format == "text":
		return diag.Printable(r.Text()), nil
	case format == "json":
		return versionedJSON(r)
	case canDraw:
		return drawing.Dot(), nil
	}
	return "", errors.New("this answer has no graph or tree to draw; --format text shows it")
}

func versionedJSON(r Report) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(r)
	return strings.Replace(out.String(), "{", fmt.Sprintf("{\n  \"nano\": %d,", spec.Version), 1), err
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

// Load reads a grammar in any of its notations, which it tells by name or by content.
func Load(file *diag.File) (*grammar.Grammar, error) {
	if strings.TrimSpace(file.Text) == "" {
		return nil, file.Errorf(diag.Span{}, diag.Spec, "the file is empty")
	}
	switch notationOf(file) {
	case dumpNotation:
		g, err := grammars.Dialect.Read(&pass.Context{}, file)
		if err != nil {
			return nil, grammars.Classed(err, diag.Spec)
		}
		return g.(*grammar.Grammar), nil
	case yaccNotation:
		return yacc.Read(file)
	case specNotation:
		parsed, err := spec.Parse(file)
		if err != nil {
			return nil, err
		}
		return grammar.ReadSpec(parsed)
	default:
		return grammar.ReadPlain(file)
	}
}

type notation int

const (
	plainNotation notation = iota
	dumpNotation
	yaccNotation
	specNotation
)

func notationOf(file *diag.File) notation {
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case slices.Contains([]string{".y", ".yy", ".ypp", ".yacc"}, extension):
		return yaccNotation
	case dump.Is(file):
		return dumpNotation
	case extension == ".yaml" || extension == ".yml" || strings.Contains("\n"+file.Text, "\nrules:"):
		return specNotation
	case regexp.MustCompile(`(?m)^\s*%%`).MatchString(file.Text):
		return yaccNotation
	}
	return plainNotation
}

// hasActions tells a language's grammar from one that only recognises.
func hasActions(g *grammar.Grammar) bool { return g.AsWritten().Rules[0].Action != nil }

func hasPrecedence(g *grammar.Grammar) bool {
	return g.Levels != nil || slices.ContainsFunc(g.AsWritten().Rules, func(r grammar.Rule) bool { return r.Greedy })
}

// symbolsIn looks up the words of a command-line argument, which errors call name.
func symbolsIn(g *grammar.Grammar, name, text string, among []string) ([]grammar.Symbol, error) {
	file := diag.NewFile(name, text)
	var symbols []grammar.Symbol
	at := 0
	for word := range strings.FieldsSeq(text) {
		start := at + strings.Index(text[at:], word)
		at = start + len(word)
		i := slices.IndexFunc(among, func(name string) bool { return name == word || grammar.Spell(name) == word })
		if i < 0 && word == "ε" {
			continue
		}
		if i < 0 {
			advice := cmp.Or(diag.DidYouMean(word, slices.Values(among)), "; put spaces between the symbols")
			return nil, file.Errorf(diag.SpanOf(start, at), diag.Spec, "%s is not a symbol that can stand here%s", word, advice)
		}
		x, _ := g.Lookup(among[i])
		symbols = append(symbols, x)
	}
	return symbols, nil
}

// namesIn lists a set in the order of the alphabet.
func namesIn(g *grammar.Grammar, set grammar.Set) []string {
	names := g.NamesOf(set.Symbols())
	slices.Sort(names)
	return names
}

func ruleTexts[Index int | int32](g *grammar.Grammar, rules []Index) []string {
	texts := make([]string, len(rules))
	for i, r := range rules {
		texts[i] = g.RuleText(&g.Rules[r])
	}
	return texts
}

func braces(names []string) string { return "{" + grammar.SpellAll(names) + "}" }

// page is text in the making.
type page struct{ strings.Builder }

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// gap starts a new paragraph.
func (p *page) gap() {
	if p.Len() > 0 {
		p.line("")
	}
}

// table writes rows in columns.
func (p *page) table(rows [][]string) {
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a Builder does not fail
	for line := range strings.Lines(aligned.String()) {
		p.line("%s", strings.TrimRight(line, " \n"))
	}
}

// more says that a list was cut short.
func (p *page) more(shown, total int) {
	if shown < total {
		p.gap()
		p.line("The first %d of %d are shown; --conflicts N shows more.", shown, total)
	}
}
