package operator

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/model/kind"
)

// Samples gives the bits of those values of a kind on which a claim about operators is likeliest to fail.
func Samples(k kind.Kind) (samples []uint64) {
	if !k.IsFloat() {
		for _, word := range [...]int32{0, 1, -1, 2, 3, -7, 31, 32, 1<<24 + 1, 0x12345678, math.MaxInt32, math.MinInt32} {
			samples = append(samples, kind.WordBits(word))
		}
		return samples
	}
	sizes := [...]float64{
		0, 1, math.Inf(1), 2, 0.5, 3, 0.1, 1 << 24, 1 << 31, 1 << 53,
		math.MaxFloat32, math.SmallestNonzeroFloat32, 0x1p127, math.MaxFloat64, math.SmallestNonzeroFloat64, 0x1p1023,
	}
	for _, size := range sizes {
		if !slices.Contains(samples, k.Bits(size)) { // as a single, it may be 0 or infinite
			samples = append(samples, k.Bits(size), k.Bits(-size))
		}
	}
	return slices.Insert(samples, 4, k.Bits(math.NaN()))
}

// mirrorsOnSamples tries the claim that an operator's mirror means the same when the operands change places.
func (o *Operator) mirrorsOnSamples() bool {
	m := o.Mirror
	if len(o.Takes) != 2 || m.Gives != o.Gives || !slices.Equal(m.Takes, []kind.Kind{o.Takes[1], o.Takes[0]}) {
		return false
	}
	for _, a := range Samples(o.Takes[0]) {
		for _, b := range Samples(o.Takes[1]) {
			result, ok := o.Apply(a, b)
			mirrored, mirroredOK := m.Apply(b, a)
			if ok != mirroredOK || o.Gives.Canonical(result) != o.Gives.Canonical(mirrored) {
				return false
			}
		}
	}
	return true
}
