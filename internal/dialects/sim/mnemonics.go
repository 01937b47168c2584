package sim

import (
	"maps"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
)

// An encoder checks a statement's operands and emits its instructions.
type encoder func(statement)

func (a *assembler) instruction(head token, rest []token) {
	name := strings.ToLower(head.text)
	encode, known := encoderOf(name)
	switch {
	case !known:
		a.fail(head.place, "unknown instruction %s%s", clip(head.text), diag.DidYouMean(clip(name), maps.Keys(a.macroNames)))
	case a.inData() && a.rules == MARS:
		a.warn(head.place, "an instruction after .data is ignored, as in MARS")
	case a.inData():
		a.fail(head.place, "an instruction belongs after .text; --mars ignores it here")
	case name == head.text || a.onlyInMARS(head.place, "unknown instruction %s", head.text):
		if a.first == none && !a.inKernel {
			a.first = len(a.code)
		}
		encode(a.parse(name, head.place, rest))
	}
}

func isMnemonic(word string) bool {
	_, known := encoderOf(strings.ToLower(word))
	return known
}

func encoderOf(name string) (encode encoder, known bool) {
	encode, known = mnemonics()[name]
	if !known {
		encode, known = floatMnemonics()[name]
	}
	return encode, known
}

// marsOnly marks a pseudo-instruction that SPIM lacks.
func marsOnly(encode encoder) encoder {
	return func(s statement) {
		if s.onlyInMARS(s.nameAt, "unknown instruction %s", s.name) {
			encode(s)
		}
	}
}

// mnemonics is the integer instruction set. It is built on first use, to keep start-up quick.
var mnemonics = sync.OnceValue(func() map[string]encoder {
	set := map[string]encoder{
		"add": arithmetic(opAdd, opAddi), "addu": arithmetic(opSum, opSum),
		"sub": arithmetic(opSub, opNone), "subu": arithmetic(opSubu, opNone),
		"and": arithmetic(opAnd, opAndi), "or": arithmetic(opOr, opOri),
		"xor": arithmetic(opXor, opXori), "nor": arithmetic(opNor, opNone),
		"sll": shift(opSllv, opSll), "srl": shift(opSrlv, opSrl), "sra": shift(opSrav, opSra),
		"sllv": shift(opSllv, opSll), "srlv": shift(opSrlv, opSrl), "srav": shift(opSrav, opSra),
		"rol": shift(opRol, opNone), "ror": shift(opRor, opNone),
		"slt": arithmetic(opSlt, opSlti), "sltu": arithmetic(opSltu, opSltiu),
		"sle": arithmetic(opSle, opNone), "sleu": arithmetic(opSleu, opNone),
		"seq": arithmetic(opSeq, opNone), "sne": arithmetic(opSne, opNone),
		"sgt": swapped(opSlt), "sgtu": swapped(opSltu), "sge": swapped(opSle), "sgeu": swapped(opSleu),
		"mul": arithmetic(opMul, opNone), "mulu": marsOnly(unsignedMultiply),
		"mulo": checkedProduct(opMult), "mulou": checkedProduct(opMultu),
		"div": division(opDiv, opMflo), "divu": division(opDivu, opMflo),
		"rem": division(opDiv, opMfhi), "remu": division(opDivu, opMfhi),

		"addi": signedImmediate(opAddi), "addiu": signedImmediate(opSum),
		"subi": marsOnly(arithmetic(opSub, opNone)), "subiu": marsOnly(arithmetic(opSubu, opNone)),
		"slti": signedImmediate(opSlti), "sltiu": signedImmediate(opSltiu),
		"andi": unsignedImmediate(opAndi), "ori": unsignedImmediate(opOri), "xori": unsignedImmediate(opXori),

		"move": registers(opSum, "ds"), "not": registers(opNor, "ds"),
		"neg": registers(opSub, "dt"), "negu": registers(opSubu, "dt"),
		"clz": registers(opClz, "ds"), "clo": registers(opClo, "ds"), "abs": absolute,
		"movn": registers(opMovn, "dst"), "movz": registers(opMovz, "dst"),
		"li": loadImmediate, "lui": loadUpper, "la": loadAddress,

		"mult": registers(opMult, "st"), "multu": registers(opMultu, "st"),
		"madd": registers(opMadd, "st"), "maddu": registers(opMaddu, "st"),
		"msub": registers(opMsub, "st"), "msubu": registers(opMsubu, "st"),
		"mfhi": registers(opMfhi, "d"), "mflo": registers(opMflo, "d"),
		"mthi": registers(opMthi, "s"), "mtlo": registers(opMtlo, "s"),

		"lw": load(opLw), "lh": load(opLh), "lhu": load(opLhu), "lb": load(opLb), "lbu": load(opLbu),
		"sw": store(opSw), "sh": store(opSh), "sb": store(opSb),
		"lwl": load(opLwl), "lwr": load(opLwr), "swl": store(opSwl), "swr": store(opSwr),
		"ulw": unalignedWord(load(opLwl), load(opLwr)), "usw": unalignedWord(store(opSwl), store(opSwr)),
		"ulh": unalignedLoadHalf(opLb), "ulhu": unalignedLoadHalf(opLbu), "ush": unalignedStoreHalf,
		"ld": doubleWord(load(opLw)), "sd": doubleWord(store(opSw)), "ll": load(opLw), "sc": storeConditional,

		"b": jump(regZero), "j": jump(regZero), "jr": jump(regZero),
		"bal": jump(regRA), "jal": jumpAndLink, "jalr": jumpAndLink,
		"bgezal": branchAndLink(opBge), "bltzal": branchAndLink(opBlt),

		"nop": noOperation(""), "ssnop": noOperation(""), "sync": noOperation("", "c"),
		"cache": noOperation("ca"), "pref": noOperation("ca"),
		"syscall": registers(opSyscall, ""), "break": breakpoint,
		"mfc0": registers(opMfc0, "ds"), "mtc0": registers(opMtc0, "ts"), "eret": registers(opEret, ""),
	}
	conditions := map[string]comparison{
		"eq": {op: opBeq}, "ne": {op: opBne},
		"lt": {op: opBlt}, "ge": {op: opBge}, "gt": {opBlt, true}, "le": {opBge, true},
		"ltu": {op: opBltu}, "geu": {op: opBgeu}, "gtu": {opBltu, true}, "leu": {opBgeu, true},
	}
	for name, c := range conditions {
		set["b"+name] = c.branch
		set["t"+name] = c.trap
		signed, isUnsigned := strings.CutSuffix(name, "u")
		if isUnsigned {
			set["t"+signed+"iu"] = c.trap
		} else {
			set["t"+name+"i"] = c.trap
			set["b"+name+"z"] = c.branchOnZero
		}
	}
	for _, name := range []string{"beq", "bne", "bgez", "bgtz", "blez", "bltz", "bgezal", "bltzal"} {
		set[name+"l"] = likely(set[name])
	}
	return set
})
