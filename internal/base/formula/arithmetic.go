package formula

import "math"

// The functions that the meanings of the built-in operators call. The Go that is generated from those calls them too.

// Unsigned reads a word as unsigned.
func Unsigned(a int) int { return int(uint32(a)) }

// Bit gives 1 or 0.
func Bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// Quot truncates, and makes -2³¹ / -1 be -2³¹. The divisor is not zero.
func Quot(a, b int) int { return int(int32(a) / int32(b)) }

// Rem has the sign of the dividend. The divisor is not zero.
func Rem(a, b int) int { return int(int32(a) % int32(b)) }

// BitAnd is the and of two words.
func BitAnd(a, b int) int { return int(int32(a & b)) }

// BitOr is the or of two words.
func BitOr(a, b int) int { return int(int32(a | b)) }

// BitXor is the exclusive or of two words.
func BitXor(a, b int) int { return int(int32(a ^ b)) }

// Shl shifts a word left.
func Shl(a, count int) int { return int(int32(a) << (count & 31)) }

// Shr shifts a word right, and fills with zeros.
func Shr(a, count int) int { return int(int32(uint32(a) >> (count & 31))) }

// Sar shifts a word right, and fills with its sign.
func Sar(a, count int) int { return int(int32(a) >> (count & 31)) }

// Mulh is the high word of the signed product.
func Mulh(a, b int) int { return int(int64(int32(a)) * int64(int32(b)) >> 32) }

// Mulhu is the high word of the unsigned product.
func Mulhu(a, b int) int { return int(int32(uint64(uint32(a)) * uint64(uint32(b)) >> 32)) }

// Float converts an integer.
func Float(a int) float64 { return float64(a) }

// Truncate rounds toward zero. For a NaN, and for what does not fit a word, it gives -2³¹, as x86 does.
func Truncate(x float64) int {
	fits := x > math.MinInt32-1 && x < math.MaxInt32+1
	if !fits {
		return math.MinInt32
	}
	return int(x)
}

// Magnitude clears the sign.
func Magnitude(x float64) float64 { return math.Abs(x) }

// Sqrt is the square root, correctly rounded.
func Sqrt(x float64) float64 { return math.Sqrt(x) }
