package automata_test

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// A theoryCase has the keys of every kind of case about regexes and automata.
type theoryCase struct {
	ID, Regex, Alphabet, Left, Right, By string
	Accept, Reject                       []string
	Equivalent, Nullable                 bool
	OnlyLeft                             *string `yaml:"only_left"`
	OnlyRight                            *string `yaml:"only_right"`
	EquivalentTo                         string  `yaml:"equivalent_to"`
	States                               int
	MinimalStates                        int `yaml:"minimal_states"`
	Accepting                            yaml.Node
	Start, Firstpos                      []automata.State
	Followpos                            [][]automata.State
	Edges                                [][3]string
	DFA                                  []struct {
		State     []automata.State
		Accepting bool
		Next      map[string][]automata.State
	}
}

var sections struct {
	sync.Once
	byKind map[string]yaml.Node
}

func eachCase(t *testing.T, kind string, check func(*testing.T, theoryCase)) {
	path := testenv.TheoryCases(t)
	sections.Do(func() { must(0, yaml.Unmarshal(must(os.ReadFile(path)), &sections.byKind)) })
	var cases []theoryCase
	section := sections.byKind[kind]
	if err := section.Decode(&cases); err != nil || len(cases) == 0 {
		t.Fatalf("no cases of %s: %v", kind, err)
	}
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) { check(t, c) })
	}
}

func (c theoryCase) nfa() *automata.NFA {
	n := &automata.NFA{Starts: c.Start}
	state := func(name string) (s automata.State) {
		must(fmt.Sscan(name, &s))
		for n.Len() <= int(s) {
			n.AddState()
		}
		return s
	}
	for _, edge := range c.Edges {
		var on charset.Set
		if edge[1] != "ε" {
			on = must(regex.ParseLabel(edge[1]))
		}
		n.AddEdge(state(edge[0]), on, state(edge[2]))
	}
	for _, name := range c.Accepting.Content {
		s := state(name.Value)
		n.Accept[s] = 0
	}
	return n
}

func wantStates(t *testing.T, d *automata.DFA, want int) {
	t.Helper()
	if d.Len() != want {
		t.Errorf("got %d states, want %d", d.Len(), want)
	}
}

func TestMembership(t *testing.T) {
	eachCase(t, "membership", func(t *testing.T, c theoryCase) {
		node := parse(c.Regex, c.Alphabet)
		n, dfas := must(automata.Thompson(nil, node)), constructions(node)
		for i, text := range slices.Concat(c.Accept, c.Reject) {
			answers := []bool{n.Match(text, nil), regex.Match(node, text, nil)}
			for _, d := range dfas {
				answers = append(answers, d.Match(text))
			}
			if want := i < len(c.Accept); slices.Contains(answers, !want) {
				t.Errorf("%q: the methods say %v, want %v", text, answers, want)
			}
		}
	})
}

func TestInvalidRegex(t *testing.T) {
	eachCase(t, "invalid_regex", func(t *testing.T, c theoryCase) {
		if node, err := regex.Parse(c.Regex, regex.Options{}); err == nil {
			t.Errorf("accepted, as %s", node)
		}
	})
}

func TestEquivalence(t *testing.T) {
	eachCase(t, "equivalence", func(t *testing.T, c theoryCase) {
		left, right := compile(c.Left, c.Alphabet), compile(c.Right, c.Alphabet)
		got := theoryCase{OnlyLeft: onlyIn(left, right), OnlyRight: onlyIn(right, left)}
		got.Equivalent = got.OnlyLeft == nil && got.OnlyRight == nil
		if want := (theoryCase{OnlyLeft: c.OnlyLeft, OnlyRight: c.OnlyRight, Equivalent: c.Equivalent}); !reflect.DeepEqual(got, want) {
			t.Errorf("got\n%s", must(yaml.Marshal([]*string{got.OnlyLeft, got.OnlyRight})))
		}
	})
}

func TestMinimalDFA(t *testing.T) {
	testenv.Slow(t)
	eachCase(t, "minimal_dfa", func(t *testing.T, c theoryCase) {
		d := minimal(t, constructions(parse(c.Regex, c.Alphabet))...)
		wantStates(t, d, c.States)
		accepting := slices.DeleteFunc(d.Accept, func(r automata.Rule) bool { return r == automata.Reject })
		if fmt.Sprint(len(accepting)) != c.Accepting.Value {
			t.Errorf("got %d accepting states, want %s", len(accepting), c.Accepting.Value)
		}
	})
}

func TestDerivative(t *testing.T) {
	eachCase(t, "derivative", func(t *testing.T, c theoryCase) {
		algebra := regex.NewAlgebra()
		node := algebra.Normalize(parse(c.Regex, c.Alphabet))
		if node.Nullable() != c.Nullable {
			t.Errorf("nullable is %v", node.Nullable())
		}
		derivative := algebra.Derive(node, []rune(c.By)[0])
		wantEquivalent(t, compile(derivative.String(), ""), compile(c.EquivalentTo, c.Alphabet))
	})
}

func TestFollowpos(t *testing.T) {
	eachCase(t, "followpos", func(t *testing.T, c theoryCase) {
		p := must(automata.Followpos(nil, parse(c.Regex, "")))
		wantStates(t, mustDFA(p.DFA()), c.States)
		want := append(c.Followpos, c.Firstpos)
		for _, set := range want {
			for i := range set {
				set[i]-- // the cases count from 1
			}
		}
		if got := append(p.Follow, p.First); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("followpos and firstpos are %v, want %v", got, want)
		}
	})
}

func TestSubsetConstruction(t *testing.T) {
	eachCase(t, "subset_construction", func(t *testing.T, c theoryCase) {
		d, sets, err := automata.Subset(c.nfa())
		if err != nil || len(sets) != len(c.DFA) {
			t.Fatalf("got the sets %v, %v", sets, err)
		}
		for s, want := range c.DFA {
			if !slices.Equal(sets[s], want.State) || (d.Accept[s] != automata.Reject) != want.Accepting {
				t.Errorf("state %d is %v and accepts %d, want %v", s, sets[s], d.Accept[s], want)
			}
			for on, wantNext := range want.Next {
				var next []automata.State
				if to := d.Step(automata.State(s), rune(on[0])); to != automata.Dead {
					next = sets[to]
				}
				if !slices.Equal(next, wantNext) {
					t.Errorf("%v goes on %s to %v, want %v", sets[s], on, next, wantNext)
				}
			}
		}
		wantStates(t, minimal(t, d), c.MinimalStates)
		wantEquivalent(t, d, compile(c.EquivalentTo, ""))
	})
}

func TestComplement(t *testing.T) {
	eachCase(t, "complement", func(t *testing.T, c theoryCase) {
		d := mustDFA(automata.Subset(c.nfa()))
		wantEquivalent(t, mustDFA(automata.Complement(d, must(regex.ParseSet(c.Alphabet)))), compile(c.EquivalentTo, c.Alphabet))
	})
}

func TestAutomatonToRegex(t *testing.T) {
	eachCase(t, "automaton_to_regex", func(t *testing.T, c theoryCase) {
		wantRegexes(t, c.nfa(), compile(c.EquivalentTo, ""))
		wantStates(t, minimal(t, mustDFA(automata.Subset(c.nfa()))), c.MinimalStates)
	})
}
