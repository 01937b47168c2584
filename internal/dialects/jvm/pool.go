package jvm

import (
	"encoding/binary"
	"fmt"
)

// What a class file cannot go beyond.
const (
	MaxCodeBytes   = 65535
	MaxBranchBytes = 32767
	MaxParamWords  = 255
	MaxStringBytes = 65535
	MaxPoolEntries = 65534
	// maxCount bounds whatever else it counts in two bytes: fields, locals, lines and so on.
	maxCount = 65535
)

// The tags of a pool's entries.
const (
	utf8Tag, intTag, floatTag, longTag, doubleTag = 1, 3, 4, 5, 6
	classTag, stringTag, fieldTag, methodTag      = 7, 8, 9, 10
	nameAndTypeTag                                = 12
)

// Pool is the constant pool of a class: each name and constant that it uses, once. The zero Pool is empty.
type Pool struct {
	// Entries counts a long or a double twice, as the JVM does.
	Entries int

	bytes   []byte
	indexes map[poolKey]int
	err     error
}

type poolKey struct {
	tag           byte
	text          string
	first, second int
}

// u2 appends numbers of two bytes each.
func u2(out []byte, numbers ...int) []byte {
	for _, n := range numbers {
		out = binary.BigEndian.AppendUint16(out, uint16(n))
	}
	return out
}

func u4(out []byte, n int) []byte { return binary.BigEndian.AppendUint32(out, uint32(n)) }

// add gives the index of an entry, which it makes if it is new.
func (p *Pool) add(key poolKey, contents []byte) int {
	if index, ok := p.indexes[key]; ok {
		return index
	}
	if p.indexes == nil {
		p.indexes = map[poolKey]int{}
	}
	p.Entries++
	index := p.Entries
	if key.tag == longTag || key.tag == doubleTag {
		p.Entries++
	}
	p.indexes[key] = index
	p.bytes = append(append(p.bytes, key.tag), contents...)
	return index
}

func (p *Pool) utf8(text string) int {
	encoded := modifiedUTF8(text)
	if len(encoded) > MaxStringBytes {
		p.err = fmt.Errorf("a name or a string takes %d bytes, and the JVM allows %d", len(encoded), MaxStringBytes)
	}
	return p.add(poolKey{tag: utf8Tag, text: text}, append(u2(nil, len(encoded)), encoded...))
}

func (p *Pool) single(tag byte, index int) int {
	return p.add(poolKey{tag: tag, first: index}, u2(nil, index))
}

func (p *Pool) pair(tag byte, first, second int) int {
	return p.add(poolKey{tag: tag, first: first, second: second}, u2(nil, first, second))
}

func (p *Pool) class(name string) int { return p.single(classTag, p.utf8(name)) }

func (p *Pool) constant(c constant) int {
	if c.descriptor == stringType {
		return p.single(stringTag, p.utf8(c.text))
	}
	tag := map[string]byte{"I": intTag, "F": floatTag, "J": longTag, "D": doubleTag}[c.descriptor]
	bits := binary.BigEndian.AppendUint64(nil, c.bits)
	bits = bits[len(bits)-4*Width(c.descriptor):]
	return p.add(poolKey{tag: tag, text: string(bits)}, bits)
}

// operand gives the index of what an instruction names, or 0 if that is not in the pool.
func (p *Pool) operand(in Instr) int {
	switch in.Op.Operand {
	case ConstantOperand, WideOperand:
		c, _ := parseConstant(in)
		return p.constant(c)
	case ClassOperand:
		return p.class(in.Operands[0])
	case FieldOperand:
		return p.member(fieldTag, in.Member())
	case MethodOperand:
		return p.member(methodTag, in.Member())
	}
	return 0
}

func (p *Pool) member(tag byte, m Member) int {
	return p.pair(tag, p.class(m.Class), p.pair(nameAndTypeTag, p.utf8(m.Name), p.utf8(m.Descriptor)))
}

// AddField adds the entries that a field's declaration needs.
func (p *Pool) AddField(f Field) { p.field(nil, f) }

// AddMethod adds the entries that a method needs, and at least those of its stack maps.
func (p *Pool) AddMethod(m *Method) {
	name, descriptor := splitSignature(m.Signature)
	p.utf8(name)
	p.utf8(descriptor)
	params, _, _ := splitDescriptor(descriptor)
	p.addClasses(params)
	for _, c := range m.Catches {
		p.class(c.Class)
	}
	for _, in := range m.Code {
		if !in.IsLabel() && p.operand(in) != 0 {
			_, pushes := in.Effect()
			p.addClasses(pushes)
			if in.Op.Name == "anewarray" {
				p.class("[" + typeOfClass(in.Operands[0]))
			}
		}
	}
}

// addClasses adds those of some types, and of their elements.
func (p *Pool) addClasses(types []string) {
	for _, t := range types {
		for ; isReference(t); t = t[1:] {
			p.class(ClassOfType(t))
			if t[0] != '[' {
				break
			}
		}
	}
}
