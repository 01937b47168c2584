package tokenspec

import (
	"cmp"
	"fmt"
	"unicode"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/flex"
	"github.com/nano/nano/internal/syntax/regex"
)

// Spec is the format of a token spec.
type Spec struct {
	spec.Place
	Alphabet    spec.Text           `spec:"alphabet" doc:"What the dot, negated classes and ~ range over: characters, or a class. All of Unicode by default."`
	Definitions spec.Map[spec.Text] `spec:"definitions" doc:"Named regexes, which rules and later definitions use as {name}."`
	Rules       []ruleSpec          `spec:"rules,required" doc:"The rules of the mode main. The longest match wins, then the earliest rule."`
	Modes       spec.Map[modeSpec]  `spec:"modes" doc:"Further lists of rules, which push enters and pop leaves."`
	Indentation *indentationSpec    `spec:"indentation" doc:"Tokens for the ends of lines and for changes in indentation, as Python has them."`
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
	Value      string        `spec:"value" doc:"What the token carries: name, folded-name (in lower case), integer, f32, f64, text or character."`
	Base       int           `spec:"base" doc:"The base of an integer, from 2 to 36. By default 10, or what a prefix 0x, 0o or 0b says."`
	Wrap       bool          `spec:"wrap" doc:"Report no error for a number that is out of range. An integer keeps its low 32 bits, and a float becomes an infinity."`
	Keywords   []literalSpec `spec:"contextual-keywords" doc:"Names that the parser reads as keywords where a name could not stand."`
	Show       string        `spec:"show" doc:"What messages call the token, such as: an identifier."`
	Skip       bool          `spec:"skip" doc:"Do nothing with the match."`
	JoinLines  bool          `spec:"join-lines" doc:"The line ends in the match do not count for indentation, as after Python's backslash."`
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
// A file that is named as flex files are is read as one.
func Load(reference spec.Text) (*Lexicon, error) {
	if flex.HasExtension(reference.Value) {
		file, err := reference.ReadText()
		if err != nil {
			return nil, err
		}
		return FromFlex(file)
	}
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
		mode, err := loadMode(entry.Key, entry.Value, patterns)
		if err != nil {
			return nil, err
		}
		l.Modes = append(l.Modes, mode)
	}
	if s.Indentation != nil {
		l.Indentation = s.Indentation.indentation()
	}
	problem := l.Check()
	if problem != nil {
		return nil, l.placeOf(problem).Errorf("%s", problem.Message)
	}
	return l, nil
}

func (l *Lexicon) placeOf(problem *Problem) spec.Place {
	switch {
	case problem.Mode == None:
		return l.Indentation.Place
	case problem.Rule == None:
		return l.Modes[problem.Mode].Place
	default:
		return l.Modes[problem.Mode].Rules[problem.Rule].Place
	}
}

func loadMode(name spec.Text, s modeSpec, patterns *patterns) (Mode, error) {
	mode := Mode{Name: name.Value, Unclosed: s.Unclosed, Place: name.Place}
	uses := map[string]int{}
	for _, written := range s.Rules {
		expanded, err := written.expandLiterals()
		if err != nil {
			return mode, err
		}
		for _, one := range expanded {
			rule, err := one.rule(patterns)
			if err != nil {
				return mode, err
			}
			// Several rules may make one token, and so be named after it.
			uses[rule.Name]++
			if uses[rule.Name] > 1 && one.Name == "" {
				rule.Name = fmt.Sprintf("%s#%d", rule.Name, uses[rule.Name])
			}
			mode.Rules = append(mode.Rules, rule)
		}
	}
	if len(mode.Rules) == 0 {
		return mode, mode.Place.Errorf("mode %s has no rules", mode.Name)
	}
	return mode, nil
}

func (s ruleSpec) actions() Actions {
	return Actions{
		Token: s.Token, Value: s.Value, Show: s.Show, Base: s.Base, Wrap: s.Wrap,
		Push: s.Push, Pop: s.Pop, Append: s.Append, Insert: s.Insert, Error: s.Error, JoinLines: s.JoinLines,
	}
}

func (l literalSpec) spelling() spec.Text { return cmp.Or(l.Literal, l.Token) }

// expandLiterals returns a rule for each of s's literals, or else s itself.
func (s ruleSpec) expandLiterals() ([]ruleSpec, error) {
	if s.Literals == nil {
		return []ruleSpec{s}, nil
	}
	hasAction := s.actions() != Actions{} || s.Skip || s.Keywords != nil
	hasPattern := s.Match.Given() || s.Literal.Given()
	if hasAction || hasPattern || s.Name != "" {
		return nil, s.Errorf("literals takes no other key but ignore-case; give a literal that needs one a rule of its own")
	}
	rules := make([]ruleSpec, len(s.Literals))
	for i, l := range s.Literals {
		rules[i] = ruleSpec{Place: l.Place, Token: l.Token.Value, Literal: l.spelling(), IgnoreCase: s.IgnoreCase}
	}
	return rules, nil
}

// checkKeys reports keys that do not go together.
func (s ruleSpec) checkKeys() error {
	pattern := cmp.Or(s.Match, s.Literal)
	usesMatch := s.actions() != Actions{Push: s.Push, Pop: s.Pop, JoinLines: s.JoinLines}
	doesNothing := s.actions() == Actions{}
	switch {
	case s.Match.Given() == s.Literal.Given():
		return s.Errorf("a rule needs exactly one of the keys match, literal and literals")
	case pattern.Value == "":
		return pattern.Errorf("this is empty, and a token never is")
	case s.Skip && usesMatch:
		return s.Errorf("a rule that skips its match cannot also use it")
	case !s.Skip && doesNothing:
		return s.Errorf("this rule does nothing with its match; give it a token, or say skip: true")
	case s.Match.Given() && s.IgnoreCase:
		return s.Errorf("ignore-case is for literal and literals; in a regex, write a class such as [A-Za-z]")
	}
	return nil
}

func (s ruleSpec) rule(patterns *patterns) (Rule, error) {
	if err := s.checkKeys(); err != nil {
		return Rule{}, err
	}
	rule := Rule{Name: cmp.Or(s.Name, s.Token, s.Literal.Value, s.Match.Value), Actions: s.actions(), Place: s.Place}
	for _, keyword := range s.Keywords {
		rule.Keywords = append(rule.Keywords, Keyword{Token: keyword.Token.Value, Literal: keyword.spelling().Value})
	}
	isBareLiteral := s.Literal.Given() && s.Token != "" && s.Value == ""
	if isBareLiteral && s.Show == "" {
		rule.Show = "'" + s.Literal.Value + "'"
	}
	var err error
	switch {
	case s.Match.Given():
		rule.Pattern, err = patterns.parse(s.Match)
	case s.IgnoreCase:
		rule.Pattern = inEitherCase(s.Literal.Value)
	default:
		rule.Pattern = regex.Literal(s.Literal.Value)
	}
	return rule, err
}

func inEitherCase(text string) *regex.Node {
	var chars []*regex.Node
	for _, r := range text {
		chars = append(chars, regex.Chars(charset.Of(r, unicode.ToLower(r), unicode.ToUpper(r))))
	}
	return regex.Concat(chars...)
}
