// Package flex reads the scanner of a flex or lex file: its definitions, its start conditions,
// and the pattern of each rule. The actions are C, which is never run; see Rule.Effect.
package flex

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/regex"
)

// Limits on one file. Those on a regex hold for each pattern.
const (
	MaxConditions = 500
	MaxRules      = 10_000
	MaxNesting    = 1_000 // of groups and definitions in a pattern, and of scopes
)

// Initial is the start condition in which a scanner begins.
const Initial = "INITIAL"

// A Scanner is what a flex file declares.
type Scanner struct {
	// Conditions begin with Initial.
	Conditions []*Condition
}

// A Condition is a start condition, with the rules that are active in it.
type Condition struct {
	Name  string
	Span  diag.Span
	Rules []*Rule

	exclusive bool // declared by %x: a rule that names no condition is not active in it
}

// A Rule is a pattern and its action.
type Rule struct {
	// Text is the pattern as it is written, at Span.
	Text string
	Span diag.Span
	// Pattern is nil if no regex says what the rule matches, and then Refusal says why.
	Pattern *regex.Node
	Refusal *diag.Error
	Effect  Effect
}

// HasExtension reports whether a file is named as flex files are.
func HasExtension(name string) bool {
	return slices.Contains([]string{".l", ".ll", ".lex", ".flex", ".fl", ".lpp"}, strings.ToLower(filepath.Ext(name)))
}

// Is reports whether a file is meant for flex or one of its kin, by its name or by a line that starts with %%.
func Is(file *diag.File) bool {
	return HasExtension(file.Name) || strings.HasPrefix(file.Text, "%%") || strings.Contains(file.Text, "\n%%")
}

// Read reads a flex file.
func Read(file *diag.File) (*Scanner, error) {
	if err := refuseOtherTools(file); err != nil {
		return nil, err
	}
	r := &reader{cursor: cursor{file: file, end: len(file.Text)}, definitions: map[string]*definition{}, macros: findMacros(file.Text)}
	r.Conditions = []*Condition{{Name: Initial}}
	if err := r.readDefinitions(); err != nil {
		return nil, err
	}
	if err := r.readRules(); err != nil {
		return nil, err
	}
	return &r.Scanner, nil
}

// Condition finds a start condition by its name.
func (s *Scanner) Condition(name string) (*Condition, error) {
	var names []string
	for _, c := range s.Conditions {
		if c.Name == name {
			return c, nil
		}
		names = append(names, c.Name)
	}
	return nil, fmt.Errorf("there is no start condition %s%s", name, diag.DidYouMean(name, slices.Values(names)))
}

// Refusals returns an error for each of the condition's rules that has no Pattern, or nil.
func (c *Condition) Refusals() error {
	var list diag.List
	for _, rule := range c.Rules {
		if rule.Refusal != nil {
			list = append(list, rule.Refusal)
		}
	}
	return list.Err()
}

// RuleNames names each rule after its token, or else its pattern. A name that comes again gets a number.
func (c *Condition) RuleNames() []string {
	names := make([]string, len(c.Rules))
	uses := map[string]int{}
	for i, rule := range c.Rules {
		name := rule.Effect.Token
		if name == "" {
			name = rule.Text
		}
		uses[name]++
		if uses[name] > 1 {
			name = fmt.Sprintf("%s#%d", name, uses[name])
		}
		names[i] = name
	}
	return names
}

// refuseOtherTools names the files that also have %% in them. Some would read as flex, with another meaning.
func refuseOtherTools(file *diag.File) error {
	offset, section := 0, 0
	for line := range strings.Lines(file.Text) {
		tool := toolOf(line, section)
		if tool != "" {
			span := diag.SpanOf(offset, offset+len(strings.TrimRight(line, "\n")))
			return file.Errorf(span, diag.Spec, "this is not a flex file, but %s", tool)
		}
		if strings.HasPrefix(line, "%%") {
			section++
		}
		offset += len(line)
	}
	return nil
}

func toolOf(line string, section int) string {
	startsWith := func(words string) bool {
		return slices.ContainsFunc(strings.Fields(words), func(word string) bool { return strings.HasPrefix(line, word) })
	}
	pattern, action, hasArrow := strings.Cut(line, "=>")
	isMLAction := hasArrow && strings.HasPrefix(strings.TrimSpace(action), "(") && strings.Count(pattern, `"`)%2 == 0
	isJava := startsWith("import package") && strings.HasSuffix(strings.TrimSpace(line), ";")
	switch {
	case section == 0 && startsWith("%token %left %right %nonassoc %union %type"), section == 1 && startsWith("%term %nonterm"):
		return "a grammar, which nano grammar reads"
	case section == 0 && isJava, section == 1 && startsWith("%class %cup %public %unicode %standalone %implements %eofval %yylexthrow"):
		return "one for JFlex or JLex, which nano does not read"
	case section == 1 && startsWith("%header %structure"), section == 2 && isMLAction:
		return "one for ML-Lex, which nano does not read"
	}
	return ""
}
