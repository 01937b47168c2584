package target

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// Meaning is what an instruction does. One interpreter runs every target by it, and
// it is the only source for what an instruction reads, writes and jumps to.
//
// A value is bits, with a word or a single in the low half. So (set d s) copies between classes without converting.
type Meaning struct {
	Form MeaningForm
	// Operator is that of an Operate.
	Operator *operator.Operator
	// Value is a Constant's value, the index of an Operand, or a Fixed register.
	Value int32
	Kids  []*Meaning
}

// MeaningForm is a kind of Meaning.
type MeaningForm uint8

// The values, and then the effects.
const (
	Constant MeaningForm = iota // 12
	Operand                     // s: a register's value, an integer, or a symbol's address
	Fixed                       // $lo
	Operate                     // (add a b), with any declared operator
	Pair                        // (pair high low): the double with those words
	Load                        // (load address), or load-f32
	LoadByte                    // (load-byte address)
	LoadPair                    // (load-f64 address)

	Set       // (set register value)
	Store     // (store address value), or store-f32
	StoreByte // (store-byte address value)
	StorePair // (store-f64 address value)
	If        // (if value effect)
	Seq       // (seq effect...)
	Goto      // (goto label), or (goto symbol) for a tail call
	CallTo    // (call symbol), which sets the link register, or pushes
	ReturnTo  // (return address)
)

func (f MeaningForm) isEffect() bool { return f >= Set }

// The kinds of field.
const (
	valueField    = 'v'
	effectField   = 'e'
	registerField = 'r' // a register to set
	targetField   = 't' // a label or a symbol
)

// meaningForms gives each form's fields, with a letter for each.
var meaningForms = []struct {
	name   string
	form   MeaningForm
	fields string
}{
	{"load", Load, "v"}, {"load-byte", LoadByte, "v"}, {"load-f32", Load, "v"}, {"load-f64", LoadPair, "v"}, {"pair", Pair, "vv"},
	{"store-f32", Store, "vv"}, {"store-f64", StorePair, "vv"},
	{"set", Set, "rv"}, {"store", Store, "vv"}, {"store-byte", StoreByte, "vv"}, {"if", If, "ve"}, {"seq", Seq, ""},
	{"goto", Goto, "t"}, {"call", CallTo, "t"}, {"return", ReturnTo, "v"},
}

// meaningReader compiles a meaning, and notes in its instruction what it finds out.
type meaningReader struct {
	*loader
	in          *Instruction
	text        spec.Text
	conditional bool
}

// loadMeaning reads the effect of an instruction, or the value of a mode.
func (l *loader) loadMeaning(in *Instruction, text spec.Text, field byte) {
	t, err := sexpr.ParseSpec(text)
	if err != nil {
		l.note(err)
		return
	}

	r := &meaningReader{loader: l, in: in, text: text}
	in.Meaning = r.read(t, field)
}

// clobbered is what a register holds after an instruction that clobbers it. It is no address, and as a flag it is set.
const clobbered = -0x21524111

// loadClobbers adds to a meaning that it spoils some registers.
func (l *loader) loadClobbers(in *Instruction, names []spec.Text) {
	if len(names) == 0 {
		return
	}
	in.Meaning = &Meaning{Form: Seq, Kids: []*Meaning{in.Meaning}}
	for _, register := range l.registerList(names) {
		spoil := &Meaning{Form: Set, Kids: []*Meaning{{Form: Fixed, Value: register}, {Form: Constant, Value: clobbered}}}
		in.Meaning.Kids = append(in.Meaning.Kids, spoil)
		in.FixedWrites |= SetOf(register)
	}
}

func (r *meaningReader) fail(t *sexpr.Term, format string, args ...any) *Meaning {
	r.note(t.Errorf(format, args...).In(r.text))
	return &Meaning{}
}

func (r *meaningReader) read(t *sexpr.Term, field byte) *Meaning {
	switch {
	case t.Kind == sexpr.Form && (field == effectField || field == valueField):
		return r.form(t, field)
	case t.Kind == sexpr.Word && field != effectField:
		return r.word(t, field)
	case t.Kind == sexpr.Int && field == valueField:
		return &Meaning{Form: Constant, Value: t.Int}
	}
	return r.fail(t, "%s is wanted here", wantedBy(field))
}

func wantedBy(field byte) string {
	return map[byte]string{
		effectField:   "an effect, such as (set d 0),",
		valueField:    "a value",
		registerField: "a register",
		targetField:   "a label or a symbol",
	}[field]

}

func (r *meaningReader) form(t *sexpr.Term, field byte) *Meaning {
	m, fields := &Meaning{Form: Operate}, "vv"
	for _, known := range meaningForms {
		if known.name == t.Text {
			m.Form, fields = known.form, known.fields
		}
	}
	if m.Form == Operate {
		m.Operator = r.Operators.Get(ir.OpNamed(t.Text))
		if m.Operator == nil {
			return r.fail(t, "a meaning has no form %s", t.Text)
		}
		fields = fields[:len(m.Operator.Takes)]
	}
	switch {
	case m.Form.isEffect() != (field == effectField):
		return r.fail(t, "%s is wanted here", wantedBy(field))
	case m.Form != Seq && len(t.Items) != len(fields):
		return r.fail(t, "%s takes %s", t.Text, diag.Count(len(fields), "field"))
	}
	outer := r.conditional
	r.conditional = outer || m.Form == If
	m.Kids = make([]*Meaning, len(t.Items))
	for i, item := range t.Items {
		if m.Form == Seq {
			m.Kids[i] = r.read(item, effectField)
		} else {
			m.Kids[i] = r.read(item, fields[i])
		}
	}
	r.conditional = outer
	r.classify(m, t)
	return m
}

// classify notes in the instruction what one form of its meaning does to memory and to control.
func (r *meaningReader) classify(m *Meaning, t *sexpr.Term) {
	switch m.Form {
	case Load, LoadByte, LoadPair:
		r.in.Loads = true
	case Store, StoreByte, StorePair:
		r.in.Stores = true
	case Goto, CallTo, ReturnTo:
		r.classifyTransfer(m, t)
	}
}

func (r *meaningReader) classifyTransfer(m *Meaning, t *sexpr.Term) {
	toLabel := m.Form != ReturnTo && r.err == nil && r.in.Operands[m.Kids[0].Value].Kind == Label
	isSecond := r.in.Flow != Continues
	callsLabel := m.Form == CallTo && toLabel
	leavesOnCondition := r.conditional && !toLabel
	switch {
	case isSecond || callsLabel || leavesOnCondition:
		r.fail(t, "an instruction has one way to leave the straight line: goto a label, or with no if, goto or call a symbol, or return")
	case toLabel && r.conditional:
		r.in.Flow = Branches
	case toLabel:
		r.in.Flow = Jumps
	case m.Form == Goto:
		r.in.Flow = TailCalls
	case m.Form == CallTo:
		r.in.Flow = Calls
	default:
		r.in.Flow = Returns
	}
}

// accepts tells whether an operand of some kind may stand in a field.
func accepts(field byte, kind Kind) bool {
	switch field {
	case registerField:
		return kind == Register
	case targetField:
		return kind.isAddress()
	}
	return kind != Label
}

func (r *meaningReader) word(t *sexpr.Term, field byte) *Meaning {
	// What is set only under a condition may keep its value, so it is read too.
	reads := field == valueField || field == registerField && r.conditional
	writes := field == registerField
	name := t.String()
	i := slices.IndexFunc(r.in.Operands, func(o OperandType) bool { return o.Name == name })
	if i < 0 {
		register := r.Register(name)
		if register == NoRegister || field == targetField {
			return r.fail(t, "%s is neither an operand of this instruction nor a register", name)
		}
		if reads {
			r.in.FixedReads |= SetOf(register)
		}
		if writes {
			r.in.FixedWrites |= SetOf(register)
		}
		return &Meaning{Form: Fixed, Value: register}
	}
	kind := r.in.Operands[i].Kind
	if !accepts(field, kind) {
		return r.fail(t, "%s is wanted here, but %s is %s", wantedBy(field), name, kind)
	}
	if kind == Register && reads && !slices.Contains(r.in.Reads, i) {
		r.in.Reads = append(r.in.Reads, i)
	}
	if writes && !slices.Contains(r.in.Writes, i) {
		r.in.Writes = append(r.in.Writes, i)
	}
	return &Meaning{Form: Operand, Value: int32(i)}
}
