package sim

import "cmp"

// The address space is laid out as SPIM's is.
const (
	dataBase   = 0x10000000
	initialGP  = 0x10008000
	staticBase = 0x10010000 // where .data starts unless it names an address
	initialSP  = 0x7ffff000
	stackTop   = 0x80000000
)

const (
	pageBits = 17
	pageSize = 1 << pageBits
	pageMask = pageSize - 1
)

type page [pageSize]byte

// memory is a table of pages, each made when it is first touched. One table serves the
// data, the heap and the stack, so a load need not ask which of them it is in. The price is
// that the ends of the heap and of the stack are enforced only to the nearest page.
type memory struct {
	pages       *[1 << (32 - pageBits)]*page
	image       []byte // what the pages from dataBase on start out as
	brk         uint32 // the end of the heap so far
	heapEnd     uint32 // how far brk may go
	stackBottom uint32
}

func newMemory(image []byte, options Options) memory {
	heap := min(cmp.Or(max(options.HeapLimit, 0), DefaultHeapLimit), MaxHeapLimit)
	stack := min(cmp.Or(max(options.StackLimit, 0), DefaultStackLimit), MaxStackLimit)
	heapStart := dataBase + roundUp(max(len(image), staticBase-dataBase+1), pageSize)
	return memory{
		pages:       new([1 << (32 - pageBits)]*page),
		image:       image,
		brk:         uint32(heapStart),
		heapEnd:     uint32(heapStart) + uint32(heap),
		stackBottom: uint32(initialSP-stack) &^ pageMask,
	}
}

// roundUp rounds n up to a multiple of unit, a power of two.
func roundUp[T int | int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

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
	slot := &m.pages[address>>pageBits]
	if *slot == nil {
		if err := m.checkMapped(address); err != nil {
			return nil, err
		}
		*slot = new(page)
		if offset := int(address&^pageMask - dataBase); offset < len(m.image) {
			copy((*slot)[:], m.image[offset:])
		}
	}
	return (*slot)[address&pageMask:], nil
}

// checkMapped reports an address that is in neither the data, the heap nor the stack.
func (m *machine) checkMapped(address uint32) error {
	sp := uint32(m.regs[regSP])
	switch {
	case dataBase <= address && address < m.brk, m.stackBottom <= address && address < stackTop:
		return nil
	case m.heapEnd <= address && address < m.stackBottom && sp < m.stackBottom+pageSize:
		return m.fault(StackExhausted, "stack overflow")
	default:
		return m.fault(BadAddress, "bad address 0x%08x", address)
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
		if more, err := visit(chunk); !more || err != nil {
			return err
		}
		address += uint32(len(chunk))
		size -= len(chunk)
	}
	return nil
}
