// Package scan cuts a text into tokens, given a lexicon and a DFA for each of its modes.
package scan

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// MaxNesting is how many modes may be open at once, as comments inside comments are.
const MaxNesting = 100_000

// MaxTokens is the length of the longest program: about a million lines.
const MaxTokens = 1 << 23

const (
	bytesPerToken     = 2 // a low estimate, so that the list of tokens seldom has to grow
	maxTokensPerMatch = 2 // one of its own, and a text that it closes
)

// Scan returns the tokens of file. It goes on after an error, so that it may
// report several, and returns the tokens that it found even then.
func Scan(l *tokenspec.Lexicon, dfas []*automata.DFA, file *diag.File) (*tokens.Stream, error) {
	return scan(l, dfas, file, len(file.Text) >= minFastPathText)
}

func scan(l *tokenspec.Lexicon, dfas []*automata.DFA, file *diag.File, useFastPath bool) (*tokens.Stream, error) {
	s := &scanner{file: file}
	s.reserve(len(file.Text) / bytesPerToken)
	s.End = diag.SpanOf(len(file.Text), len(file.Text))
	s.prepare(l, dfas, useFastPath)
	s.run()
	if l.Indentation != nil {
		s.addIndentationTokens(l.Indentation)
	}
	s.Symbols = s.symbols.list
	return &s.Stream, s.errors.Err()
}

type scanner struct {
	tokens.Stream
	file      *diag.File
	modes     []mode
	kinds     map[string]int32 // the number of each kind of token
	open      []opening        // the modes that have been pushed, outermost first
	text      []byte           // of the token that is being built
	symbols   symbolTable
	errors    diag.List
	stopped   bool
	abandoned opening      // the last one that an error rule closed
	joined    map[int]bool // the offsets of the line ends that indentation ignores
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
		at = s.fastPath(current, at)
		s.makeRoom(at)
		matched, end := current.matcher.Longest(at)
		if matched == automata.Reject {
			at = s.unexpected(current.matcher, at)
			continue
		}
		r := &current.rules[matched]
		switch r.effect {
		case skips:
		case makesBareToken, makesValuedToken:
			s.emit(r, diag.SpanOf(at, end))
		default:
			s.act(r, diag.SpanOf(at, end))
			current = s.currentMode()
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
	case count+maxTokensPerMatch <= cap(s.Tokens):
	case count >= MaxTokens:
		s.tooManyTokens(at)
	default:
		expected := int(int64(count) * int64(len(s.file.Text)) / int64(at+1))
		s.reserve(expected + count/8 + maxTokensPerMatch)
	}
}

// reserve gives the list room for count tokens in all, and for one more match.
func (s *scanner) reserve(count int) {
	larger := make([]tokens.Token, 0, min(count, MaxTokens)+maxTokensPerMatch)
	s.Tokens = append(larger, s.Tokens...)
}

// emit adds the token that is just this match.
func (s *scanner) emit(r *rule, span diag.Span) {
	s.Tokens = append(s.Tokens, tokens.Token{Kind: r.kind, Value: s.value(r, span), Span: span})
}

func (s *scanner) value(r *rule, span diag.Span) int32 {
	switch {
	case r.foldsCase:
		return s.symbols.index(strings.ToLower(s.spelling(span)))
	case r.carries == tokens.Name || r.carries == tokens.Text:
		return s.symbols.index(s.spelling(span))
	case r.carries == tokens.Int:
		return s.integer(r, span)
	case r.carries == tokens.Float:
		return s.symbols.index(sexpr.FormatFloat(s.float(r, span)))
	}
	return 0
}

func (s *scanner) spelling(span diag.Span) string { return s.file.Text[span.Start:span.End] }

// act carries out any rule.
func (s *scanner) act(r *rule, span diag.Span) {
	if r.Pop && len(s.open) == 0 {
		// The main mode may be pushed too, and so have a rule that pops.
		s.errorf(span, "%s closes nothing", quote(s.spelling(span)))
		return
	}
	if r.JoinLines {
		s.joinLines(span)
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
}

func (s *scanner) currentMode() *mode {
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
		opened.kind = r.kind
		s.text = s.text[:0]
	}
	s.open = append(s.open, opened)
}

func (s *scanner) pop(span diag.Span) {
	closed := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	if closed.kind == noToken {
		return
	}
	token := tokens.Token{Kind: closed.kind, Span: diag.Span{Start: closed.span.Start, End: span.End}}
	if s.Kinds[closed.kind].Carries == tokens.Int {
		token.Value = s.characterCode(token.Span)
	} else {
		token.Value = s.symbols.index(string(s.text))
	}
	s.Tokens = append(s.Tokens, token)
}
