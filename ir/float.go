package ir

import (
	"encoding/binary"
	"math"
)

// A float atom keeps the eight bytes of a double in its Symbol, so that no node grows.
// Equal therefore compares bits: 0.0 differs from -0.0, and the one NaN equals itself.

// Float is the value that an OpFloat atom holds.
func (n *Node) Float() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64([]byte(n.Symbol.String())))
}

// Float makes a float atom.
func (b *Builder) Float(value float64) *Node {
	if math.IsNaN(value) {
		value = math.NaN()
	}
	n := b.node(OpFloat)
	n.Symbol = Intern(string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(value))))
	return n
}
