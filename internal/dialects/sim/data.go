package sim

import "encoding/binary"

// MaxStaticData bounds the bytes that a program's directives may lay out, up to the last that they give a value.
const MaxStaticData = 64 << 20

// maxStaticSpace bounds them together with the zeros that follow, which cost nothing until they are touched.
const maxStaticSpace = 512 << 20

// segment is the user's static data, or the kernel's.
type segment struct {
	base     uint32
	bytes    []byte
	cursor   int // where in bytes the next item goes
	zerosEnd int // where the last .space ends, which may be past bytes
}

func (s *segment) size() int { return max(len(s.bytes), s.zerosEnd) }

func (s *segment) address() int32 { return int32(s.base) + int32(s.cursor) }

// layout says where the next statement goes.
type layout struct {
	userSegment, kernelSegment *segment

	segment   *segment // the one being filled, or nil in the text
	autoAlign bool     // whether numbers align themselves
	waiting   []string // the labels at the cursor, which move with it when it is aligned
	list      string   // the directive whose list a line without one continues
	reserved  int64    // the bytes laid out so far

	inKernel     bool // whether the text being filled is the kernel's
	otherTextEnd int  // the index at which the other kind of text left off, or none
}

func newLayout() layout {
	return layout{
		userSegment:   &segment{base: dataBase, cursor: staticBase - dataBase},
		kernelSegment: &segment{base: kernelDataBase},
		list:          ".word",
		otherTextEnd:  none,
	}
}

func (l *layout) inData() bool { return l.segment != nil }

// align moves the cursor, and the labels that wait there, to a multiple of unit.
func (a *assembler) align(unit int) {
	aligned := roundUp(a.segment.cursor, unit)
	if aligned == a.segment.cursor {
		return
	}
	a.segment.cursor = aligned
	for _, label := range a.waiting {
		a.labels[label] = a.segment.address()
	}
}

// reserve returns the next size bytes of the segment, or nil if there is no room.
func (a *assembler) reserve(size int64, at place) []byte {
	s := a.segment
	used := max(int64(s.cursor), a.reserved)
	if size < 0 || used+size > MaxStaticData {
		a.fail(at, "static data must take from 0 to %d bytes", MaxStaticData)
		return nil
	}
	start := s.cursor
	s.cursor += int(size)
	a.reserved += size
	a.waiting = a.waiting[:0]
	missing := max(s.cursor-len(s.bytes), 0)
	s.bytes = append(s.bytes, make([]byte, missing)...)
	return s.bytes[start:s.cursor]
}

// reserveZeros lays out zeros without storing them.
func (a *assembler) reserveZeros(size int64, at place) {
	s := a.segment
	if size < 0 || int64(s.cursor)+size > maxStaticSpace {
		a.fail(at, "static data must take from 0 to %d bytes", maxStaticSpace)
		return
	}
	s.cursor += int(size)
	s.zerosEnd = max(s.zerosEnd, s.cursor)
	a.waiting = a.waiting[:0]
}

// continueList takes a line of data that has no directive as more of the list before it.
func (a *assembler) continueList(tokens []token) {
	at := tokens[0].place
	if !a.onlyInMARS(at, "expected a directive such as %s", a.list) {
		return
	}
	earlier := len(a.errors)
	a.parseList(a.list, at, tokens).items()
	for _, e := range a.errors[earlier:] {
		_ = e.Hint("this line starts with no directive, so it goes on with " + a.list + "; is a colon or a dot missing?")
	}
}

// items lays out the operands of .byte, .half, .word, .float, .double, .ascii or .asciiz.
func (s statement) items() {
	if !s.inData() && s.name != ".word" {
		s.fail(s.nameAt, "%s belongs after .data", s.name)
	}
	for _, item := range s.args {
		if s.failed {
			return
		}
		switch s.name {
		case ".byte":
			s.integer(item, 1)
		case ".half":
			s.integer(item, 2)
		case ".word":
			s.integer(item, 4)
		case ".float":
			s.realItem(item, 4)
		case ".double":
			s.realItem(item, 8)
		case ".ascii":
			s.characters(item, "")
		default:
			s.characters(item, "\x00")
		}
	}
}

func (s statement) integer(item operand, size int) {
	s.expectClass(item, 'v')
	if !s.inData() {
		s.fillText(opWord, item, int(item.repeat))
		return
	}
	if s.autoAlign {
		s.align(size)
	}
	if item.kind == symbolic {
		s.fixups = append(s.fixups, fixup{item, asData, s.segment.cursor, s.segment, size})
	}
	room := s.reserve(int64(size)*int64(item.repeat), item.place)
	fill(room, size, item.value)
}

// fill repeats the low size bytes of a value.
func fill(room []byte, size int, value int32) {
	var word [4]byte
	binary.LittleEndian.PutUint32(word[:], uint32(value))
	for ; len(room) > 0; room = room[size:] {
		copy(room, word[:size])
	}
}

func (s statement) characters(item operand, terminator string) {
	s.expectClass(item, 's')
	text := item.text + terminator
	room := s.reserve(int64(len(text))*int64(item.repeat), item.place)
	for ; len(room) > 0; room = room[len(text):] {
		copy(room, text)
	}
}

func (s statement) space() {
	if !s.expect("c") {
		return
	}
	size := s.args[0]
	if s.inData() {
		s.reserveZeros(int64(size.value), size.place)
		return
	}
	bytes := int(s.inRange(size, 0, 4*maxTextWords))
	s.fillText(opWord, operand{place: size.place}, roundUp(bytes, 4)/4)
}

// common handles .comm and .lcomm, which reserve a named block of data even from the text.
func (s statement) common() {
	if s.expect("lc") {
		s.reserveBlock(s.args[0], s.args[1])
	}
}

func (a *assembler) reserveBlock(name, size operand) {
	current := a.segment
	a.segment = a.userSegment
	a.defineLabel(name.text, name.place)
	a.align(4)
	a.reserveZeros(int64(size.value), size.place)
	a.segment = current
}

// extern is a block of data that .extern names. The program may go on to define it.
type extern struct{ name, size operand }

func (s statement) declareExtern() {
	if s.expect("lc", "l") && len(s.args) == 2 {
		s.externs = append(s.externs, extern{s.args[0], s.args[1]})
	}
}

// allocateExterns puts those that the program did not define below its data, near $gp.
// One that does not fit there goes after the data.
func (a *assembler) allocateExterns() {
	a.waiting = nil
	a.userSegment.cursor = max(a.userSegment.cursor, a.userSegment.size())
	next := int32(dataBase)
	for _, e := range a.externs {
		_, defined := a.labels[e.name.text]
		fits := 0 <= e.size.value && e.size.value <= staticBase-next
		switch {
		case defined:
		case fits:
			a.labels[e.name.text] = next
			next += roundUp(e.size.value, 4)
		default:
			a.reserveBlock(e.name, e.size)
		}
	}
}
