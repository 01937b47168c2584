package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// addressCost is what it takes to load the address of a datum. The tiles cannot say: they choose by where the data end up.
const addressCost = 2

// immediates asks the target's tiles which constants its instructions can hold. It covers a value twice,
// with the constant and with a temporary in its place. If the two cost the same, the constant is an immediate.
type immediates struct {
	estimate target.Estimator
	costs    map[constantUse]float32
	b        ir.Builder
	// dataAreFree says that an access adds the address of a datum to an index.
	dataAreFree bool
}

// constantUse is a constant as one operand of an operation, whose other operand is in a register.
type constantUse struct {
	op, test ssa.Op
	form     ir.Op
	operand  uint8
	constant int32
}

func newImmediates(estimate target.Estimator, dataAreFree bool) *immediates {
	return &immediates{estimate: estimate, costs: map[constantUse]float32{}, dataAreFree: dataAreFree}
}

// loadCost is what it takes to put a leaf in a register.
func (im *immediates) loadCost(leaf *ssa.Value) float32 {
	if leaf.Op == ssa.Address {
		return addressCost
	}
	bits, _ := leaf.Bits()
	cost, _ := im.estimate(operator.NewConstant(&im.b, leaf.Op.Kind(), bits))
	return float32(cost)
}

// operandCost is what a value would save if its ith operand, when that is a constant or an address, were in a register already.
func (im *immediates) operandCost(f *ssa.Func, user *ssa.Value, i int) float32 {
	operand := &f.Values[user.Args[i]]
	switch operand.Op {
	case ssa.Const:
		return im.constantCost(constantUse{user.Op, user.Test, user.Form(), uint8(i), operand.Aux})
	case ssa.ConstF32, ssa.ConstF64:
		return im.loadCost(operand) // no instruction has room for a float
	case ssa.Address:
		isPartOfAccess := i == 0 && (user.Op.IsStore() || f.Values[user.Args[1]].Op == ssa.Const)
		isIndexed := im.dataAreFree && i == 0 && user.Op == ssa.Add
		if !isPartOfAccess && !isIndexed {
			return addressCost
		}
	}
	return 0
}

func (im *immediates) constantCost(use constantUse) float32 {
	if cost, ok := im.costs[use]; ok {
		return cost
	}
	operands := [2]*ir.Node{im.temp(1), im.temp(2)}
	withRegister, registerFits := im.estimate(im.tree(use, operands))
	operands[use.operand] = tree.NewConst(&im.b, use.constant)
	withConstant, constantFits := im.estimate(im.tree(use, operands))
	cost := float32(0)
	if registerFits && constantFits {
		cost = float32(max(withConstant-withRegister, 0))
	}
	im.costs[use] = cost
	return cost
}

func (im *immediates) temp(id int32) *ir.Node { return tree.NewTemp(&im.b, ir.Name{ID: id}) }

// tree writes an operation in the forms of cfg. Its names make no difference to the tiles, and are left blank.
func (im *immediates) tree(use constantUse, operands [2]*ir.Node) *ir.Node {
	b := &im.b
	left, right := operands[0], operands[1]
	switch {
	case use.op == ssa.Branch:
		test := tree.NewComparison(b, use.test.Form(), left, right)
		return tree.NewBranch(b, test, ir.Name{}, ir.Name{})
	case use.op == ssa.Check:
		test := tree.NewComparison(b, use.test.Form(), left, right)
		return tree.NewCheck(b, test, tree.NewFault(b, ir.Name{}, 0, 0))
	case use.op.IsStore():
		return tree.NewStoring(b, use.op.Form(), ir.Name{}, left, right)
	default:
		return tree.NewArithmetic(b, use.form, left, right)
	}
}
