package target

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
)

// Line is an instruction as a tile, a sequence or a peephole rule writes it: addiu {dst}, $sp, {k + 4}.
type Line struct {
	Op Opcode
	*Instruction
	Args []Arg
}

// Arg is one operand of a Line.
type Arg struct {
	// Slot is the variable that gives the operand, or Literal or Computed.
	Slot int
	// Binds marks a variable's first place in a pattern.
	Binds   bool
	Value   int32
	Formula *formula.Formula[int]
}

// The slots of an Arg that is not a variable.
const (
	Literal  = -1
	Computed = -2
)

// Variable is a name that a Line may use. Its index in the Scope is its slot.
type Variable struct {
	Name string
	Kind Kind
	// Class is that of a Register. If it is AnyClass, the first operand that the variable stands for settles it.
	Class ClassID
}

// Scope compiles the lines of one tile, sequence or rule.
type Scope struct {
	*Target
	Variables []Variable
}

// Values gives each variable of a Scope its operand, and evaluates formulas over them.
// The zero Values is ready to have its Slots set; each goroutine needs its own.
type Values struct {
	Slots []int32
	// Floats holds, by slot too, the variables that are floats.
	Floats  []float64
	Machine formula.Machine
	// Err is the first error of any formula.
	Err error
}

// Int implements formula.Bindings.
func (v *Values) Int(slot int) int { return int(v.Slots[slot]) }

// Value implements formula.Bindings.
func (v *Values) Value(slot int) any { return v.Floats[slot] }

// Note keeps an error, if it is the first.
func (v *Values) Note(err error) {
	if v.Err == nil {
		v.Err = err
	}
}

// Fill gives a line's operands, and tells whether each fits.
func (v *Values) Fill(line *Line) (args Args, fits bool) {
	fits = true
	for i := range line.Args {
		arg := &line.Args[i]
		switch arg.Slot {
		case Literal:
			args[i] = arg.Value
		case Computed:
			value, err := arg.Formula.Eval(&v.Machine, v)
			args[i] = int32(value)
			v.Note(err)
		default:
			args[i] = v.Slots[arg.Slot]
		}
		fits = fits && line.Operands[i].Fits(args[i])
	}
	return args, fits
}

// Fit tells whether the operands of all the lines fit.
func (v *Values) Fit(lines []Line) bool {
	for i := range lines {
		if _, fits := v.Fill(&lines[i]); !fits {
			return false
		}
	}
	return true
}

// Emit compiles lines that use the scope's variables.
func (s *Scope) Emit(texts []spec.Text) ([]Line, error) { return s.lines(texts, false) }

// Match compiles lines to look for, and declares their variables.
func (s *Scope) Match(texts []spec.Text) ([]Line, error) { return s.lines(texts, true) }

// FormulaVariables gives the variables as formulas see them through Values.
func (s *Scope) FormulaVariables() []formula.Variable {
	variables := make([]formula.Variable, len(s.Variables))
	for slot, v := range s.Variables {
		variables[slot] = formula.Var[int](v.Name)
		if v.Kind == Float {
			variables[slot] = formula.Var[float64](v.Name)
		}
	}
	return variables
}

func (s *Scope) slot(name string) int {
	return slices.IndexFunc(s.Variables, func(v Variable) bool { return v.Name == name })
}

func (s *Scope) lines(texts []spec.Text, pattern bool) ([]Line, error) {
	lines := make([]Line, len(texts))
	for i, text := range texts {
		op, operands, mistake := s.Recognise(Tokens(text.Value), s.canBe)
		if mistake != "" {
			return nil, text.Errorf("%s", mistake)
		}
		var err error
		lines[i], err = s.line(text, Line{Op: op, Instruction: s.Instructions[op]}, operands, pattern)
		if err != nil {
			return nil, err
		}
	}
	return lines, nil
}

// line gives a line whose instruction has been recognised its Args.
func (s *Scope) line(text spec.Text, line Line, operands [MaxOperands]Token, pattern bool) (_ Line, err error) {
	line.Args = make([]Arg, len(line.Operands))
	for k := range line.Args {
		line.Args[k], err = s.arg(text, operands[k], &line.Operands[k], pattern)
		if err == nil && line.Operands[k].Kind == Register {
			err = s.checkClass(text, operands[k], line.Args[k], line.Operands[k].Class)
		}
		if err != nil {
			return line, err
		}
	}
	return line, nil
}

// checkClass wants a register operand to be given a register of its class.
func (s *Scope) checkClass(text spec.Text, word Token, arg Arg, wanted ClassID) error {
	found := s.ClassOf(arg.Value)
	if arg.Slot != Literal {
		variable := &s.Variables[arg.Slot]
		if variable.Class == AnyClass {
			variable.Class = wanted
		}
		found = variable.Class
	}
	if wanted != AnyClass && found != wanted {
		return word.errorIn(text, "this operand is of the class %s, but %s is of the class %s", s.Classes[wanted].Name, word.Text, s.Classes[found].Name)
	}
	return nil
}

func isName(text string) bool {
	return text != "" && unicode.IsLetter(rune(text[0])) &&
		!strings.ContainsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func (s *Scope) canBe(word Token, kind Kind) bool {
	switch {
	case !word.isHole() && kind == Register:
		return s.Register(word.Text) != NoRegister
	case !word.isHole():
		_, err := strconv.ParseInt(word.Text, 0, 32)
		return kind == Integer && err == nil
	case s.slot(word.inside()) >= 0:
		return s.Variables[s.slot(word.inside())].Kind == kind
	}
	return kind == Integer || kind != Memory && isName(word.inside())
}

func (s *Scope) arg(text spec.Text, word Token, operand *OperandType, pattern bool) (arg Arg, err error) {
	switch {
	case !word.isHole() && operand.Kind == Register:
		return Arg{Slot: Literal, Value: s.Register(word.Text)}, nil
	case !word.isHole():
		value, _ := strconv.ParseInt(word.Text, 0, 32)
		if !operand.Fits(int32(value)) {
			err = word.errorIn(text, "this operand holds from %d to %d", operand.Min, operand.Max)
		}
		return Arg{Slot: Literal, Value: int32(value)}, err
	case s.slot(word.inside()) >= 0:
		return Arg{Slot: s.slot(word.inside())}, nil
	case pattern && isName(word.inside()):
		s.Variables = append(s.Variables, Variable{word.inside(), operand.Kind, operand.Class})
		return Arg{Slot: len(s.Variables) - 1, Binds: true}, nil
	case pattern:
		return arg, word.errorIn(text, "a pattern cannot compute; bind a variable here, and test it with when")
	case isName(word.inside()):
		var known []string
		for _, v := range s.Variables {
			known = append(known, v.Name)
		}
		return arg, word.errorIn(text, "the variable %s is not bound%s", word.inside(), diag.DidYouMean(word.inside(), slices.Values(known)))
	}
	arg.Slot = Computed
	arg.Formula, err = formula.New[int](text.Slice(word.Start+1, word.Start+len(word.Text)-1), s.FormulaVariables())
	return arg, err
}
