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
	// Inputs and Outputs may hold values that belong to no dialect.
	Inputs, Outputs []*ir.Node
}

// ProofMonitor is a Monitor that also wants the derivations of a pass of typing rules.
type ProofMonitor interface {
	Monitor
	Proved([]*Derivation)
}

// Proofs is a ProofMonitor that only keeps the derivations.
type Proofs struct {
	Bystander
	Roots []*Derivation
}

// Proved implements ProofMonitor.
func (p *Proofs) Proved(roots []*Derivation) { p.Roots = roots }

// Malformed is a verifier's finding that a form is wrong in itself, whatever the types around it.
type Malformed struct {
	Cause error
	// Form is what was refused, and Builder the rule that put it there, if one did.
	Form    *ir.Node
	Builder ir.RuleID
}

func (m *Malformed) Error() string { return m.Cause.Error() }

func (m *Malformed) Unwrap() error { return m.Cause }

// Misfit is a verifier's finding that a form has another type than its place calls for.
type Misfit struct {
	Cause error
	// Found is the type that the form has.
	Found *ir.Node
}

func (m *Misfit) Error() string { return m.Cause.Error() }

func (m *Misfit) Unwrap() error { return m.Cause }
