// Package tokenspec describes the tokens of a language: modes of rules, each a
// regex and what to do with a match. It loads them from a token spec.
package tokenspec

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/regex"
)

// MainMode is the name of the mode that a token spec's top-level rules make up.
const MainMode = "main"

// A Lexicon is the rules of a scanner, which starts in the first mode.
type Lexicon struct {
	Modes       []Mode
	Indentation *Indentation // nil if lines and indentation mean nothing
}

// A Mode is a list of rules that are in force together, as inside a string.
type Mode struct {
	Name string
	// Unclosed is the error for an input that ends in this mode.
	Unclosed string
	Rules    []Rule
	Place    spec.Place // zero unless the mode came from a spec
}

// A Rule says what to do with the text that its pattern matches. With no
// action, the text is skipped.
type Rule struct {
	Name string `json:"name"`
	Actions
	Keywords []Keyword `json:"contextual-keywords,omitempty"`

	Pattern *regex.Node `json:"-"` // nil in a lexicon that was read back with automata
	Place   spec.Place  `json:"-"` // zero unless the rule came from a spec
}

// A Keyword is a contextual keyword: a name that the parser reads as another
// token where the program would not parse otherwise.
type Keyword struct {
	Token   string `json:"token"`
	Literal string `json:"literal"` // the name
}

// Actions are what a rule does. Specs and dumps use the same keys for them.
type Actions struct {
	Token  string `json:"token,omitempty"`  // the kind of token to make
	Value  string `json:"value,omitempty"`  // what the token carries: one of Values
	Show   string `json:"show,omitempty"`   // what messages call the token
	Push   string `json:"push,omitempty"`   // the mode to enter
	Pop    bool   `json:"pop,omitempty"`    // whether to leave the current mode
	Append string `json:"append,omitempty"` // how the match adds to a text: one of Appends
	Insert string `json:"insert,omitempty"` // what is added to a text in the match's place
	Error  string `json:"error,omitempty"`  // the message to report, where {text} is the match

	Base      int  `json:"base,omitempty"`       // of an integer; 0 lets its prefix decide
	Wrap      bool `json:"wrap,omitempty"`       // whether an integer is taken modulo 2³², and a float may be infinite
	JoinLines bool `json:"join-lines,omitempty"` // whether Indentation ignores the line ends in the match
}

// What a token can carry.
const (
	ValueName      = "name"        // the match, as a name
	ValueFolded    = "folded-name" // the match in lower case, as a name
	ValueInteger   = "integer"     // the match, as a number of 32 bits
	ValueF32       = "f32"         // the match, rounded to a single
	ValueF64       = "f64"         // the match, rounded to a double
	ValueText      = "text"        // the match; or with Push, what that mode's rules add up to
	ValueCharacter = "character"   // the code of the one character that the pushed mode's rules add
)

// How a match can add to a text.
const (
	AppendMatch   = "match"   // as it is
	AppendLast    = "last"    // its last character
	AppendControl = "control" // the control character that its last character names, as in ^C
	AppendDecimal = "decimal" // the byte that its digits give
	AppendOctal   = "octal"
	AppendHex     = "hex"
	AppendUnicode = "unicode" // the character that its hexadecimal digits give
)

// The choices for a rule's Value and Append.
var (
	Values  = []string{ValueName, ValueFolded, ValueInteger, ValueF32, ValueF64, ValueText, ValueCharacter}
	Appends = []string{AppendMatch, AppendLast, AppendControl, AppendDecimal, AppendOctal, AppendHex, AppendUnicode}
)

// OpensText reports whether the rule begins a token that lasts until the mode it enters is left.
func (a Actions) OpensText() bool {
	return a.Push != "" && (a.Value == ValueText || a.Value == ValueCharacter)
}

func (a Actions) carriesFloat() bool { return a.Value == ValueF32 || a.Value == ValueF64 }

func (a Actions) carriesInteger() bool { return a.Value == ValueInteger || a.Value == ValueCharacter }

// Size counts the rules.
func (l *Lexicon) Size() int {
	size := 0
	for _, mode := range l.Modes {
		size += len(mode.Rules)
	}
	return size
}

// ModeIndex returns the index of the named mode, or -1.
func (l *Lexicon) ModeIndex(name string) int {
	return slices.IndexFunc(l.Modes, func(m Mode) bool { return m.Name == name })
}

// Patterns returns the pattern of each rule.
func (m *Mode) Patterns() []*regex.Node {
	patterns := make([]*regex.Node, len(m.Rules))
	for i, rule := range m.Rules {
		patterns[i] = rule.Pattern
	}
	return patterns
}

// RuleNames returns the name of each rule.
func (m *Mode) RuleNames() []string {
	names := make([]string, len(m.Rules))
	for i, rule := range m.Rules {
		names[i] = rule.Name
	}
	return names
}
