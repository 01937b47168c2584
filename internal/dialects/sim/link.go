package sim

import (
	"maps"
	"slices"
	"strings"
)

// fixup is a use of a label, to be filled in once all labels are known.
type fixup struct {
	operand
	use     labelUse
	index   int      // in the code, or in the segment
	segment *segment // for asData
	size    int      // of each item, for asData
}

type labelUse uint8

const (
	asAddress labelUse = iota // an instruction's immediate is the label's address
	asTarget                  // or the index of the instruction there
	asData
)

// link finishes the program: its end, its start, and every use of a label.
func (a *assembler) link() {
	// There are two, because a likely branch may skip one.
	a.emit(instruction{op: opEnd})
	a.emit(instruction{op: opEnd})
	a.allocateExterns()
	for _, f := range a.fixups {
		a.failed = false
		a.resolve(f)
	}
	a.failed = false
	a.chooseEntry()
	a.data, a.kernelData = a.userSegment.bytes, a.kernelSegment.bytes
	a.dataSize, a.kernelDataSize = a.userSegment.size(), a.kernelSegment.size()
}

func (a *assembler) resolve(f fixup) {
	value, defined := a.labels[f.text]
	if !defined {
		value, defined = a.constants[f.text]
	}
	value += f.value
	switch {
	case !defined:
		a.undefined(f.operand)
	case f.use == asData:
		end := f.index + f.size*int(f.repeat)
		fill(f.segment.bytes[f.index:end], f.size, value)
	case f.use == asAddress:
		a.code[f.index].imm = value
	case a.indexOf(value) == none:
		a.fail(f.place, "%s is not the address of an instruction", clip(f.text))
	default:
		a.code[f.index].imm = int32(a.indexOf(value))
	}
}

// undefined reports a name that means nothing. It may be a register, misspelled.
func (a *assembler) undefined(o operand) {
	switch {
	case strings.HasPrefix(o.text, "$"):
		a.fail(o.place, "there is no register or label %s", clip(o.text))
	case lacksDollar(o.text):
		a.fail(o.place, "%s is not defined; did you mean $%[1]s?", o.text)
	default:
		a.fail(o.place, "%s is not defined", clip(o.text))
	}
}

// indexOf finds the instruction at an address, or none.
func (p *Program) indexOf(address int32) int {
	offset := uint32(address - textBase)
	if offset%4 != 0 || int(offset/4) >= len(p.code) {
		return none
	}
	return int(offset / 4)
}

// chooseEntry decides where a run starts. SPIM calls main, and MARS starts at the top.
func (a *assembler) chooseEntry() {
	top := place{file: a.file}
	main := a.indexOf(a.labels["main"])
	if main != none && a.rules != MARS {
		a.warnOfSkippedCode(main)
		a.emitStartUp(main)
		return
	}
	if !a.onlyInMARS(top, "the program has no label main to start at") {
		return
	}
	// A program that brings its own start-up code for SPIM calls it __start.
	a.entry = a.indexOf(a.labels["__start"])
	if a.entry == none || a.rules == MARS {
		a.entry = a.first
	}
	if a.entry == none {
		a.fail(top, "the program has no instructions")
	}
}

// warnOfSkippedCode speaks up if the program seems meant to start above main.
func (a *assembler) warnOfSkippedCode(main int) {
	if a.rules == StrictSPIM || a.first == none || main <= a.first {
		return
	}
	first := a.code[a.first]
	goesToMain := (first.op == opJ || first.op == opJal) && int(first.imm) == main
	hasLabel := slices.Contains(slices.Collect(maps.Values(a.labels)), codeAddress(a.first))
	isFunctionForSPIM := hasLabel && !a.mars
	if !goesToMain && !isFunctionForSPIM {
		a.warn(a.places[a.first], "the program starts at main, as in SPIM; with --mars it starts here")
	}
}

// emitStartUp writes the code that calls main and exits when it returns.
func (a *assembler) emitStartUp(main int) {
	a.entry = len(a.code)
	a.callsMain = true
	a.at = a.places[main]
	a.emit(instruction{op: opJal, d: regRA, imm: int32(main)})
	a.emit(instruction{op: opSum, d: regV0, imm: sysExit})
	a.emit(instruction{op: opSyscall})
}
