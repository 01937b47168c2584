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

// trait is a set of the properties that an operation may have.
type trait uint16

const (
	leaf trait = 1 << iota
	operator
	comparison
	commutative
	load
	store
	call
	effect
	exit
	returns
	result
)

// The sets that many operations share.
const (
	isLeaf       = leaf | result
	isArithmetic = operator | result
	isComparison = operator | comparison | result
	isExit       = exit | effect
)

// variadic is the arity of an operation whose operands are in Func.Lists.
const variadic = -1

// operation describes an Op.
type operation struct {
	form   ir.Op
	arity  int8
	traits trait
	// Only comparisons have these.
	negated, mirrored Op
}

// operations has room for any Op, so that indexing it needs no bounds check.
var operations = [256]operation{
	Param:    {traits: isLeaf},
	Const:    {form: tree.OpConst, traits: isLeaf},
	Address:  {form: tree.OpAddress, traits: isLeaf},
	Frame:    {form: tree.OpFrame, traits: isLeaf},
	Variable: {traits: isLeaf},

	Add:   {form: tree.OpAdd, arity: 2, traits: isArithmetic | commutative},
	Sub:   {form: tree.OpSub, arity: 2, traits: isArithmetic},
	Mul:   {form: tree.OpMul, arity: 2, traits: isArithmetic | commutative},
	Div:   {form: tree.OpDiv, arity: 2, traits: isArithmetic},
	Rem:   {form: tree.OpRem, arity: 2, traits: isArithmetic},
	And:   {form: tree.OpAnd, arity: 2, traits: isArithmetic | commutative},
	Or:    {form: tree.OpOr, arity: 2, traits: isArithmetic | commutative},
	Xor:   {form: tree.OpXor, arity: 2, traits: isArithmetic | commutative},
	Shl:   {form: tree.OpShl, arity: 2, traits: isArithmetic},
	Shr:   {form: tree.OpShr, arity: 2, traits: isArithmetic},
	Sar:   {form: tree.OpSar, arity: 2, traits: isArithmetic},
	Mulh:  {form: tree.OpMulh, arity: 2, traits: isArithmetic | commutative},
	Mulhu: {form: tree.OpMulhu, arity: 2, traits: isArithmetic | commutative},

	Eq:  {form: tree.OpEq, arity: 2, traits: isComparison | commutative, negated: Ne, mirrored: Eq},
	Ne:  {form: tree.OpNe, arity: 2, traits: isComparison | commutative, negated: Eq, mirrored: Ne},
	Lt:  {form: tree.OpLt, arity: 2, traits: isComparison, negated: Ge, mirrored: Gt},
	Ge:  {form: tree.OpGe, arity: 2, traits: isComparison, negated: Lt, mirrored: Le},
	Le:  {form: tree.OpLe, arity: 2, traits: isComparison, negated: Gt, mirrored: Ge},
	Gt:  {form: tree.OpGt, arity: 2, traits: isComparison, negated: Le, mirrored: Lt},
	Ult: {form: tree.OpUlt, arity: 2, traits: isComparison, negated: Uge, mirrored: Ugt},
	Uge: {form: tree.OpUge, arity: 2, traits: isComparison, negated: Ult, mirrored: Ule},
	Ule: {form: tree.OpUle, arity: 2, traits: isComparison, negated: Ugt, mirrored: Uge},
	Ugt: {form: tree.OpUgt, arity: 2, traits: isComparison, negated: Ule, mirrored: Ult},

	Copy:     {arity: 1, traits: result},
	Phi:      {traits: result},
	Set:      {arity: 1, traits: result},
	Load:     {form: tree.OpLoad, arity: 1, traits: load | result},
	LoadByte: {form: tree.OpLoadByte, arity: 1, traits: load | result},

	Store:     {form: tree.OpStore, arity: 2, traits: store | effect},
	StoreByte: {form: tree.OpStoreByte, arity: 2, traits: store | effect},
	Call:      {form: tree.OpDoCall, arity: variadic, traits: call | effect | result},
	Check:     {form: tree.OpCheck, arity: 2, traits: effect},

	Jump:        {form: tree.OpJump, arity: variadic, traits: isExit},
	Branch:      {form: tree.OpBranch, arity: 2, traits: isExit},
	Return:      {form: tree.OpReturn, arity: 1, traits: isExit | returns},
	Leave:       {form: tree.OpLeave, traits: isExit | returns},
	Unreachable: {form: tree.OpUnreachable, traits: isExit},
	TailCall:    {form: cfg.OpTailCall, arity: variadic, traits: isExit | returns | call},
}

func (op Op) hasAny(traits trait) bool { return operations[op].traits&traits != 0 }

func (op Op) arity() int8 { return operations[op].arity }

// IsLeaf is true of what has no operands and no block.
func (op Op) IsLeaf() bool { return op.hasAny(leaf) }

// IsOperator is true of arithmetic and comparisons.
func (op Op) IsOperator() bool { return op.hasAny(operator) }

// IsComparison is true of the operators that give 1 or 0.
func (op Op) IsComparison() bool { return op.hasAny(comparison) }

// IsLoad is true of Load and LoadByte.
func (op Op) IsLoad() bool { return op.hasAny(load) }

// IsStore is true of Store and StoreByte.
func (op Op) IsStore() bool { return op.hasAny(store) }

// IsAccess is true of loads and stores, whose first operand is the address.
func (op Op) IsAccess() bool { return op.hasAny(load | store) }

// IsCall is true of Call and TailCall.
func (op Op) IsCall() bool { return op.hasAny(call) }

// HasEffect is true of what must be done even if no value uses it.
func (op Op) HasEffect() bool { return op.hasAny(effect) }

// IsExit is true of what ends a block.
func (op Op) IsExit() bool { return op.hasAny(exit) }

// IsReturn is true of the exits by which a function's caller gets control back.
func (op Op) IsReturn() bool { return op.hasAny(returns) }

// HasResult is true of what can be an operand.
func (op Op) HasResult() bool { return op.hasAny(result) }

// IsCommutative tells whether an operator's operands can change places.
func (op Op) IsCommutative() bool { return op.hasAny(commutative) }

// Negated gives the comparison that holds when op does not.
func (op Op) Negated() Op { return operations[op].negated }

// Mirrored gives the comparison that means the same when the operands change places.
func (op Op) Mirrored() Op { return operations[op].mirrored }

// Form gives the form of cfg that op stands for.
func (op Op) Form() ir.Op { return operations[op].form }

var opsByForm = func() (ops [256]Op) {
	for op := range Ops {
		if !op.Form().IsAtom() {
			ops[op.Form()] = op
		}
	}
	return ops
}()

// OpOf gives the operation for a form of cfg, or Removed if there is none.
func OpOf(form ir.Op) Op {
	if int(form) < len(opsByForm) {
		return opsByForm[form]
	}
	return Removed
}
