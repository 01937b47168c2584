package automata

import (
	"encoding/binary"
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// A Residual is what is left of a rule after some input: its derivative.
type Residual struct {
	Rule  Rule
	Regex *regex.Node
}

// Derivatives builds a DFA for the given rules from their Brzozowski
// derivatives. It also returns what each state stands for: the derivative of
// each rule that can still match.
func Derivatives(rules ...*regex.Node) (*DFA, [][]Residual, error) {
	b := &derivativeBuilder{algebra: regex.NewAlgebra()}
	var start []Residual
	var sets []charset.Set
	for i, rule := range rules {
		start = append(start, Residual{Rule(i), b.algebra.Normalize(rule)})
		rule.Walk(func(n *regex.Node) { sets = append(sets, n.Set) })
	}
	b.classes = charset.Partition(sets)
	b.residualState(start)
	d, err := b.explore(b.classes, b.expand)
	return d, b.residuals, err
}

type derivativeBuilder struct {
	explorer[string]
	algebra   *regex.Algebra
	classes   *charset.Classes
	residuals [][]Residual // of each state
}

func (b *derivativeBuilder) expand(s State, row []State) Rule {
	before := b.algebra.Work()
	next := make([]Residual, len(b.residuals[s]))
	for class, set := range b.classes.Sets {
		// No rule tells the characters of a class apart, so any one will do.
		for i, r := range b.residuals[s] {
			next[i] = Residual{r.Rule, b.algebra.Derive(r.Regex, set.Min())}
		}
		row[class] = b.residualState(next)
	}
	b.work += b.algebra.Work() - before + len(next)*len(row)
	for _, r := range b.residuals[s] {
		if r.Regex.Nullable() {
			return r.Rule
		}
	}
	return Reject
}

func (b *derivativeBuilder) residualState(residuals []Residual) State {
	var alive []Residual
	var key []byte
	for _, r := range residuals {
		if !r.Regex.IsNothing() {
			alive = append(alive, r)
			key = binary.AppendUvarint(key, uint64(r.Rule))
			key = binary.AppendUvarint(key, uint64(r.Regex.ID()))
		}
	}
	if len(alive) == 0 {
		return Dead
	}
	s := b.stateOf(string(key))
	if int(s) == len(b.residuals) {
		b.residuals = append(b.residuals, slices.Clip(alive))
	}
	return s
}
