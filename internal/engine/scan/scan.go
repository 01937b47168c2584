// Package scan cuts a text into tokens, given a lexicon and a DFA for each of its modes.
package scan

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// MaxNesting is how many modes may be open at once, as comments inside comments are.
const MaxNesting = 100_000

// MaxTokens is the length of the longest program: about a million lines.
const MaxTokens = 1 << 23

const (
	bytesPerToken = 3 // so few that the list of tokens seldom has to grow
	perMatch      = 2 // tokens at most: one of its own, and a text that it closes
)

// Scan returns the tokens of file. It goes on after an error, so that it may
// report several, and returns the tokens that it found even then.
func Scan(l *tokenspec.Lexicon, dfas []*automata.DFA, file *diag.File) (*tokens.Stream, error) {
	return scan(l, dfas, file, len(file.Text) >= sprintFrom)
}

func scan(l *tokenspec.Lexicon, dfas []*automata.DFA, file *diag.File, sprints bool) (*tokens.Stream, error) {
	s := &scanner{file: file}
	s.Tokens = make([]tokens.Token, 0, min(len(file.Text)/bytesPerToken, MaxTokens)+perMatch)
	s.End = diag.SpanOf(len(file.Text), len(file.Text))
	s.prepare(l, dfas, sprints)
	s.run()
	s.Symbols = s.symbols.list
	return &s.Stream, s.errors.Err()
}

type scanner struct {
	tokens.Stream
	file    *diag.File
	modes   []mode
	open    []opening // the modes that have been pushed, outermost first
	text    []byte    // of the token that is being built
	symbols symbolTable
	errors  diag.List
	stopped bool
	broken  opening // the last one that an error rule closed
}

// An opening is a mode that has been pushed and not yet popped.
type opening struct {
	mode *mode
	span diag.Span // of the match that pushed it
	kind int32     // of the token that its end completes, or noToken
}

func (s *scanner) run() {
	current := &s.modes[0]
	for at := 0; at < len(s.file.Text) && !s.stopped; {
		at = s.sprint(current, at)
		s.makeRoom(at)
		matched, end := current.matcher.Longest(at)
		if matched == automata.Reject {
			at = s.unexpected(current.matcher, at)
			continue
		}
		switch r := &current.rules[matched]; r.job {
		case skips:
		case makesBareToken, makesToken:
			s.emit(r, diag.SpanOf(at, end))
		default:
			current = s.act(r, diag.SpanOf(at, end))
		}
		at = end
	}
	if len(s.open) > 0 {
		s.unclosed()
	}
}

// makeRoom grows a full list of tokens to what the text so far suggests for the whole.
func (s *scanner) makeRoom(at int) {
	count := len(s.Tokens)
	switch {
	case count+perMatch <= cap(s.Tokens):
	case count >= MaxTokens:
		s.errorf(diag.SpanOf(at, at), "the program is longer here than the limit of %d tokens", MaxTokens)
		s.stopped = true
	default:
		expected := int(int64(count) * int64(len(s.file.Text)) / int64(at+1))
		s.Tokens = append(make([]tokens.Token, 0, min(expected+count/8+perMatch, MaxTokens)+perMatch), s.Tokens...)
	}
}

// emit adds the token that is just this match.
func (s *scanner) emit(r *rule, span diag.Span) {
	s.Tokens = append(s.Tokens, tokens.Token{Kind: r.kind, Value: s.value(r, span), Span: span})
}

func (s *scanner) value(r *rule, span diag.Span) int32 {
	switch {
	case r.folds:
		return s.symbols.index(strings.ToLower(s.spelling(span)))
	case r.carries == tokens.Name || r.carries == tokens.Text:
		return s.symbols.index(s.spelling(span))
	case r.carries == tokens.Int:
		return s.integer(span)
	}
	return 0
}

func (s *scanner) spelling(span diag.Span) string { return s.file.Text[span.Start:span.End] }

// act carries out any rule, and returns the mode that is in force afterwards.
func (s *scanner) act(r *rule, span diag.Span) *mode {
	if r.Pop && len(s.open) == 0 {
		// The main mode may be pushed too, and so have a rule that pops.
		s.errorf(span, "%s closes nothing", quote(s.spelling(span)))
		return &s.modes[0]
	}
	if r.Error != "" {
		s.ruleError(r, span)
	}
	if r.kind != noToken && !r.OpensText() {
		s.emit(r, span)
	}
	s.addToText(r, span)
	switch {
	case r.Pop && r.push != nil && !r.OpensText(): // one mode takes over from another
		s.open[len(s.open)-1].mode = r.push
	case r.Pop && r.push != nil:
		s.pop(span)
		s.push(r, span)
	case r.Pop:
		s.pop(span)
	case r.push != nil:
		s.push(r, span)
	}
	if len(s.open) == 0 {
		return &s.modes[0]
	}
	return s.open[len(s.open)-1].mode
}

func (s *scanner) push(r *rule, span diag.Span) {
	if len(s.open) == MaxNesting {
		s.errorf(span, "this nests deeper than the limit of %d", MaxNesting)
		s.stopped = true
	}
	opened := opening{r.push, span, noToken}
	if r.OpensText() {
		opened.kind, s.text = r.kind, s.text[:0]
	}
	s.open = append(s.open, opened)
}

func (s *scanner) pop(span diag.Span) {
	closed := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	if closed.kind != noToken {
		span.Start = closed.span.Start
		s.Tokens = append(s.Tokens, tokens.Token{Kind: closed.kind, Value: s.symbols.index(string(s.text)), Span: span})
	}
}
