package handwritten

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxSet is the most characters that a set is spelt out into. A larger one is a single terminal.
const maxSet = 128

// codeLength measures a character such as #x20, as the W3C writes them.
func codeLength(text string) int {
	digits, ok := strings.CutPrefix(text, "#x")
	rest := strings.TrimLeft(digits, "0123456789abcdefABCDEF")
	if !ok || rest == digits || isNameRune(firstRune(rest)) {
		return 0
	}
	return len(text) - len(rest)
}

// setLength measures a set such as [a-z_] or [^"]. Unless all [ … ] are sets, it gives 0 for [sign] and [else-part].
func setLength(text string, all bool) int {
	if !strings.HasPrefix(text, "[") {
		return 0
	}
	end := strings.Index(text, "]")
	if end < 2 {
		return 0
	}
	inner := text[1:end]
	if all || inner[0] == '^' && len(inner) > 1 || strings.HasPrefix(inner, "#x") {
		return end + 1
	}
	members := []rune(inner)
	ranges := 0
	letters := 0
	for i := 0; i < len(members); i++ {
		if i+2 < len(members) && members[i+1] == '-' && isRange(members[i], members[i+2]) {
			ranges++
			i += 2
		} else if unicode.IsLetter(members[i]) {
			letters++
		}
	}
	if ranges == 0 || letters > 1 || strings.ContainsAny(inner, "<[(") {
		return 0
	}
	return end + 1
}

// isRange is true of two digits, two small letters or two capitals, in order.
func isRange(from, to rune) bool {
	both := func(is func(rune) bool) bool { return is(from) && is(to) }
	return from < to && to-from < maxSet && (both(unicode.IsDigit) || both(unicode.IsLower) || both(unicode.IsUpper))
}

// membersOf lists the characters of a set, or gives nil if they are too many.
func membersOf(text string) []rune {
	inner := strings.TrimSuffix(strings.TrimPrefix(text, "["), "]")
	if strings.HasPrefix(inner, "^") {
		return nil
	}
	var members []rune
	for inner != "" {
		from, rest := firstMember(inner)
		to := from
		if len(rest) > 1 && rest[0] == '-' {
			to, rest = firstMember(rest[1:])
		}
		if to < from || len(members)+int(to-from) >= maxSet {
			return nil
		}
		for c := from; c <= to; c++ {
			members = append(members, c)
		}
		inner = rest
	}
	slices.Sort(members)
	return slices.Compact(members)
}

func firstMember(text string) (member rune, rest string) {
	n := codeLength(text)
	if n > 0 {
		code, _ := strconv.ParseInt(text[len("#x"):n], 16, 22) // at worst it gives the largest
		return rune(code), text[n:]
	}
	if escaped, _, rest, err := strconv.UnquoteChar(text, 0); err == nil {
		return escaped, rest
	}
	if len(text) > 1 && text[0] == '\\' {
		text = text[1:]
	}
	member, size := utf8.DecodeRuneInString(text)
	return member, text[size:]
}

// joinRanges makes a set of "a" .. "z", and of the dots in a | ... | z.
func (r *reader) joinRanges(tokens []token) []token {
	var all []token
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		dots := dotsLength(tokens[i:])
		before, after := at(all, len(all)-1), at(tokens, i+max(dots, 1))
		from := onlyCharacter(before)
		to := onlyCharacter(after)
		bothQuoted := before.kind == quoted && after.kind == quoted
		isSure := r.style.ebnf && bothQuoted
		switch {
		case dots > 0 && before.isBar() && after.isBar():
			from = onlyCharacter(at(all, len(all)-2))
			to = onlyCharacter(at(tokens, i+dots+1))
			if !isRange(from, to) || to-from < 2 {
				break
			}
			t = joined(set, setText(from+1, to-1), tokens[i:i+dots])
			i += dots - 1
			r.isMisread = true
		case dots > 0 && isRange(from, to) && (bothQuoted || t.glued && r.style.splits), t.is("-", "–") && isSure && isRange(from, to):
			all = all[:len(all)-1]
			t = joined(set, setText(from, to), []token{before, after})
			i += max(dots, 1)
			r.isMisread = true
		case t.kind == word && r.style.splits && len(t.text) == len("a-z") && t.text[1] == '-' && isRange(rune(t.text[0]), rune(t.text[2])):
			t.kind, t.text = set, "["+t.text+"]"
		}
		all = append(all, t)
	}
	return all
}

func setText(from, to rune) string {
	if from == to {
		return "[" + string(from) + "]"
	}
	return "[" + string(from) + "-" + string(to) + "]"
}

// dotsLength counts the tokens of the ellipsis that these start with.
func dotsLength(tokens []token) int {
	first := at(tokens, 0)
	switch {
	case first.is("..", "...", "....", "…"), first.kind == quoted && first.text == "...":
		return 1
	case first.is(".") && at(tokens, 1).is(".") && at(tokens, 2).is("."):
		return 3
	}
	return 0
}

// onlyCharacter gives 0 unless the token is a symbol of one character.
func onlyCharacter(t token) rune {
	if t.isSymbol() && utf8.RuneCountInString(t.text) == 1 {
		return firstRune(t.text)
	}
	return 0
}
