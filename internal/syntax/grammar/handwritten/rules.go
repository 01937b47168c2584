package handwritten

import (
	"slices"
	"strings"
	"unicode"
)

// maxLeft is the most tokens that may stand before an arrow.
const maxLeft = 24

// rule is a left side with all that follows it, up to the next.
type rule struct {
	left   []token
	arrow  token
	right  []token
	indent int
}

// gatherRules gives each line to a rule. A line starts one if it has a left side and an arrow.
func (r *reader) gatherRules(lines []line) error {
	lines = joinSplitHeads(lines)
	usual := usualArrow(lines)
	terminated := usesTerminators(lines, usual)
	var current *rule
	for _, l := range lines {
		first := l.tokens[0]
		next := splitHead(l)
		switch {
		case first.kind == directive && !slices.Contains([]string{"%prec", "%greedy"}, first.text):
			r.directives = append(r.directives, l.tokens)
		case first.is("%") && l.indent == 0:
			return r.errorf(spanOf(l.tokens), "expected %%start A, or %%left, %%right, %%nonassoc or %%precedence with names")
		case next != nil && startsRule(next, current, usual):
			r.rules = append(r.rules, next)
			r.isMisread = r.isMisread || labelLength(l.tokens) > 0
			current = next
		case current != nil && arrowLength(l.tokens) > 0 && textOf(l.tokens[:arrowLength(l.tokens)], "") == current.arrow.text:
			// The left side is not repeated, as in Appel's books.
			n := arrowLength(l.tokens)
			current = &rule{left: current.left, arrow: current.arrow, right: l.tokens[n:], indent: current.indent}
			current.arrow.span = spanOf(l.tokens[:n])
			r.rules = append(r.rules, current)
		case current != nil && continues(l, current, terminated):
			last := at(current.right, len(current.right)-1)
			if last.is(`\`) {
				current.right = current.right[:len(current.right)-1]
			}
			current.right = append(current.right, l.tokens...)
		case usual == "" || first.isBar() || current != nil && !l.afterBlank:
			return r.errorf(spanOf(l.tokens), "expected a rule such as A -> a B | ε").Hint("a line that goes on with a rule is indented, and a comment starts with #")
		default:
			r.Advisef(spanOf(l.tokens), "a comment starts with #", "this line is not a rule, so it is left out")
			current = nil
		}
	}
	r.dropNumbers()
	return nil
}

// joinSplitHeads joins a lone name with an arrow on the next line, as yacc's users lay them out.
func joinSplitHeads(lines []line) []line {
	var all []line
	headIndent := -1
	for i := 0; i < len(lines); i++ {
		l := lines[i]
		isLoneName := len(l.tokens) == 1 && l.tokens[0].isName() && (headIndent < 0 || l.indent <= headIndent)
		if isLoneName && i+1 < len(lines) && arrowLength(lines[i+1].tokens) > 0 {
			i++
			l.tokens = slices.Concat(l.tokens, lines[i].tokens)
		}
		if headIndent < 0 && splitHead(l) != nil {
			headIndent = l.indent
		}
		all = append(all, l)
	}
	return all
}

// arrowLength counts the tokens of the arrow that these start with.
func arrowLength(tokens []token) int {
	first, second := at(tokens, 0), at(tokens, 1)
	switch {
	case first.kind == arrow:
		return 1
	case first.kind == mark && second.kind == mark && second.glued && slices.Contains(weakArrows, first.text+second.text):
		return 2
	case first.is(weakArrows...):
		return 1
	}
	return 0
}

// splitHead reads a line as the start of a rule, or gives nil.
func splitHead(l line) *rule {
	tokens := l.tokens[labelLength(l.tokens):]
	front := tokens[:min(len(tokens), maxLeft)]
	i := slices.IndexFunc(front, func(t token) bool { return t.kind == arrow })
	weak := slices.IndexFunc(front, func(t token) bool { return !t.isName() })
	if weak > 0 && arrowLength(tokens[weak:]) > 0 {
		i = weak
	}
	if i < 1 || slices.ContainsFunc(tokens[:i], token.isBar) {
		return nil
	}
	end := i + arrowLength(tokens[i:])
	sign := joined(tokens[i].kind, textOf(tokens[i:end], ""), tokens[i:end])
	return &rule{left: tokens[:i], arrow: sign, right: slices.Clip(tokens[end:]), indent: l.indent}
}

// labelLength counts the tokens of a rule's number, such as 1. or (1) or [1], or of a list's bullet.
func labelLength(tokens []token) int {
	n := 0
	first, second := at(tokens, 0), at(tokens, 1)
	switch {
	case first.is("-", "*", "•") && !second.glued:
		n = 1
	case isNumber(first) && second.is(".", ")", ":", "-"):
		n = 2
	case first.is("(", "[") && isNumber(second) && at(tokens, 2).isCloser():
		n = 3
	}
	if !at(tokens, n).isName() || arrowLength(tokens[n+1:]) == 0 {
		return 0
	}
	return n
}

func isNumber(t token) bool {
	return t.kind == word && startsWithDigit(t.text) && len(t.text) < 6 && !hasCapital(t.text)
}

func startsWithDigit(text string) bool { return unicode.IsDigit(firstRune(text)) }
func hasCapital(text string) bool      { return strings.ContainsFunc(text, unicode.IsUpper) }

// dropNumbers removes numbers that have no punctuation after them, as in 1 E -> E + T, or no space, as in 1.E.
// Every rule must have one, since 0 A -> A 0 is a context-sensitive rule.
func (r *reader) dropNumbers() {
	isBare := func(rule *rule) bool { return len(rule.left) > 1 && isNumber(rule.left[0]) }
	allBare := !slices.ContainsFunc(r.rules, func(rule *rule) bool { return !isBare(rule) })
	for _, rule := range r.rules {
		number, name, isDotted := strings.Cut(rule.left[0].text, ".")
		switch {
		case allBare:
			rule.left = rule.left[1:]
		case isDotted && rule.left[0].kind == word && strings.Trim(number, "0123456789") == "":
			rule.left[0].text = name
			rule.left[0].span.Start += int32(len(number) + len("."))
			r.isMisread = true
		}
	}
}

// usualArrow gives the arrow that the most lines have. One that cannot be a terminal counts for more.
func usualArrow(lines []line) string {
	votes, best := make(map[string]int), ""
	for _, l := range lines {
		head := splitHead(l)
		if head == nil {
			continue
		}
		votes[head.arrow.text]++
		if head.arrow.kind == arrow {
			votes[head.arrow.text] += 4
		}
		if votes[head.arrow.text] > votes[best] {
			best = head.arrow.text
		}
	}
	return best
}

// startsRule tells a rule from a line that goes on with one, and has an arrow for a terminal.
func startsRule(next, current *rule, usual string) bool {
	isUsual := next.arrow.text == usual
	isInside := current != nil && next.indent > current.indent && !current.hasTerminator()
	if next.arrow.kind == arrow {
		return isUsual || !isInside
	}
	return isUsual && !isInside
}

func (r *rule) hasTerminator() bool { return at(r.right, len(r.right)-1).is(";", ".") }

// usesTerminators reports whether most rules come after a line that ends with ; or a full stop.
func usesTerminators(lines []line, usual string) bool {
	balance := 0
	for i := 1; i <= len(lines); i++ {
		if i < len(lines) {
			head := splitHead(lines[i])
			if head == nil || head.arrow.text != usual {
				continue
			}
		}
		before := lines[i-1].tokens
		if before[len(before)-1].is(";", ".") {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

// continues reports whether a line with no arrow belongs to the rule above.
func continues(l line, current *rule, terminated bool) bool {
	first, last := l.tokens[0], at(current.right, len(current.right)-1)
	switch {
	case first.isBar() || first.is(";") || terminated && !current.hasTerminator():
		return true
	case l.afterBlank:
		return false
	}
	return l.indent > current.indent || last.isBar() || last.isOpener() || last.is(",", `\`) || first.isCloser()
}

// splitSharedLines separates rules that share a line, as in S -> aA, A -> b.
func (r *reader) splitSharedLines() {
	var all []*rule
	for _, current := range r.rules {
		all = append(all, current)
		right := current.right
		// Without quotes, the = in for (id; id = e) could not be told from an arrow.
		canTell := current.arrow.kind == arrow || slices.ContainsFunc(right, func(t token) bool { return t.kind == quoted })
		start := 0
		for i := 0; canTell && i+2 < len(right); i++ {
			if !right[i].is(";", ",", ".") || !right[i+1].isName() || right[i+2].kind == quoted || right[i+2].text != current.arrow.text {
				continue
			}
			if right[i].is(",") && current.arrow.kind != arrow {
				continue
			}
			current.right = right[start:i]
			current = &rule{left: right[i+1 : i+2], arrow: right[i+2], right: right[i+3:]}
			all = append(all, current)
			start = i + 3
		}
		if start > 0 && current.hasTerminator() {
			current.right = current.right[:len(current.right)-1]
		}
	}
	r.rules = all
	r.findLefts()
}
