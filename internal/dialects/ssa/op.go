package ssa

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// Op says what a value does. Most mean what the form of that name does in cfg.
type Op uint8

// The operations.
const (
	Removed Op = iota // what an Editor leaves in place of a value

	// Leaves belong to no block, and are there from the function's start.
	Param
	Const   // Aux is the integer
	Address // Aux is the datum's Symbol
	Frame
	Variable // only in an Editor

	Add
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	Shl
	Shr
	Sar
	Mulh
	Mulhu

	Eq
	Ne
	Lt
	Ge
	Le
	Gt
	Ult
	Uge
	Ule
	Ugt

	Copy     // keeps a leaf in a register
	Phi      // Aux says which operand of each jump to its block it takes
	Set      // only in an Editor: assigns a Variable
	Load     // Aux is the region
	LoadByte // likewise

	// From here on, values have effects.
	Store // Aux is the region
	StoreByte
	Call  // Aux is the callee's Symbol
	Check // Aux is the Fault

	Jump
	Branch
	Return
	Leave
	Unreachable
	TailCall // Aux is the callee's Symbol

	// Ops is the number of operations.
	Ops
)

// IsLeaf is true of what has no operands and no block.
func (op Op) IsLeaf() bool { return Param <= op && op <= Variable }

// IsOperator is true of arithmetic and comparisons.
func (op Op) IsOperator() bool { return Add <= op && op <= Ugt }

// IsComparison is true of the operators that give 1 or 0.
func (op Op) IsComparison() bool { return Eq <= op && op <= Ugt }

// IsLoad is true of Load and LoadByte.
func (op Op) IsLoad() bool { return op == Load || op == LoadByte }

// IsStore is true of Store and StoreByte.
func (op Op) IsStore() bool { return op == Store || op == StoreByte }

// IsAccess is true of loads and stores, whose first operand is the address.
func (op Op) IsAccess() bool { return Load <= op && op <= StoreByte }

// IsCall is true of Call and TailCall.
func (op Op) IsCall() bool { return op == Call || op == TailCall }

// HasEffect is true of what must be done even if no value uses it.
func (op Op) HasEffect() bool { return op >= Store }

// IsExit is true of what ends a block.
func (op Op) IsExit() bool { return op >= Jump }

// IsReturn is true of the exits by which a function's caller gets control back.
func (op Op) IsReturn() bool { return op == Return || op == Leave || op == TailCall }

// HasResult is true of what can be an operand.
func (op Op) HasResult() bool { return op != Removed && !op.HasEffect() || op == Call }

// Commutes tells whether an operator's operands can change places.
func (op Op) Commutes() bool {
	return op == Add || op == Mul || And <= op && op <= Xor || Mulh <= op && op <= Ne
}

// Negated gives the comparison that holds when op does not.
func (op Op) Negated() Op { return Eq + ((op - Eq) ^ 1) }

// Mirrored gives the comparison that means the same when the operands change places.
func (op Op) Mirrored() Op { return [...]Op{Eq, Ne, Gt, Le, Ge, Lt, Ugt, Ule, Uge, Ult}[op-Eq] }

const listed = -1

var operandCounts = func() (counts [256]int8) {
	for op := Add; op <= Ugt; op++ {
		counts[op] = 2
	}
	counts[Copy], counts[Set], counts[Load], counts[LoadByte], counts[Return] = 1, 1, 1, 1, 1
	counts[Store], counts[StoreByte], counts[Check], counts[Branch] = 2, 2, 2, 2
	counts[Call], counts[TailCall], counts[Jump] = listed, listed, listed
	return counts
}()

var forms = [Ops]ir.Op{
	Const: tree.OpConst, Address: tree.OpAddress, Frame: tree.OpFrame,
	Add: tree.OpAdd, Sub: tree.OpSub, Mul: tree.OpMul, Div: tree.OpDiv, Rem: tree.OpRem,
	And: tree.OpAnd, Or: tree.OpOr, Xor: tree.OpXor, Shl: tree.OpShl, Shr: tree.OpShr, Sar: tree.OpSar,
	Mulh: tree.OpMulh, Mulhu: tree.OpMulhu,
	Eq: tree.OpEq, Ne: tree.OpNe, Lt: tree.OpLt, Ge: tree.OpGe, Le: tree.OpLe, Gt: tree.OpGt,
	Ult: tree.OpUlt, Uge: tree.OpUge, Ule: tree.OpUle, Ugt: tree.OpUgt,
	Load: tree.OpLoad, LoadByte: tree.OpLoadByte, Store: tree.OpStore, StoreByte: tree.OpStoreByte,
	Call: tree.OpDoCall, Check: tree.OpCheck, Jump: tree.OpJump, Branch: tree.OpBranch,
	Return: tree.OpReturn, Leave: tree.OpLeave, Unreachable: tree.OpUnreachable, TailCall: cfg.OpTailCall,
}

var opsByForm = func() (ops [256]Op) {
	for op, form := range forms {
		if !form.IsAtom() {
			ops[form] = Op(op)
		}
	}
	return ops
}()

// Form gives the form of cfg that op stands for.
func (op Op) Form() ir.Op { return forms[op] }

// OpOf gives the operation for a form of cfg, or Removed if there is none.
func OpOf(form ir.Op) Op {
	if int(form) < len(opsByForm) {
		return opsByForm[form]
	}
	return Removed
}
