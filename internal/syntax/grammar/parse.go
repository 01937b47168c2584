package grammar

import (
	"math"
	"slices"
)

// MaxStack bounds a parser's stack, and with it how deeply the input can nest.
const MaxStack = 1 << 20

// mostReserved is the most steps that a derivation gets room for before the input has shown that it parses.
const mostReserved = 1 << 22

// Unknown stands in the input for a token that is no terminal of the grammar.
const Unknown Symbol = math.MaxInt32

// Parser is a table-driven parser whose whole state is an explicit stack.
type Parser interface {
	// Grammar returns the grammar that the table was made from.
	Grammar() *Grammar
	// Begin returns the stack before the first token.
	Begin() Stack
	// Step makes one move with next as the lookahead. It may overwrite the stack,
	// but only from the top entry of the shorter of the old and the new one.
	Step(stack Stack, next Symbol) (Stack, Move)
}

// Stack holds symbols for a top-down parser and states for a bottom-up one. Its top is last.
type Stack []int32

// Move is what a parser did in one step.
type Move struct {
	Kind MoveKind
	Rule int32 // for Predict an index into the grammar's rules, for Reduce into those as written
}

// MoveKind tells the moves apart.
type MoveKind uint8

// The kinds of move. To shift End is to accept.
const (
	Stuck MoveKind = iota
	Shift
	Reduce
	Predict
)

// Parse parses tokens, of which the last is End. It returns their derivation, or
// else the syntax errors, having recovered from each to look for the next.
func Parse(p Parser, tokens []Symbol) (Derivation, []SyntaxError) {
	r := run{parser: p, stack: p.Begin(), derivation: make(Derivation, 0, min(3*len(tokens), mostReserved))}
	read := r.read(tokens)
	switch {
	case read == len(tokens):
		return r.derivation[:len(r.derivation)-1], nil // End is no part of the tree
	case len(r.stack) > MaxStack:
		return nil, []SyntaxError{{At: read, TooDeep: true}}
	}
	return nil, recoverFrom(p, tokens, read)
}

// run is a parse under way.
type run struct {
	parser     Parser
	stack      Stack
	derivation Derivation // nil if none is wanted
}

// read takes tokens until it has shifted the last or is stuck, and returns how many it took.
func (r *run) read(tokens []Symbol) int {
	stack := r.stack
	derivation := r.derivation
	at := 0
	for at < len(tokens) && tokens[at] != Unknown && len(stack) <= MaxStack {
		var move Move
		stack, move = r.parser.Step(stack, tokens[at])
		if move.Kind == Stuck {
			break
		}
		if move.Kind == Shift {
			at, move.Rule = at+1, Token
		}
		if derivation != nil && move.Kind != Predict {
			derivation = append(derivation, move.Rule)
		}
	}
	r.stack, r.derivation = stack, derivation
	return at
}

// Next lists the terminals that can follow the start of a sentence: those that go on
// within the rule of its last token, and those that come only once that rule is complete.
func Next(p Parser, start []Symbol) (within, beyond []Symbol) {
	before := run{parser: p, stack: p.Begin()}
	if before.read(start) < len(start) {
		return nil, nil
	}
	for t := End + 1; p.Grammar().IsTerminal(t); t++ {
		trial := run{parser: p, stack: slices.Clone(before.stack), derivation: Derivation{}}
		if trial.read([]Symbol{t}) == 0 {
			continue
		}
		hasReduced := len(trial.derivation) > 1
		if hasReduced {
			beyond = append(beyond, t)
		} else {
			within = append(within, t)
		}
	}
	return within, beyond
}
