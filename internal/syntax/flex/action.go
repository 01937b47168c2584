package flex

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// An Effect is what an action does to the stream of tokens, as far as its C shows without being run.
type Effect struct {
	// Token is what it returns, as in return ID or return '+'. ReturnsMatch stands for return yytext[0].
	Token        string
	ReturnsMatch bool
	// UsesText says that it looks at yytext, and ConvertsInteger that it calls atoi or the like.
	UsesText, ConvertsInteger bool
	// Begin is the condition of a BEGIN, Push that of a yy_push_state, and Pop stands for yy_pop_state.
	Begin, Push string
	Pop         bool
	// Complains says that it calls exit, or a function with "error" in its name.
	Complains bool
	// Unknown says why the fields above are not the whole story, if they are not.
	Unknown *diag.Error
}

// A word is a token of C.
type word struct {
	text string
	span diag.Span
}

// readCode reads an action: up to the first line end outside braces, or all of %{ … %}.
func (r *reader) readCode() (code []word, _ *diag.Error) {
	start := r.pos
	isBlock := r.accept("%{")
	depth := 0
	for {
		r.take(blanks)
		at := r.pos
		isOpen := isBlock || depth > 0
		switch {
		case !isOpen && r.atLineEnd():
			return code, nil
		case r.done() || r.sees("\n%%"):
			return nil, r.file.Errorf(diag.SpanOf(start, start+1), diag.Spec, "a brace of this action is never closed")
		case isBlock && r.accept("%}"):
			return code, nil
		case r.accept("\n"):
		case r.sees("//"):
			r.takeLine()
		case r.accept("/*"):
			if err := r.skipPast("*/", at); err != nil {
				return nil, err
			}
		default:
			text := r.takeWord()
			depth += nesting(text, "{", "}")
			code = append(code, word{text, diag.SpanOf(at, r.pos)})
		}
	}
}

func nesting(text, opener, closer string) int {
	switch text {
	case opener:
		return 1
	case closer:
		return -1
	}
	return 0
}

// takeWord reads a name, a number, a string, a character constant or a punctuation mark.
func (c *cursor) takeWord() string {
	start := c.pos
	if c.take(wordChars) != "" {
		return c.since(start)
	}
	first := string(c.next())
	if first == `"` || first == "'" {
		for !c.atLineEnd() && !c.accept(first) {
			c.accept(`\`)
			c.next()
		}
	}
	return c.since(start)
}

// findMacros finds the macros that hide a return or a change of start condition.
func findMacros(text string) map[string]bool {
	macros := map[string]bool{}
	isBetweenWords := func(r rune) bool { return !strings.ContainsRune(wordChars, r) }
	hides := func(name string) bool { return changesStream(name) || macros[name] }
	for line := range strings.Lines(strings.ReplaceAll(text, "\\\n", " ")) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			continue
		}
		words := strings.FieldsFunc(line, isBetweenWords)
		if len(words) > 2 && words[0] == "define" && slices.ContainsFunc(words[2:], hides) {
			macros[words[1]] = true
		}
	}
	return macros
}

func changesStream(name string) bool {
	return slices.Contains([]string{"return", "BEGIN", "yy_push_state", "yy_pop_state"}, name)
}

// effectOf reads an action up to its first return.
func (r *reader) effectOf(code []word) (e Effect) {
	var g guards
	for i, w := range code {
		g.follow(w.text)
		why := r.addEffect(&e, w.text, code[i+1:], g.isConditional())
		if why != "" {
			e.Unknown = r.file.Errorf(w.span, diag.Spec, "nano cannot read this action: %s", why)
		}
		if e.Unknown != nil || w.text == "return" {
			break
		}
	}
	// The text may also be used in what is returned, as in return make_ID(yytext).
	has := func(names ...string) bool {
		return slices.ContainsFunc(code, func(w word) bool { return slices.Contains(names, w.text) })
	}
	e.UsesText = has("yytext", "YYText")
	e.ConvertsInteger = has("atoi", "atol", "atoll", "stoi")
	return e
}

// addEffect adds what one word of C does, or says why that cannot be known.
func (r *reader) addEffect(e *Effect, name string, after []word, isConditional bool) (whyNot string) {
	isCall := len(after) > 0 && after[0].text == "("
	movesInput := slices.Contains([]string{"yymore", "yyless", "unput", "yyunput", "input", "yyinput", "yyterminate"}, name)
	switch {
	case changesStream(name) && isConditional:
		return "whether it comes to this " + name + " depends on C"
	case isCall && movesInput, name == "REJECT", name == "goto":
		return name + " changes what is scanned next"
	case r.macros[name]:
		return "the macro " + name + " hides what it does"
	case name == "return":
		e.Token, e.ReturnsMatch = tokenOf(operandOf(after))
		if e.Token == "" && !e.ReturnsMatch {
			return "it returns neither the name of a token, a character nor yytext[0]"
		}
	case name == "BEGIN":
		e.Begin, whyNot = r.conditionOf(after)
	case name == "yy_push_state":
		e.Push, whyNot = r.conditionOf(after)
	case name == "yy_pop_state":
		e.Pop = true
	case isCall && !isConditional:
		e.Complains = e.Complains || name == "exit" || strings.Contains(strings.ToLower(name), "error")
	}
	return whyNot
}

func (r *reader) conditionOf(code []word) (name, whyNot string) {
	name, _, _ = strings.Cut(operandOf(code), ",") // a reentrant scanner passes itself too
	if name == "0" {
		return Initial, ""
	}
	if _, err := r.Condition(name); err != nil {
		return "", err.Error()
	}
	return name, ""
}

// longestStatement is how many words of C are searched for the end of a statement.
const longestStatement = 200

// guards follows C word by word, to tell whether the current statement may be passed over.
type guards struct {
	statement   bool   // an if or the like has come since the last statement ended
	blocks      []bool // whether each open block is guarded, or lies in one that is
	parentheses int
}

func (g *guards) isConditional() bool {
	return g.statement || len(g.blocks) > 0 && g.blocks[len(g.blocks)-1]
}

func (g *guards) follow(text string) {
	g.parentheses += nesting(text, "(", ")")
	switch text {
	case "if", "else", "switch", "while", "for", "catch":
		g.statement = true
	case ";":
		g.statement = g.statement && g.parentheses > 0
	case "{":
		g.blocks = append(g.blocks, g.isConditional())
		g.statement = false
	case "}":
		g.blocks = g.blocks[:max(len(g.blocks)-1, 0)]
	}
}

// operandOf gives the rest of a statement, without blanks and the parentheses around it.
func operandOf(code []word) string {
	var text strings.Builder
	for _, w := range code[:min(len(code), longestStatement)] {
		if w.text == ";" || w.text == "}" {
			break
		}
		text.WriteString(w.text)
	}
	operand := text.String()
	for strings.HasPrefix(operand, "(") && strings.HasSuffix(operand, ")") {
		operand = operand[1 : len(operand)-1]
	}
	return operand
}

// tokenOf reads what is returned: ID, token::ID, parser::make_ID(…), '+' or yytext[0].
func tokenOf(operand string) (token string, isMatch bool) {
	operand = strings.TrimPrefix(operand, "(int)")
	if operand == "yytext[0]" || operand == "*yytext" {
		return "", true
	}
	if strings.HasPrefix(operand, "'") {
		char, _ := strconv.Unquote(operand) // empty, if it is more than one character constant
		return char, false
	}
	name, _, isCall := strings.Cut(operand, "(")
	if strings.Trim(name, wordChars+":") != "" {
		return "", false
	}
	name = name[strings.LastIndex(name, ":")+1:]
	name, isMade := strings.CutPrefix(name, "make_")
	if isCall && !isMade || strings.IndexAny(name, letters) != 0 {
		return "", false
	}
	return name, false
}
