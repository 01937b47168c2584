package judge

import (
	"math"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Besides the dialects' forms, rules pass around four kinds of value. They take the last Ops, which no dialect reaches.
const (
	opError ir.Op = math.MaxUint16 - 3 + iota
	opScope       // its Int is an index of run.scopes
	opHole        // its Int is an index of run.holes
	opLazy        // a text that is not worded yet: its Int is an index of Rules.templates, and its Kids the values
)

// errorValue stands for what has been reported. It fits everywhere, so one mistake makes one message.
var errorValue = &ir.Node{Op: opError}

// frame holds the inputs, outputs and variables of one proof.
// It is a window on the stack, as wide as a byte can count, so that reading a slot needs no bounds check.
type frame *[maxSlots]*ir.Node

const maxSlots = 256

// run is the rules at work on one program.
type run struct {
	*Rules
	context *pass.Context
	input   *ir.Node
	// b builds at the place of the current subject, in the name of the current rule.
	b       ir.Builder
	machine formula.Machine

	stack   []*ir.Node
	used    int // of the stack
	limits  limits
	current *rule

	predefined [4]*ir.Node
	scopes     scopes
	holes      []*ir.Node // what each stands for, or nil
	trail      []int32    // the holes filled, in order
	lastName   int32      // the number of the last fresh name
	hasNamed   bool
	// shares says that a form that a rule builds as it was need not be new. A user's rules sign all their forms, for the verifier to name them.
	shares bool
	// needsFinish says that some tree may hold a hole or an unworded text.
	needsFinish bool
	heads       []*ir.Node // the name of each form, by its Op

	// trials counts the guards around the current proof. Within one, nothing is reported.
	trials int
	// messages counts the premises around the current proof that have a message for its failure.
	messages int
	// errorsMet counts the times that an error value was taken for something else.
	errorsMet int
	// hasReported says that the current rule, or iteration, has reported an error. It reports no other.
	hasReported bool
	advice      advice
	errors      diag.List
	warnings    diag.List

	monitor    pass.Monitor
	derivation *pass.Derivation  // the one that is growing, if the monitor wants them
	written    map[*ir.Node]bool // the forms of the input, once a statement has needed them
	index      *pass.Index       // nil unless the context wants one
}

// Apply runs the rules on a program. If that has errors, there may still be a tree,
// with error values in it, in which further rules can look for more.
func (rs *Rules) Apply(c *pass.Context, root *ir.Node) (result *ir.Node, err error) {
	r := rs.newRun(c, root)
	prover, wantsProofs := c.Monitor.(pass.ProofMonitor)
	if wantsProofs {
		r.derivation = &pass.Derivation{}
	}
	if c.OnIndex != nil {
		r.index = &pass.Index{}
		defer r.finishIndex()
	}
	err = r.catch(func() { result = r.proveGoal(rs.start) })
	if err != nil {
		return nil, pass.Failed(err)
	}
	if wantsProofs {
		prover.Proved(r.derivation.Premises)
	}
	if len(r.errors) > 0 && rs.Lowers() {
		return nil, pass.Failed(r.errors.Err()) // the program has passed its checks
	}
	if len(r.errors) > 0 {
		return result, r.errors.Err()
	}
	for _, warning := range diag.All(r.warnings.Err()) {
		c.Warn(warning)
	}
	return result, nil
}

func (rs *Rules) newRun(c *pass.Context, root *ir.Node) *run {
	r := &run{Rules: rs, context: c, input: root, monitor: c.Monitor, limits: firstLimits}
	r.b.At = root.Span
	r.shares = c.Monitor == nil && rs.file.File.Builtin()
	r.predefined[topScope] = r.newScope(nil)
	r.predefined[libraryScope] = r.libraryScope()
	return r
}

// proveGoal proves premises that stand alone, and gives their output, if they have one.
func (r *run) proveGoal(goal *rule) *ir.Node {
	f := r.push(goal.frameSize + 1)
	f[0] = r.input
	for _, p := range goal.premises {
		p.prove(r, p, f) // with no premise around it, it reports its own failure
	}
	if len(goal.outputs) == 0 {
		return nil
	}
	output := r.embed(r.build(goal.outputs[0], f))
	// Inferred types share their parts, and may be exponentially large written out. finish counts those against the limit.
	infersTypes := r.unknown != nil
	if r.needsFinish || infersTypes {
		return r.finish(output)
	}
	return output
}

// push makes a frame. When the stack is full a larger one takes over, and the older frames stay where they are.
func (r *run) push(size int) frame {
	start := r.used
	if start+maxSlots > len(r.stack) {
		r.stack = make([]*ir.Node, 2*(start+maxSlots))
	}
	r.used += size
	return frame(r.stack[start : start+maxSlots])
}

func (r *run) pop(size int) { r.used -= size }

// finish puts in the place of each hole what it stands for, and words each text.
func (r *run) finish(n *ir.Node) *ir.Node {
	switch n.Op {
	case opHole:
		return r.finishHole(n)
	case opLazy:
		return r.force(n)
	}
	r.spend(1)
	result := n
	for i, kid := range n.Kids {
		if kid.Op.IsAtom() {
			continue
		}
		finished := r.finish(kid)
		if finished != kid {
			if result == n {
				result = r.b.Copy(n)
			}
			result.Kids[i] = finished
		}
	}
	return result
}

func (r *run) finishHole(hole *ir.Node) *ir.Node {
	n := r.resolve(hole)
	switch {
	case n.Op != opHole:
		return r.finish(n)
	case r.unknown != nil:
		r.holes[n.Int] = r.build(r.unknown, nil)
	default:
		if len(r.errors) == 0 && r.errorsMet == 0 {
			r.add(r.context.Source.Errorf(n.Span, r.class, "there is not enough here to infer a type"))
		}
		r.holes[n.Int] = errorValue
	}
	return r.holes[n.Int]
}
