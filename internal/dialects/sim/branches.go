package sim

// jump encodes a jump to a label or register that leaves the return address in link.
func jump(link uint8) encoder {
	return func(s statement) {
		if !s.expect("j") {
			return
		}
		target := s.args[0]
		switch {
		case target.kind == register:
			s.emit(instruction{op: opJalr, d: link, s: target.reg})
		case link == regZero:
			s.emitWithLabel(instruction{op: opJ}, target, asTarget)
		default:
			s.emitWithLabel(instruction{op: opJal, d: link}, target, asTarget)
		}
	}
}

// jumpAndLink encodes jal and jalr, which may name a register to link instead of $ra.
func jumpAndLink(s statement) {
	if len(s.args) == 2 {
		registers(opJalr, "ds")(s)
	} else {
		jump(regRA)(s)
	}
}

// comparison is a condition: that of a branch operation, perhaps with its operands swapped.
type comparison struct {
	op      opcode
	swapped bool
}

// negation gives, for each branch, the one that is taken when it is not.
var negation = [...]opcode{
	opBeq: opBne, opBne: opBeq,
	opBlt: opBge, opBge: opBlt,
	opBltu: opBgeu, opBgeu: opBltu,
}

func (c comparison) test(left, right uint8) instruction {
	if c.swapped {
		left, right = right, left
	}
	return instruction{op: c.op, s: left, t: right}
}

func (c comparison) branch(s statement) {
	if s.expect("rxl") {
		right := s.inRegister(s.args[1])
		s.emitWithLabel(c.test(s.args[0].reg, right), s.args[2], asTarget)
	}
}

func (c comparison) branchOnZero(s statement) {
	if s.expect("rl") {
		s.emitWithLabel(c.test(s.args[0].reg, regZero), s.args[1], asTarget)
	}
}

func (c comparison) trap(s statement) {
	if s.expect("rx") {
		right := s.inRegister(s.args[1])
		c.op = negation[c.op]
		s.raiseUnless(c.test(s.args[0].reg, right), causeTrap)
	}
}

// branchAndLink sets $ra whether or not the branch is taken.
func branchAndLink(op opcode) encoder {
	return func(s statement) {
		s.emit(instruction{op: opSum, d: regRA, imm: codeAddress(len(s.code) + 2)})
		comparison{op: op}.branchOnZero(s)
	}
}

// likely encodes a "branch likely", which skips the next instruction when it is not taken.
// SPIM does that even though it has no delay slots.
func likely(branch encoder) encoder {
	return func(s statement) {
		start := len(s.code)
		branch(s)
		s.emit(instruction{op: opJ, imm: int32(len(s.code) + 2)})
		if s.code[start].d == regRA {
			s.code[start].imm = codeAddress(len(s.code)) // return past that jump
		}
	}
}
