package judge

import (
	"sync"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// primitive is a judgment that Go proves. Its frame holds the inputs in the order of the notation, and then the outputs.
type primitive struct {
	notation string
	prove    func(*run, frame) bool
	// complaint ends the message of one that takes a name, and onlyOwn marks one that looks in one scope alone.
	complaint string
	onlyOwn   bool
	// makesNew marks one whose output is unlike every value so far.
	makesNew bool
}

// These primitives have shortcuts.
const (
	findNotation = "find SPACE NAME as ?MEANING in SCOPE"
	letNotation  = "let ?PATTERN be TREE"
	headNotation = "head of FORM is ?NAME"
)

var primitives = []primitive{
	{notation: "new scope ?SCOPE", prove: (*run).makeScope, makesNew: true},
	{notation: "new scope ?SCOPE inside PARENT", prove: (*run).makeInnerScope, makesNew: true},
	{notation: "SCOPE extends PARENT", prove: (*run).extend},
	{notation: "declare SPACE NAME as MEANING in SCOPE", prove: (*run).declareName, complaint: "is declared twice"},
	{notation: "bind SPACE NAME as MEANING in SCOPE", prove: (*run).bindName},
	{notation: findNotation, prove: (*run).findName, complaint: "is not declared"},
	{notation: "find SPACE NAME as ?MEANING only in SCOPE", prove: (*run).findOwnName, complaint: "is not declared", onlyOwn: true},
	{notation: "add MEANING to the SPACE entries of SCOPE", prove: (*run).addEntry},
	{notation: "all SPACE entries of SCOPE are ?MEANINGS", prove: (*run).listEntries},
	{notation: "fresh ?NAME like SPELLING", prove: (*run).freshName, makesNew: true},
	{notation: "new hole ?HOLE", prove: (*run).makeHole, makesNew: true},
	{notation: "A = B", prove: (*run).unify},
	{notation: "fill HOLE with TREE", prove: (*run).fillHole},
	{notation: "TREE is known", prove: (*run).isKnown},
	{notation: letNotation, prove: (*run).identity},
	{notation: headNotation, prove: (*run).headOf},
	{notation: "length of LIST is ?NUMBER", prove: (*run).lengthOf},
	{notation: "concatenate LISTS as ?LIST", prove: (*run).concatenateLists},
	{notation: "item NUMBER of LIST is ?ITEM", prove: (*run).itemOf},
	{notation: "OPERATION computes ?NUMBER", prove: (*run).applyOperator},
}

var primitiveJudgments = sync.OnceValue(func() (judgments []*judgment) {
	for i, p := range primitives {
		j, err := newJudgment(p.notation, spec.Text{Value: p.notation})
		if err != nil {
			panic(err)
		}
		j.primitive = &primitives[i]
		judgments = append(judgments, j)
	}
	return judgments
})

// misuse stops a run in which a primitive is given the wrong kind of value.
func (r *run) misuse(wanted string, found *ir.Node) {
	r.faultf(r.advice.premise.written, "this needs %s, but is given %s", wanted, treedialect.Excerpt(found))
}

func (r *run) freshName(f frame) bool {
	like := r.force(f[0])
	if like == errorValue {
		f[1] = errorValue
		return true
	}
	if like.Op != ir.OpName && like.Op != ir.OpText {
		r.misuse("a name or a text", like)
	}
	if !r.hasNamed && !r.file.Renumbers {
		r.lastName = r.input.MaxID(ir.OpName)
	}
	r.hasNamed = true
	r.lastName++
	f[1] = r.nameAt(ir.Name{Symbol: like.Symbol, ID: r.lastName}, like.Span)
	return true
}

func (r *run) makeHole(f frame) bool {
	f[0] = r.newHole()
	return true
}

func (r *run) unify(f frame) bool { return r.compare(f[0], f[1], true) }

// fillHole is unification that refuses to make a hole stand for itself, which is how a cycle of definitions shows.
func (r *run) fillHole(f frame) bool {
	if f[0].Op != opHole {
		return r.unify(f)
	}
	if r.fill(f[0], f[1]) {
		return true
	}
	if r.trials == 0 {
		r.fill(f[0], errorValue)
	}
	return false
}

func (r *run) isKnown(f frame) bool { return f[0].Op != opHole }

func (r *run) identity(f frame) bool {
	f[1] = f[0]
	return true
}

func (r *run) headOf(f frame) bool {
	op := f[0].Op
	switch {
	case op == opError:
		f[1] = errorValue
	case op <= ir.OpList || op > opError:
		return false
	default:
		f[1] = r.headNamed(op)
	}
	return true
}

// headNamed gives the name of a form. Interning is slow, so each is kept.
func (r *run) headNamed(op ir.Op) *ir.Node {
	for int(op) >= len(r.heads) {
		r.heads = append(r.heads, nil)
	}
	if r.heads[op] == nil {
		r.heads[op] = r.nameAt(ir.NameOf(op.String()), ir.Span{})
	}
	return r.heads[op]
}

func (r *run) lengthOf(f frame) bool {
	measured := r.force(f[0])
	if measured.Op == ir.OpText {
		f[1] = r.b.Int(int32(len(measured.Symbol.String())))
		return true
	}
	f[1] = r.listOf(measured)
	if f[1] != errorValue {
		f[1] = r.b.Int(int32(len(f[1].Kids)))
	}
	return true
}

func (r *run) concatenateLists(f frame) bool {
	f[1] = r.listOf(f[0])
	if f[1] == errorValue {
		return true
	}
	lists := make([]*ir.Node, 0, few)
	for _, items := range f[1].Kids {
		lists = append(lists, r.listOf(items))
	}
	f[1] = r.concatenate(lists)
	return true
}

// listOf gives a value that must be a list or an error.
func (r *run) listOf(n *ir.Node) *ir.Node {
	n = r.resolve(n)
	if n.Op != ir.OpList && n != errorValue {
		r.misuse("a list", n)
	}
	return n
}
