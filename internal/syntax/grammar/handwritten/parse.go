package handwritten

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

// maxTimes bounds the count in ISO's 3 * x.
const maxTimes = 100

// parseRules fills in the draft.
func (r *reader) parseRules() error {
	for _, line := range r.directives {
		if err := r.parseDirective(line); err != nil {
			return err
		}
	}
	taken := make(map[string]bool)
	for _, rule := range r.rules {
		for _, t := range slices.Concat(rule.left, rule.right) {
			taken[t.text] = t.kind != set
		}
	}
	expander := ebnf.NewExpander(&r.Draft, taken)
	for _, rule := range r.rules {
		p := parser{reader: r, rule: rule, tokens: rule.right}
		if err := p.parseRule(expander); err != nil {
			return err
		}
		expander.Flush()
	}
	return nil
}

func (r *reader) parseDirective(line []token) error {
	keyword, operands := line[0].text, r.joinWords(line[1:])
	if len(operands) == 0 || keyword == "%start" && len(operands) > 1 {
		return r.errorf(spanOf(line), "expected %%start A, or %%left, %%right, %%nonassoc or %%precedence with names")
	}
	if keyword == "%start" {
		r.Start, r.StartSpan = operands[0].text, operands[0].span
		return nil
	}
	level := grammar.Level{Assoc: grammar.Assoc(keyword[1:])}
	for _, t := range operands {
		level.Names = append(level.Names, r.nameOf(t))
	}
	r.Levels = append(r.Levels, level)
	return nil
}

// nameOf keeps a quoted word apart from the nonterminal of that name, and "$" from the end of the input.
func (r *reader) nameOf(t token) string {
	if t.kind == quoted && (r.isBareLeft[t.text] || t.text == "$") {
		return grammar.Literal(t.text)
	}
	return t.text
}

// parser reads one right side by recursive descent. Its brackets are known to be in pairs.
type parser struct {
	*reader
	rule   *rule
	tokens []token // those not yet read
	depth  int
	err    error // the first
}

func (p *parser) at(kinds ...kind) bool {
	return len(p.tokens) > 0 && slices.Contains(kinds, p.tokens[0].kind)
}

func (p *parser) take() token {
	t := p.tokens[0]
	p.tokens = p.tokens[1:]
	return t
}

// fail drops the rest of the rule, so that every loop ends.
func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.tokens = nil
}

func (p *parser) parseRule(expander *ebnf.Expander) error {
	var left []grammar.Field
	for _, t := range p.rule.left {
		left = append(left, grammar.Field{Text: t.text, Span: t.span})
	}
	sign := p.rule.arrow // or the bar before the alternative
	if p.hasLeadingBar() {
		sign = p.take()
	}
	for {
		rule := grammar.DraftRule{Span: sign.span}
		rule.SetLeft(left)
		before := p.tokens
		right := p.sequence()
		read := before[:len(before)-len(p.tokens)]
		if len(read) > 0 {
			rule.Span = spanOf(read)
		} else {
			p.checkEmpty(sign)
		}
		p.attributes(&rule)
		if p.err != nil {
			return p.err
		}
		expander.Add(rule, right)
		if len(p.tokens) == 0 {
			return nil
		}
		sign = p.take()
	}
}

// hasLeadingBar finds a bar on a new line that only lines up the first alternative with the rest.
// After yacc's colon, or after a comment, what comes before that bar is an empty alternative.
func (p *parser) hasLeadingBar() bool {
	if !p.at(bar) || !p.tokens[0].startsLine || p.commentAfter(p.rule.arrow) != "" {
		return false
	}
	first := p.tokens[0]
	if p.rule.arrow.is(":") && p.style.terminated {
		return false
	}
	p.warnOnce(first.span, "write ε before it if there is one", "this | is read as the start of the first alternative, and not as the end of an empty one")
	return true
}

// commentAfter gives what the scanner dropped between a token and the next.
func (p *parser) commentAfter(sign token) string {
	rest, _, _ := strings.Cut(p.File.Text[sign.span.End:min(len(p.File.Text), int(sign.span.End)+maxToken)], "\n")
	rest = strings.TrimSpace(rest)
	if prefixLength(rest, []string{"/*", "(*", "//", "#"}) == 0 {
		return ""
	}
	return rest
}

// checkEmpty refuses a bar with nothing after it, if the file is otherwise plain: it is as likely a slip.
func (p *parser) checkEmpty(sign token) {
	looksPlain := p.notation == Guess && !p.style.terminated && !p.style.ebnf && !p.style.unspaced && p.rule.arrow.kind == arrow && p.rule.left[0].kind == word
	switch {
	case p.commentAfter(sign) != "":
		p.isMisread = true
	case sign.kind == bar && looksPlain:
		p.fail(p.errorf(sign.span, "nothing follows |; write ε for the empty string, or give --notation bnf"))
	}
}

// attributes reads %greedy or %prec, which end an alternative.
func (p *parser) attributes(rule *grammar.DraftRule) {
	if p.at(directive) && p.tokens[0].text == "%greedy" {
		p.take()
		rule.Greedy = true
	} else if p.at(directive) && p.tokens[0].text == "%prec" && len(p.tokens) > 1 {
		p.take()
		rule.Prec = p.nameOf(p.take())
	}
	if len(p.tokens) > 0 && !p.at(bar) {
		p.unexpected()
	}
}

func (p *parser) unexpected() {
	t := p.tokens[0]
	p.fail(p.errorf(t.span, "%s cannot stand here; if it is meant as a symbol, write %q", t.text, t.text))
}

func (p *parser) sequence() *ebnf.Expr {
	e := &ebnf.Expr{Kind: ebnf.Sequence}
	for len(p.tokens) > 0 && !p.at(bar, closer, directive) {
		if p.at(comma) {
			p.take()
			continue
		}
		isException := p.at(except)
		if isException {
			p.take()
		}
		factor := p.factor()
		if !isException {
			e.Parts = append(e.Parts, factor)
		}
	}
	return e
}

func (p *parser) factor() *ebnf.Expr {
	if at(p.tokens, 1).kind == times {
		number := p.take()
		p.take()
		count, err := strconv.Atoi(number.text)
		part := p.primary()
		if err != nil || count > maxTimes {
			p.fail(p.errorf(number.span, "expected a count, up to the limit of %d", maxTimes))
		}
		return &ebnf.Expr{Kind: ebnf.Times, Count: count, Parts: []*ebnf.Expr{part}, Span: number.span}
	}
	isBracket := p.at(opener)
	e := p.primary()
	for operators := 0; p.at(postfix); operators++ {
		operator := p.take()
		if isBracket && operators == 0 && (e.Kind == ebnf.Star || e.Kind == ebnf.Optional) {
			e = e.Parts[0] // in { x }+ and [ x ]* the brackets only group
		}
		if operators > 1 {
			p.fail(p.errorf(operator.span, "%s cannot follow two other operators", operator.text))
		}
		e = ebnf.Postfix(strings.Replace(operator.text, "∗", "*", 1), e)
	}
	return e
}

func (p *parser) primary() *ebnf.Expr {
	t := p.take()
	switch {
	case t.kind == opener:
		return p.group(t)
	case t.kind == set:
		return p.set(t)
	case t.kind != quoted && p.emptyWords[t.text], t.kind == quoted && t.text == "":
		return &ebnf.Expr{Kind: ebnf.Sequence, Span: t.span}
	}
	return &ebnf.Expr{Kind: ebnf.Symbol, Name: p.nameOf(t), Span: t.span}
}

func (p *parser) group(open token) *ebnf.Expr {
	p.depth++
	if p.depth > ebnf.MaxDepth {
		p.fail(p.errorf(open.span, "brackets are nested deeper than the limit of %d", ebnf.MaxDepth))
	}
	if open.text == "{" && open.glued && p.style.quotes && isNumber(at(p.tokens, 0)) {
		p.fail(p.errorf(open.span, "a count in braces is not read; write the repetitions out"))
	}
	e := &ebnf.Expr{Kind: ebnf.Choice, Parts: []*ebnf.Expr{p.sequence()}, Span: open.span}
	for p.at(bar) {
		p.take()
		e.Parts = append(e.Parts, p.sequence())
	}
	if p.at(closer) {
		e.Span = diag.Span{Start: open.span.Start, End: p.take().span.End}
	} else if len(p.tokens) > 0 {
		p.unexpected()
	}
	p.depth--
	switch open.text {
	case "{":
		return ebnf.Postfix("*", e)
	case "[":
		return ebnf.Postfix("?", e)
	}
	return e
}

// set gives a choice of characters. A set that is too large for that is one terminal, as a token would be.
func (p *parser) set(t token) *ebnf.Expr {
	members := membersOf(t.text)
	if members == nil {
		p.warnOnce(t.span, "a scanner would make one token of it", "%s has too many characters to list, so it is read as one terminal", t.text)
		return &ebnf.Expr{Kind: ebnf.Symbol, Name: t.text, Span: t.span}
	}
	e := &ebnf.Expr{Kind: ebnf.Choice, Name: t.text, Span: t.span}
	for _, c := range members {
		name := p.nameOf(token{kind: quoted, text: string(c)})
		e.Parts = append(e.Parts, &ebnf.Expr{Kind: ebnf.Symbol, Name: name, Span: t.span})
	}
	return e
}
