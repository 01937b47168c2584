package sim

// instruction is one decoded operation. Register d is written, s and t are read.
// The immediate is a constant, an address, or for a branch the index of its target.
type instruction struct {
	op      opcode
	d, s, t uint8
	imm     int32
}

// The registers that the simulator itself gives a meaning to.
const (
	regZero = 0
	regAT   = 1
	regV0   = 2
	regA0   = 4
	regA1   = 5
	regA2   = 6
	regGP   = 28
	regSP   = 29
	regRA   = 31
	// regSink takes the writes to $zero, which therefore never needs resetting.
	regSink = 32

	// The floating-point unit's registers $f0 to $f31, and its condition flags, each 0 or 1.
	firstFloat = 64
	regF12     = firstFloat + 12
	firstFlag  = 128
	flagCount  = 8
)

// textBase is the address of the first instruction.
const textBase = 0x00400000

func codeAddress(index int) int32 { return textBase + 4*int32(index) }

// opcode names a decoded operation. Operations are not tied to MIPS encodings: immediates
// have 32 bits, and the common pseudo-instructions are operations of their own.
type opcode uint8

const (
	opNone opcode = iota

	// d = s + t + imm, which is addu, addiu, move, li and la: what an instruction lacks is zero
	opSum

	// d = s op t
	opAdd
	opSub
	opSubu
	opAnd
	opOr
	opXor
	opNor
	opSllv
	opSrlv
	opSrav
	opRol
	opRor
	opMul
	opSlt
	opSltu
	opSle
	opSleu
	opSeq
	opSne
	opMovn
	opMovz

	// d = s op imm
	opAddi
	opAndi
	opOri
	opXori
	opSll
	opSrl
	opSra
	opSlti
	opSltiu

	// d = op s
	opClz
	opClo

	// hi, lo = s op t
	opMult
	opMultu
	opMadd
	opMaddu
	opMsub
	opMsubu
	opDiv
	opDivu
	opMfhi
	opMflo
	opMthi
	opMtlo

	// d = memory[s + imm], or memory[s + imm] = t
	opLw
	opLh
	opLhu
	opLb
	opLbu
	opSw
	opSh
	opSb

	// if s op t, go to imm
	opBeq
	opBne
	opBlt
	opBge
	opBltu
	opBgeu

	// go to imm or to s; the last two leave the return address in d, which may be the sink
	opJ
	opJal
	opJalr

	// d = s op t, or op s, on singles and on doubles
	opAddS
	opAddD
	opSubS
	opSubD
	opMulS
	opMulD
	opDivS
	opDivD
	opSqrtS
	opSqrtD
	opAbsS
	opAbsD
	opNegS
	opNegD
	opMovD

	// d = s, converted; imm says how to round to a word
	opWordToS
	opWordToD
	opSToD
	opDToS
	opSToWord
	opDToWord

	// flag d = whether s and t are in one of the relations imm
	opCompareS
	opCompareD

	// as opLw and opSw, for a pair of registers
	opLoadD
	opStoreD

	// The rest are rare, and left to stepSlowly.
	opLwl
	opLwr
	opSwl
	opSwr
	opSyscall
	opMfc0 // d = register s of coprocessor 0
	opMtc0 // register s of coprocessor 0 = t
	opCfc1 // likewise, for a control register of the floating-point unit
	opCtc1
	opEret
	opRaise // imm is a cause
	opWord  // data among the instructions: imm is its value
	opEnd   // stands after the last instruction
)
