package interpret

import (
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// compute gives the value of a built-in operator on words. It fails only for a zero divisor.
func compute(op ir.Op, a, b int32) (result int32, ok bool) {
	return operator.Builtin().Get(op).OnWords(a, b)
}

// holds decides a comparison of words.
func holds(op ir.Op, a, b int32) bool {
	result, _ := compute(op, a, b)
	return result != 0
}

func truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
