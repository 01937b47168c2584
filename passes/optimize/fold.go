package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/operator"
)

// fold computes an operator on words, as it is declared. It leaves a division by zero alone, for its check to fault.
func fold(op ssa.Op, a, b int32) (result int32, ok bool) {
	return operator.Builtin().Get(op.Form()).OnWords(a, b)
}

func compare(op ssa.Op, a, b int32) bool {
	result, _ := fold(op, a, b)
	return result != 0
}

func boolToInt(holds bool) int32 {
	if holds {
		return 1
	}
	return 0
}

func isPowerOfTwo(k int32) bool { return k > 0 && k&(k-1) == 0 }
