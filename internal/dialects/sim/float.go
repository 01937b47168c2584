package sim

import (
	"encoding/binary"
	"fmt"
	"math"
)

// registerFile has as many registers as a uint8 can name, so that indexing needs no check.
type registerFile [256]int32

func (r *registerFile) single(n uint8) float32       { return math.Float32frombits(uint32(r[n])) }
func (r *registerFile) setSingle(n uint8, x float32) { r[n] = int32(math.Float32bits(x)) }
func (r *registerFile) double(n uint8) float64       { return math.Float64frombits(r.pair(n)) }
func (r *registerFile) setDouble(n uint8, x float64) { r.setPair(n, math.Float64bits(x)) }

func (r *registerFile) pair(n uint8) uint64          { return uint64(uint32(r[n])) | uint64(r[n+1])<<32 }
func (r *registerFile) setPair(n uint8, bits uint64) { r[n], r[n+1] = int32(bits), int32(bits>>32) }

// source is the float that a conversion to a word reads.
func (r *registerFile) source(in *instruction) float64 {
	if in.op == opSToWord {
		return float64(r.single(in.s))
	}
	return r.double(in.s)
}

// signBit is that of a single, or of a double's high word.
const signBit = math.MinInt32

// The condition of a comparison is a set of the relations for which it holds.
const (
	unordered = 1 << iota // one side is NaN
	equal
	less
	signalling // NaN is an exception too
)

var conditionNames = [...]string{
	"f", "un", "eq", "ueq", "olt", "ult", "ole", "ule",
	"sf", "ngle", "seq", "ngl", "lt", "nge", "le", "ngt",
}

// relation says how two numbers compare. It is 0 if the first is the greater.
func relation[T float32 | float64](a, b T) int32 {
	switch {
	case a < b:
		return less
	case a > b:
		return 0
	case a == b:
		return equal
	}
	return unordered
}

// compareUnordered executes a comparison with NaN. MARS has no exceptions for floats.
func (m *machine) compareUnordered(in instruction) error {
	if in.imm&signalling != 0 && !m.mars {
		return m.exception(floatException, InvalidFloat, "this comparison signals on NaN; c.olt and c.ole do not")
	}
	m.regs[in.d] = in.imm & unordered
	return nil
}

// The ways of making a word of a float. Both simulators truncate for cvt, whatever the rounding mode.
const (
	convert = iota
	truncate
	roundToNearest
	roundDown
	roundUpward
)

var roundingNames = [...]string{convert: "cvt", truncate: "trunc", roundToNearest: "round", roundDown: "floor", roundUpward: "ceil"}

// fitsWord reports whether x, truncated, is a 32-bit integer.
func fitsWord(x float64) bool { return x > math.MinInt32-1 && x < math.MaxInt32+1 }

// toWord executes a conversion that runFast has left: one that does not truncate, or has no right answer.
func (m *machine) toWord(in instruction, x float64) (err error) {
	switch in.imm {
	case roundDown:
		x = math.Floor(x)
	case roundUpward:
		x = math.Ceil(x)
	case roundToNearest:
		x, err = m.round(x)
	}
	isJavaCast := in.imm == convert // which saturates, and makes 0 of NaN
	switch {
	case fitsWord(x):
		m.regs[in.d] = int32(x)
	case !m.mars || isJavaCast && x < 0:
		m.regs[in.d] = math.MinInt32
	case isJavaCast && math.IsNaN(x):
		m.regs[in.d] = 0
	default:
		m.regs[in.d] = math.MaxInt32
	}
	return err
}

// round goes to the nearest integer, and from halfway to the even one. SPIM adds a half and truncates instead.
func (m *machine) round(x float64) (float64, error) {
	nearest, spims := math.RoundToEven(x), math.Trunc(x+0.5)
	if m.mars || nearest == spims || !fitsWord(x) {
		return nearest, nil
	}
	return spims, m.warn("round adds 0.5 and truncates, as in SPIM; with --mars it gives the nearest integer")
}

// accessDouble loads or stores a double that has no page yet, or is not at a multiple of 8, which only SPIM allows.
func (m *machine) accessDouble(in instruction, address uint32) error {
	alignment := uint32(4)
	if m.mars {
		alignment = 8
	}
	if address%alignment != 0 {
		return m.misaligned(address, alignment)
	}
	for i := range uint8(2) {
		word, err := m.bytesAt(address + 4*uint32(i))
		if err != nil {
			return err
		}
		if in.op == opLoadD {
			m.regs[in.d+i] = int32(binary.LittleEndian.Uint32(word))
		} else {
			fill(word[:4], 4, m.regs[in.t+i])
		}
	}
	return nil
}

// The unit's control and status register holds the rounding mode in its two lowest bits, and the flags.
const (
	floatStatusRegister = 31
	roundingModeBits    = 3
)

var flagBits = [flagCount]int{23, 25, 26, 27, 28, 29, 30, 31}

// accessFloatStatus executes cfc1 or ctc1.
func (m *machine) accessFloatStatus(in instruction) error {
	if in.s != floatStatusRegister {
		return m.fault(Unsupported, "of the floating-point unit's control registers the simulator has only $%d", floatStatusRegister)
	}
	if in.op == opCfc1 {
		status := m.floatStatus
		for flag, bit := range flagBits {
			status = status&^(1<<bit) | m.regs[firstFlag+flag]<<bit
		}
		m.regs[in.d] = status
		return nil
	}
	m.floatStatus = m.regs[in.t]
	for flag, bit := range flagBits {
		m.regs[firstFlag+flag] = m.floatStatus >> bit & 1
	}
	mode := m.floatStatus & roundingModeBits
	if mode != 0 {
		return m.warn(fmt.Sprintf("rounding mode %d is ignored, as in SPIM", mode))
	}
	return nil
}
