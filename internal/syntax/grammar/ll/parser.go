package ll

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Begin returns the first stack: the start symbol above the end of the input.
func (t *Table) Begin() grammar.Stack {
	return grammar.Stack{int32(grammar.End), int32(t.g.Start)}
}

// Step acts on the top of the stack: a marker completes its rule, a terminal
// must match the input, and a nonterminal gives way to the rule in its cell.
func (t *Table) Step(stack grammar.Stack, next grammar.Symbol) (grammar.Stack, grammar.Move) {
	top := grammar.Symbol(stack[len(stack)-1])
	below := stack[:len(stack)-1]
	switch {
	case top.IsMarker():
		return below, grammar.Move{Kind: grammar.Reduce, Rule: int32(top.Completes())}
	case top == next:
		return below, grammar.Move{Kind: grammar.Shift}
	case t.g.IsNonterminal(top):
		rule := t.choose(t.At(top, next), stack, next)
		if rule != None {
			return append(below, t.pushes[rule]...), grammar.Move{Kind: grammar.Predict, Rule: rule}
		}
	}
	return stack, grammar.Move{Kind: grammar.Stuck}
}

// choose picks one of the rules of a cell, or None.
func (t *Table) choose(cell Cell, stack grammar.Stack, next grammar.Symbol) int32 {
	if cell.Yield == None {
		return cell.Rule
	}
	switch t.verdict(stack, next) {
	case grammar.PreferReduce:
		return cell.Yield
	case grammar.PreferError:
		return None
	default:
		return cell.Rule
	}
}

// verdict compares next with the rule that would be completed first if nothing more were read.
func (t *Table) verdict(stack grammar.Stack, next grammar.Symbol) grammar.Verdict {
	for _, x := range slices.Backward(stack) {
		end := firstMarker(t.firstMarkers, grammar.Symbol(x))
		switch {
		case end.IsMarker():
			return t.verdicts[end.Completes()][next]
		case end == notNullable:
			return grammar.PreferShift
		}
	}
	return grammar.PreferShift
}
