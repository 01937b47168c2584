package automata_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// A generator makes random regexes in the syntax that nano and Go share.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) regex(depth int) string {
	if depth == 0 {
		return g.pick("a", "a", "b", "b", "λ", ".", "[ab]", "[^a]", `\n`, `[b-\x{3BB}]`, `\w`, `\S`, "()")
	}
	switch sub := g.regex(g.IntN(depth)); g.IntN(3) {
	case 0:
		return sub + g.regex(depth-1)
	case 1:
		return "(" + sub + "|" + g.regex(depth-1) + ")"
	default:
		return "(" + g.regex(depth-1) + ")" + g.pick("*", "*", "+", "?", "{2}", "{0,2}", "{2,}", "{1,3}", "{0}")
	}
}

// shortTexts are all the strings of up to four characters from a sample of the classes above.
func shortTexts() []string {
	texts := []string{""}
	for i := 0; len([]rune(texts[i])) < 4; i++ {
		for _, r := range "abλ\n" {
			texts = append(texts, texts[i]+string(r))
		}
	}
	return texts
}

func judge(text string) func(string) bool {
	return regexp.MustCompile("^(?:" + text + ")$").MatchString
}

func eachSeed(t *testing.T, count uint64, check func(*testing.T, generator)) {
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, generator{rand.New(rand.NewPCG(seed, 0))}) })
	}
}

// wantLanguage checks every way of matching text, and of printing it, against want.
func wantLanguage(t *testing.T, text string, want func(string) bool) {
	t.Log(text)
	node := parse(text, "")
	n, d := must(automata.Thompson(nil, node)), minimal(t, constructions(node)...)
	for _, s := range shortTexts() {
		if got := []bool{n.Match(s, nil), d.Match(s), regex.Match(node, s, nil)}; slices.Contains(got, !want(s)) {
			t.Fatalf("on %q the NFA, the DFA and derivatives say %v", s, got)
		}
	}
	wantEquivalent(t, compile(node.String(), ""), d)
	wantRegexes(t, n, d)
}

func TestAgreesWithGoRegexp(t *testing.T) {
	eachSeed(t, 150, func(t *testing.T, g generator) {
		text := g.regex(4)
		wantLanguage(t, text, judge(text))
	})
}

// Go has no & or ~, but it can judge their operands.
func TestBooleanOperatorsAgreeWithGoRegexp(t *testing.T) {
	eachSeed(t, 50, func(t *testing.T, g generator) {
		x, y, z := g.regex(3), g.regex(2), g.regex(1)
		inX, inY, inZ := judge(x), judge(y), judge(z)
		wantLanguage(t, fmt.Sprintf("(%s&~(%s))?%s", x, y, z), func(s string) bool {
			for cut := range s + "." {
				if (cut == 0 || inX(s[:cut]) && !inY(s[:cut])) && inZ(s[cut:]) {
					return true
				}
			}
			return false
		})
	})
}

func TestTheFirstRuleWins(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, g generator) {
		var rules []*regex.Node
		var judges []func(string) bool
		for range 3 {
			text := g.regex(3)
			rules, judges = append(rules, parse(text, "")), append(judges, judge(text))
		}
		d := minimal(t, constructions(rules...)...)
		for _, s := range shortTexts() {
			want := slices.IndexFunc(judges, func(matches func(string) bool) bool { return matches(s) })
			if got := d.RuleAt(d.Run(s)); int(got) != want {
				t.Fatalf("%v on %q: got rule %d, want %d", rules, s, got, want)
			}
		}
	})
}

func TestRandomAutomata(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, g generator) {
		n := &automata.NFA{}
		for range 6 {
			s := n.AddState()
			n.Accept[s] = automata.Rule(min(g.IntN(3)-1, 0))
		}
		state := func() automata.State { return automata.State(g.IntN(n.Len())) }
		n.Starts = []automata.State{state(), state()}
		for range 10 {
			n.AddEdge(state(), charset.Of([]rune(g.pick("", "a", "b", "ab"))...), state())
		}
		d := minimal(t, mustDFA(automata.Subset(n)))
		wantRegexes(t, n, d)
		reversed := n.Reverse()
		for _, s := range shortTexts() {
			backwards := []rune(s)
			slices.Reverse(backwards)
			if want := n.Match(s, nil); d.Match(s) != want || reversed.Match(string(backwards), nil) != want {
				t.Fatalf("%v disagrees with its DFA or its reversal on %q", n, s)
			}
		}
	})
}

func TestMatchingDoesNotBacktrack(t *testing.T) {
	as := strings.Repeat("a", 1000)
	for _, c := range []struct {
		regex, text string
		want        bool
	}{
		{"(a*)*b", as, false},
		{"(a?){1000}a{1000}", as, true},
		{"(a?){1000}a{1000}", as[1:], false},
		{strings.Repeat("a?", 1000) + as, as, true},
		{strings.Repeat("(", 1000) + "a" + strings.Repeat(")*b", 1000), "ab", false},
		{".*a.{1000}bc", as + as + "bc", true},
		{".*a.{1000}bc", as + "bc", false},
	} {
		node := parse(c.regex, "")
		if must(automata.Thompson(nil, node)).Match(c.text, nil) != c.want || regex.Match(node, c.text, nil) != c.want {
			t.Errorf("%.40s on %d characters: want %v", c.regex, len(c.text), c.want)
		}
	}
}
