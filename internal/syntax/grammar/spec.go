package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
)

// Spec is the YAML form of a language's grammar.
type Spec struct {
	spec.Place
	Start      spec.Text                          `spec:"start" doc:"The start symbol; by default the first in rules."`
	Precedence []LevelSpec                        `spec:"precedence" doc:"The operators, loosest first."`
	Words      spec.Map[string]                   `spec:"words" doc:"What syntax errors call a token or a nonterminal."`
	Optional   []spec.Text                        `spec:"optional" doc:"Tokens that the token spec may lack. The rules that have one are then never used."`
	Rules      spec.Map[spec.OneOrMore[RuleSpec]] `spec:"rules,required" doc:"The alternatives of each nonterminal."`
}

// LevelSpec is one line of the precedence table. It has exactly one key.
type LevelSpec struct {
	spec.Place
	Left     spec.Text `spec:"left" doc:"Operators that group to the left, separated by spaces."`
	Right    spec.Text `spec:"right" doc:"Operators that group to the right, separated by spaces."`
	NonAssoc spec.Text `spec:"nonassoc" doc:"Operators that do not chain, separated by spaces."`
}

// RuleSpec is one alternative of a nonterminal.
type RuleSpec struct {
	Name   spec.Text `spec:"name" doc:"What dumps and errors call the rule."`
	Match  spec.Text `spec:"match,required,short" doc:"Tokens and nonterminals separated by spaces, or ε. x?, x*, x+, x*(,) and x+(,) are lists."`
	Build  spec.Text `spec:"build" doc:"The tree to build, with $1 for the first symbol. A rule of one symbol passes it on by default."`
	Prec   spec.Text `spec:"prec" doc:"The entry of the precedence table to rank with; by default the rule's last operator."`
	Greedy bool      `spec:"greedy" doc:"Whether the rule takes as much to its right as it can."`
}

// ReadSpec reads a language's grammar. Its rules have actions, but no markers yet.
func ReadSpec(file *spec.File) (*Grammar, error) {
	r := specReader{Draft: Draft{File: file.File}, named: make(map[string]diag.Span)}
	if err := file.Decode(&r.spec); err != nil {
		return nil, err
	}
	r.Start = r.spec.Start.Value
	if r.Start != "" {
		r.StartSpan = r.spec.Start.Span()
	}
	for _, step := range []func() error{r.readLevels, r.readRules, r.checkLevels, r.readWords, r.readOptional} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r.Build()
}

type specReader struct {
	Draft
	spec   Spec
	ranked []spec.Text          // each name of the precedence table
	named  map[string]diag.Span // the rules, by name
	lists  []DraftRule          // the rules that x* and the like stand for
}

func (r *specReader) readLevels() error {
	for _, level := range r.spec.Precedence {
		keys := []spec.Text{level.Left, level.Right, level.NonAssoc}
		given := slices.IndexFunc(keys, spec.Text.Given)
		if given < 0 || slices.ContainsFunc(keys[given+1:], spec.Text.Given) || len(wordsOf(keys[given])) == 0 {
			return level.Errorf("a level has one of the keys left, right and nonassoc, with some operators")
		}
		var names []string
		for _, word := range wordsOf(keys[given]) {
			if r.ranks(word.Value) {
				return word.ErrorAt(0, len(word.Value), "%s is in the precedence table twice", word.Value)
			}
			r.ranked = append(r.ranked, word)
			names = append(names, unquote(word.Value))
		}
		r.Levels = append(r.Levels, Level{[]Assoc{Left, Right, NonAssoc}[given], names})
	}
	return nil
}

func (r *specReader) ranks(name string) bool {
	return slices.ContainsFunc(r.ranked, func(word spec.Text) bool { return unquote(word.Value) == unquote(name) })
}

func (r *specReader) readRules() error {
	for _, entry := range r.spec.Rules {
		left := entry.Key
		if len(entry.Value) == 0 || !isWord(left.Value) {
			return left.Errorf("a nonterminal has a name of letters, digits, - and _, and at least one rule")
		}
		for i, rule := range entry.Value {
			name := rule.Name.Value
			if name == "" {
				name = fmt.Sprintf("%s.%d", entry.Key.Value, i+1)
			}
			if err := r.readRule(entry.Key.Value, name, rule); err != nil {
				return err
			}
		}
	}
	r.Rules = append(r.Rules, r.lists...)
	return nil
}

func (r *specReader) readRule(left, name string, s RuleSpec) (err error) {
	rule := DraftRule{Left: left, Span: s.Match.Span(), Attributes: Attributes{Name: name, Prec: unquote(s.Prec.Value), Greedy: s.Greedy}}
	if first, repeated := r.named[name]; repeated {
		return s.Match.Errorf("two rules are named %s", name).Also(first, "the first is here")
	}
	r.named[name] = rule.Span
	switch {
	case s.Prec.Given() && s.Greedy:
		return s.Prec.Errorf("a greedy rule yields to every token, so it takes no prec")
	case s.Prec.Given() && !r.ranks(s.Prec.Value):
		return s.Prec.Errorf("%s is not in the precedence table", s.Prec.Value)
	}
	rule.Right, err = r.readMatch(s.Match)
	if err != nil {
		return err
	}
	rule.Action, err = readBuild(s, len(rule.Right))
	if err != nil {
		return err
	}
	n := len(rule.Right)
	if rule.Greedy && n > 0 {
		r.makeGreedy(rule.Right[n-1])
	}
	r.Rules = append(r.Rules, rule)
	return nil
}

// readBuild parses a rule's action, and makes its offsets those of the file.
func readBuild(s RuleSpec, symbols int) (*sexpr.Term, error) {
	if !s.Build.Given() {
		if symbols != 1 {
			return nil, s.Match.Errorf("this rule has %s, so it needs a build", diag.Count(symbols, "symbol"))
		}
		return fixedAction("$1", s.Match.Span()), nil
	}
	action, err := sexpr.ParseSpec(s.Build)
	if err != nil {
		return nil, err
	}
	action.Walk(func(t *sexpr.Term) {
		span := spanIn(s.Build, t.Start, t.End)
		t.Start = int(span.Start)
		t.End = int(span.End)
	})
	return action, nil
}

// ActionAt parses an action that has no text of its own in the grammar's file, and places all of it at one span.
func ActionAt(text string, at diag.Span) (*sexpr.Term, *sexpr.Error) {
	action, err := sexpr.Parse(text, 0)
	if err == nil {
		action.Walk(func(t *sexpr.Term) {
			t.Start = int(at.Start)
			t.End = int(at.End)
		})
	}
	return action, err
}

// fixedAction makes an action that the spec implies.
func fixedAction(text string, at diag.Span) *sexpr.Term {
	action, _ := ActionAt(text, at)
	return action
}

func spanIn(text spec.Text, start, end int) diag.Span { return text.ErrorAt(start, end, "").Span }

// checkLevels refuses an entry that ranks nothing, which is most likely misspelt.
func (r *specReader) checkLevels() error {
	for _, word := range r.ranked {
		name := unquote(word.Value)
		if _, isNonterminal := r.spec.Rules.Get(name); isNonterminal {
			return word.ErrorAt(0, len(word.Value), "%s is a nonterminal; the precedence table ranks tokens, and labels for prec", name)
		}
		if !slices.ContainsFunc(r.Rules, func(rule DraftRule) bool { return rule.Prec == name || slices.Contains(rule.Right, name) }) {
			return word.ErrorAt(0, len(word.Value), "no rule has %s as a token or as its prec", name)
		}
	}
	return nil
}

func (r *specReader) readWords() error {
	var symbols []string
	for _, rule := range r.Rules {
		symbols = append(append(symbols, rule.Left), rule.Right...)
	}
	for _, entry := range r.spec.Words {
		name := entry.Key.Value
		if !slices.Contains(symbols, name) {
			return entry.Key.Errorf("no rule has the symbol %s%s", name, diag.DidYouMean(name, slices.Values(symbols)))
		}
		r.Words = append(r.Words, Word{entry.Key.Value, entry.Value})
	}
	return nil
}

func (r *specReader) readOptional() error {
	for _, token := range r.spec.Optional {
		isUsed := slices.ContainsFunc(r.Rules, func(rule DraftRule) bool { return slices.Contains(rule.Right, token.Value) })
		isDefined := slices.ContainsFunc(r.Rules, func(rule DraftRule) bool { return rule.Left == token.Value })
		if !isUsed || isDefined {
			return token.Errorf("no rule has the token %s", token.Value)
		}
		r.Optional = append(r.Optional, token.Value)
	}
	return nil
}

// wordsOf splits text at white space.
func wordsOf(text spec.Text) []spec.Text {
	var words []spec.Text
	at := 0
	for word := range strings.FieldsSeq(text.Value) {
		at += strings.Index(text.Value[at:], word)
		words = append(words, text.Slice(at, at+len(word)))
		at += len(word)
	}
	return words
}

func isWord(text string) bool {
	odd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '_' }
	return strings.ContainsFunc(text, unicode.IsLetter) && !strings.ContainsFunc(text, odd)
}

func isQuoted(word string) bool {
	return len(word) > 2 && (word[0] == '"' || word[0] == '\'') && word[len(word)-1] == word[0]
}

func unquote(word string) string {
	if isQuoted(word) {
		return word[1 : len(word)-1]
	}
	return word
}
