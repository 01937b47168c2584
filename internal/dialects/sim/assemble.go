package sim

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// assembler reads the text once, and fills in the addresses of labels at the end.
type assembler struct {
	Program
	file    *diag.File
	source  string
	pos     int
	line    int32
	scratch []operand

	labels    map[string]int32
	constants map[string]int32
	fixups    []fixup

	inData    bool
	cursor    int      // where in data the next datum goes
	autoAlign bool     // whether .half and .word align themselves
	fresh     []string // the labels at cursor, which move with it when it is aligned

	errors diag.List
	failed bool // whether this line has had its error
}

// fixup is a use of a label.
type fixup struct {
	operand
	use   labelUse
	index int // in code, or for inWord in data
}

type labelUse uint8

const (
	asAddress labelUse = iota
	asTarget
	inWord
)

// Assemble decodes a program, which must define main. The error is a diag.List.
func Assemble(file *diag.File) (*Program, error) {
	source := file.Text
	lines := strings.Count(source, "\n")
	a := &assembler{
		Program:   Program{code: make([]instruction, 0, lines), lines: make([]int32, 0, lines)},
		file:      file,
		source:    source,
		line:      1,
		labels:    map[string]int32{},
		constants: map[string]int32{},
		cursor:    staticBase - dataBase,
	}
	a.emitStartUp()
	for ; a.pos < len(source) && len(a.errors) < diag.MaxErrors; a.pos++ {
		a.assembleLine()
		a.line++
	}
	a.line = a.lines[len(a.lines)-1]
	a.emit(instruction{op: opEnd})
	// A line that failed may have hidden a label, so that its uses would be wrongly blamed.
	if len(a.errors) == 0 {
		a.link()
	}
	if len(a.errors) > 0 {
		return nil, a.errors
	}
	program := a.Program // a copy, so that the assembler's tables can be freed
	return &program, nil
}

// emitStartUp writes the code that calls main and exits when it returns.
func (a *assembler) emitStartUp() {
	a.emitWithLabel(instruction{op: opJal, d: regRA}, operand{text: "main"}, asTarget)
	a.emit(instruction{op: opSum, d: regV0, imm: sysExit})
	a.emit(instruction{op: opSyscall})
}

func (a *assembler) assembleLine() {
	a.failed = false
	for !a.failed && (a.accept(';') || !a.atStatementEnd()) {
		if !a.atStatementEnd() {
			a.statement()
		}
	}
	a.skipLine()
}

// statement assembles a label, a named constant, a directive or an instruction.
func (a *assembler) statement() {
	name, at := a.word("a label, a directive or an instruction")
	switch {
	case a.failed:
	case a.accept(':'):
		a.defineLabel(name, at)
	case a.accept('='):
		if s := (statement{a, name, at, a.operands()}); s.expect("c") {
			a.constants[name] = s.args[0].value
		}
	case name[0] == '.':
		statement{a, name, at, a.operands()}.directive()
	default:
		statement{a, name, at, a.operands()}.instruction()
	}
}

// defineLabel gives a label the address of what comes next.
func (a *assembler) defineLabel(name string, at span) {
	if _, isRegister := registerNumber(name); isRegister || isDigit(name[0]) {
		a.fail(at, "%s cannot be a label", clip(name))
	}
	if _, defined := a.labels[name]; defined {
		a.fail(at, "label %s is defined twice", clip(name))
	}
	if a.inData {
		a.labels[name] = int32(dataBase + a.cursor)
		a.fresh = append(a.fresh, name)
	} else {
		a.labels[name] = codeAddress(len(a.code))
	}
}

func (a *assembler) emit(in instruction) {
	if in.d == regZero {
		in.d = regSink
	}
	a.code = append(a.code, in)
	a.lines = append(a.lines, a.line)
}

// emitWithLabel emits an instruction whose immediate is the value of o, label included.
func (a *assembler) emitWithLabel(in instruction, o operand, use labelUse) {
	in.imm = o.value
	if o.text != "" {
		a.fixups = append(a.fixups, fixup{o, use, len(a.code)})
	}
	a.emit(in)
}

// link fills in every use of a label.
func (a *assembler) link() {
	for _, f := range a.fixups {
		a.failed = false
		value, defined := a.labels[f.text]
		if !defined {
			value, defined = a.constants[f.text]
		}
		value += f.value
		switch offset := uint32(value - textBase); {
		case !defined && f.span == span{}:
			a.fail(f.span, "the program has no label main to start at")
		case !defined:
			a.fail(f.span, "%s is not defined", clip(f.text))
		case f.use == inWord:
			binary.LittleEndian.PutUint32(a.data[f.index:], uint32(value))
		case f.use == asAddress:
			a.code[f.index].imm = value
		case offset%4 != 0 || int(offset/4) >= len(a.code):
			a.fail(f.span, "%s is not the address of an instruction", clip(f.text))
		default:
			a.code[f.index].imm = int32(offset / 4)
		}
	}
}

// fail reports the first mistake on a line.
func (a *assembler) fail(at span, format string, args ...any) {
	if !a.failed && len(a.errors) < diag.MaxErrors {
		a.errors = append(a.errors, a.file.Errorf(diag.SpanOf(at.start, at.end), diag.Dump, format, args...))
	}
	a.failed = true
}

// statement is an instruction or directive with its operands.
type statement struct {
	*assembler
	name string
	at   span
	args []operand
}

// expect reports whether the operands have one of the shapes, and complains if not.
// A shape has a letter for each operand, as operandClass lists them.
func (s statement) expect(shapes ...string) bool {
	if s.failed {
		return false
	}
	i := slices.IndexFunc(shapes, func(shape string) bool { return len(shape) == len(s.args) })
	if i < 0 {
		s.fail(s.at, "%s takes %s", clip(s.name), describeShape(shapes[0]))
		return false
	}
	for j, arg := range s.args {
		if arg.repeat != 1 {
			s.fail(arg.span, "only .byte, .half and .word take a count")
		}
		s.expectClass(arg, shapes[i][j])
	}
	return !s.failed
}

func (s statement) expectClass(o operand, class byte) {
	description, fits := operandClass(class, o)
	switch {
	case fits:
	case strings.HasPrefix(o.text, "$") && o.kind == address:
		s.fail(o.span, "there is no integer register %s", clip(o.text))
	default:
		s.fail(o.span, "%s needs %s here", clip(s.name), description)
	}
}

// operandClass describes a class of operands, and says whether o is in it.
func operandClass(class byte, o operand) (description string, fits bool) {
	switch class {
	case 'r':
		return "a register", o.kind == register
	case 'c':
		return "a constant", o.kind == constant
	case 'x':
		return "a register or constant", o.kind == register || o.kind == constant
	case 'l':
		return "a label", o.kind == address && !o.hasBase
	case 'j':
		return "a label or register", o.kind == register || o.kind == address && !o.hasBase
	case 'v':
		return "a constant or label", o.kind == constant || o.kind == address && !o.hasBase
	case 'a':
		return "an address", o.kind == constant || o.kind == address
	default:
		return "a string", o.kind == quoted
	}
}

func describeShape(shape string) string {
	if shape == "" {
		return "no operands"
	}
	parts := make([]string, len(shape))
	for i := range parts {
		parts[i], _ = operandClass(shape[i], operand{})
	}
	return strings.Join(parts, ", then ")
}
