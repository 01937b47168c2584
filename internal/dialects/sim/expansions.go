package sim

// The encoders here are for instructions too rare to have an operation of their own.
// Each expands into a few common ones, with $at for scratch.

// raiseUnless emits a branch that jumps over an opRaise.
func (s statement) raiseUnless(branch instruction, why cause) {
	branch.imm = int32(len(s.code) + 2)
	s.emit(branch)
	s.emit(instruction{op: opRaise, imm: int32(why)})
}

func breakpoint(s statement) {
	if s.expect("", "c") {
		s.emit(instruction{op: opRaise, imm: int32(causeBreak)})
	}
}

// division encodes the machine's "div s, t", and the checked "div d, s, x" and
// "rem d, s, x", which fetch their result from lo or hi.
func division(op, fetch opcode) encoder {
	unchecked := registers(op, "st")
	return func(s statement) {
		if len(s.args) == 2 && fetch == opMflo {
			unchecked(s)
			return
		}
		if !s.expect("rrx") {
			return
		}
		dest, left, right := s.threeAddress()
		divisor := s.inRegister(right)
		mayBeZero := right.kind != constant || right.value == 0
		isMachineForm := dest == regZero && !s.mars // to SPIM, "div $zero, s, t" is "div s, t"
		if mayBeZero && !isMachineForm {
			s.raiseUnless(instruction{op: opBne, s: divisor}, causeZeroDivisor)
		}
		s.emit(instruction{op: op, s: left, t: divisor})
		s.emit(instruction{op: fetch, d: dest})
	}
}

// checkedProduct encodes mulo and mulou: hi must be no more than the extension of lo.
func checkedProduct(op opcode) encoder {
	return func(s statement) {
		if !s.expect("rrx") {
			return
		}
		dest, left, right := s.threeAddress()
		source := s.inRegister(right)
		s.emit(instruction{op: op, s: left, t: source})
		s.emit(instruction{op: opMfhi, d: regAT})
		extension := uint8(regZero)
		if op == opMult {
			extension = dest
			s.emit(instruction{op: opMflo, d: dest})
			s.emit(instruction{op: opSra, d: dest, s: dest, imm: 31})
		}
		s.raiseUnless(instruction{op: opBeq, s: regAT, t: extension}, causeWideProduct)
		s.emit(instruction{op: opMflo, d: dest})
	}
}

func unsignedMultiply(s statement) {
	if s.expect("rrx") {
		dest, left, right := s.threeAddress()
		source := s.inRegister(right)
		s.emit(instruction{op: opMultu, s: left, t: source})
		s.emit(instruction{op: opMflo, d: dest})
	}
}

// absolute encodes abs. For the least integer, SPIM's overflows and MARS's wraps round.
func absolute(s statement) {
	if !s.expect("rr") {
		return
	}
	subtract := opSub
	if s.mars {
		subtract = opSubu
	}
	dest, source := s.args[0].reg, s.args[1].reg
	s.emit(instruction{op: opSra, d: regAT, s: source, imm: 31})
	s.emit(instruction{op: opXor, d: dest, s: source, t: regAT})
	s.emit(instruction{op: subtract, d: dest, s: dest, t: regAT})
}

// storeConditional always succeeds. MARS says so in the register, and SPIM leaves that alone.
func storeConditional(s statement) {
	store(opSw)(s)
	if s.mars && !s.failed {
		s.emit(instruction{op: opSum, d: s.args[0].reg, imm: 1})
	}
}

func unalignedWord(left, right encoder) encoder {
	return func(s statement) {
		right(s)
		if !s.failed {
			s.args[1].value += 3
			left(s)
		}
	}
}

func unalignedLoadHalf(loadHighByte opcode) encoder {
	return func(s statement) {
		if s.expect("ra") {
			dest := s.args[0].reg
			s.access(instruction{op: opLbu, d: regAT}, 0)
			s.access(instruction{op: loadHighByte, d: dest}, 1)
			s.emit(instruction{op: opSll, d: dest, s: dest, imm: 8})
			s.emit(instruction{op: opOr, d: dest, s: dest, t: regAT})
		}
	}
}

func unalignedStoreHalf(s statement) {
	if s.expect("ra") {
		s.access(instruction{op: opSb, t: s.args[0].reg}, 0)
		s.emit(instruction{op: opSrl, d: regAT, s: s.args[0].reg, imm: 8})
		s.access(instruction{op: opSb, t: regAT}, 1)
	}
}

// doubleWord encodes ld and sd, which move a register and the one after it.
func doubleWord(word encoder) encoder {
	return func(s statement) {
		word(s)
		if !s.failed {
			s.args[0].reg = (s.args[0].reg + 1) % 32
			s.args[1].value += 4
			word(s)
		}
	}
}
