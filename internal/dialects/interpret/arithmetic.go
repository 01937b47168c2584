package interpret

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// compute does 32-bit arithmetic, and fails only for a zero divisor. Go's own operators
// wrap and truncate as the dialects say, and make -2³¹ / -1 be -2³¹.
func compute(op ir.Op, a, b int32) (result int32, ok bool) {
	switch op {
	case tree.OpAdd:
		return a + b, true
	case tree.OpSub:
		return a - b, true
	case tree.OpMul:
		return a * b, true
	case tree.OpAnd:
		return a & b, true
	case tree.OpOr:
		return a | b, true
	case tree.OpXor:
		return a ^ b, true
	case tree.OpShl:
		return a << (b & 31), true
	case tree.OpShr:
		return int32(uint32(a) >> (b & 31)), true
	case tree.OpSar:
		return a >> (b & 31), true
	case tree.OpMulh:
		return int32(int64(a) * int64(b) >> 32), true
	case tree.OpMulhu:
		return int32(uint64(uint32(a)) * uint64(uint32(b)) >> 32), true
	}
	switch {
	case b == 0:
		return 0, false
	case op == tree.OpDiv:
		return a / b, true
	default:
		return a % b, true
	}
}

// holds decides a comparison.
func holds(op ir.Op, a, b int32) bool {
	switch op {
	case tree.OpEq:
		return a == b
	case tree.OpNe:
		return a != b
	case tree.OpLt:
		return a < b
	case tree.OpLe:
		return a <= b
	case tree.OpGt:
		return a > b
	case tree.OpGe:
		return a >= b
	case tree.OpUlt:
		return uint32(a) < uint32(b)
	case tree.OpUle:
		return uint32(a) <= uint32(b)
	case tree.OpUgt:
		return uint32(a) > uint32(b)
	default:
		return uint32(a) >= uint32(b)
	}
}

func truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
