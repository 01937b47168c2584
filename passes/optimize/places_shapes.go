package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/dataflow"
)

// The properties of a step, which are sets of places.
const (
	loads = iota
	stores
	mayRead
	mayWrite
)

// The classes of step that a spec's patterns can tell apart without a tree.
const (
	loadStep = iota
	moveStep
	phiStep
	storeStep
	callStep
	tailCallStep
	checkStep
	returnStep
	leaveStep
	otherStep
)

// placeHost says how each class is dumped. Any step with a result may compute the base of a place, and so has mayRead.
var placeHost = &dataflow.Host{
	Properties: []string{loads: "loads", stores: "stores", mayRead: "may-read", mayWrite: "may-write"},
	Shapes: []dataflow.Shape{
		{Form: "(move _ (loading _ _))", Class: loadStep, Has: []int{loads, mayRead}},
		{Form: "(move _ _)", Class: moveStep, Has: []int{mayRead}},
		{Form: "(phi _ _)", Class: phiStep, Has: []int{mayRead}},
		{Form: "(storing _ _ _)", Class: storeStep, Has: []int{stores, mayWrite}},
		{Form: "(do-call _ _)", Class: callStep, Has: []int{mayRead, mayWrite}},
		{Form: "(move-call _ _ _)", Class: callStep, Has: []int{mayRead, mayWrite}},
		{Form: "(tail-call _ _)", Class: tailCallStep, Has: []int{mayRead, mayWrite}},
		{Form: "(check _ _)", Class: checkStep, Has: []int{mayRead}},
		{Form: "(return _)", Class: returnStep, Has: []int{mayRead}},
		{Form: "(leave)", Class: leaveStep, Has: []int{mayRead}},
		{Form: "(jump _)", Class: otherStep},
		{Form: "(branch _ _ _)", Class: otherStep},
		{Form: "(unreachable)", Class: otherStep},
	},
}

func (p placeFlow) Class(block, step int) int {
	op := p.Original.Values[p.Original.Blocks[block].Code[step]].Op
	switch {
	case op.IsLoad():
		return loadStep
	case op == ssa.Phi:
		return phiStep
	case op == ssa.Call:
		return callStep
	case op.HasResult():
		return moveStep
	case op.IsStore():
		return storeStep
	case op == ssa.TailCall:
		return tailCallStep
	case op == ssa.Check:
		return checkStep
	case op == ssa.Return:
		return returnStep
	case op == ssa.Leave:
		return leaveStep
	}
	return otherStep
}
