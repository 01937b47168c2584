package flex

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// A reader goes through the first two sections of a file. The third is only C.
type reader struct {
	Scanner
	cursor
	definitions map[string]*definition
	macros      map[string]bool
	ignoreCase  bool

	// scopes are the open <CONDITION>{ … } blocks.
	scopes []scope
	// sharing are the rules whose action is |, which stands for that of the next rule.
	sharing []*Rule
	count   int
}

type scope struct {
	start      int
	conditions []*Condition // with those of the scopes around it
}

func (r *reader) readDefinitions() *diag.Error {
	for !r.accept("%%") {
		if r.done() {
			return r.file.Errorf(diag.Span{}, diag.Spec, "a flex file needs a line with %%%% before its rules")
		}
		if err := r.readDeclaration(); err != nil {
			return err
		}
		r.takeLine()
		r.accept("\n")
	}
	r.takeLine()
	return nil
}

// readDeclaration reads from the start of a line in the first section.
func (r *reader) readDeclaration() *diag.Error {
	start := r.pos
	isIndented := r.take(blanks+"\f") != ""
	switch {
	case r.accept("/*"):
		return r.skipPast("*/", start)
	case isIndented || r.atLineEnd() || r.sees("#") || r.sees("//"):
		return nil // C
	case r.accept("%{"):
		return r.skipPast("%}", start)
	case r.accept("%top"):
		return r.skipPast("\n}", start)
	case r.accept("%"):
		return r.readDirective(start)
	case r.seesOneOf(letters):
		return r.readDefinition()
	}
	r.next()
	return r.errorf(start, "expected a definition such as DIGIT [0-9], a %% directive, or %%%%")
}

func (r *reader) readDefinition() *diag.Error {
	start := r.pos
	name := r.take(nameChars)
	if r.definitions[name] != nil {
		return r.errorf(start, "%s is defined twice", name)
	}
	r.take(blanks)
	text := r.cursor
	text.end = text.pos + len(strings.TrimRight(r.takeLine(), blanks))
	if text.done() {
		return r.errorf(start, "the definition of %s has no pattern", name)
	}
	r.definitions[name] = &definition{text: text}
	return nil
}

func (r *reader) readDirective(start int) *diag.Error {
	word := strings.ToLower(r.take(letters))
	isTableSize := len(word) == 1 && strings.Contains("aceknopr", word)
	switch {
	case word == "option":
		return r.readOptions()
	case strings.HasPrefix(word, "s") || strings.HasPrefix(word, "x"):
		return r.declareConditions(word[0] == 'x')
	case word == "array" || word == "pointer" || isTableSize:
		return nil
	}
	return r.errorf(start, "flex has no directive %s", r.since(start))
}

// readOptions heeds the few options that change what a pattern means.
func (r *reader) readOptions() *diag.Error {
	start := r.pos
	for _, option := range strings.Fields(r.takeLine()) {
		name, isNegated := strings.CutPrefix(option, "no")
		switch name {
		case "case-insensitive", "caseless":
			r.ignoreCase = !isNegated
		case "case-sensitive", "caseful":
			r.ignoreCase = isNegated
		case "lex-compat", "posix-compat":
			if !isNegated {
				return r.errorf(start, "nano cannot read %%option %s, which changes how patterns are grouped", name)
			}
		}
	}
	return nil
}

func (r *reader) declareConditions(exclusive bool) *diag.Error {
	for {
		r.take(blanks + ",")
		if r.atLineEnd() || r.sees("/*") || r.sees("//") {
			return nil
		}
		start := r.pos
		name := r.take(nameChars)
		isDeclared := slices.ContainsFunc(r.Conditions, func(c *Condition) bool { return c.Name == name })
		switch {
		case name == "":
			return r.errorf(start, "expected the name of a start condition")
		case len(r.Conditions) == MaxConditions:
			return r.errorf(start, "there are more start conditions than the limit of %d", MaxConditions)
		case !isDeclared:
			r.Conditions = append(r.Conditions, &Condition{Name: name, Span: diag.SpanOf(start, r.pos), exclusive: exclusive})
		}
	}
}

func (r *reader) readRules() *diag.Error {
	for {
		r.take("\n")
		if r.done() || r.sees("%%") {
			break
		}
		if err := r.readRuleLine(); err != nil {
			return err
		}
	}
	if len(r.scopes) > 0 {
		start := r.scopes[len(r.scopes)-1].start
		return r.file.Errorf(diag.SpanOf(start, start), diag.Spec, "this scope is never closed by }")
	}
	if len(r.sharing) > 0 {
		return r.file.Errorf(r.sharing[0].Span, diag.Spec, "the action | stands for that of the next rule, and there is none")
	}
	return nil
}

// readRuleLine reads a rule, a comment, some C, or an end of a scope.
func (r *reader) readRuleLine() *diag.Error {
	isIndented := r.take(blanks) != ""
	isBeforeRules := r.count == 0 && len(r.scopes) == 0
	start := r.pos
	switch {
	case r.atLineEnd():
	case r.accept("/*"):
		return r.skipPast("*/", start)
	case r.accept("%{"):
		return r.skipPast("%}", start)
	case isIndented && isBeforeRules, r.sees("//"):
		r.takeLine() // C
	case len(r.scopes) > 0 && r.accept("}"):
		r.scopes = r.scopes[:len(r.scopes)-1]
	default:
		return r.readRule()
	}
	return nil
}

func (r *reader) readRule() *diag.Error {
	start := r.pos
	conditions, err := r.readConditionList()
	if err != nil {
		return err
	}
	if r.pos > start && r.acceptScope() {
		if len(r.scopes) == MaxNesting {
			return r.errorf(start, "scopes nest deeper than the limit of %d", MaxNesting)
		}
		r.scopes = append(r.scopes, scope{start, conditions})
		return nil
	}
	r.count++
	if r.count > MaxRules {
		return r.errorf(start, "there are more rules than the limit of %d", MaxRules)
	}
	if r.accept("<<EOF>>") {
		return r.readAction(&Rule{Span: diag.SpanOf(start, r.pos)}) // it matches no text, so it is in no automaton
	}
	rule, err := r.readPattern()
	if err != nil {
		return err
	}
	for _, c := range r.Conditions {
		if slices.Contains(conditions, c) || conditions == nil && !c.exclusive {
			c.Rules = append(c.Rules, rule)
		}
	}
	return r.readAction(rule)
}

// readConditionList reads <A,B> or <*> if it is there, and adds the conditions of the open scopes.
func (r *reader) readConditionList() (conditions []*Condition, _ *diag.Error) {
	if len(r.scopes) > 0 {
		conditions = slices.Clip(r.scopes[len(r.scopes)-1].conditions)
	}
	start := r.pos
	switch {
	case r.accept("<*>"):
		return r.Conditions, nil
	case r.sees("<<EOF>>") || !r.accept("<"):
		return conditions, nil
	}
	for {
		r.take(blanks)
		nameStart := r.pos
		name := r.take(nameChars)
		if name == "" {
			return nil, r.errorf(start, `expected start conditions, as in <A,B>; write "<" for the character`)
		}
		c, err := r.Condition(name)
		if err != nil {
			return nil, r.errorf(nameStart, "%v", err)
		}
		if !slices.Contains(conditions, c) {
			conditions = append(conditions, c)
		}
		r.take(blanks)
		if r.accept(">") {
			return conditions, nil
		}
		r.accept(",")
	}
}

// acceptScope reads the brace that opens a scope, as against that of {NAME}.
func (r *reader) acceptScope() bool {
	ahead := r.cursor
	ahead.take(blanks + "\n")
	if !ahead.accept("{") || ahead.seesOneOf(wordChars) {
		return false
	}
	r.cursor = ahead
	return true
}

func (r *reader) readAction(rule *Rule) *diag.Error {
	r.take(blanks)
	r.sharing = append(r.sharing, rule)
	if r.accept("|") {
		r.takeLine()
		return nil
	}
	code, err := r.readCode()
	if err != nil {
		return err
	}
	effect := r.effectOf(code)
	for _, sharer := range r.sharing {
		sharer.Effect = effect
	}
	r.sharing = nil
	return nil
}
