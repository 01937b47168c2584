package jvm

import (
	"maps"
	"strconv"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
)

// Operand says what follows an instruction's name.
type Operand uint8

// The kinds of operand, each with an example.
const (
	NoOperand        Operand = iota // iadd
	SlotOperand                     // iload 3
	IncrementOperand                // iinc 3 -1
	ByteOperand                     // bipush 100
	ShortOperand                    // sipush 1000
	ConstantOperand                 // ldc 100000, ldc 1.5F, ldc "text"
	WideOperand                     // ldc2_w 1.5, ldc2_w 7L
	LabelOperand                    // goto Loop1
	ClassOperand                    // new list$1
	ElementOperand                  // newarray int
	FieldOperand                    // getfield list$1/head I
	MethodOperand                   // invokestatic Main/gcd(II)I
)

// Opcode is one of the JVM's instructions.
type Opcode struct {
	Name    string
	Operand Operand
	// Long names the instruction of which this is a short form, as iload is of iload_2.
	Long string
	// Opposite names the branch that is taken when this one is not.
	Opposite string
	// Ends says that the next instruction does not follow.
	Ends bool
	// Shuffle is set for an instruction that only rearranges words: "ab" to "bab" for dup_x1.
	Shuffle *Shuffle

	code    byte
	implied int
	// pops and pushes have a letter for each value, the top last: Int, Float, Double, J for long, or A for a reference.
	// Where the operand says more, they leave that out.
	pops, pushes string
}

// Shuffle has a letter for each word on top of the stack, before and after.
type Shuffle struct{ Before, After string }

// instructionSet has a row for each instruction: its code, name, operand, and what it pops and pushes.
// It is the part of the JVM that nano's languages can use.
const instructionSet = `
0 nop - >;  1 aconst_null - >A;  16 bipush byte >I;  17 sipush short >I;  18 ldc constant >;  20 ldc2_w wide >
21 iload slot >I;  23 fload slot >F;  24 dload slot >D;  25 aload slot >A
54 istore slot I>;  56 fstore slot F>;  57 dstore slot D>;  58 astore slot A>;  132 iinc increment >
46 iaload - AI>I;  48 faload - AI>F;  49 daload - AI>D;  50 aaload - AI>A;  51 baload - AI>I
79 iastore - AII>;  81 fastore - AIF>;  82 dastore - AID>;  83 aastore - AIA>;  84 bastore - AII>
87 pop shuffle a>;  88 pop2 shuffle ab>;  89 dup shuffle a>aa;  90 dup_x1 shuffle ab>bab;  91 dup_x2 shuffle abc>cabc
92 dup2 shuffle ab>abab;  93 dup2_x1 shuffle abc>bcabc;  94 dup2_x2 shuffle abcd>cdabcd;  95 swap shuffle ab>ba
96 iadd - II>I;  100 isub - II>I;  104 imul - II>I;  108 idiv - II>I;  112 irem - II>I;  116 ineg - I>I
120 ishl - II>I;  122 ishr - II>I;  124 iushr - II>I;  126 iand - II>I;  128 ior - II>I;  130 ixor - II>I
98 fadd - FF>F;  102 fsub - FF>F;  106 fmul - FF>F;  110 fdiv - FF>F;  118 fneg - F>F;  149 fcmpl - FF>I;  150 fcmpg - FF>I
99 dadd - DD>D;  103 dsub - DD>D;  107 dmul - DD>D;  111 ddiv - DD>D;  119 dneg - D>D;  151 dcmpl - DD>I;  152 dcmpg - DD>I
134 i2f - I>F;  135 i2d - I>D;  139 f2i - F>I;  141 f2d - F>D;  142 d2i - D>I;  144 d2f - D>F;  125 lushr - JI>J;  136 l2i - J>I
153 ifeq label I>;  154 ifne label I>;  155 iflt label I>;  156 ifge label I>;  157 ifgt label I>;  158 ifle label I>
159 if_icmpeq label II>;  160 if_icmpne label II>;  161 if_icmplt label II>;  162 if_icmpge label II>
163 if_icmpgt label II>;  164 if_icmple label II>;  165 if_acmpeq label AA>;  166 if_acmpne label AA>
198 ifnull label A>;  199 ifnonnull label A>;  167 goto label >;  200 goto_w label >
172 ireturn - I>;  174 freturn - F>;  175 dreturn - D>;  176 areturn - A>;  177 return - >;  191 athrow - A>
178 getstatic field >;  179 putstatic field >;  180 getfield field A>;  181 putfield field A>
182 invokevirtual method A>;  183 invokespecial method A>;  184 invokestatic method >
187 new class >A;  188 newarray element I>A;  189 anewarray class I>A;  190 arraylength - A>I
192 checkcast class A>A;  193 instanceof class A>I`

var opcodes = sync.OnceValue(func() map[string]*Opcode {
	operands := map[string]Operand{
		"slot": SlotOperand, "increment": IncrementOperand, "byte": ByteOperand, "short": ShortOperand,
		"constant": ConstantOperand, "wide": WideOperand, "label": LabelOperand, "class": ClassOperand,
		"element": ElementOperand, "field": FieldOperand, "method": MethodOperand,
	}
	table := map[string]*Opcode{}
	for row := range strings.FieldsFuncSeq(instructionSet, func(r rune) bool { return r == ';' || r == '\n' }) {
		columns := strings.Fields(row)
		code, _ := strconv.Atoi(columns[0])
		op := &Opcode{Name: columns[1], Operand: operands[columns[2]], code: byte(code)}
		before, after, _ := strings.Cut(columns[3], ">")
		if columns[2] == "shuffle" {
			op.Shuffle = &Shuffle{before, after}
		} else {
			op.pops, op.pushes = before, after
		}
		op.Ends = strings.HasPrefix(op.Name, "goto") || strings.HasSuffix(op.Name, "return") || op.Name == "athrow"
		table[op.Name] = op
	}
	addOpposites(table)
	addShortForms(table)
	return table
})

func addOpposites(table map[string]*Opcode) {
	for _, prefix := range []string{"if", "if_icmp", "if_acmp"} {
		for _, pair := range [][2]string{{"eq", "ne"}, {"lt", "ge"}, {"gt", "le"}, {"null", "nonnull"}} {
			one, other := table[prefix+pair[0]], table[prefix+pair[1]]
			if one != nil {
				one.Opposite, other.Opposite = other.Name, one.Name
			}
		}
	}
}

// addShortForms adds the instructions of one byte that have their operand in their name.
func addShortForms(table map[string]*Opcode) {
	add := func(name, long string, code, implied int) {
		table[name] = &Opcode{Name: name, Long: long, code: byte(code), implied: implied, pops: table[long].pops, pushes: table[long].pushes}
	}
	firstCodes := map[string]int{"iload": 26, "fload": 34, "dload": 38, "aload": 42, "istore": 59, "fstore": 67, "dstore": 71, "astore": 75}
	for long, first := range firstCodes {
		for slot := range 4 {
			add(long+"_"+strconv.Itoa(slot), long, first+slot, slot)
		}
	}
	add("iconst_m1", "bipush", 2, -1)
	for n := range 6 {
		add("iconst_"+strconv.Itoa(n), "bipush", 3+n, n)
	}
}

// OpcodeNamed gives an instruction by its name, or nil.
func OpcodeNamed(name string) *Opcode { return opcodes()[name] }

// Unknown words the complaint about a name that no instruction has.
func Unknown(name string) string {
	return "nano knows no instruction " + diag.Printable(name) + diag.DidYouMean(name, maps.Keys(opcodes()))
}

// general is the name of the instruction, or of its long form.
func (op *Opcode) general() string {
	if op.Long != "" {
		return op.Long
	}
	return op.Name
}

// Effect gives the types that an instruction pops and pushes, the top last. A stands for any reference.
// It does not describe a Shuffle.
func (in Instr) Effect() (pops, pushes []string) {
	pops, pushes = strings.Split(in.Op.pops, ""), strings.Split(in.Op.pushes, "")
	switch in.Op.Operand {
	case ConstantOperand, WideOperand:
		value, _ := parseConstant(in)
		pushes = append(pushes, value.descriptor)
	case FieldOperand:
		if strings.HasPrefix(in.Op.Name, "get") {
			pushes = append(pushes, in.Operands[1])
		} else {
			pops = append(pops, in.Operands[1])
		}
	case MethodOperand:
		params, result, _ := splitDescriptor(in.Member().Descriptor)
		pops = append(pops, params...)
		if result != "V" {
			pushes = append(pushes, result)
		}
	}
	return pops, pushes
}

// Bytes is the most that the instruction takes in a class file. An ldc takes one less if its constant comes early in the pool.
func (in Instr) Bytes() int {
	switch {
	case in.IsLabel():
		return 0
	case in.Op.Name == "goto_w":
		return 5
	case in.needsWide() && in.Op.Operand == IncrementOperand:
		return 6
	case in.needsWide():
		return 4
	}
	switch in.Op.Operand {
	case NoOperand:
		return 1
	case SlotOperand, ByteOperand, ElementOperand:
		return 2
	}
	return 3
}

// needsWide tells whether the instruction takes the prefix wide, which doubles the size of its operands.
func (in Instr) needsWide() bool {
	switch in.Op.Operand {
	case SlotOperand:
		return in.number(0) > 255
	case IncrementOperand:
		return in.number(0) > 255 || in.number(1) < -128 || in.number(1) > 127
	}
	return false
}

// Offsets gives where each instruction starts, by Bytes, and then where the code ends.
func Offsets(code []Instr) []int {
	offsets := make([]int, len(code)+1)
	for i, in := range code {
		offsets[i+1] = offsets[i] + in.Bytes()
	}
	return offsets
}
