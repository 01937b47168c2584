package pass

import "github.com/nano/nano/ir"

// Derivation is the proof of one judgment by typing rules.
type Derivation struct {
	// Rule is nil for a primitive, such as a lookup in a scope.
	Rule *Rule
	// At is the place of the judgment's subject if it has one, and otherwise that of the judgment that needed it.
	At         ir.Span
	HasSubject bool
	// Conclusion words the judgment, as in "⊢ x + 1 : an int". Only one goroutine at a time may call those of a run.
	Conclusion func() string
	Premises   []*Derivation
}

// ProofMonitor is a Monitor that also wants the derivations of a pass of typing rules.
type ProofMonitor interface {
	Monitor
	Proved([]*Derivation)
}
