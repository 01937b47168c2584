package scan

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/regex"
)

func compile(t testing.TB, patterns ...string) *automata.DFA {
	t.Helper()
	rules := make([]*regex.Node, len(patterns))
	for i, pattern := range patterns {
		var err error
		if rules[i], err = regex.Parse(pattern, regex.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	d, err := automata.Compile(rules...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// The rules fail late and the texts are long runs, so that matches cross many checkpoints.
func TestLongestAgreesWithGoRegexp(t *testing.T) {
	pool := []string{"x", "x*y", "(xx)*z", "(x|λ)+!", "λ", "λλλ", "[^!]*!!", "x{40}", "(xxx)*", "[xyz]", "λ*xy"}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var patterns []string
		var judges []*regexp.Regexp
		for _, i := range random.Perm(len(pool))[:4] {
			judge := regexp.MustCompile("^(?:" + pool[i] + ")")
			judge.Longest()
			patterns, judges = append(patterns, pool[i]), append(judges, judge)
		}
		var text string
		for range 6 {
			text += strings.Repeat([]string{"x", "λ"}[random.IntN(2)], random.IntN(70)) + []string{"", "y", "z", "!"}[random.IntN(4)]
		}
		m := NewMatcher(compile(t, patterns...), text)
		for at := 0; at < len(text); {
			want, wantEnd := automata.Reject, at
			for i, judge := range judges {
				if end := at + len(judge.FindString(text[at:])); end > wantEnd {
					want, wantEnd = automata.Rule(i), end
				}
			}
			if rule, end := m.Longest(at); rule != want || end != wantEnd {
				t.Fatalf("%q on %q at %d: got rule %d up to %d, want rule %d up to %d", patterns, text, at, rule, end, want, wantEnd)
			}
			_, width := utf8.DecodeRuneInString(text[at:])
			at = max(wantEnd, at+width)
		}
	}
}

// Once a long match has failed, the text that it read is never read to the end
// again. To see that, the test changes the text behind the matcher's back.
func TestAFailureIsNotRepeated(t *testing.T) {
	row := strings.Repeat("x", 10*checkpointGap)
	m := NewMatcher(compile(t, "x", "x*y"), row+"z")
	m.Longest(0)
	m.text = row + "y"
	if rule, end := m.Longest(1); rule != 0 || end != 2 {
		t.Errorf("got rule %d up to %d, so the row was read again", rule, end)
	}
}
