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
	matcher   *Matcher
	rules     []rule
	fastTable []fastCell // nil for a short text
}

// A rule is a lexicon's rule with its names looked up.
type rule struct {
	*tokenspec.Rule
	kind      int32 // of its token, or noToken
	carries   tokens.Carries
	push      *mode
	foldsCase bool
	effect    effect
}

// An effect sorts the rules by what they do, so that the common ones take a short way.
type effect uint8

const (
	general effect = iota
	skips
	makesBareToken
	makesValuedToken
)

func effectOf(a tokenspec.Actions) effect {
	switch a {
	case tokenspec.Actions{}:
		return skips
	case tokenspec.Actions{Token: a.Token, Show: a.Show}:
		return makesBareToken
	case tokenspec.Actions{Token: a.Token, Show: a.Show, Value: a.Value, Base: a.Base, Wrap: a.Wrap}:
		return makesValuedToken
	}
	return general
}

const noToken = -1

func carriedBy(value string) tokens.Carries {
	switch value {
	case tokenspec.ValueName, tokenspec.ValueFolded:
		return tokens.Name
	case tokenspec.ValueInteger, tokenspec.ValueCharacter:
		return tokens.Int
	case tokenspec.ValueF32, tokenspec.ValueF64:
		return tokens.Float
	case tokenspec.ValueText:
		return tokens.Text
	}
	return tokens.Nothing
}

// prepare readies each mode, and numbers the kinds of token in the order of their first rules.
func (s *scanner) prepare(l *tokenspec.Lexicon, dfas []*automata.DFA, useFastPath bool) {
	s.kinds = map[string]int32{}
	s.modes = make([]mode, len(l.Modes))
	for i := range l.Modes {
		m := &s.modes[i]
		m.Mode = &l.Modes[i]
		m.matcher = NewMatcher(dfas[i], s.file.Text)
		for r := range m.Rules {
			m.rules = append(m.rules, s.prepareRule(l, &m.Rules[r]))
		}
		if useFastPath {
			m.fastTable = m.buildFastTable()
		}
	}
}

func (s *scanner) prepareRule(l *tokenspec.Lexicon, declared *tokenspec.Rule) rule {
	r := rule{
		Rule:      declared,
		kind:      noToken,
		carries:   carriedBy(declared.Value),
		foldsCase: declared.Value == tokenspec.ValueFolded,
		effect:    effectOf(declared.Actions),
	}
	if r.Token != "" {
		r.kind = s.addKind(tokens.Kind{Name: r.Token, Shown: cmp.Or(r.Show, r.Token), Carries: r.carries})
	}
	if r.Push != "" {
		r.push = &s.modes[l.ModeIndex(r.Push)]
	}
	// The scanner only declares a contextual keyword. It makes a name, and the parser decides.
	for _, keyword := range r.Keywords {
		s.addKind(tokens.ContextualKeyword(keyword.Token, r.Token, keyword.Literal))
	}
	return r
}

// addKind returns the number of a kind of token, which is declared if it is new.
func (s *scanner) addKind(kind tokens.Kind) int32 {
	if number, known := s.kinds[kind.Name]; known {
		return number
	}
	number := int32(len(s.Kinds))
	s.kinds[kind.Name] = number
	s.Kinds = append(s.Kinds, kind)
	return number
}
