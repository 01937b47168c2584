package grammar

import (
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// MaxSymbols bounds the terminals and nonterminals of a grammar, since sets and
// tables grow with the square of their number. PostgreSQL's has about 1,300.
const MaxSymbols = 10_000

// Draft is a grammar as a reader finds it, with names for its symbols.
type Draft struct {
	File      *diag.File
	Start     string // by default the first left side
	StartSpan diag.Span
	Rules     []DraftRule
	Written   []DraftRule // if there are any, {name} in Rules is a marker
	Levels    []Level
	Words     []Word
	Optional  []string

	Helpers  map[string]bool // the nonterminals that the reader made up, as for x*
	Expect   *Conflicts      // what %expect allows; nil if the file does not say
	LRType   Field           // the value of bison's lr.type, if there is one
	Unspaced bool            // its symbols need no spaces between them, and so nor do a sentence's
	Warnings diag.List       // where the reading is in doubt
}

// DraftRule is a rule of a Draft.
type DraftRule struct {
	Left    string
	Context []Field // the whole left side, if it has several symbols, as in Chomsky's types 0 and 1
	Right   []string
	Span    diag.Span
	Attributes
}

// SetLeft gives the rule a left side of one symbol or more.
func (r *DraftRule) SetLeft(left []Field) {
	r.Left = left[0].Text
	if len(left) > 1 {
		r.Context = left
	}
}

// Conflicts counts the conflicts of an LR table.
type Conflicts struct {
	ShiftReduce  int `json:"shift_reduce"`
	ReduceReduce int `json:"reduce_reduce"`
}

// Warnf records a warning at a place in the file.
func (d *Draft) Warnf(span diag.Span, format string, args ...any) {
	d.Warnings = append(d.Warnings, d.File.Errorf(span, diag.Spec, format, args...).AsWarning())
}

// Advisef is Warnf with a hint of what to do.
func (d *Draft) Advisef(span diag.Span, hint, format string, args ...any) {
	d.Warnings = append(d.Warnings, d.File.Errorf(span, diag.Spec, format, args...).AsWarning().Hint(hint))
}

// DeriveNothing gives A -> A to a nonterminal that has no rules. With none it would be taken for a terminal.
func (d *Draft) DeriveNothing(name string, use diag.Span) {
	d.Warnf(use, "%s has no rules, so it derives nothing; it is shown with the rule %[1]s -> %[1]s", name)
	d.Rules = append(d.Rules, DraftRule{Left: name, Right: []string{name}, Span: use})
}

// SetStarts applies %start. Several start symbols share one parser, which bison and
// ocamlyacc steer by a token in front of the input.
func (d *Draft) SetStarts(declared []Field) {
	var starts []Field
	isStart := make(map[string]bool)
	for _, start := range declared {
		if !isStart[start.Text] {
			isStart[start.Text] = true
			starts = append(starts, start)
		}
	}
	switch {
	case len(starts) == 1:
		d.Start, d.StartSpan = starts[0].Text, starts[0].Span
	case len(starts) > 1:
		d.Start = "$start"
		for _, start := range starts {
			d.Rules = append(d.Rules, DraftRule{Left: d.Start, Right: []string{"YY_PARSE_" + start.Text, start.Text}, Span: start.Span})
		}
	}
}

// Literal is the name of a quoted terminal whose text alone would be taken for another symbol.
func Literal(text string) string { return "'" + text + "'" }

// LiteralText is the inverse of Literal.
func LiteralText(name string) (text string, isLiteral bool) {
	if len(name) > len("''") && name[0] == '\'' && name[len(name)-1] == '\'' {
		return name[1 : len(name)-1], true
	}
	return name, false
}

// Build numbers the symbols in the order in which they appear. A name that is no
// left side is a terminal. A rule that has no Prec gets the implied one.
func (d *Draft) Build() (*Grammar, error) {
	g := &Grammar{File: d.File, Levels: d.Levels, Words: d.Words, Optional: d.Optional}
	if len(d.Rules) == 0 {
		return nil, g.Errorf(diag.Span{}, "the grammar has no rules")
	}
	for _, r := range d.Rules {
		if r.Context != nil {
			return nil, g.Errorf(SpanOfFields(r.Context), "a context-free rule has one symbol on its left")
		}
	}
	symbols, err := d.number(g)
	if err != nil {
		return nil, err
	}
	g.Rules, err = numberRules(g, d.Rules, symbols)
	if err != nil {
		return nil, err
	}
	g.Written, err = numberRules(g, d.Written, symbols)
	if err != nil {
		return nil, err
	}
	g.Start = g.Rules[0].Left
	if d.Start != "" {
		g.Start = symbols[d.Start]
		if !g.IsNonterminal(g.Start) {
			return nil, g.Errorf(d.StartSpan, "the start symbol %s has no rules%s", d.Start, diag.DidYouMean(d.Start, maps.Keys(symbols)))
		}
	}
	precedence := NewPrecedence(g)
	written := g.AsWritten().Rules
	for i := range written {
		if written[i].Prec == "" {
			written[i].Prec = precedence.Implied(&written[i])
		}
	}
	return g, nil
}

// number fills in the names of g, and returns the symbol of each.
func (d *Draft) number(g *Grammar) (map[string]Symbol, error) {
	symbols := make(map[string]Symbol)
	isLeft := make(map[string]bool)
	for i, r := range d.Written {
		if _, repeated := symbols["{"+r.Name+"}"]; repeated {
			return nil, g.Errorf(r.Span, "two rules are named %s", r.Name)
		}
		if r.Name == "" || slices.ContainsFunc(r.Right, looksLikeMarker) {
			return nil, g.Errorf(r.Span, "a written rule has a name, and no markers")
		}
		symbols["{"+r.Name+"}"] = Marker(i)
	}
	add := func(name string) {
		_, known := symbols[name]
		if !known {
			symbols[name] = Symbol(len(g.Names))
			g.Names = append(g.Names, name)
		}
	}
	all := slices.Concat(d.Written, d.Rules)
	for _, r := range all {
		isLeft[r.Left] = true
	}
	add("$")
	for _, r := range all {
		for _, name := range r.Right {
			if !isLeft[name] && (d.Written == nil || !looksLikeMarker(name)) {
				add(name)
			}
		}
	}
	g.Terminals = len(g.Names)
	for _, r := range all {
		add(r.Left)
		if !g.IsNonterminal(symbols[r.Left]) {
			return nil, g.Errorf(r.Span, "%s cannot have rules", r.Left)
		}
	}
	if len(g.Names) > MaxSymbols || len(all) > MaxRules {
		return nil, g.Errorf(all[len(all)-1].Span, "the grammar is larger than the limit of %d symbols and %d rules", MaxSymbols, MaxRules)
	}
	return symbols, nil
}

func looksLikeMarker(name string) bool {
	return len(name) > len("{}") && strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}")
}

func numberRules(g *Grammar, drafts []DraftRule, symbols map[string]Symbol) ([]Rule, error) {
	rules := slices.Grow([]Rule(nil), len(drafts)) // nil if there are none
	for _, r := range drafts {
		right := make([]Symbol, len(r.Right))
		for i, name := range r.Right {
			x, known := symbols[name]
			if !known {
				return nil, g.Errorf(r.Span, "the marker %s names no written rule%s", name, diag.DidYouMean(name, maps.Keys(symbols)))
			}
			right[i] = x
		}
		rules = append(rules, Rule{symbols[r.Left], right, r.Span, r.Attributes})
	}
	return rules, nil
}
