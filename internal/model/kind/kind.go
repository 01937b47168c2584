// Package kind says what a value is below the dialect typed: a word, a reference or a float of either width.
//
// A temporary, a parameter and a function carry their kind at the end of their spelling, as sum:f64.3 does.
// So whatever keeps a name keeps its kind, and a name with no such ending is a word.
package kind

import (
	"math"
	"strings"

	"github.com/nano/nano/ir"
)

// Kind is the kind of a value.
type Kind uint8

// The kinds.
const (
	Word      Kind = iota // a 32-bit integer, or an address
	Reference             // a word that is nil or may point into the heap
	F32                   // an IEEE single
	F64                   // an IEEE double
)

var names = [...]string{Word: "word", Reference: "ref", F32: "f32", F64: "f64"}

func (k Kind) String() string { return names[k] }

// Named finds a kind by its name.
func Named(name string) (Kind, bool) {
	for k, known := range names {
		if name == known {
			return Kind(k), true
		}
	}
	return Word, false
}

// IsFloat is true of F32 and F64.
func (k Kind) IsFloat() bool { return k == F32 || k == F64 }

// Fits tells whether a value of kind k may stand where another is wanted. A reference is held as a word, so those two mix.
func (k Kind) Fits(wanted Kind) bool { return k == wanted || !k.IsFloat() && !wanted.IsFloat() }

// Size is the bytes that a value takes in memory.
func (k Kind) Size() int32 {
	if k == F64 {
		return 8
	}
	return 4
}

// Bits gives the bits of a float of this kind. An F32 is rounded, and takes the low half.
func (k Kind) Bits(value float64) uint64 {
	if k == F32 {
		return uint64(math.Float32bits(float32(value)))
	}
	return math.Float64bits(value)
}

// Float is the inverse of Bits.
func (k Kind) Float(bits uint64) float64 {
	if k == F32 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Canonical gives the same bits for every NaN, so that a dump, which has only one, reads back to the same program.
func (k Kind) Canonical(bits uint64) uint64 {
	if k.IsFloat() && math.IsNaN(k.Float(bits)) {
		return k.Bits(math.NaN())
	}
	return bits
}

// WordBits gives the bits of a word, which take the low half.
func WordBits(word int32) uint64 { return uint64(uint32(word)) }

// markLength is that of :ref, :f32 and :f64.
const markLength = 4

// OfSpelling gives the kind that a spelling ends in.
func OfSpelling(spelling ir.Symbol) Kind {
	text := spelling.String()
	colon := len(text) - markLength
	if colon < 0 || text[colon] != ':' {
		return Word
	}
	k, _ := Named(text[colon+1:])
	return k
}

// OfName gives the kind of a temporary, or of a function's result.
func OfName(name ir.Name) Kind { return OfSpelling(name.Symbol) }

// Mark gives a spelling of this kind. A source's name that happens to end in a mark gets an underscore for its colon.
func (k Kind) Mark(spelling ir.Symbol) ir.Symbol {
	switch {
	case k != Word:
		return ir.Intern(spelling.String() + ":" + k.String())
	case OfSpelling(spelling) != Word:
		return ir.Intern(strings.ReplaceAll(spelling.String(), ":", "_"))
	}
	return spelling
}

// Unmark takes the kind off a spelling.
func Unmark(spelling ir.Symbol) ir.Symbol {
	if OfSpelling(spelling) == Word {
		return spelling
	}
	text := spelling.String()
	return ir.Intern(text[:len(text)-markLength])
}
