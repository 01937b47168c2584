package scan

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// An indenter adds the tokens of the off-side rule to those that the rules made.
//
//	if a:           if a : NEWLINE
//	    b     ⇒     INDENT b NEWLINE
//	c               DEDENT c NEWLINE
//
// It looks for line ends only in the skipped text between two tokens. So blank
// lines and comments need no care, and a language without it pays nothing.
type indenter struct {
	*scanner
	newline, indent, dedent int32 // kinds of token
	// bracket is 1 for each kind of token that opens brackets, and -1 for each that closes them.
	bracket []int
	// levels holds the blanks that start the lines of each open block, outermost
	// first. Each is a prefix of the next, so the width of a tab never matters.
	levels []string
}

func (s *scanner) addIndentationTokens(in *tokenspec.Indentation) {
	d := indenter{scanner: s, levels: []string{""}}
	d.newline = s.addKind(tokens.Kind{Name: in.Newline.Token, Shown: in.Newline.Show})
	d.indent = s.addKind(tokens.Kind{Name: in.Indent.Token, Shown: in.Indent.Show})
	d.dedent = s.addKind(tokens.Kind{Name: in.Dedent.Token, Shown: in.Dedent.Show})
	d.bracket = make([]int, len(s.Kinds))
	for _, pair := range in.Brackets {
		d.bracket[s.kinds[pair.Open]] = 1
		d.bracket[s.kinds[pair.Close]] = -1
	}
	// After an error the tokens have gaps, which would be taken for lines and blanks.
	if len(s.errors) == 0 && len(s.Tokens) > 0 {
		d.run()
	}
}

func (d *indenter) run() {
	scanned := d.Tokens
	d.Tokens = make([]tokens.Token, 0, len(scanned)+len(scanned)/2)
	openBrackets := 0
	previousEnd := 0
	for i, token := range scanned {
		lineStart, afterLineEnd := d.lastLineStart(previousEnd, int(token.Span.Start))
		switch {
		case i == 0:
			d.startLine(lineStart, token)
		case afterLineEnd && openBrackets == 0:
			d.add(d.newline, previousEnd)
			d.startLine(lineStart, token)
		}
		d.Tokens = append(d.Tokens, token)
		openBrackets = max(0, openBrackets+d.bracket[token.Kind])
		previousEnd = int(token.Span.End)
	}
	d.add(d.newline, previousEnd)
	d.closeBlocks("", len(d.file.Text))
	if len(d.Tokens) > MaxTokens {
		d.tooManyTokens(int(d.Tokens[MaxTokens].Span.Start))
	}
}

// add appends a token that covers no text.
func (d *indenter) add(kind int32, at int) {
	d.Tokens = append(d.Tokens, tokens.Token{Kind: kind, Span: diag.SpanOf(at, at)})
}

// lastLineStart returns the offset after the last line end between two offsets,
// leaving out those that a rule has joined. If there is none, it returns from.
func (d *indenter) lastLineStart(from, to int) (start int, found bool) {
	for at := to - 1; at >= from; at-- {
		if d.file.Text[at] == '\n' && !d.joined[at] {
			return at + 1, true
		}
	}
	return from, false
}

// startLine compares the indentation of a line with that of the open blocks.
func (d *indenter) startLine(lineStart int, first tokens.Token) {
	before := d.file.Text[lineStart:first.Span.Start]
	before = before[strings.LastIndexByte(before, '\f')+1:] // a page break starts the line anew
	start := int(first.Span.Start) - len(before)
	blanks := before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	span := diag.SpanOf(start, start+len(blanks))

	current := d.levels[len(d.levels)-1]
	switch {
	case blanks == current:
	case strings.HasPrefix(blanks, current):
		d.levels = append(d.levels, blanks)
		d.add(d.indent, int(first.Span.Start))
	case !strings.HasPrefix(current, blanks):
		d.errorf(span, "this line and the block above are indented with different mixes of tabs and spaces")
	case !slices.Contains(d.levels, blanks):
		d.errorf(span, "this line is indented less than the block above, but lines up with no enclosing block")
		// Take it for a block of its own, so that the lines which follow it are not reported too.
		d.closeBlocks(blanks, int(first.Span.Start))
		d.levels = append(d.levels, blanks)
	default:
		d.closeBlocks(blanks, int(first.Span.Start))
	}
}

// closeBlocks ends each block that is indented further than blanks.
func (d *indenter) closeBlocks(blanks string, at int) {
	for len(d.levels[len(d.levels)-1]) > len(blanks) {
		d.levels = d.levels[:len(d.levels)-1]
		d.add(d.dedent, at)
	}
}

// joinLines notes that the line ends in a match do not count.
func (s *scanner) joinLines(span diag.Span) {
	if s.joined == nil {
		s.joined = map[int]bool{}
	}
	for at := int(span.Start); at < int(span.End); at++ {
		if s.file.Text[at] == '\n' {
			s.joined[at] = true
		}
	}
}
