package table

import (
	"slices"

	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/ir"
)

// Mend gives the tokens with their syntax errors repaired, or nil if it cannot. A token that it makes up covers no text.
// If it can, it makes up a name: nothing declares that, so typing rules take it for whatever fits.
func (in *Input) Mend() *tokens.Stream {
	in.settleKeywords()
	name := slices.IndexFunc(in.kinds, func(k tokens.Kind) bool { return k.Carries == tokens.Name })
	repairs, ok := grammar.Mend(in.parser, in.Terminals, max(grammar.Symbol(name), grammar.End+1))
	if !ok {
		return nil
	}
	mended := *in.stream
	mended.Tokens, mended.Symbols = nil, slices.Clone(in.stream.Symbols)
	kept := 0
	for _, repair := range repairs {
		mended.Tokens = append(mended.Tokens, in.stream.Tokens[kept:repair.At]...)
		kept = repair.End
		for _, terminal := range repair.MadeUp {
			addMadeUp(&mended, in.kinds[terminal])
		}
	}
	mended.Tokens = append(mended.Tokens, in.stream.Tokens[kept:]...)
	return &mended
}

// Continuations gives the tokens once more for each other way in which a rule could go on after one of them,
// with the first token of that way made up. After a name these may be the brackets of a call, an index and a record.
func (in *Input) Continuations(after int) (streams []*tokens.Stream) {
	in.settleKeywords()
	within, beyond := grammar.Next(in.parser, in.Terminals[:after+1])
	// A grammar may reduce a name to an expression before it sees that this is called.
	beyond = slices.DeleteFunc(beyond, func(t grammar.Symbol) bool { return in.kinds[t].Name != "(" })
	for _, terminal := range slices.Concat(within, beyond) {
		if terminal == in.Terminals[after+1] {
			continue
		}
		s := *in.stream
		s.Tokens, s.Symbols = slices.Clone(s.Tokens[:after+1]), slices.Clone(s.Symbols)
		addMadeUp(&s, in.kinds[terminal])
		s.Tokens = append(s.Tokens, in.stream.Tokens[after+1:]...)
		streams = append(streams, &s)
	}
	return streams
}

func (in *Input) settleKeywords() {
	choices := in.keywordChoices()
	if len(choices) > 0 {
		grammar.ChooseKeywords(in.parser, in.Terminals, choices)
	}
}

func addMadeUp(s *tokens.Stream, kind tokens.Kind) {
	token := tokens.Token{Kind: s.KindNamed(kind.Name), Value: int32(len(s.Symbols))}
	spelling := "?"
	switch {
	case kind.IsContextualKeyword():
		token.Kind, spelling = s.KindNamed(kind.ScannedAs), kind.Spelling
	case kind.Carries == tokens.Float:
		spelling = "1.0"
	case kind.Carries == tokens.Int:
		token.Value = 1
	}
	if len(s.Tokens) > 0 {
		end := s.Tokens[len(s.Tokens)-1].Span.End
		token.Span = ir.Span{Start: end, End: end}
	}
	s.Symbols = append(s.Symbols, ir.Intern(spelling))
	s.Tokens = append(s.Tokens, token)
}
