package grammar

import "slices"

// Derivation is a parse tree in postfix order: Token for each token read, and
// the index of a written rule where that rule is complete.
type Derivation []int32

// Token is the step of a Derivation that reads the next token.
const Token = -1

// Tree is a node of a concrete parse tree, in the terms of the rules as written.
type Tree struct {
	Symbol   Symbol
	Rule     int // Token for a leaf
	From, To int // it covers tokens[From:To]
	Children []*Tree
}

// Tree builds the parse tree of a derivation of tokens by g.
func (d Derivation) Tree(g *Grammar, tokens []Symbol) *Tree {
	rules := g.AsWritten().Rules
	nodes := make([]Tree, len(d))
	var stack []*Tree
	read := 0
	for i, step := range d {
		if step == Token {
			nodes[i] = Tree{Symbol: tokens[read], Rule: Token, From: read, To: read + 1}
			read++
		} else {
			base := len(stack) - len(rules[step].Right)
			nodes[i] = Tree{Symbol: rules[step].Left, Rule: int(step), From: read, To: read, Children: slices.Clone(stack[base:])}
			if base < len(stack) {
				nodes[i].From = stack[base].From
			}
			stack = stack[:base]
		}
		stack = append(stack, &nodes[i])
	}
	return stack[0]
}

// Forms lists the sentential forms of the leftmost derivation of t, or of the rightmost.
func (t *Tree) Forms(rightmost bool) [][]Symbol {
	var forms [][]Symbol
	for frontier := []*Tree{t}; ; {
		form, next := make([]Symbol, len(frontier)), -1
		for i, node := range frontier {
			form[i] = node.Symbol
			if node.Rule != Token && (next < 0 || rightmost) {
				next = i
			}
		}
		forms = append(forms, form)
		if next < 0 {
			return forms
		}
		frontier = slices.Replace(frontier, next, next+1, frontier[next].Children...)
	}
}
