package jvm

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// link gives what an instruction does.
func (m *machine) link(in Instr, labels map[string]int) func(*activation) {
	name := in.Op.general()
	pops, pushes := in.Effect()
	popped, pushed := widthOfAll(pops), widthOfAll(pushes)
	slot := in.number(0)
	switch {
	case in.Op.Shuffle != nil:
		return in.Op.Shuffle.apply
	case in.IsBranch():
		isTaken, target := condition(name), labels[in.Operands[0]]
		return func(a *activation) {
			if isTaken(a.popAll(popped)) {
				a.next = target
			}
		}
	case strings.HasSuffix(name, "return"):
		return func(a *activation) { a.stack, a.next = a.popAll(popped), returned }
	}
	switch name {
	case "iload", "fload", "dload", "aload":
		return func(a *activation) { a.push(a.locals[slot], pushed) }
	case "istore", "fstore", "dstore", "astore":
		return func(a *activation) { a.locals[slot] = a.pop(popped) }
	case "iinc":
		step := int32(in.number(1))
		return func(a *activation) { a.locals[slot] = intWord(a.locals[slot].int() + step) }
	}
	compute := m.meaning(in)
	return func(a *activation) {
		result := compute(a.popAll(popped))
		if pushed > 0 {
			a.push(result, pushed)
		}
	}
}

func (s *Shuffle) apply(a *activation) {
	var taken [4]word
	copy(taken[:], a.popAll(len(s.Before)))
	for _, letter := range s.After {
		a.push(taken[letter-'a'], 1)
	}
}

// condition tells from a branch's operands whether it is taken. With one operand, it compares that with 0 or null.
func condition(name string) func([]word) bool {
	switch name {
	case "goto", "goto_w":
		return func([]word) bool { return true }
	case "ifnull", "ifnonnull":
		return func(w []word) bool { return (w[0].ref == nil) == (name == "ifnull") }
	case "if_acmpeq", "if_acmpne":
		return func(w []word) bool { return (w[0].ref == w[1].ref) == (name == "if_acmpeq") }
	}
	// Whether it is taken if the first is less, equal or greater.
	isTaken := map[string][3]bool{
		"eq": {false, true, false}, "ne": {true, false, true}, "lt": {true, false, false},
		"le": {true, true, false}, "gt": {false, false, true}, "ge": {false, true, true},
	}[name[len(name)-2:]]
	if strings.HasPrefix(name, "if_") {
		return func(w []word) bool { return isTaken[1+cmp.Compare(w[0].int(), w[1].int())] }
	}
	return func(w []word) bool { return isTaken[1+cmp.Compare(w[0].int(), 0)] }
}

// meaning gives the word that an instruction pushes, as a function of those that it pops.
func (m *machine) meaning(in Instr) func([]word) word {
	always := func(w word) func([]word) word { return func([]word) word { return w } }
	name := in.Op.general()
	switch name {
	case "nop", "aconst_null":
		return always(word{})
	case "bipush", "sipush":
		return always(intWord(int32(in.number(0))))
	case "ldc", "ldc2_w":
		c, _ := parseConstant(in)
		if c.descriptor == stringType {
			return always(m.intern(c.text))
		}
		return always(word{bits: c.bits})
	case "idiv", "irem":
		divide := arithmetic(name)
		return func(w []word) (result word) {
			if m.require(w[1].int() != 0, "ArithmeticException") {
				result = divide(w)
			}
			return result
		}
	case "athrow":
		return func(w []word) word {
			if m.isObject(w[0]) {
				m.thrown = w[0].ref
			}
			return word{}
		}
	case "getstatic", "putstatic", "getfield", "putfield":
		return m.fieldAccess(in)
	case "invokestatic", "invokespecial":
		return m.callee(in.Member())
	case "invokevirtual":
		return m.virtualCall(in.Member())
	case "new", "checkcast", "instanceof":
		return m.classOperation(name, in.Operands[0])
	case "newarray":
		element, _, _ := elementType(in.Operands[0])
		return func(w []word) word { return m.newArray("["+element, int(w[0].int())) }
	case "anewarray":
		descriptor := "[" + typeOfClass(in.Operands[0])
		return func(w []word) word { return m.newArray(descriptor, int(w[0].int())) }
	case "arraylength":
		return func(w []word) (length word) {
			if m.isObject(w[0]) {
				length = intWord(int32(w[0].ref.length()))
			}
			return length
		}
	case "iaload", "faload", "daload", "aaload", "baload":
		return m.loadElement
	case "iastore", "fastore", "dastore", "aastore", "bastore":
		return m.storeElement
	default:
		return arithmetic(name)
	}
}

func (m *machine) fieldAccess(in Instr) func([]word) word {
	var cell func(w []word) *word
	if strings.HasSuffix(in.Op.Name, "static") {
		static := m.static(in.Member())
		cell = func([]word) *word { return static }
	} else {
		member, isOwn := m.resolve(in.Member())
		if !isOwn {
			m.lacks(member)
		}
		index := slices.Index(m.layout(member.Class), member)
		cell = func(w []word) *word {
			if !m.isObject(w[0]) {
				return &word{}
			}
			return &w[0].ref.fields[index]
		}
	}
	if strings.HasPrefix(in.Op.Name, "get") {
		return func(w []word) word { return *cell(w) }
	}
	width := Width(in.Operands[1])
	return func(w []word) word {
		*cell(w) = w[len(w)-width]
		return word{}
	}
}

func (m *machine) virtualCall(named Member) func([]word) word {
	callees := map[string]func([]word) word{} // by the receiver's type
	return func(w []word) word {
		if !m.isObject(w[0]) {
			return word{}
		}
		receiver := w[0].ref.descriptor
		if callees[receiver] == nil {
			member, isOwn := m.resolve(Member{ClassOfType(receiver), named.Name, named.Descriptor})
			if !isOwn {
				member = named
			}
			callees[receiver] = m.callee(member)
		}
		return callees[receiver](w)
	}
}

func (m *machine) classOperation(name, class string) func([]word) word {
	descriptor := typeOfClass(class)
	switch name {
	case "checkcast":
		return func(w []word) word {
			m.require(w[0].ref == nil || m.isSubtype(w[0].ref.descriptor, descriptor), "ClassCastException")
			return w[0]
		}
	case "instanceof":
		return func(w []word) word { return truth(w[0].ref != nil && m.isSubtype(w[0].ref.descriptor, descriptor)) }
	}
	m.load(class)
	size := len(m.layout(class))
	return func([]word) word {
		m.claim(4 * max(size, 1))
		return word{ref: &object{descriptor: descriptor, fields: make([]word, size)}}
	}
}

func truth(holds bool) word {
	if holds {
		return intWord(1)
	}
	return intWord(0)
}

func (m *machine) newArray(descriptor string, length int) word {
	element := descriptor[1:]
	bytes := 4 * Width(element) * length
	if element == "B" {
		bytes = length / 4096 // these are only the library's buffers, which other targets keep outside the heap
	}
	if !m.require(length >= 0, "NegativeArraySizeException") || !m.claim(bytes) {
		return word{}
	}
	if isReference(element) {
		return word{ref: &object{descriptor: descriptor, fields: make([]word, length)}}
	}
	return word{ref: &object{descriptor: descriptor, numbers: make([]uint64, length)}}
}

func (m *machine) hasElement(array, index word) bool {
	return m.isObject(array) && m.require(index.int() >= 0 && int(index.int()) < array.ref.length(), "ArrayIndexOutOfBoundsException")
}

func (m *machine) loadElement(w []word) word {
	array, index := w[0].ref, w[1].int()
	switch {
	case !m.hasElement(w[0], w[1]):
		return word{}
	case array.numbers == nil:
		return array.fields[index]
	case array.descriptor == "[B":
		return intWord(int32(int8(array.numbers[index])))
	}
	return word{bits: array.numbers[index]}
}

func (m *machine) storeElement(w []word) word {
	array, index, value := w[0].ref, w[1].int(), w[2]
	switch {
	case !m.hasElement(w[0], w[1]):
	case array.numbers != nil:
		array.numbers[index] = value.bits
	case m.require(value.ref == nil || m.isSubtype(value.ref.descriptor, array.descriptor[1:]), "ArrayStoreException"):
		array.fields[index] = value
	}
	return word{}
}

// arithmetic gives the meaning of an instruction on numbers. The second of two doubles is the third word.
func arithmetic(name string) func([]word) word {
	return map[string]func(w []word) word{
		"iadd":  func(w []word) word { return intWord(w[0].int() + w[1].int()) },
		"isub":  func(w []word) word { return intWord(w[0].int() - w[1].int()) },
		"imul":  func(w []word) word { return intWord(w[0].int() * w[1].int()) },
		"idiv":  func(w []word) word { return intWord(w[0].int() / w[1].int()) },
		"irem":  func(w []word) word { return intWord(w[0].int() % w[1].int()) },
		"ineg":  func(w []word) word { return intWord(-w[0].int()) },
		"ishl":  func(w []word) word { return intWord(w[0].int() << (w[1].bits & 31)) },
		"ishr":  func(w []word) word { return intWord(w[0].int() >> (w[1].bits & 31)) },
		"iushr": func(w []word) word { return word{bits: w[0].bits >> (w[1].bits & 31)} },
		"iand":  func(w []word) word { return word{bits: w[0].bits & w[1].bits} },
		"ior":   func(w []word) word { return word{bits: w[0].bits | w[1].bits} },
		"ixor":  func(w []word) word { return word{bits: w[0].bits ^ w[1].bits} },
		"lushr": func(w []word) word { return word{bits: w[0].bits >> (w[2].bits & 63)} },
		"fadd":  func(w []word) word { return floatWord(w[0].float() + w[1].float()) },
		"fsub":  func(w []word) word { return floatWord(w[0].float() - w[1].float()) },
		"fmul":  func(w []word) word { return floatWord(w[0].float() * w[1].float()) },
		"fdiv":  func(w []word) word { return floatWord(w[0].float() / w[1].float()) },
		"fneg":  func(w []word) word { return floatWord(-w[0].float()) },
		"fcmpl": func(w []word) word { return compare(w[0].float(), w[1].float(), -1) },
		"fcmpg": func(w []word) word { return compare(w[0].float(), w[1].float(), 1) },
		"dadd":  func(w []word) word { return doubleWord(w[0].double() + w[2].double()) },
		"dsub":  func(w []word) word { return doubleWord(w[0].double() - w[2].double()) },
		"dmul":  func(w []word) word { return doubleWord(w[0].double() * w[2].double()) },
		"ddiv":  func(w []word) word { return doubleWord(w[0].double() / w[2].double()) },
		"dneg":  func(w []word) word { return doubleWord(-w[0].double()) },
		"dcmpl": func(w []word) word { return compare(w[0].double(), w[2].double(), -1) },
		"dcmpg": func(w []word) word { return compare(w[0].double(), w[2].double(), 1) },
		"i2f":   func(w []word) word { return floatWord(float32(w[0].int())) },
		"i2d":   func(w []word) word { return doubleWord(float64(w[0].int())) },
		"f2i":   func(w []word) word { return saturate(float64(w[0].float())) },
		"f2d":   func(w []word) word { return doubleWord(float64(w[0].float())) },
		"d2i":   func(w []word) word { return saturate(w[0].double()) },
		"d2f":   func(w []word) word { return floatWord(float32(w[0].double())) },
		"l2i":   func(w []word) word { return intWord(w[0].int()) },
	}[name]
}

func compare[F float32 | float64](a, b F, ifNaN int32) word {
	if math.IsNaN(float64(a)) || math.IsNaN(float64(b)) {
		return intWord(ifNaN)
	}
	return intWord(int32(cmp.Compare(a, b)))
}

// saturate converts as the JVM does: NaN gives 0, and what does not fit the nearest integer that does.
func saturate(x float64) word {
	if math.IsNaN(x) {
		return intWord(0)
	}
	return intWord(int32(max(math.MinInt32, min(x, math.MaxInt32))))
}
