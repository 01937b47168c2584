package sim

import "strings"

const (
	maxAlignment = 16 // as a power of two
	// handlerAddress is where the processor goes on an exception.
	handlerAddress = 0x80000180
	// maxTextWords bounds the text, where a directive fills it.
	maxTextWords = 1 << 20
)

func (a *assembler) directive(head token, rest []token) {
	name := strings.ToLower(head.text)
	if name != head.text && !a.onlyInMARS(head.place, "unknown directive %s", clip(head.text)) {
		return
	}
	switch name {
	case ".text", ".ktext":
		a.parse(name, head.place, rest).startText(name == ".ktext")
	case ".data", ".rdata", ".sdata":
		a.parse(name, head.place, rest).startData(a.userSegment)
	case ".kdata":
		a.parse(name, head.place, rest).startData(a.kernelSegment)
	case ".align":
		a.parse(name, head.place, rest).alignDirective()
	case ".byte", ".half", ".word", ".float", ".double", ".ascii", ".asciiz":
		a.list = name
		a.parseList(name, head.place, rest).items()
	case ".space":
		a.parse(name, head.place, rest).space()
	case ".comm", ".lcomm":
		a.parse(name, head.place, rest).common()
	case ".extern":
		a.parse(name, head.place, rest).declareExtern()
	case ".lab":
		a.parse(name, head.place, rest).labelDirective()
	case ".globl", ".global", ".set", ".ent", ".end", ".frame", ".mask", ".fmask", ".file", ".loc",
		".alias", ".noalias", ".asm0", ".bgnb", ".endb", ".endr", ".livereg", ".option", ".verstamp", ".vreg":
		// These speak to linkers and debuggers.
	case ".err":
		a.fail(head.place, "the program asks for an error here")
	default:
		if a.onlyInMARS(head.place, "unknown directive %s", clip(head.text)) {
			a.marsDirective(name, head, rest)
		}
	}
}

func (a *assembler) marsDirective(name string, head token, rest []token) {
	switch name {
	case ".eqv":
		a.defineEquivalent(head, rest)
	case ".macro":
		a.beginMacro(head, rest)
	case ".end_macro":
		a.fail(head.place, "there is no .macro for this to end")
	case ".include":
		a.include(head, rest)
	default:
		a.warn(head.place, "unknown directive %s; the line is ignored, as in MARS", clip(head.text))
	}
}

func (s statement) labelDirective() {
	if s.expect("l") {
		s.defineLabel(s.args[0].text, s.args[0].place)
	}
}

// startText handles .text and .ktext, with or without an address.
func (s statement) startText(kernel bool) {
	if !s.expect("", "c") {
		return
	}
	s.segment = nil
	if kernel != s.inKernel {
		s.switchText()
	}
	if len(s.args) == 0 {
		return
	}
	address := s.args[0].value
	gap := (int(address) - int(codeAddress(len(s.code)))) / 4
	switch {
	case kernel && uint32(address) == handlerAddress:
		s.handler = len(s.code)
	case !kernel && gap > 0 && gap < maxTextWords:
		// Any other address is ignored: instructions are not where SPIM puts them anyway.
		s.fillText(opEnd, operand{place: s.args[0].place}, gap)
	}
}

// switchText goes from the user's text to the kernel's, or back. The two share one array,
// so each run of instructions ends in a jump to the next run of its own kind.
func (a *assembler) switchText() {
	a.inKernel = !a.inKernel
	end := len(a.code)
	a.emit(instruction{op: opEnd})
	if a.otherTextEnd != none {
		a.code[a.otherTextEnd] = instruction{op: opJ, imm: int32(len(a.code))}
	}
	a.otherTextEnd = end
}

// fillText emits count copies of something other than an instruction.
func (a *assembler) fillText(op opcode, value operand, count int) {
	if count < 0 || count > maxTextWords-len(a.code) {
		a.fail(value.place, "text with data in it must take from 0 to %d words", maxTextWords)
		return
	}
	for range count {
		a.emitWithLabel(instruction{op: op}, value, asAddress)
	}
}

func (s statement) startData(segment *segment) {
	s.segment = segment
	s.autoAlign = true
	s.waiting = s.waiting[:0]
	if !s.expect("", "c") || len(s.args) == 0 {
		return
	}
	offset := uint32(s.args[0].value) - segment.base
	if offset > MaxStaticData {
		s.fail(s.args[0].place, "%s takes an address from 0x%08x to 0x%08x", s.name, segment.base, segment.base+MaxStaticData)
		return
	}
	segment.cursor = int(offset)
}

func (s statement) alignDirective() {
	if !s.expect("c") {
		return
	}
	power := s.inRange(s.args[0], 0, maxAlignment)
	if power == 0 {
		s.autoAlign = false
	}
	if s.inData() {
		s.align(1 << power)
	}
}
