package host

import (
	"encoding/binary"

	"github.com/nano/nano/internal/pass"
)

// The data and then the heap grow up from dataBase, and the stack down from StackTop.
const (
	dataBase = 0x10000000
	// StackTop is the address just past the stack.
	StackTop = 0x7fff0000
	// StackSize bounds the stack, in bytes.
	StackSize   = 128 << 20
	stackBottom = StackTop - StackSize
)

const pageSize = 1 << 14

// Memory is the bytes of a program in a dialect of words and addresses. Words are
// little-endian. An access outside the data, the heap and the stack ends the run.
type Memory struct {
	w   *World
	end uint32 // of the data and the heap
	// Pages are numbered from dataBase up and from StackTop down, and made when first touched.
	low, high []*[pageSize]byte
}

// NewMemory makes a memory that has only a stack.
func (w *World) NewMemory() *Memory { return &Memory{w: w, end: dataBase} }

// Space adds zero bytes to the data, at a multiple of 4, and gives their address.
func (m *Memory) Space(size int32) int32 {
	address, ok := m.extend(size)
	if !ok {
		m.w.Broken("there is no room for %d bytes of data", size)
	}
	return address
}

// Text adds a string to the data: a word that holds the length, then the bytes.
func (m *Memory) Text(value string) int32 {
	address := m.Space(4 + int32(len(value)))
	m.Store(address, int32(len(value)))
	m.storeBytes(address+4, value)
	return address
}

func (m *Memory) extend(size int32) (address int32, ok bool) {
	end := (int64(m.end) + int64(size) + 3) &^ 3
	if size < 0 || end > stackBottom {
		return 0, false
	}
	address = int32(m.end)
	m.end = uint32(end)
	return address, true
}

// at gives the memory from an address, which must be a multiple of size, to the end of its page.
func (m *Memory) at(address int32, size uint32) []byte {
	var pages *[]*[pageSize]byte
	var number uint32
	a := uint32(address)
	switch {
	case a&(size-1) != 0:
		m.w.Broken("address 0x%08x is not a multiple of %d", a, size)
	case dataBase <= a && a < m.end:
		pages, number = &m.low, (a-dataBase)/pageSize
	case stackBottom <= a && a < StackTop:
		pages, number = &m.high, (StackTop-1-a)/pageSize
	case stackBottom-StackSize <= a && a < stackBottom:
		m.w.Stop(pass.ErrStack)
	default:
		m.w.Broken("there is no memory at address 0x%08x", a)
	}
	for len(*pages) <= int(number) {
		*pages = append(*pages, nil)
	}
	if (*pages)[number] == nil {
		(*pages)[number] = new([pageSize]byte)
	}
	return (*pages)[number][uint32(address)%pageSize:]
}

// Load reads an aligned word.
func (m *Memory) Load(address int32) int32 {
	return int32(binary.LittleEndian.Uint32(m.at(address, 4)))
}

// Store writes an aligned word.
func (m *Memory) Store(address, value int32) {
	binary.LittleEndian.PutUint32(m.at(address, 4), uint32(value))
}

// LoadByte reads an unsigned byte.
func (m *Memory) LoadByte(address int32) int32 { return int32(m.at(address, 1)[0]) }

// StoreByte writes the low byte of a value.
func (m *Memory) StoreByte(address, value int32) { m.at(address, 1)[0] = byte(value) }

// System makes one of the calls that a target supplies.
func (m *Memory) System(name string, args []int32) int32 {
	switch {
	case name == "sys.exit" && len(args) == 1:
		m.w.Exit(args[0])
	case name == "sys.grow" && len(args) == 1:
		return m.grow(args[0])
	case name == "sys.read" && len(args) == 3:
		return m.read(args[0], args[1], args[2])
	case name == "sys.write" && len(args) == 3:
		return m.write(args[0], args[1], args[2])
	case name == "sys.fill" && len(args) == 3:
		m.setBlocks(args[0], args[2], func(int32) int32 { return args[1] })
	case name == "sys.copy" && len(args) == 3:
		m.copyBlocks(args[0], args[1], args[2])
	default:
		m.w.Broken("there is no function %s of %d arguments", name, len(args))
	}
	return 0
}

// blockSize is the unit of sys.fill and sys.copy, in bytes.
const blockSize = 64

func (m *Memory) setBlocks(address, size int32, wordAt func(offset int32) int32) {
	if size <= 0 || size%blockSize != 0 {
		m.w.Broken("%d is not a positive multiple of %d bytes", size, blockSize)
	}
	for offset := int32(0); offset < size; offset += 4 {
		m.Store(address+offset, wordAt(offset))
	}
}

func (m *Memory) copyBlocks(to, from, size int32) {
	if uint32(to-from) < uint32(size) || uint32(from-to) < uint32(size) {
		m.w.Broken("sys.copy is given places that overlap")
	}
	m.setBlocks(to, size, func(offset int32) int32 { return m.Load(from + offset) })
}

func (m *Memory) grow(size int32) int32 {
	if m.w.Claim(int64(size)) {
		if address, ok := m.extend(size); ok {
			return address
		}
	}
	return -1
}

func (m *Memory) read(stream, buffer, size int32) int32 {
	if stream != 0 || size < 0 {
		return -1
	}
	text := m.w.Read(int(size))
	m.storeBytes(buffer, text)
	return int32(len(text))
}

func (m *Memory) write(stream, buffer, size int32) int32 {
	switch {
	case stream == 1 && size >= 0:
		m.w.Print(m.loadBytes(buffer, size))
	case stream == 2 && size >= 0:
		m.w.Complain(m.loadBytes(buffer, size))
	default:
		return -1
	}
	return size
}

func (m *Memory) storeBytes(address int32, text string) {
	for i := range len(text) {
		m.StoreByte(address+int32(i), int32(text[i]))
	}
}

func (m *Memory) loadBytes(address, count int32) string {
	var text []byte
	for i := range count {
		text = append(text, byte(m.LoadByte(address+i)))
	}
	return string(text)
}
