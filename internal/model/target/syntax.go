package target

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Token is a word, a {hole} or a mark of punctuation in a line of assembly.
type Token struct {
	Text  string
	Start int
	// prefix is what stands just before a hole of an instruction's syntax, as the $ of ${i} does.
	prefix string
}

const punctuation = ",()[]+"

// Tokens cuts a line up. Braces and quotes keep what is between them together.
func Tokens(line string) []Token {
	tokens := make([]Token, 0, 8)
	for at := 0; at < len(line); {
		start := at
		c := line[at]
		switch {
		case c == ' ' || c == '\t':
			at++
			continue
		case strings.IndexByte(punctuation, c) >= 0:
			at++
		default:
			at += wordLength(line[at:])
		}
		tokens = append(tokens, Token{Text: line[start:at], Start: start})
	}
	return tokens
}

func wordLength(text string) (n int) {
	for n < len(text) && strings.IndexByte(punctuation+" \t", text[n]) < 0 {
		switch text[n] {
		case '{':
			n += max(strings.IndexByte(text[n:], '}'), 0)
		case '"':
			quoted, _ := strconv.QuotedPrefix(text[n:])
			n += max(len(quoted)-1, 0)
		}
		n++
	}
	return n
}

func (t Token) isHole() bool   { return t.Text[0] == '{' && t.Text[len(t.Text)-1] == '}' }
func (t Token) inside() string { return t.Text[1 : len(t.Text)-1] }

// withoutPrefix makes a hole of a word that ends in one.
func (t Token) withoutPrefix() Token {
	brace := strings.IndexByte(t.Text, '{')
	if brace <= 0 || !strings.HasSuffix(t.Text, "}") {
		return t
	}
	return Token{Text: t.Text[brace:], Start: t.Start + brace, prefix: t.Text[:brace]}
}

func (t Token) errorIn(text spec.Text, format string, args ...any) error {
	return text.ErrorAt(t.Start, t.Start+len(t.Text), format, args...)
}

// Recognise finds the instruction whose syntax a line has, and gives the line's operands.
// Several may share a mnemonic; canBe tells them apart, by whether a word can be of a kind.
// If none fits, it says why.
func (t *Target) Recognise(line []Token, canBe func(word Token, kind Kind) bool) (op Opcode, operands [MaxOperands]Token, mistake string) {
	if len(line) == 0 {
		return 0, operands, "expected an instruction"
	}
	candidates := t.byMnemonic[line[0].Text]
	for _, op := range candidates {
		if t.Instructions[op].fits(line, canBe, &operands) {
			return op, operands, ""
		}
	}
	if len(candidates) == 0 {
		mnemonics := slices.Values(slices.Sorted(maps.Keys(t.byMnemonic)))
		return 0, operands, "the target has no instruction " + line[0].Text + diag.DidYouMean(line[0].Text, mnemonics)
	}
	var forms []string
	for _, op := range candidates {
		forms = append(forms, t.Instructions[op].signature())
	}
	return 0, operands, "expected " + strings.Join(forms, ", or ")
}

func (in *Instruction) fits(line []Token, canBe func(Token, Kind) bool, operands *[MaxOperands]Token) bool {
	if len(line) != len(in.tokens) {
		return false
	}
	count := 0
	for i, token := range in.tokens {
		if !token.isHole() {
			if token.Text != line[i].Text {
				return false
			}
			continue
		}
		rest, hasPrefix := strings.CutPrefix(line[i].Text, token.prefix)
		word := Token{Text: rest, Start: line[i].Start + len(token.prefix)}
		if !hasPrefix || rest == "" || !canBe(word, in.Operands[count].Kind) {
			return false
		}
		operands[count] = word
		count++
	}
	return true
}

// signature gives the syntax with each hole's kind: lw REGISTER, INTEGER(REGISTER).
func (in *Instruction) signature() string {
	return string(in.Listing.Append(nil, func(out []byte, hole int) []byte {
		_, noun, _ := strings.Cut(in.Operands[hole].Kind.String(), " ")
		return append(out, strings.ToUpper(noun)...)
	}))
}
