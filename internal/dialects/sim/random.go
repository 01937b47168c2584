package sim

import "math/rand/v2"

// maxGenerators bounds how many a program may seed, since they lie outside its heap.
const maxGenerators = 1 << 16

// generator is the linear congruential generator that java.util.Random specifies, so that a
// seed gives the numbers that it gives in MARS.
type generator struct{ state uint64 }

const (
	multiplier = 0x5deece66d
	increment  = 11
	stateBits  = 48
	stateMask  = 1<<stateBits - 1
)

func newGenerator(seed int64) *generator {
	return &generator{state: (uint64(seed) ^ multiplier) & stateMask}
}

// next draws a number of so many bits.
func (g *generator) next(bits int) int32 {
	g.state = (g.state*multiplier + increment) & stateMask
	return int32(g.state >> (stateBits - bits))
}

// below draws a number from 0 to bound-1.
func (g *generator) below(bound int32) int32 {
	isPowerOfTwo := bound&(bound-1) == 0
	if isPowerOfTwo {
		// The high bits are the more random.
		return int32(int64(bound) * int64(g.next(31)) >> 31)
	}
	// A draw from the last, incomplete run of bound numbers would favour the small results.
	completeRuns := int64(1<<31) / int64(bound) * int64(bound)
	for {
		n := g.next(31)
		if int64(n) < completeRuns {
			return n % bound
		}
	}
}

// single and double draw a number from 0 up to 1, with as many bits as it can hold.
func (g *generator) single() float32 { return float32(g.next(24)) / (1 << 24) }

func (g *generator) double() float64 {
	high := int64(g.next(26))
	low := int64(g.next(27))
	return float64(high<<27+low) / (1 << 53)
}

// generator finds the one with a given number. One that was never seeded need not be kept:
// nobody can tell what it should give next.
func (m *machine) generator(number int32) *generator {
	if g, ok := m.generators[number]; ok {
		return g
	}
	return newGenerator(rand.Int64())
}

func (m *machine) seed(number, seed int32) error {
	m.generators[number] = newGenerator(int64(seed))
	if len(m.generators) > maxGenerators {
		return m.fault(BadSyscall, "more than %d generators of random numbers are seeded", maxGenerators)
	}
	return nil
}

func (m *machine) randomBelow(number, bound int32) error {
	if bound <= 0 {
		return m.exception(syscallException, BadSyscall, "system call 42 needs a positive bound in $a1, not %d", bound)
	}
	m.regs[regA0] = m.generator(number).below(bound)
	return nil
}
