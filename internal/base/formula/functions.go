package formula

import (
	"errors"
	"math"
	"math/bits"
)

// Function is a Go function that formulas may call. Its result must depend on its arguments alone.
type Function struct {
	Name      string
	call      func(...any) (any, error)
	signature any
	vet       func(text string) error
	// sample has the type of a name that Given declared, which has no call.
	sample any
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

// Fallible1 wraps a function of one argument that may fail.
func Fallible1[A, R any](name string, f func(A) (R, error)) Function {
	return Function{Name: name, call: func(args ...any) (any, error) { return f(args[0].(A)) }, signature: new(func(A) R)}
}

// Func2 wraps a function of two arguments.
func Func2[A, B, R any](name string, f func(A, B) R) Function {
	return Function{Name: name, call: func(args ...any) (any, error) { return f(args[0].(A), args[1].(B)), nil }, signature: new(func(A, B) R)}
}

func division(name string, f func(a, b int) int) Function {
	divide := Func2(name, f)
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
	Func1("unsigned", Unsigned),
	Func1("abs", func(a int) int { return max(a, -a) }),
	Func2("min", func(a, b int) int { return min(a, b) }),
	Func2("max", func(a, b int) int { return max(a, b) }),
	Func1("bit", Bit),
	Func2("fitsSigned", func(a, width int) bool { return width > 0 && (a>>(width-1) == 0 || a>>(width-1) == -1) }),
	Func2("fitsUnsigned", func(a, width int) bool { return width >= 0 && a>>width == 0 }),
	Func1("isPowerOfTwo", func(a int) bool { return a > 0 && a&(a-1) == 0 }),
	Func1("log2", func(a int) int { return bits.Len32(uint32(a)) - 1 }),
	Func1("trailingZeros", func(a int) int { return bits.TrailingZeros32(uint32(a)) }),
	division("quot", Quot),
	division("rem", Rem),
	Func2("bitAnd", BitAnd),
	Func2("bitOr", BitOr),
	Func2("bitXor", BitXor),
	Func2("shl", Shl),
	Func2("shr", Shr),
	Func2("sar", Sar),
	Func2("mulh", Mulh),
	Func2("mulhu", Mulhu),

	// Floats are doubles.
	Func1("float", Float),
	Func1("truncate", Truncate),
	Func1("single", func(x float64) float64 { return float64(float32(x)) }),
	Func1("magnitude", Magnitude),
	Func1("sqrt", Sqrt),
	Func1("isNaN", math.IsNaN),
	Func1("signBit", math.Signbit),
	Func1("significand", func(x float64) float64 {
		fraction, _ := math.Frexp(x)
		return 2 * fraction
	}),
	Func1("bitsF32", func(x float64) int { return int(int32(math.Float32bits(float32(x)))) }),
	Func1("highWord", func(x float64) int { return int(int32(math.Float64bits(x) >> 32)) }),
	Func1("lowWord", func(x float64) int { return int(int32(math.Float64bits(x))) }),
}
