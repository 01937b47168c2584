package automata_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mustDFA[T any](d *automata.DFA, _ T, err error) *automata.DFA { return must(d, err) }

func parse(text, alphabet string) *regex.Node {
	var options regex.Options
	if alphabet != "" {
		options.Alphabet = charset.Of([]rune(alphabet)...)
	}
	return must(regex.Parse(text, options))
}

func compile(text, alphabet string) *automata.DFA {
	return must(automata.Compile(parse(text, alphabet)))
}

// constructions builds the DFA of some rules in each of the three ways.
func constructions(rules ...*regex.Node) []*automata.DFA {
	return []*automata.DFA{
		mustDFA(automata.Subset(must(automata.Thompson(nil, rules...)))),
		mustDFA(must(automata.Followpos(nil, rules...)).DFA()),
		mustDFA(automata.Derivatives(rules...)),
	}
}

// minimal returns the minimal DFA, having checked that Hopcroft's algorithm gives
// the very same one from each of dfas, and the other minimisers from the first.
func minimal(t *testing.T, dfas ...*automata.DFA) *automata.DFA {
	t.Helper()
	results := []*automata.DFA{must(automata.TableFilling(dfas[0], nil)), must(automata.DoubleReversal(dfas[0], nil))}
	for _, d := range dfas {
		results = append(results, automata.Hopcroft(d, nil))
	}
	want := results[0].NFA()
	for i, d := range results {
		got := d.NFA()
		if got.Len() != want.Len() || got.Len() > 0 && !reflect.DeepEqual(got, want) {
			t.Fatalf("minimal DFA %d is\n%v\nbut table filling gives\n%v", i, got, want)
		}
	}
	return results[0]
}

// onlyIn returns the shortest string that left accepts and right does not, or nil.
func onlyIn(left, right *automata.DFA) *string {
	if witness, ok := mustDFA(automata.Product(left, right, automata.OnlyLeft)).Shortest(); ok {
		return &witness
	}
	return nil
}

func wantEquivalent(t *testing.T, got, want *automata.DFA) {
	t.Helper()
	if extra := onlyIn(got, want); extra != nil {
		t.Fatalf("accepts %q, which it should not", *extra)
	}
	if missing := onlyIn(want, got); missing != nil {
		t.Fatalf("rejects %q, which it should not", *missing)
	}
}

// wantRegexes checks that both ways of turning n into a regex give text that means want.
func wantRegexes(t *testing.T, n *automata.NFA, want *automata.DFA) {
	t.Helper()
	for _, node := range []*regex.Node{must(automata.Eliminate(n, nil)), must(automata.Arden(n, nil))} {
		wantEquivalent(t, compile(node.String(), ""), want)
	}
}

func TestRegexesAreTidy(t *testing.T) {
	for text, want := range map[string]string{
		"aa*":                "a+",
		"ab(ab)*":            "(ab)+",
		"ab|ac":              "a[bc]",
		"()|a|aa":            "a{0,2}",
		"(a*b*)*":            "[ab]*",
		"x{1000}":            "x{1000}",
		"[0-9]+(\\.[0-9]+)?": "[0-9]+(\\.[0-9]+)?",
		"a&b":                "[]",
	} {
		if got := must(automata.Eliminate(compile(text, "").NFA(), nil)).String(); got != want {
			t.Errorf("the DFA of %s gives %s, want %s", text, got, want)
		}
	}
}

func TestFollowposOfOptionalCopiesIsLinear(t *testing.T) {
	d := mustDFA(must(automata.Followpos(nil, parse("(a?){1000}a{1000}", ""))).DFA())
	for n, want := range map[int]bool{999: false, 1000: true, 2000: true, 2001: false} {
		if d.Match(strings.Repeat("a", n)) != want {
			t.Errorf("a{%d} matches: want %v", n, want)
		}
	}
}

func TestLimits(t *testing.T) {
	testenv.Slow(t)
	explodes := parse("(a|b)*a(a|b){30}", "")
	_, subsets := automata.Compile(explodes)
	_, inside := automata.Thompson(nil, regex.Not(explodes))
	_, _, derivatives := automata.Derivatives(explodes)
	_, followpos := automata.Followpos(nil, parse(strings.Repeat("a?", 5000), ""))
	_, reversal := automata.DoubleReversal(compile("(a|b){30}a(a|b)*", ""), nil)
	_, table := automata.TableFilling(compile("a{30000}", ""), nil)
	_, elimination := automata.Eliminate(compile("(a|b)*a(a|b){8}", "").NFA(), nil)
	for _, c := range []struct {
		err  error
		want string
	}{
		{subsets, "the DFA needs more than the limit of 100000 states"},
		{inside, "the DFA needs more than the limit of 100000 states"},
		{derivatives, "the DFA needs more than the limit of 100000 states"},
		{followpos, "followpos needs more than the limit of 5000000 pairs of positions"},
		{reversal, "the DFA needs more than the limit of 100000 states"},
		{table, "table filling needs more than the limit of 20000 states"},
		{elimination, "the regex needs more than the limit of 200000 symbols"},
	} {
		if c.err == nil || c.err.Error() != c.want {
			t.Errorf("got %v, want %s", c.err, c.want)
		}
	}
}
