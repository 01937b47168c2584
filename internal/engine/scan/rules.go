package scan

import (
	"cmp"

	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// A mode is a lexicon's mode, ready to scan one text.
type mode struct {
	*tokenspec.Mode
	matcher *Matcher
	rules   []rule
	sprints []stride // nil for a short text
}

// A rule is a lexicon's rule with its names looked up.
type rule struct {
	*tokenspec.Rule
	kind    int32 // of its token, or noToken
	carries tokens.Carries
	push    *mode
	folds   bool // its name to lower case
	job     job
}

// A job singles out the rules that most matches belong to, for the scanner's inner loop.
type job uint8

const (
	doesMore job = iota
	skips
	makesBareToken
	makesToken
)

func jobOf(a tokenspec.Actions) job {
	switch a {
	case tokenspec.Actions{}:
		return skips
	case tokenspec.Actions{Token: a.Token, Show: a.Show}:
		return makesBareToken
	case tokenspec.Actions{Token: a.Token, Show: a.Show, Value: a.Value}:
		return makesToken
	}
	return doesMore
}

const noToken = -1

var carried = map[string]tokens.Carries{
	tokenspec.ValueName: tokens.Name, tokenspec.ValueFolded: tokens.Name,
	tokenspec.ValueInteger: tokens.Int, tokenspec.ValueText: tokens.Text,
}

// prepare numbers the kinds of token in the order of their first rules.
func (s *scanner) prepare(l *tokenspec.Lexicon, dfas []*automata.DFA, sprints bool) {
	kinds := map[string]int32{"": noToken}
	s.modes = make([]mode, len(l.Modes))
	for m := range l.Modes {
		s.modes[m] = mode{Mode: &l.Modes[m], matcher: NewMatcher(dfas[m], s.file.Text)}
		for i := range l.Modes[m].Rules {
			r := rule{Rule: &l.Modes[m].Rules[i]}
			r.carries, r.folds, r.job = carried[r.Value], r.Value == tokenspec.ValueFolded, jobOf(r.Actions)
			if _, known := kinds[r.Token]; !known {
				kinds[r.Token] = int32(len(s.Kinds))
				s.Kinds = append(s.Kinds, tokens.Kind{Name: r.Token, Shown: cmp.Or(r.Show, r.Token), Carries: r.carries})
			}
			if r.kind = kinds[r.Token]; r.Push != "" {
				r.push = &s.modes[l.ModeIndex(r.Push)]
			}
			s.modes[m].rules = append(s.modes[m].rules, r)
		}
		if sprints {
			s.modes[m].sprints = s.modes[m].strides()
		}
	}
}
