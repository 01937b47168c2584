package parse_test

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/pass"
)

func TestDumpsReadBack(t *testing.T) {
	for _, last := range tables {
		p, err := load(t, last, "type ID = shape", `type ID = shape ";"?`) // a line of the dump must not start with ;
		gt.Must(t, err)
		for _, after := range []string{"read-grammar", "remove-left-recursion", "left-factor", last} {
			result, err := p.Compile(t.Context(), "a.tig", nil, bridge.Job{StopAfter: after, Verify: true})
			gt.Must(t, err)
			for _, format := range []pass.Format{pass.Text, pass.JSON} {
				dump, err := result.Dump(format)
				gt.Must(t, err)
				again, err := p.Read(t.Context(), diag.NewFile("dump", string(dump)), after)
				gt.Must(t, err)
				if again.Text() != result.Text() {
					t.Errorf("%s, %s: it reads back as\n%s", after, format, again.Text())
				}
			}
		}
	}
}

const sums = `%left +
%rule add E -> E + x => (add $1 (int $3))
%rule one E -> x => (int $1)
`

const (
	sumsGrammar = sums + "E -> x {one} T\nT -> + x {add} T | ε\n"
	sumsLL      = sums + "E -> x {one} T  %on x\nT -> + x {add} T  %on +\nT -> ε  %on $\n"
	sumsLR      = sums + `E -> E + x {add} | x {one}
%state 0
%shift x 2
%goto E 1
%state 1
%accept
%shift + 3
%state 2
%reduce one %on $ +
%state 3
%shift x 4
%state 4
%reduce add %on $ +
`
	sumsJSON = `{"value": {"start": "E",
"written": [{"name": "one", "left": "E", "right": ["x"], "action": "(int $1)"}],
"rules": [
{"left": "E", "right": ["x", "{one}"]}]}}`
)

func readAndVerify(d *pass.Dialect, text string) (pass.Value, error) {
	v, err := d.Read(&pass.Context{}, diag.NewFile("dump", text))
	if err != nil {
		return nil, err
	}
	return v, d.Verify(&pass.Context{}, v)
}

func TestBrokenDumpsAreCaught(t *testing.T) {
	dialects := map[string]*pass.Dialect{sumsGrammar: grammar.Dialect, sumsJSON: grammar.Dialect, sumsLL: table.Dialect, sumsLR: table.Dialect}
	for text, d := range dialects {
		_, err := readAndVerify(d, text)
		gt.Must(t, err)
	}
	for _, c := range []struct{ text, old, new, want string }{
		{sumsGrammar, "{add} T", "{ad} T", "5:6 the marker {ad} names no written rule; did you mean {add}?"},
		{sumsGrammar, "+ x {add}", "+ {add} x", "5:6 in T -> + {add} x T, {add} needs the trees E + x but finds +"},
		{sumsGrammar, "+ x {add} T", "+ x", "5:12 T -> ε turns the trees ε into ε, but T turns ε into + x"},
		{sumsGrammar, "x {one} T\nT -> + x {add} T | ε", "x", "4:6 E -> x turns the trees ε into x, but E turns ε into E"},
		{sumsGrammar, "| ε", "| $", "reads $, which only ends the input"},
		{sumsGrammar, "E -> x {one} T", "%rule y Y -> x => $1\nE -> Y", "5:6 E -> Y uses Y, which has no rules"},
		{sumsGrammar, "(int $1)", "(int $1", "3:21 this ( is never closed"},
		{sumsJSON, `"x", "{one}"`, `"{one}"`, "4:1 E -> {one} turns the trees x into E, but E turns ε into E"},
		{sumsJSON, `(int $1)`, `(int`, "2:13 in this rule's action"},
		{sumsJSON, `"start": "E"`, `"start": "F"`, "1:21 the start symbol F has no rules"},
		{sumsLL, "  %on $", "", "6:6 T -> ε predicts $, but that cell is empty"},
		{sumsLL, "%on $", "%on $ x", "6:6 T -> ε is in the cell of x, which it does not predict"},
		{sumsLL, "%on $", "%on $ +", "6:1 the cell of + is filled twice"},
		{sumsLL, "%on $", "%on y", "6:1 the grammar has no symbol y"},
		{sumsLL, "T -> ε", "T -> + x {add} %yields +\nT -> ε", "yields on +, but cannot be empty"},
		{sumsLL, "E -> x {one} T", "E -> E + x {add}\nE -> x {one} T", "E is left-recursive"},
		{sumsLR, "%reduce one", "%reduce add", "state 2 reduces by E -> E + x, but the stack may hold other symbols"},
		{sumsLR, "%goto E 1\n", "", "state 1 accepts, but not only"},
		{sumsLR, "%shift x 4", "%shift x 0", "state 3 shifts $, or goes to state 0"},
		{sumsLR, "%shift x 4", "%shift x 5", "14:1 there is no state 5"},
		{sumsLR, "%goto E", "%shift E", "7:1 E cannot stand here"},
		{sumsLR, "%state 3", "%state 7", "13:1 expected %state 3"},
		{sumsLR, "E -> E + x {add}", "%rule same E -> E => $1\nE -> E + x {add}", "the grammar has a cycle"},
	} {
		if _, err := readAndVerify(dialects[c.text], strings.Replace(c.text, c.old, c.new, 1)); !strings.Contains(summary(err), c.want) {
			t.Errorf("%q:\n got %v\nwant %s", c.new, err, c.want)
		}
	}
}

// A dump is refused with a position, or else it prints and reads back, and a table parses safely.
func FuzzDumps(f *testing.F) {
	for _, text := range []string{sumsGrammar, sumsJSON, sumsLL, sumsLR} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, d := range []*pass.Dialect{grammar.Dialect, table.Dialect} {
			v, err := readAndVerify(d, text)
			if err != nil {
				gt.MustBePositioned(t, err)
				continue
			}
			_, err = readAndVerify(d, d.Text(&pass.Context{}, v))
			gt.Must(t, err)
			if parser, ok := v.(*table.Table); ok {
				gt.ParseShortest(parser.Parser())
			}
		}
	})
}
