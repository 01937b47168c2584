package formula

import (
	"errors"
	"math/bits"
)

// Function is a Go function that formulas may call. Its result must depend on its arguments alone.
type Function struct {
	Name      string
	call      func(...any) (any, error)
	signature any
	vet       func(text string) error
}

// Vetting makes a formula check, as it compiles, each literal string that it gives to the function or compares its result with.
func (f Function) Vetting(vet func(text string) error) Function {
	f.vet = vet
	return f
}

// Func1 wraps a function of one argument.
func Func1[A, R any](name string, f func(A) R) Function {
	return Function{Name: name, call: func(args ...any) (any, error) { return f(args[0].(A)), nil }, signature: new(func(A) R)}
}

// Func2 wraps a function of two arguments.
func Func2[A, B, R any](name string, f func(A, B) R) Function {
	return Function{Name: name, call: func(args ...any) (any, error) { return f(args[0].(A), args[1].(B)), nil }, signature: new(func(A, B) R)}
}

// word lifts an operation on 32-bit words to expr's 64-bit integers.
func word(name string, f func(a, b int32) int32) Function {
	return Func2(name, func(a, b int) int { return int(f(int32(a), int32(b))) })
}

func division(name string, f func(a, b int32) int32) Function {
	divide := word(name, f)
	return Function{Name: name, signature: divide.signature, call: func(args ...any) (any, error) {
		if int32(args[1].(int)) == 0 {
			return nil, errors.New("division by zero; rule it out in the guard")
		}
		return divide.call(args...)
	}}
}

// standard is what every formula may call. + - * work on 64 bits, so a
// guard can see an overflow; a result wraps when it goes into a program.
var standard = []Function{
	Func1("wrap", func(a int) int { return int(int32(a)) }),
	Func1("unsigned", func(a int) int { return int(uint32(a)) }),
	Func1("abs", func(a int) int { return max(a, -a) }),
	Func2("min", func(a, b int) int { return min(a, b) }),
	Func2("max", func(a, b int) int { return max(a, b) }),
	Func1("bit", func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}),
	Func2("fitsSigned", func(a, width int) bool { return width > 0 && (a>>(width-1) == 0 || a>>(width-1) == -1) }),
	Func2("fitsUnsigned", func(a, width int) bool { return width >= 0 && a>>width == 0 }),
	Func1("isPowerOfTwo", func(a int) bool { return a > 0 && a&(a-1) == 0 }),
	Func1("log2", func(a int) int { return bits.Len32(uint32(a)) - 1 }),
	Func1("trailingZeros", func(a int) int { return bits.TrailingZeros32(uint32(a)) }),
	division("quot", func(a, b int32) int32 { return a / b }),
	division("rem", func(a, b int32) int32 { return a % b }),
	word("bitAnd", func(a, b int32) int32 { return a & b }),
	word("bitOr", func(a, b int32) int32 { return a | b }),
	word("bitXor", func(a, b int32) int32 { return a ^ b }),
	word("shl", func(a, b int32) int32 { return a << (b & 31) }),
	word("shr", func(a, b int32) int32 { return int32(uint32(a) >> (b & 31)) }),
	word("sar", func(a, b int32) int32 { return a >> (b & 31) }),
	word("mulh", func(a, b int32) int32 { return int32(int64(a) * int64(b) >> 32) }),
	word("mulhu", func(a, b int32) int32 { return int32(uint64(uint32(a)) * uint64(uint32(b)) >> 32) }),
}
