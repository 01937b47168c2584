package sim

import (
	"cmp"
	"encoding/binary"
)

// The address space is laid out as SPIM's and MARS's are.
const (
	dataBase       = 0x10000000
	initialGP      = 0x10008000
	staticBase     = 0x10010000 // where .data starts unless it names an address
	marsHeapBase   = 0x10040000
	marsDataEnd    = 0x10400000 // MARS has memory up to here without being asked
	marsInitialSP  = 0x7fffeffc
	initialSP      = 0x7ffff000
	stackTop       = 0x80000000
	kernelDataBase = 0x90000000
	deviceBase     = 0xffff0000
)

const (
	pageBits = 17
	pageSize = 1 << pageBits
	pageMask = pageSize - 1
)

type page [pageSize]byte

func (p *page) doubleWord(address uint32) []byte {
	at := int(address & (pageMask &^ 7))
	return p[at : at+8 : at+8]
}

func (p *page) word(address uint32) []byte {
	at := int(address & (pageMask &^ 3))
	return p[at : at+4 : at+4]
}

func (p *page) half(address uint32) []byte {
	at := int(address & (pageMask &^ 1))
	return p[at : at+2 : at+2]
}

// memory is a table of pages, each made when it is first touched. One table serves the
// data, the heap and the stack, so a load need not ask which of them it is in. The price is
// that the ends of the heap and of the stack are enforced only to the nearest page.
type memory struct {
	pages       *[1 << (32 - pageBits)]*page
	images      []image
	brk         uint32 // the end of the heap so far
	heapEnd     uint32 // how far brk may go
	stackBottom uint32
}

// image is what a range of memory holds at the start.
type image struct {
	base  uint32
	bytes []byte
}

func newMemory(p *Program, options Options) memory {
	heapSize := min(cmp.Or(max(options.HeapLimit, 0), DefaultHeapLimit), MaxHeapLimit)
	stackSize := min(cmp.Or(max(options.StackLimit, 0), DefaultStackLimit), MaxStackLimit)
	dataSize := max(p.dataSize, staticBase-dataBase+1)
	heapStart := uint32(dataBase + roundUp(dataSize, pageSize))
	if p.mars {
		heapStart = max(heapStart, marsHeapBase)
	}
	stackBottom := uint32(initialSP-stackSize) &^ pageMask
	return memory{
		pages:       new([1 << (32 - pageBits)]*page),
		images:      []image{{dataBase, p.data}, {kernelDataBase, p.kernelData}},
		brk:         heapStart,
		heapEnd:     min(heapStart+uint32(heapSize), stackBottom),
		stackBottom: stackBottom,
	}
}

// passArguments gives main the argc, argv and envp of a C program, as SPIM's start-up code does.
// The only argument is the program's name, and the environment is empty.
func (m *machine) passArguments() {
	const argv, envp, name = initialSP + 4, initialSP + 12, initialSP + 16
	var stack []byte
	for _, word := range []uint32{1, name, 0, 0} {
		stack = binary.LittleEndian.AppendUint32(stack, word)
	}
	stack = append(stack, m.file.Name...)
	m.images = append(m.images, image{initialSP, stack})
	m.regs[regA0], m.regs[regA1], m.regs[regA2] = 1, argv, envp
	m.regs[regV0] = 4 // left over from finding envp
}

// roundUp rounds n up to a multiple of unit, a power of two.
func roundUp[T int | int32 | int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

// sbrk grows the heap, and returns the address of the new zeroed block, or -1.
func (m *memory) sbrk(size int32) int32 {
	rounded := roundUp(int64(size), 4)
	if size < 0 || rounded > int64(m.heapEnd-m.brk) {
		return -1
	}
	block := m.brk
	m.brk += uint32(rounded)
	return int32(block)
}

// bytesAt returns the memory from address to the end of its page, making the page if need be.
func (m *machine) bytesAt(address uint32) ([]byte, error) {
	number := address >> pageBits
	if m.pages[number] == nil {
		if !m.isMapped(address) {
			return nil, m.unmapped(address)
		}
		m.pages[number] = m.newPage(address &^ pageMask)
	}
	return m.pages[number][address&pageMask:], nil
}

func (m *memory) newPage(start uint32) *page {
	p := new(page)
	for _, image := range m.images {
		offset := int64(image.base) - int64(start)
		startsHere := 0 <= offset && offset < pageSize
		reachesHere := offset < 0 && -offset < int64(len(image.bytes))
		if startsHere {
			copy(p[offset:], image.bytes)
		} else if reachesHere {
			copy(p[:], image.bytes[-offset:])
		}
	}
	return p
}

func within(address, start, end uint32) bool { return start <= address && address < end }

func (m *machine) isMapped(address uint32) bool {
	dataEnd := m.brk
	if m.mars {
		dataEnd = max(dataEnd, marsDataEnd)
	}
	return within(address, dataBase, dataEnd) ||
		within(address, m.stackBottom, stackTop) ||
		within(address, kernelDataBase, kernelDataBase+uint32(m.kernelDataSize))
}

// unmapped explains an address that has no memory.
func (m *machine) unmapped(address uint32) error {
	stackIsFull := uint32(m.regs[regSP]) < m.stackBottom+pageSize
	switch {
	case stackIsFull && within(address, m.heapEnd, m.stackBottom):
		return m.fault(StackExhausted, "stack overflow")
	case m.rules == StrictSPIM:
		return m.badAddress(address, "bad address 0x%08x")
	case within(address, deviceBase, deviceBase+0x20):
		return m.fault(Unsupported, "0x%08x belongs to a memory-mapped device, and the simulator has none", address)
	case within(address, dataBase, marsDataEnd):
		return m.badAddress(address, "bad address 0x%08x; with --mars there is memory there")
	default:
		return m.badAddress(address, "bad address 0x%08x")
	}
}

// eachChunk calls visit on successive pieces of the size bytes at address, while it says so.
func (m *machine) eachChunk(address uint32, size int, visit func([]byte) (more bool, err error)) error {
	for size > 0 {
		chunk, err := m.bytesAt(address)
		if err != nil {
			return err
		}
		chunk = chunk[:min(size, len(chunk))]
		more, err := visit(chunk)
		if !more || err != nil {
			return err
		}
		address += uint32(len(chunk))
		size -= len(chunk)
	}
	return nil
}
