package invariant

import (
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// kindsAgree checks that each operand, argument, result and assigned value is of the kind that its place wants.
// It serves tree, canon, cfg and ssa, and relies on symbols being defined.
func kindsAgree(c *pass.Context, root *ir.Node) error {
	k := &kindChecker{context: c, operators: operator.In(c), params: map[ir.Name][]*ir.Node{}, phi: ir.OpNamed("phi")}
	functions := tree.AsProgram(root).Functions()
	for _, n := range functions {
		k.params[tree.AsFunction(n).Name()] = tree.AsFunction(n).Params()
	}
	for _, n := range functions {
		k.function = tree.AsFunction(n).Name()
		n.Walk(k.check)
	}
	return k.err
}

type kindChecker struct {
	context   *pass.Context
	operators *operator.Table
	params    map[ir.Name][]*ir.Node // of each function
	phi       ir.Op
	function  ir.Name
	err       error
}

func (k *kindChecker) check(n *ir.Node) bool {
	switch {
	case n.Op == tree.OpMove:
		k.want(n, tree.AsMove(n).Value(), kind.OfName(tree.AsMove(n).Target()))
	case n.Op == tree.OpReturn:
		k.want(n, tree.AsReturn(n).Value(), kind.OfName(k.function))
	case n.Op == canon.OpMoveCall:
		call := canon.AsMoveCall(n)
		k.require(n, kind.OfName(call.Callee()), kind.OfName(call.Target()))
		k.arguments(n, call.Callee(), call.Args())
	case tree.IsCalling(n.Op):
		k.arguments(n, tree.AsCall(n).Callee(), tree.AsCall(n).Args())
	case n.Op == cfg.OpTailCall:
		k.tailCall(n)
	case n.Op == tree.OpFault:
		for _, param := range k.params[tree.AsFault(n).Handler()] {
			k.require(n, kind.Word, kind.OfName(param.Name()))
		}
	case tree.IsLoading(n.Op):
		k.want(n, tree.AsLoading(n).Address(), kind.Word)
	case tree.IsStoring(n.Op):
		k.want(n, tree.AsStoring(n).Address(), kind.Word)
		k.want(n, tree.AsStoring(n).Value(), k.operators.KindOfForm(n.Op))
	case n.Op == k.phi && len(n.Kids) == 2:
		k.sources(n)
	default:
		k.operands(n)
	}
	return k.err == nil
}

func (k *kindChecker) operands(n *ir.Node) {
	o := k.operators.Get(n.Op)
	if o == nil || len(o.Takes) != len(n.Kids) {
		return
	}
	for i, wanted := range o.Takes {
		k.want(n, n.Kids[i], wanted)
	}
}

// arguments takes it that a callee which the program lacks is a system call, which takes words.
func (k *kindChecker) arguments(call *ir.Node, callee ir.Name, args []*ir.Node) {
	params := k.params[callee]
	for i, arg := range args {
		wanted := kind.Word
		if i < len(params) {
			wanted = kind.OfName(params[i].Name())
		}
		k.want(call, arg, wanted)
	}
}

func (k *kindChecker) tailCall(n *ir.Node) {
	call := cfg.AsTailCall(n)
	k.arguments(n, call.Callee(), call.Args())
	k.require(n, kind.OfName(call.Callee()), kind.OfName(k.function))
}

// sources checks (phi target [(from block value)...]).
func (k *kindChecker) sources(phi *ir.Node) {
	for _, source := range phi.Kids[1].Kids {
		if len(source.Kids) == 2 {
			k.want(phi, source.Kids[1], kind.OfName(phi.Kids[0].Name()))
		}
	}
}

func (k *kindChecker) want(user, value *ir.Node, wanted kind.Kind) {
	k.require(user, k.operators.KindOf(value), wanted)
}

func (k *kindChecker) require(at *ir.Node, found, wanted kind.Kind) {
	if k.err == nil && !found.Fits(wanted) {
		k.err = k.context.Broken(at.Span, "in function %s, %s has a value of kind %s where one of kind %s is wanted",
			k.function, treedialect.Excerpt(at), found, wanted)
	}
}
