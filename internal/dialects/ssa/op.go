package ssa

import (
	"slices"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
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
	Param    // Aux is the kind
	Const    // Aux is the integer
	ConstF32 // Aux is the bits
	ConstF64 // Aux is the low word, and Args[0] the high
	Address  // Aux is the datum's Symbol
	Frame
	Variable // only in an Editor

	// The operators on words that passes reason about.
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

	// Any other operator, of one operand or two, is known only by its declaration. Aux is its form.
	Apply1
	Apply2

	Copy     // keeps a leaf in a register
	Phi      // Aux says which operand of each jump to its block it takes
	Set      // only in an Editor: assigns a Variable
	Load     // Aux is the region
	LoadByte // likewise
	LoadF32
	LoadF64

	Store // Aux is the region
	StoreByte
	StoreF32
	StoreF64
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
	wordOperator
	apply
	constant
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
	isArithmetic = wordOperator | result
	isComparison = wordOperator | comparison | result
	isExit       = exit | effect
)

// variadic is the arity of an operation whose operands are in Func.Lists.
const variadic = -1

// operation describes an Op.
type operation struct {
	form   ir.Op
	arity  int8
	traits trait
	kind   kind.Kind // of a constant, or of what is loaded or stored
	// Only comparisons have these.
	negated, mirrored Op
}

// operations has room for any Op, so that indexing it needs no bounds check.
var operations = withDeclarations([256]operation{
	Param:    {traits: isLeaf},
	Const:    {form: tree.OpConst, traits: isLeaf | constant},
	ConstF32: {form: tree.OpConstF32, traits: isLeaf | constant, kind: kind.F32},
	ConstF64: {form: tree.OpConstF64, traits: isLeaf | constant, kind: kind.F64},
	Address:  {form: tree.OpAddress, traits: isLeaf},
	Frame:    {form: tree.OpFrame, traits: isLeaf},
	Variable: {traits: isLeaf},

	Add:   {form: tree.OpAdd, arity: 2, traits: isArithmetic},
	Sub:   {form: tree.OpSub, arity: 2, traits: isArithmetic},
	Mul:   {form: tree.OpMul, arity: 2, traits: isArithmetic},
	Div:   {form: tree.OpDiv, arity: 2, traits: isArithmetic},
	Rem:   {form: tree.OpRem, arity: 2, traits: isArithmetic},
	And:   {form: tree.OpAnd, arity: 2, traits: isArithmetic},
	Or:    {form: tree.OpOr, arity: 2, traits: isArithmetic},
	Xor:   {form: tree.OpXor, arity: 2, traits: isArithmetic},
	Shl:   {form: tree.OpShl, arity: 2, traits: isArithmetic},
	Shr:   {form: tree.OpShr, arity: 2, traits: isArithmetic},
	Sar:   {form: tree.OpSar, arity: 2, traits: isArithmetic},
	Mulh:  {form: tree.OpMulh, arity: 2, traits: isArithmetic},
	Mulhu: {form: tree.OpMulhu, arity: 2, traits: isArithmetic},

	Eq:  {form: tree.OpEq, arity: 2, traits: isComparison},
	Ne:  {form: tree.OpNe, arity: 2, traits: isComparison},
	Lt:  {form: tree.OpLt, arity: 2, traits: isComparison},
	Ge:  {form: tree.OpGe, arity: 2, traits: isComparison},
	Le:  {form: tree.OpLe, arity: 2, traits: isComparison},
	Gt:  {form: tree.OpGt, arity: 2, traits: isComparison},
	Ult: {form: tree.OpUlt, arity: 2, traits: isComparison},
	Uge: {form: tree.OpUge, arity: 2, traits: isComparison},
	Ule: {form: tree.OpUle, arity: 2, traits: isComparison},
	Ugt: {form: tree.OpUgt, arity: 2, traits: isComparison},

	Apply1: {arity: 1, traits: apply | result},
	Apply2: {arity: 2, traits: apply | result},

	Copy:     {arity: 1, traits: result},
	Phi:      {traits: result},
	Set:      {arity: 1, traits: result},
	Load:     {form: tree.OpLoad, arity: 1, traits: load | result},
	LoadByte: {form: tree.OpLoadByte, arity: 1, traits: load | result},
	LoadF32:  {form: tree.OpLoadF32, arity: 1, traits: load | result, kind: kind.F32},
	LoadF64:  {form: tree.OpLoadF64, arity: 1, traits: load | result, kind: kind.F64},

	Store:     {form: tree.OpStore, arity: 2, traits: store | effect},
	StoreByte: {form: tree.OpStoreByte, arity: 2, traits: store | effect},
	StoreF32:  {form: tree.OpStoreF32, arity: 2, traits: store | effect, kind: kind.F32},
	StoreF64:  {form: tree.OpStoreF64, arity: 2, traits: store | effect, kind: kind.F64},
	Call:      {form: tree.OpDoCall, arity: variadic, traits: call | effect | result},
	Check:     {form: tree.OpCheck, arity: 2, traits: effect},

	Jump:        {form: tree.OpJump, arity: variadic, traits: isExit},
	Branch:      {form: tree.OpBranch, arity: 2, traits: isExit},
	Return:      {form: tree.OpReturn, arity: 1, traits: isExit | returns},
	Leave:       {form: tree.OpLeave, traits: isExit | returns},
	Unreachable: {form: tree.OpUnreachable, traits: isExit},
	TailCall:    {form: cfg.OpTailCall, arity: variadic, traits: isExit | returns | call},
})

// withDeclarations adds what the declarations of the operators say of them.
func withDeclarations(table [256]operation) [256]operation {
	opOf := func(o *operator.Operator) Op {
		return Op(slices.IndexFunc(table[:], func(entry operation) bool { return entry.form == o.Op }))
	}
	for op := range Ops {
		entry := &table[op]
		declared := operator.Builtin().Get(entry.form)
		if declared != nil && declared.Commutative {
			entry.traits |= commutative
		}
		if entry.traits&comparison != 0 {
			entry.negated, entry.mirrored = opOf(declared.Opposite), opOf(declared.Mirror)
		}
	}
	return table
}

func (op Op) hasAny(traits trait) bool { return operations[op].traits&traits != 0 }

func (op Op) arity() int8 { return operations[op].arity }

// IsLeaf is true of what has no operands and no block.
func (op Op) IsLeaf() bool { return op.hasAny(leaf) }

// IsOperator is true of the built-in arithmetic and comparisons of words.
func (op Op) IsOperator() bool { return op.hasAny(wordOperator) }

// IsApply is true of the other operators.
func (op Op) IsApply() bool { return op.hasAny(apply) }

// IsPure is true of every operator: its result depends on its operands alone.
func (op Op) IsPure() bool { return op.hasAny(wordOperator | apply) }

// IsConstant is true of Const, ConstF32 and ConstF64.
func (op Op) IsConstant() bool { return op.hasAny(constant) }

// Kind gives the kind of a constant, or of what a load or a store moves.
func (op Op) Kind() kind.Kind { return operations[op].kind }

// IsComparison is true of the operators that give 1 or 0.
func (op Op) IsComparison() bool { return op.hasAny(comparison) }

// IsLoad is true of the loads of every width.
func (op Op) IsLoad() bool { return op.hasAny(load) }

// IsStore is true of the stores of every width.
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
