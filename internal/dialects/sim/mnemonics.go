package sim

import (
	"math"
	"strings"
	"sync"
)

// An encoder checks a statement's operands and emits its instructions.
type encoder func(statement)

func (s statement) instruction() {
	encode, known := mnemonics()[s.name]
	switch {
	case known && s.inData:
		s.fail(s.at, "an instruction belongs after .text")
	case known:
		encode(s)
	case strings.HasSuffix(s.name, ".s") || strings.HasSuffix(s.name, ".d") || strings.HasSuffix(s.name, "c1"):
		s.fail(s.at, "floating point is not supported")
	default:
		s.fail(s.at, "unknown instruction %s", clip(s.name))
	}
}

// mnemonics is the instruction set. It is built on first use, to keep start-up quick.
var mnemonics = sync.OnceValue(func() map[string]encoder {
	set := map[string]encoder{
		"add": arithmetic(opAdd, opAddi), "addu": arithmetic(opSum, opSum),
		"sub": arithmetic(opSub, opNone), "subu": arithmetic(opSubu, opNone),
		"and": arithmetic(opAnd, opAndi), "or": arithmetic(opOr, opOri),
		"xor": arithmetic(opXor, opXori), "nor": arithmetic(opNor, opNone),
		"sll": shift(opSllv, opSll), "srl": shift(opSrlv, opSrl), "sra": shift(opSrav, opSra),
		"sllv": shift(opSllv, opSll), "srlv": shift(opSrlv, opSrl), "srav": shift(opSrav, opSra),
		"rol": shift(opRol, opNone), "ror": shift(opRor, opNone),
		"slt": arithmetic(opSlt, opSlti), "sltu": arithmetic(opSltu, opSltiu),
		"sle": arithmetic(opSle, opNone), "sleu": arithmetic(opSleu, opNone),
		"seq": arithmetic(opSeq, opNone), "sne": arithmetic(opSne, opNone),
		"sgt": mirrored(opSlt), "sgtu": mirrored(opSltu), "sge": mirrored(opSle), "sgeu": mirrored(opSleu),
		"mul": arithmetic(opMul, opNone), "mulo": checkedProduct(opMult), "mulou": checkedProduct(opMultu),
		"div": division(opDiv, opMflo), "divu": division(opDivu, opMflo),
		"rem": division(opDiv, opMfhi), "remu": division(opDivu, opMfhi),

		"addi": signedImmediate(opAddi), "addiu": signedImmediate(opSum),
		"slti": signedImmediate(opSlti), "sltiu": signedImmediate(opSltiu),
		"andi": unsignedImmediate(opAndi), "ori": unsignedImmediate(opOri), "xori": unsignedImmediate(opXori),

		"move": plain(opSum, "ds"), "not": plain(opNor, "ds"), "neg": plain(opSub, "dt"), "negu": plain(opSubu, "dt"),
		"clz": plain(opClz, "ds"), "clo": plain(opClo, "ds"), "abs": absolute,
		"movn": plain(opMovn, "dst"), "movz": plain(opMovz, "dst"),
		"li": loadImmediate, "lui": loadUpper, "la": loadAddress,

		"mult": plain(opMult, "st"), "multu": plain(opMultu, "st"),
		"madd": plain(opMadd, "st"), "maddu": plain(opMaddu, "st"),
		"msub": plain(opMsub, "st"), "msubu": plain(opMsubu, "st"),
		"mfhi": plain(opMfhi, "d"), "mflo": plain(opMflo, "d"), "mthi": plain(opMthi, "s"), "mtlo": plain(opMtlo, "s"),

		"lw": load(opLw), "lh": load(opLh), "lhu": load(opLhu), "lb": load(opLb), "lbu": load(opLbu),
		"sw": store(opSw), "sh": store(opSh), "sb": store(opSb),
		"lwl": load(opLwl), "lwr": load(opLwr), "swl": store(opSwl), "swr": store(opSwr),
		"ulw": unalignedWord(load(opLwl), load(opLwr)), "usw": unalignedWord(store(opSwl), store(opSwr)),
		"ulh": unalignedLoadHalf(opLb), "ulhu": unalignedLoadHalf(opLbu), "ush": unalignedStoreHalf,
		"ld": doubleWord(load(opLw)), "sd": doubleWord(store(opSw)), "ll": load(opLw), "sc": store(opSw),

		"b": jump(regZero), "j": jump(regZero), "jr": plain(opJalr, "s"),
		"bal": jump(regRA), "jal": jump(regRA), "jalr": jumpAndLinkRegister,
		"bgezal": branchAndLink(opBge), "bltzal": branchAndLink(opBlt),

		"nop": plain(opSum, ""), "ssnop": plain(opSum, ""), "sync": plain(opSum, ""),
		"syscall": plain(opSyscall, ""), "break": breakpoint,
	}
	for name, c := range map[string]comparison{
		"eq": {op: opBeq}, "lt": {op: opBlt}, "ge": {op: opBge}, "gt": {opBlt, true}, "le": {opBge, true},
		"ne": {op: opBne}, "ltu": {op: opBltu}, "geu": {op: opBgeu}, "gtu": {opBltu, true}, "leu": {opBgeu, true},
	} {
		set["b"+name], set["t"+name] = c.branch, c.trap
		if signed, isUnsigned := strings.CutSuffix(name, "u"); isUnsigned {
			set["t"+signed+"iu"] = c.trap
		} else {
			set["b"+name+"z"], set["t"+name+"i"] = c.branchOnZero, c.trap
		}
	}
	return set
})

// plain encodes an instruction of registers only; fields says where each operand goes.
func plain(op opcode, fields string) encoder {
	shape := strings.Repeat("r", len(fields))
	return func(s statement) {
		if !s.expect(shape) {
			return
		}
		in := instruction{op: op}
		for i, arg := range s.args {
			switch fields[i] {
			case 'd':
				in.d = arg.reg
			case 's':
				in.s = arg.reg
			default:
				in.t = arg.reg
			}
		}
		s.emit(in)
	}
}

// inRegister names a register that holds o, loading a constant into $at as SPIM does.
func (s statement) inRegister(o operand) uint8 {
	if o.kind == register || o.value == 0 {
		return o.reg
	}
	s.emit(instruction{op: opSum, d: regAT, imm: o.value})
	return regAT
}

// threeAddress splits "d, s, x", and "d, x", which is short for "d, d, x".
func (s statement) threeAddress() (dest, left uint8, right operand) {
	last := len(s.args) - 1
	return s.args[0].reg, s.args[last-1].reg, s.args[last]
}

// arithmetic encodes an operation whose last operand may be any constant. withImmediate is
// the form of op that takes one, if it has such a form.
func arithmetic(op, withImmediate opcode) encoder {
	return func(s statement) {
		if !s.expect("rrx", "rx") {
			return
		}
		if dest, left, right := s.threeAddress(); right.kind == constant && withImmediate != opNone {
			s.emit(instruction{op: withImmediate, d: dest, s: left, imm: right.value})
		} else {
			s.emit(instruction{op: op, d: dest, s: left, t: s.inRegister(right)})
		}
	}
}

// mirrored encodes op with its two sources exchanged.
func mirrored(op opcode) encoder {
	return func(s statement) {
		if s.expect("rrx", "rx") {
			dest, left, right := s.threeAddress()
			s.emit(instruction{op: op, d: dest, s: s.inRegister(right), t: left})
		}
	}
}

func shift(op, withImmediate opcode) encoder {
	encode := arithmetic(op, withImmediate)
	return func(s statement) {
		if encode(s); !s.failed {
			s.inRange(s.args[len(s.args)-1], 0, 31)
		}
	}
}

func signedImmediate(op opcode) encoder   { return immediate(op, math.MinInt16, math.MaxInt16) }
func unsignedImmediate(op opcode) encoder { return immediate(op, 0, math.MaxUint16) }

func immediate(op opcode, low, high int32) encoder {
	return func(s statement) {
		if s.expect("rrc", "rc") {
			dest, left, right := s.threeAddress()
			s.emit(instruction{op: op, d: dest, s: left, imm: s.inRange(right, low, high)})
		}
	}
}

func loadImmediate(s statement) {
	if s.expect("rv") {
		s.emitWithLabel(instruction{op: opSum, d: s.args[0].reg}, s.args[1], asAddress)
	}
}

func loadUpper(s statement) {
	if s.expect("rc") {
		s.emit(instruction{op: opSum, d: s.args[0].reg, imm: s.inRange(s.args[1], 0, math.MaxUint16) << 16})
	}
}

// load encodes an instruction that fills a register from an address. The register is also
// a source, for the sake of lwl and lwr, which keep a part of it.
func load(op opcode) encoder {
	return func(s statement) {
		if s.expect("ra") {
			s.access(instruction{op: op, d: s.args[0].reg, t: s.args[0].reg}, 0)
		}
	}
}

func loadAddress(s statement) {
	if s.expect("ra") {
		s.access(instruction{op: opSum, d: s.args[0].reg}, 0)
	}
}

func store(op opcode) encoder {
	return func(s statement) {
		if s.expect("ra") {
			s.access(instruction{op: op, t: s.args[0].reg}, 0)
		}
	}
}

// access emits in with the statement's address, moved on by offset.
func (s statement) access(in instruction, offset int32) {
	place := s.args[1]
	place.value += offset
	in.s = place.reg
	s.emitWithLabel(in, place, asAddress)
}

// jump encodes a jump to a label or register that leaves the return address in link.
func jump(link uint8) encoder {
	return func(s statement) {
		switch {
		case !s.expect("j"):
		case s.args[0].kind == register:
			s.emit(instruction{op: opJalr, d: link, s: s.args[0].reg})
		case link == regZero:
			s.emitWithLabel(instruction{op: opJ}, s.args[0], asTarget)
		default:
			s.emitWithLabel(instruction{op: opJal, d: link}, s.args[0], asTarget)
		}
	}
}

func jumpAndLinkRegister(s statement) {
	if len(s.args) == 2 {
		plain(opJalr, "ds")(s)
	} else {
		jump(regRA)(s)
	}
}

// comparison is a condition: that of a branch operation, perhaps with its operands exchanged.
type comparison struct {
	op        opcode
	exchanged bool
}

func (c comparison) test(left, right uint8) instruction {
	if c.exchanged {
		left, right = right, left
	}
	return instruction{op: c.op, s: left, t: right}
}

func (c comparison) branch(s statement) {
	if s.expect("rxl") {
		s.emitWithLabel(c.test(s.args[0].reg, s.inRegister(s.args[1])), s.args[2], asTarget)
	}
}

func (c comparison) branchOnZero(s statement) {
	if s.expect("rl") {
		s.emitWithLabel(c.test(s.args[0].reg, regZero), s.args[1], asTarget)
	}
}
