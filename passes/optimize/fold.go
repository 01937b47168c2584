package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// fold computes an operator on constants. It leaves a division by zero alone, for its check to fault.
func fold(op ssa.Op, a, b int32) (result int32, ok bool) {
	if op.IsComparison() {
		return boolToInt(compare(op, a, b)), true
	}
	if (op == ssa.Div || op == ssa.Rem) && b == 0 {
		return 0, false
	}
	return int32(compute64(op, int64(a), int64(b))), true
}

// compute64 computes on 64 bits, of which the low 32 are the result.
func compute64(op ssa.Op, a, b int64) int64 {
	const word = 1<<32 - 1
	switch op {
	case ssa.Add:
		return a + b
	case ssa.Sub:
		return a - b
	case ssa.Mul:
		return a * b
	case ssa.Div:
		return a / b
	case ssa.Rem:
		return a % b
	case ssa.And:
		return a & b
	case ssa.Or:
		return a | b
	case ssa.Xor:
		return a ^ b
	case ssa.Shl:
		return a << (b & 31)
	case ssa.Shr:
		return a & word >> (b & 31)
	case ssa.Sar:
		return a >> (b & 31)
	case ssa.Mulh:
		return a * b >> 32
	default: // Mulhu
		return (a & word) * (b & word) >> 32
	}
}

func compare(op ssa.Op, a, b int32) bool {
	switch op {
	case ssa.Eq:
		return a == b
	case ssa.Lt:
		return a < b
	case ssa.Le:
		return a <= b
	case ssa.Ult:
		return uint32(a) < uint32(b)
	case ssa.Ule:
		return uint32(a) <= uint32(b)
	default:
		return !compare(op.Negated(), a, b)
	}
}

func boolToInt(holds bool) int32 {
	if holds {
		return 1
	}
	return 0
}

func isPowerOfTwo(k int32) bool { return k > 0 && k&(k-1) == 0 }
