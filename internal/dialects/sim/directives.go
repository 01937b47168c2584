package sim

import "encoding/binary"

// MaxStaticData bounds the bytes that a program's directives may lay out.
const MaxStaticData = 64 << 20

const maxAlignment = 16 // as a power of two

func (s statement) directive() {
	switch s.name {
	case ".text":
		s.expect("", "c")
		s.inData = false
	case ".data", ".rdata", ".sdata":
		s.startData()
	case ".align":
		s.alignDirective()
	case ".byte":
		s.integers(1)
	case ".half":
		s.integers(2)
	case ".word":
		s.integers(4)
	case ".ascii":
		s.strings("")
	case ".asciiz":
		s.strings("\x00")
	case ".space":
		if s.expect("c") && s.needsData() {
			s.reserve(int64(s.args[0].value), s.args[0].span)
		}
	case ".comm", ".lcomm", ".extern":
		s.common()
	case ".globl", ".global", ".set", ".ent", ".end", ".frame", ".mask", ".fmask", ".file", ".loc":
		// These speak to linkers and debuggers.
	case ".float", ".double":
		s.fail(s.at, "floating point is not supported")
	case ".ktext", ".kdata":
		s.fail(s.at, "kernel segments are not supported")
	default:
		s.fail(s.at, "unknown directive %s", clip(s.name))
	}
}

func (s statement) startData() {
	s.inData, s.autoAlign, s.fresh = true, true, s.fresh[:0]
	if s.expect("", "c") && len(s.args) == 1 {
		s.cursor = int(s.inRange(s.args[0], dataBase, dataBase+MaxStaticData) - dataBase)
	}
}

func (s statement) needsData() bool {
	if !s.inData {
		s.fail(s.at, "%s belongs after .data", s.name)
	}
	return !s.failed
}

// inRange is the value of o, which must lie from low to high.
func (s statement) inRange(o operand, low, high int32) int32 {
	if o.value < low || o.value > high {
		s.fail(o.span, "%s takes a value from %d to %d", s.name, low, high)
		return low
	}
	return o.value
}

func (s statement) alignDirective() {
	if !s.expect("c") {
		return
	}
	if power := s.inRange(s.args[0], 0, maxAlignment); s.inData {
		s.autoAlign = s.autoAlign && power > 0
		s.align(1 << power)
	}
}

// align moves the cursor, and the labels that wait there, to a multiple of unit.
func (a *assembler) align(unit int) {
	if aligned := roundUp(a.cursor, unit); aligned != a.cursor {
		a.cursor = aligned
		for _, label := range a.fresh {
			a.labels[label] = int32(dataBase + aligned)
		}
	}
}

// reserve returns the next size bytes of static data, or nil if there is no room.
func (a *assembler) reserve(size int64, at span) []byte {
	if size < 0 || size > int64(MaxStaticData-a.cursor) {
		a.fail(at, "static data must take from 0 to %d bytes", MaxStaticData)
		return nil
	}
	start := a.cursor
	a.cursor += int(size)
	a.fresh = a.fresh[:0]
	if missing := a.cursor - len(a.data); missing > 0 {
		a.data = append(a.data, make([]byte, missing)...)
	}
	return a.data[start:a.cursor]
}

func (s statement) integers(size int) {
	if !s.needsData() {
		return
	}
	if s.autoAlign {
		s.align(size)
	}
	for _, arg := range s.args {
		if size == 4 && arg.repeat == 1 {
			s.expectClass(arg, 'v')
		} else {
			s.expectClass(arg, 'c')
		}
		if arg.kind == address {
			s.fixups = append(s.fixups, fixup{arg, inWord, s.cursor})
		}
		var word [4]byte
		binary.LittleEndian.PutUint32(word[:], uint32(arg.value))
		for room := s.reserve(int64(size)*int64(arg.repeat), arg.span); len(room) > 0; room = room[size:] {
			copy(room, word[:size])
		}
	}
}

func (s statement) strings(terminator string) {
	for _, arg := range s.args {
		if s.expectClass(arg, 's'); s.needsData() {
			text := arg.text + terminator
			copy(s.reserve(int64(len(text)), arg.span), text)
		}
	}
}

// common reserves a named block of data, from any segment.
func (s statement) common() {
	if !s.expect("lc") {
		return
	}
	wasInData := s.inData
	s.inData = true
	s.defineLabel(s.args[0].text, s.args[0].span)
	s.align(4)
	s.reserve(int64(s.args[1].value), s.args[1].span)
	s.inData = wasInData
}
