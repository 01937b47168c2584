package tokenspec

import (
	"cmp"
	"fmt"
	"unicode"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// Spec is the format of a token spec.
type Spec struct {
	spec.Place
	Alphabet    spec.Text           `spec:"alphabet" doc:"What the dot, negated classes and ~ range over: characters, or a class. All of Unicode by default."`
	Definitions spec.Map[spec.Text] `spec:"definitions" doc:"Named regexes, which rules and later definitions use as {name}."`
	Rules       []ruleSpec          `spec:"rules,required" doc:"The rules of the mode main. The longest match wins, then the earliest rule."`
	Modes       spec.Map[modeSpec]  `spec:"modes" doc:"Further lists of rules, which push enters and pop leaves."`
}

type modeSpec struct {
	Unclosed string     `spec:"unclosed" doc:"The error for an input that ends in this mode."`
	Rules    []ruleSpec `spec:"rules,required" doc:"The rules that are in force in this mode."`
}

type ruleSpec struct {
	spec.Place
	Name       string        `spec:"name" doc:"What dumps and lint call the rule. By default, its token or its pattern."`
	Match      spec.Text     `spec:"match" doc:"The regex to match."`
	Literal    spec.Text     `spec:"literal" doc:"The very text to match."`
	Literals   []literalSpec `spec:"literals" doc:"Keywords or punctuation: a rule for each, whose token is named as it is spelled."`
	IgnoreCase bool          `spec:"ignore-case" doc:"Match the literal or the literals in either case."`
	Token      string        `spec:"token" doc:"The kind of token to make, as the grammar names it."`
	Value      string        `spec:"value" doc:"What the token carries: name, folded-name (in lower case), integer or text."`
	Show       string        `spec:"show" doc:"What messages call the token, such as: an identifier."`
	Skip       bool          `spec:"skip" doc:"Do nothing with the match."`
	Push       string        `spec:"push" doc:"The mode to enter."`
	Pop        bool          `spec:"pop" doc:"Leave the current mode."`
	Append     string        `spec:"append" doc:"How the match adds to the open text: match, last, control, decimal, octal, hex or unicode."`
	Insert     string        `spec:"insert" doc:"What to add to the open text in the match's place."`
	Error      string        `spec:"error" doc:"The error to report, in which {text} stands for the match."`
}

type literalSpec struct {
	spec.Place
	Token   spec.Text `spec:"token,required,short" doc:"The kind of token, as the grammar names it."`
	Literal spec.Text `spec:"literal" doc:"Its spelling, if that is not its name."`
}

// Load reads a token spec, with its regexes parsed and its definitions put in place.
func Load(reference spec.Text) (*Lexicon, error) {
	file, err := spec.Load[Spec](reference)
	if err != nil {
		return nil, err
	}
	return file.Lexicon()
}

// Lexicon returns the lexicon that s describes.
func (s *Spec) Lexicon() (*Lexicon, error) {
	patterns, err := newPatterns(s.Alphabet, s.Definitions)
	if err != nil {
		return nil, err
	}
	l := &Lexicon{}
	main := spec.Entry[modeSpec]{Key: spec.Text{Place: s.Place, Value: MainMode}, Value: modeSpec{Rules: s.Rules}}
	for _, entry := range append(spec.Map[modeSpec]{main}, s.Modes...) {
		mode := Mode{Name: entry.Key.Value, Unclosed: entry.Value.Unclosed, Place: entry.Key.Place}
		if mode.Rules, err = loadRules(entry.Value.Rules, patterns); err != nil {
			return nil, err
		}
		if len(mode.Rules) == 0 {
			return nil, mode.Place.Errorf("mode %s has no rules", mode.Name)
		}
		l.Modes = append(l.Modes, mode)
	}
	switch flaw := l.Check(); {
	case flaw == nil:
		return l, nil
	case flaw.Rule < 0:
		return nil, l.Modes[flaw.Mode].Place.Errorf("%s", flaw.Message)
	default:
		return nil, l.Modes[flaw.Mode].Rules[flaw.Rule].Place.Errorf("%s", flaw.Message)
	}
}

func loadRules(specs []ruleSpec, patterns *patterns) ([]Rule, error) {
	var rules []Rule
	uses := map[string]int{}
	for _, written := range specs {
		expanded, err := written.expand()
		if err != nil {
			return nil, err
		}
		for _, s := range expanded {
			rule, err := s.rule(patterns)
			if err != nil {
				return nil, err
			}
			// Several rules may make one token, and so be named after it.
			if uses[rule.Name]++; uses[rule.Name] > 1 && s.Name == "" {
				rule.Name = fmt.Sprintf("%s#%d", rule.Name, uses[rule.Name])
			}
			rules = append(rules, rule)
		}
	}
	return rules, nil
}

func (s ruleSpec) actions() Actions {
	return Actions{s.Token, s.Value, s.Show, s.Push, s.Pop, s.Append, s.Insert, s.Error}
}

// expand returns a rule for each of s's literals, or else s itself.
func (s ruleSpec) expand() ([]ruleSpec, error) {
	if s.Literals == nil {
		return []ruleSpec{s}, nil
	}
	if s.actions() != (Actions{}) || s.Match.Given() || s.Literal.Given() || s.Skip || s.Name != "" {
		return nil, s.Errorf("literals takes no other key but ignore-case; give a literal that needs one a rule of its own")
	}
	rules := make([]ruleSpec, len(s.Literals))
	for i, l := range s.Literals {
		rules[i] = ruleSpec{Place: l.Place, Token: l.Token.Value, Literal: cmp.Or(l.Literal, l.Token), IgnoreCase: s.IgnoreCase}
	}
	return rules, nil
}

func (s ruleSpec) rule(patterns *patterns) (rule Rule, err error) {
	rule = Rule{Name: cmp.Or(s.Name, s.Token, s.Literal.Value, s.Match.Value), Actions: s.actions(), Place: s.Place}
	switch written := cmp.Or(s.Match, s.Literal); {
	case s.Match.Given() == s.Literal.Given():
		return rule, s.Errorf("a rule needs exactly one of the keys match, literal and literals")
	case written.Value == "":
		return rule, written.Errorf("this is empty, and a token never is")
	case s.Skip && rule.Actions != Actions{Push: s.Push, Pop: s.Pop}:
		return rule, s.Errorf("a rule that skips its match cannot also use it")
	case !s.Skip && rule.Actions == Actions{}:
		return rule, s.Errorf("this rule does nothing with its match; give it a token, or say skip: true")
	case s.Match.Given() && s.IgnoreCase:
		return rule, s.Errorf("ignore-case is for literal and literals; in a regex, write a class such as [A-Za-z]")
	case s.Match.Given():
		rule.Pattern, err = patterns.parse(s.Match)
		return rule, err
	}
	if s.Token != "" && s.Show == "" && s.Value == "" {
		rule.Show = "'" + s.Literal.Value + "'"
	}
	if rule.Pattern = regex.Literal(s.Literal.Value); s.IgnoreCase {
		rule.Pattern = inEitherCase(s.Literal.Value)
	}
	return rule, nil
}

func inEitherCase(text string) *regex.Node {
	var chars []*regex.Node
	for _, r := range text {
		chars = append(chars, regex.Chars(charset.Of(r, unicode.ToLower(r), unicode.ToUpper(r))))
	}
	return regex.Concat(chars...)
}
