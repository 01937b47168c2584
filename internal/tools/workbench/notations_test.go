package workbench_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/tools/workbench"
)

// Random grammars are over these. A terminal is one character, so a sentence is a string.
const (
	terminals    = "abc+("
	nonterminals = "SAB"
	maxLength    = 4
)

// item is a symbol, or else alternatives under one of the operators ( ? * +.
type item struct {
	symbol       byte
	operator     byte
	alternatives [][]item
}

func randomAlternatives(random *rand.Rand, depth int) (alternatives [][]item) {
	for range 1 + random.IntN(3) {
		var sequence []item
		for range random.IntN(4) {
			next := item{symbol: (terminals + nonterminals)[random.IntN(len(terminals+nonterminals))]}
			if depth > 0 && random.IntN(3) == 0 {
				next = item{operator: "(?*+"[random.IntN(4)], alternatives: randomAlternatives(random, depth-1)}
				next.alternatives[0] = append(next.alternatives[0], item{symbol: 'a'})
			}
			sequence = append(sequence, next)
		}
		alternatives = append(alternatives, sequence)
	}
	return alternatives
}

type language map[string]bool

func concatenate(first, second language) language {
	both := language{}
	for x := range first {
		for y := range second {
			if len(x)+len(y) <= maxLength {
				both[x+y] = true
			}
		}
	}
	return both
}

// meaning gives the short sentences of some alternatives straight from the definitions, with no helper rules.
func meaning(alternatives [][]item, known map[byte]language) language {
	all := language{}
	for _, sequence := range alternatives {
		sentences := language{"": true}
		for _, x := range sequence {
			sentences = concatenate(sentences, x.meaning(known))
		}
		maps.Copy(all, sentences)
	}
	return all
}

func (x item) meaning(known map[byte]language) language {
	switch {
	case strings.IndexByte(nonterminals, x.symbol) >= 0:
		return known[x.symbol]
	case x.operator == 0:
		return language{string(x.symbol): true}
	}
	once := meaning(x.alternatives, known)
	all := maps.Clone(once)
	for i := 0; i < maxLength && (x.operator == '*' || x.operator == '+'); i++ {
		maps.Copy(all, concatenate(all, once))
	}
	if x.operator == '*' || x.operator == '?' {
		all[""] = true
	}
	return all
}

func sentencesOf(rules [][][]item) []string {
	known := map[byte]language{}
	for grew := true; grew; {
		grew = false
		for i, alternatives := range rules {
			sentences := meaning(alternatives, known)
			grew = grew || len(sentences) > len(known[nonterminals[i]])
			known[nonterminals[i]] = sentences
		}
	}
	return slices.Sorted(maps.Keys(known['S']))
}

// printer writes a grammar in one notation.
type printer struct {
	notation, file         string
	header, rule, footer   string // rule is a format for the left side and the alternatives
	space, bar             string
	empty, action          string
	terminals, nonterminal string          // the spelling of each in order, and a format
	operators              map[byte]string // formats; nil if it has none
}

const (
	bare    = "a b c + ("
	quoted  = `"a" "b" "c" "+" "("`
	single  = `'a' 'b' 'c' '+' '('`
	capital = "TA TB TC PLUS OPEN"
)

var printers = []printer{
	{notation: "plain", rule: "%s -> %s\n", space: " ", bar: " | ", empty: "ε", terminals: bare, nonterminal: "%s"},
	{notation: "textbook", rule: "%s→%s\n", bar: "|", empty: "λ", terminals: bare, nonterminal: "%s"},
	{notation: "letters", rule: "%s --> %s\n", bar: " | ", empty: "ϵ", terminals: bare, nonterminal: "%s'"},
	{notation: "bnf", header: "/* BNF */\n", rule: "%s ::= %s\n", space: " ", bar: "\n    | ", empty: "<empty>", terminals: bare, nonterminal: "<rule %s>"},
	{notation: "ebnf", rule: "%s = %s .\n", space: " ", bar: " | ", empty: "ε", terminals: quoted, nonterminal: "Rule%s",
		operators: map[byte]string{'(': "( %s )", '?': "[ %s ]", '*': "{ %s }", '+': "( %s )+"}},
	{notation: "iso", header: "(* ISO *)\n", rule: "%s = %s ;\n", space: ", ", bar: " | ", terminals: quoted, nonterminal: "rule %s",
		operators: map[byte]string{'(': "(%s)", '?': "[%s]", '*': "{%s}", '+': "{%s}-"}},
	{notation: "w3c", rule: "%s ::= %s\n", space: " ", bar: " | ", empty: "''", terminals: "'a' [b] #x63 '+' '('", nonterminal: "Rule%s",
		operators: map[byte]string{'(': "(%s)", '?': "(%s)?", '*': "(%s)*", '+': "(%s)+"}},
	{notation: "yacc", header: "%%\n", rule: "%s: %s;\n", space: " ", bar: " | ", action: " { $$ = 0; }", terminals: single, nonterminal: "rule%s"},
	{notation: "ml-yacc", header: "%%\n%term TA of int | TB | TC | PLUS | OPEN\n%nonterm ruleS | ruleA | ruleB\n%%\n",
		rule: "%s: %s\n", space: " ", bar: " | ", action: ` (f (")"))`, terminals: capital, nonterminal: "rule%s"},
	{notation: "cup", header: "terminal TA, TB, TC, PLUS, OPEN;\nnon terminal A.B ruleS, ruleA, ruleB;\n",
		rule: "%s ::= %s;\n", space: ":x ", bar: " | ", action: " {: } :}", terminals: capital, nonterminal: "rule%s"},
	{notation: "ocamlyacc", header: "%token TA TB TC PLUS OPEN\n%start ruleS\n%type <unit> ruleS\n%%\n",
		rule: "%s:\n  | %s\n", space: " ", bar: " | ", action: " { '}' }", terminals: capital, nonterminal: "rule%s"},
	{notation: "menhir", file: "g.mly", header: "%token TA TB TC PLUS \"+\" OPEN\n%start <unit> ruleS\n%%\n",
		rule: "%s: %s\n", space: "; x = ", bar: " | ", action: " { () }", terminals: `TA TB TC "+" OPEN`, nonterminal: "rule%s",
		operators: map[byte]string{'(': "endrule(%s)", '?': "option(%s)", '*': "list(%s)", '+': "midrule(%s)+"}},
	{notation: "antlr", header: "grammar G;\n", footer: "PLUS: '+';\n", rule: "%s : %s ;\n", space: " ", bar: " | ", terminals: "TA 'b' TC '+' '('", nonterminal: "rule%s",
		operators: map[byte]string{'(': "(%s)", '?': "(%s)?", '*': "(%s)*", '+': "(%s)+?"}},
	{notation: "jflap", header: "<structure><type>grammar</type>\n", footer: "</structure>", rule: "<production><left>%s</left><right>%s</right></production>\n",
		terminals: bare, nonterminal: "%s"},
}

func (p printer) print(rules [][][]item) string {
	text := p.header
	for i, alternatives := range rules {
		left := fmt.Sprintf(p.nonterminal, nonterminals[i:i+1])
		if p.bar != "" {
			text += fmt.Sprintf(p.rule, left, p.alternatives(alternatives))
			continue
		}
		for j := range alternatives {
			text += fmt.Sprintf(p.rule, left, p.alternatives(alternatives[j:j+1]))
		}
	}
	return text + p.footer
}

func (p printer) alternatives(alternatives [][]item) string {
	var texts []string
	for _, sequence := range alternatives {
		var words []string
		for _, x := range sequence {
			words = append(words, p.item(x))
		}
		if words == nil {
			words = []string{p.empty}
		}
		texts = append(texts, strings.Join(words, p.space)+p.action)
	}
	return strings.Join(texts, p.bar)
}

func (p printer) item(x item) string {
	if x.operator != 0 {
		return fmt.Sprintf(p.operators[x.operator], p.alternatives(x.alternatives))
	}
	if i := strings.IndexByte(terminals, x.symbol); i >= 0 {
		return strings.Fields(p.terminals)[i]
	}
	return fmt.Sprintf(p.nonterminal, string(x.symbol))
}

func sentencesRead(g *grammar.Grammar) []string {
	characters := strings.NewReplacer("TA", "a", "TB", "b", "TC", "c", "PLUS", "+", "OPEN", "(", "'", "")
	found, _ := grammar.Sentences(g, maxLength)
	all := language{}
	for _, sentence := range found {
		all[characters.Replace(strings.Join(g.NamesOf(sentence), ""))] = true
	}
	return slices.Sorted(maps.Keys(all))
}

// With its notation given, a grammar reads back as the same language. With none, it does that or else says that it is in doubt.
func TestEachNotationReadsBack(t *testing.T) {
	for _, p := range printers {
		t.Run(p.notation, func(t *testing.T) {
			const grammars = 40
			guessed := 0
			for seed := range uint64(grammars) {
				random := rand.New(rand.NewPCG(seed, 12))
				var rules [][][]item
				for range nonterminals {
					rules = append(rules, randomAlternatives(random, min(len(p.operators), 1+int(seed%8/7))))
				}
				file, want := diag.NewFile(p.file, p.print(rules)), sentencesOf(rules)
				in, err := workbench.Load(file, workbench.Reading{Notation: p.notation})
				if err != nil {
					t.Fatalf("%v in\n%s", err, file.Text)
				}
				gt.SameSet(t, file.Text, sentencesRead(in.Grammar), want)

				in, err = workbench.Load(file, workbench.Reading{Notation: workbench.Auto})
				switch {
				case err == nil && slices.Equal(sentencesRead(in.Grammar), want):
					guessed++
				case err == nil && !slices.ContainsFunc(in.Warnings, namesNotation):
					t.Errorf("with no notation,\n%sis read in silence as\n%s", file.Text, in.Grammar)
				}
			}
			t.Logf("%d of %d are read rightly with no notation", guessed, grammars)
			if guessed < grammars*3/4 && p.notation != "w3c" { // its [b] is an option elsewhere
				t.Errorf("with no notation, only %d of %d are read rightly", guessed, grammars)
			}
		})
	}
}

func namesNotation(warning *diag.Error) bool {
	return strings.Contains(diag.List{warning}.Render(diag.Style{}), "--notation")
}
