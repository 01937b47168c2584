package parse_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

const keywordTokens = `version: 1
indentation: {newline: NEWLINE, indent: INDENT, dedent: DEDENT, brackets: {'(': ')'}}
rules:
  - {match: '\s+', skip: true}
  - literals: [':=', ':', '(', ')']
  - {token: INT, match: '[0-9]+', value: integer}
  - {token: ID, match: '[a-z]+', value: name, show: a name, contextual-keywords: [for, upto, match, both, {token: show, literal: print}]}
`

const keywordGrammar = `version: 1
rules:
  program: [{name: program, match: 'statement*', build: '(program (seq $1))'}]
  statement:
    - {name: assign, match: 'ID := exp NEWLINE', build: '(assign (var $1) $3)'}
    - {name: evaluate, match: 'exp NEWLINE', build: '$1'}
    - {name: show, match: 'show exp NEWLINE', build: '(call $1 [$2])'}
    - {name: for, match: 'for ID := exp upto exp block', build: '(while $6 $7)'}
    - {name: match, match: 'match exp block', build: '(while $2 $3)'}
  block: [{name: block, match: ': NEWLINE INDENT statement+ DEDENT', build: '(seq $4)'}]
  exp:
    - {name: variable, match: 'ID', build: '(var $1)'}
    - {name: call, match: 'ID ( exp )', build: '(call $1 [$3])'}
    - {name: both, match: 'both ( exp ) INT', build: '$3'}
    - {name: integer, match: 'INT', build: '(int $1)'}
    - {name: group, match: '( exp )', build: '$2'}
`

// keywordParser gives the statements of a program, or its messages and notes.
func keywordParser(t *testing.T, table string) func(source string) string {
	dir := t.TempDir()
	pipeline := strings.NewReplacer("TABLE", table, "nano:languages/tiger/tokens.yaml", "tokens.yaml").Replace(frontEnd)
	for name, text := range map[string]string{"front.yaml": pipeline, "tokens.yaml": keywordTokens, "grammar.yaml": keywordGrammar} {
		gt.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	p, err := builtin.Load(filepath.Join(dir, "front.yaml"), bridge.Options{})
	gt.Must(t, err)
	return func(source string) string {
		result, err := p.Compile(t.Context(), "a", []byte(source), bridge.Job{Verify: true})
		if err == nil {
			return brief(result.Value.(*pass.Tree).Root)
		}
		var lines []string
		for _, e := range diag.All(err) {
			lines = append(lines, e.Error())
			for _, note := range e.Notes {
				lines = append(lines, note.Message)
			}
		}
		return strings.Join(lines, "\n")
	}
}

func TestContextualKeywords(t *testing.T) {
	const depth = 20
	for _, table := range tables {
		parse := keywordParser(t, table)
		for source, want := range map[string]string{
			"for := 1":                            "(seq [(assign (var for) 1)])",
			"for x := 1 upto 2:\n a":              "(seq [(while 2 (seq [a]))])",
			"for for := upto upto upto:\n for":    "(seq [(while (var upto) (seq [(var for)]))])",
			"match ((a))":                         "(seq [(call match [a])])",
			"match ((a)):\n b":                    "(seq [(while a (seq [b]))])",
			"print (a)\nprint a":                  "(seq [(call print [a]) (call show [a])])",
			"both(both(a)) 1":                     "(seq [(call both [a])])",
			"for x := 1 2:\n a\nmatch a:\n b":     "a:1:12: error: expected 'upto', but found INT [syntax]\nthis 'for' still needs its 'upto'",
			"match a:\n b\n )":                    "a:3:2: error: expected a name, 'print', 'for', 'match', the end of the block, '(', 'both' or INT, but found ')' [syntax]",
			"x := 1\n  x := 2\nx := 3\nx := 4":    "but found an indented line [syntax]",
			"x := 1\n  x := 2\nx := 3\nx := := 4": "but found an indented line [syntax]\na:4:6: error: expected a name, '(', 'both' or INT, but found ':=' [syntax]",
			"match a:\nb":                         "a:2:1: error: expected an indented line, but found a name [syntax]",
			strings.Repeat("both(", depth) + "a" + strings.Repeat(") 1", depth): "the limit of 64; not all were tried",
		} {
			if got := parse(source); !strings.HasSuffix(got, want) {
				t.Errorf("%s, %q:\n got %s\nwant %s", table, source, got, want)
			}
		}
	}
}
