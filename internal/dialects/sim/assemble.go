package sim

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// Rules says which simulator a program is written for.
type Rules uint8

const (
	// Either follows SPIM, unless the program has something that only MARS takes. Then it
	// follows MARS, except that it still calls main, if there is one.
	Either Rules = iota
	// MARS follows MARS wherever the two differ.
	MARS
	// StrictSPIM is for a compiler's output. It refuses what only MARS takes, and what SPIM
	// takes but should not.
	StrictSPIM
)

// Config says how to assemble a program. The zero value is ready to use.
type Config struct {
	Rules Rules
	// Folder is the one that holds the program. Without it, .include is refused.
	Folder fs.FS
}

// assembler reads the text once, and fills in the addresses of labels at the end.
type assembler struct {
	Program
	folder fs.FS

	labels    map[string]int32
	constants map[string]int32
	externs   []extern
	fixups    []fixup
	first     int   // the index of the first instruction under .text, or none
	at        place // of the statement being assembled
	scratch   []operand

	layout

	equivalents map[string][]token
	macros      map[signature]*macro
	macroNames  map[string]bool
	openMacro   *macro   // the one being defined
	calls       []place  // of the macros being expanded, outermost first
	openFiles   []string // those being read, outermost first
	expansions  int      // how many macros have been expanded
	expanded    int      // and to how many bytes

	errors    diag.List
	warned    map[string]bool // the kinds of warning given
	failed    bool            // whether this line has had its error
	stopped   bool            // whether to read no further
	needsMARS bool            // whether to start again, by MARS's rules
}

// none stands for the index of an instruction that does not exist.
const none = -1

// Assemble decodes a program. The error is a diag.List.
func Assemble(file *diag.File, config Config) (*Program, error) {
	a := assemble(file, config, config.Rules == MARS)
	if a.needsMARS {
		a = assemble(file, config, true)
	}
	if len(a.errors) > 0 {
		return nil, a.errors.Err()
	}
	program := a.Program // a copy, so that the assembler's tables can be freed
	return &program, nil
}

func assemble(file *diag.File, config Config, mars bool) *assembler {
	a := &assembler{
		Program:     Program{file: file, rules: config.Rules, mars: mars, handler: none},
		folder:      config.Folder,
		labels:      map[string]int32{},
		constants:   map[string]int32{},
		first:       none,
		at:          place{file: file},
		layout:      newLayout(),
		equivalents: map[string][]token{},
		macros:      map[signature]*macro{},
		macroNames:  map[string]bool{},
		openFiles:   []string{filepath.Base(file.Name)},
		warned:      map[string]bool{},
	}
	lines := strings.Count(file.Text, "\n")
	a.code = make([]instruction, 0, lines)
	a.places = make([]place, 0, lines)
	a.assembleFile(file)
	if a.openMacro != nil && !a.stopped {
		a.failed = false
		a.fail(a.openMacro.name.place, "this macro has no .end_macro")
	}
	// A line that failed may have hidden a label, so that its uses would be wrongly blamed.
	if len(a.errors) == 0 && !a.stopped {
		a.link()
	}
	return a
}

func (a *assembler) assembleFile(file *diag.File) {
	var line []token
	for offset := 0; offset < len(file.Text) && !a.stopped; {
		line, offset = scanLine(line[:0], file, offset)
		a.assembleLine(line)
	}
}

func (a *assembler) assembleLine(line []token) {
	a.failed = false
	if len(a.equivalents) > 0 {
		line = a.replaceEquivalents(nil, line, 1)
	}
	if a.openMacro != nil {
		a.recordLine(line)
		return
	}
	for len(line) > 0 && !a.failed && !a.stopped {
		end := slices.IndexFunc(line, func(t token) bool { return t.is(";") })
		if end < 0 {
			a.assembleStatement(line)
			return
		}
		a.assembleStatement(line[:end])
		line = line[end+1:]
	}
}

func startsWithLabel(tokens []token) bool {
	return len(tokens) >= 2 && tokens[0].kind == nameToken && tokens[1].is(":")
}

// assembleStatement takes labels, and then a named constant, a directive, a call of a macro,
// more of a list, or an instruction.
func (a *assembler) assembleStatement(tokens []token) {
	for startsWithLabel(tokens) {
		a.defineLabel(tokens[0].text, tokens[0].place)
		tokens = tokens[2:]
	}
	if len(tokens) == 0 || a.failed {
		return
	}
	head, rest := tokens[0], tokens[1:]
	a.at = head.place
	if len(a.calls) > 0 {
		a.at = a.calls[0]
	}
	isName := head.kind == nameToken
	switch {
	case isName && len(rest) > 0 && rest[0].is("="):
		a.defineConstant(head, rest[1:])
	case a.macroNames[head.text]:
		a.callMacro(head, rest)
	case isName && head.text[0] == '.':
		a.directive(head, rest)
	case a.inData() && !isMnemonic(head.text):
		a.continueList(tokens)
	case isName:
		a.instruction(head, rest)
	case len(rest) > 0 && rest[0].is(":"):
		a.fail(head.place, "%s cannot be a label", clip(head.text))
	default:
		a.unexpected(head, "a label, a directive or an instruction")
	}
}

// defineConstant handles "NAME = VALUE".
func (a *assembler) defineConstant(name token, value []token) {
	s := a.parse(name.text, name.place, value)
	if s.expect("v") {
		a.constants[name.text] = a.constantValue(s.args[0])
	}
}

// defineLabel gives a label the address of what comes next.
func (a *assembler) defineLabel(name string, at place) {
	if _, defined := a.labels[name]; defined {
		a.fail(at, "label %s is defined twice", clip(name))
	}
	if a.inData() {
		a.labels[name] = a.segment.address()
		a.waiting = append(a.waiting, name)
	} else {
		a.labels[name] = codeAddress(len(a.code))
	}
}

func (a *assembler) emit(in instruction) {
	if in.d == regZero {
		in.d = regSink
	}
	a.code = append(a.code, in)
	a.places = append(a.places, a.at)
}

// emitWithLabel emits an instruction whose immediate is the value of o, label included.
func (a *assembler) emitWithLabel(in instruction, o operand, use labelUse) {
	in.imm = o.value
	if o.text != "" {
		a.fixups = append(a.fixups, fixup{operand: o, use: use, index: len(a.code)})
	}
	a.emit(in)
}
