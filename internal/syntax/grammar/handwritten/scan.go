package handwritten

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// maxToken is how far the scanner looks for the end of a quoted word, an angle name or a set, in bytes.
const maxToken = 300

// constraintOpeners start the remarks that the W3C puts beside a rule.
var constraintOpeners = []string{"[WFC:", "[ WFC:", "[VC:", "[ VC:"}

type scanner struct {
	text        string
	at          int
	allSets     bool // every [ starts a set of characters
	hasPrimes   bool // some line starts with a name such as E'
	looseAngles bool // some line starts with a name such as < expr >
	lastCloser  map[string]int
}

// scan splits a text into lines of tokens. It drops the comments that cannot be anything else.
func scan(text string, allSets bool) []line {
	s := scanner{text: text, allSets: allSets}
	s.lastCloser = map[string]int{"*/": strings.LastIndex(text, "*/"), "*)": strings.LastIndex(text, "*)"), "]": strings.LastIndex(text, "]")}
	s.noteHabits()
	var lines []line
	afterBlank := false
	for s.at < len(text) {
		next := s.line()
		if len(next.tokens) == 0 {
			afterBlank = afterBlank || next.isBlank
			continue
		}
		next.afterBlank = afterBlank
		afterBlank = false
		lines = append(lines, next)
	}
	return lines
}

func (s *scanner) noteHabits() {
	for text := range strings.Lines(s.text) {
		text = strings.TrimLeft(text, " \t0123456789.():-*")
		afterName := strings.TrimLeftFunc(text, isNameRune)
		if afterName != text && strings.ContainsRune(primes, firstRune(afterName)) {
			s.hasPrimes = true
		}
		if strings.HasPrefix(text, "< ") && angleLength(text, true) > 0 {
			s.looseAngles = true
		}
	}
}

// ahead gives the rest of the line, or as much of it as a token may take.
func (s *scanner) ahead() string {
	text, _, _ := strings.Cut(s.text[s.at:min(len(s.text), s.at+maxToken)], "\n")
	return text
}

func (s *scanner) line() line {
	text, _, _ := strings.Cut(s.text[s.at:], "\n")
	content := strings.TrimLeftFunc(text, isSpace)
	indentation := strings.ReplaceAll(text[:len(text)-len(content)], "\t", "    ")
	l := line{indent: utf8.RuneCountInString(indentation), isBlank: content == ""}
	if isCommentLine(strings.TrimRightFunc(content, isSpace), l.indent) {
		s.at += len(text) + len("\n")
		return l
	}
	glued := false
	inMath := isMath(strings.TrimRightFunc(content, isSpace))
	for s.at < len(s.text) && s.text[s.at] != '\n' {
		if inMath && s.text[s.at] == '$' && s.text[max(s.at-1, 0)] != '\\' {
			s.at++
			l.isMath = true
			continue
		}
		if s.skipSpace() || s.skipComment(len(l.tokens) == 0) {
			glued = false
			continue
		}
		start := s.at
		t := s.token()
		t.span = diag.SpanOf(start, s.at)
		t.glued = glued
		t.startsLine = len(l.tokens) == 0
		l.tokens = append(l.tokens, t)
		glued = true
	}
	s.at += len("\n")
	return l
}

// isMath is true of a line that is one formula of LaTeX, as $S \to aS$ is.
func isMath(text string) bool {
	hasArrow := strings.Contains(text, `\to `) || strings.Contains(text, `rightarrow`)
	return hasArrow && strings.HasPrefix(text, "$") && strings.HasSuffix(text, "$")
}

func (s *scanner) skipSpace() bool {
	r, size := utf8.DecodeRuneInString(s.text[s.at:])
	if isSpace(r) {
		s.at += size
	}
	return isSpace(r)
}

// isCommentLine also takes Markdown's fences, and lines that are only drawn.
func isCommentLine(text string, indent int) bool {
	startsWith := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
	}
	switch {
	case text == ";", indent > 0 && codeLength(text) > 0:
		return false
	case startsWith("#", ";", "//", "```", "~~~"):
		return true
	case len(text) > 3 && strings.Trim(text, "-=_*") == "":
		return true
	}
	return indent == 0 && (text == "%" || startsWith("% ", "-- "))
}

// skipComment moves past /* … */, [ VC: … ] or (* … *). The last must be told from a group, as in (* | /).
func (s *scanner) skipComment(startsLine bool) bool {
	ahead, closer := s.ahead(), ""
	switch {
	case strings.HasPrefix(ahead, "/*") && !strings.HasPrefix(ahead, "/*|"):
		closer = "*/"
	case prefixLength(strings.ToUpper(ahead[:min(len(ahead), len("[ WFC:"))]), constraintOpeners) > 0:
		closer = "]"
	case strings.HasPrefix(ahead, "(*"):
		body := strings.TrimLeft(ahead[len("(*"):], " ")
		isGroup := strings.HasPrefix(body, "|") || strings.HasPrefix(body, ")")
		endsHere := strings.Contains(body, "*)")
		isProse := strings.HasPrefix(ahead, "(* ") && !strings.Contains(body, ")")
		if !isGroup && (startsLine || endsHere || isProse) {
			closer = "*)"
		}
	}
	if closer == "" || s.lastCloser[closer] < s.at+2 {
		return false
	}
	s.at += 2
	s.at += strings.Index(s.text[s.at:], closer) + len(closer)
	return true
}

func (s *scanner) token() token {
	ahead := s.ahead()
	take := func(kind kind, length int) token {
		s.at += length
		return token{kind: kind, text: ahead[:length]}
	}
	// Each of these is the length of such a token here, or 0.
	anArrow := prefixLength(ahead, arrows)
	aBar := prefixLength(ahead, markedUpBars)
	anEmptyWord := prefixLength(ahead, markedUpEmptyWords)
	aDirective := prefixLength(ahead, directives)
	content, aQuotedWord := unquote(ahead)
	anAngleName := angleLength(ahead, s.looseAngles)
	aSet := max(setLength(ahead, s.allSets), codeLength(ahead))
	switch {
	case anArrow > 0:
		return take(arrow, anArrow)
	case aBar > 0:
		return take(mark, aBar)
	case anEmptyWord > 0:
		return take(word, anEmptyWord)
	case aDirective > 0 && !isNameRune(firstRune(ahead[aDirective:])):
		return take(directive, aDirective)
	case aQuotedWord > 0:
		s.at += aQuotedWord
		return token{kind: quoted, text: content}
	case anAngleName > 0:
		t := take(angled, anAngleName)
		t.text = "<" + strings.Join(strings.Fields(strings.Trim(t.text, angleOpeners+angleClosers)), " ") + ">"
		return t
	case aSet > 0:
		return take(set, aSet)
	case isNameRune(firstRune(ahead)):
		return s.name()
	}
	_, size := utf8.DecodeRuneInString(ahead)
	return take(mark, size)
}

// name reads a word, with the hyphens and dots inside it and the primes after it.
func (s *scanner) name() token {
	start := s.at
	for {
		s.at = len(s.text) - len(strings.TrimLeftFunc(s.text[s.at:], isNameRune))
		rest := s.text[s.at:]
		isJoined := len(rest) > 1 && (rest[0] == '-' || rest[0] == '.') && isNameRune(firstRune(rest[1:]))
		if !isJoined {
			break
		}
		s.at++
	}
	name := s.text[start:s.at]
	for strings.ContainsRune(primes, firstRune(s.text[s.at:])) {
		_, quotedLength := unquote(s.ahead())
		if quotedLength > len("''") && !s.hasPrimes {
			break // as in expr'+'term
		}
		prime, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
		name += "'"
		if prime == '″' {
			name += "'"
		}
	}
	return token{kind: word, text: name}
}

// unquote reads the quoted word that a text starts with. The length is 0 if there is none.
func unquote(text string) (content string, length int) {
	opener, size := utf8.DecodeRuneInString(text)
	var closers string
	switch opener {
	case '"', '“', '”', '„':
		closers = `"“”`
	case '\'', '‘', '’':
		closers = "'‘’"
	case '`':
		closers = "`'"
	default:
		return "", 0
	}
	body := text[size:]
	endsAt := func(i int) bool { return i >= len(body) || strings.IndexByte(" \t)]}|,;*+?", body[i]) >= 0 }
	switch {
	case strings.HasPrefix(body, text[:size]+text[:size]) && endsAt(2*size): // '''
		return text[:size], 3 * size
	case strings.HasPrefix(body, `\`+text[:size]) && endsAt(1+size): // ISO has no escapes
		return `\`, 2*size + 1
	}
	literal, err := strconv.QuotedPrefix(text)
	if err == nil && opener != '`' {
		content, _ = strconv.Unquote(literal)
		return content, len(literal)
	}
	end := strings.IndexAny(body, closers)
	if end < 0 || opener != '"' && end > 1 && body[0] == ' ' {
		return "", 0
	}
	_, closerSize := utf8.DecodeRuneInString(body[end:])
	return body[:end], size + end + closerSize
}

// angleLength measures a name such as <digit list>, and gives 0 for the < … > of a < b > c.
func angleLength(text string, loose bool) int {
	opener, size := utf8.DecodeRuneInString(text)
	if !strings.ContainsRune(angleOpeners, opener) {
		return 0
	}
	end := strings.IndexAny(text, angleClosers)
	if end < 0 {
		return 0
	}
	inner := text[size:end]
	name := strings.TrimSpace(inner)
	isPadded := strings.HasPrefix(inner, " ") && strings.HasSuffix(inner, " ")
	if !isNameRune(firstRune(name)) || strings.ContainsAny(name, `|"=`+angleOpeners) || isPadded && !loose && opener == '<' {
		return 0
	}
	_, closerSize := utf8.DecodeRuneInString(text[end:])
	return end + closerSize
}

func prefixLength(text string, prefixes []string) int {
	for _, prefix := range prefixes {
		if strings.HasPrefix(text, prefix) {
			return len(prefix)
		}
	}
	return 0
}

// firstRune gives 0 for an empty text.
func firstRune(text string) rune {
	for _, r := range text {
		return r
	}
	return 0
}

func isNameRune(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
}

// isSpace takes in the characters of no width, which come along with pasted text.
func isSpace(r rune) bool { return r != '\n' && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)) }
