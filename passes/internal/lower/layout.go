package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

const wordSize = 4

// layout says where everything lives. It is settled first, so that the functions can be translated in parallel.
type layout struct {
	levels    []*level   // main, then the functions in the order they are written
	functions []*level   // by the number of a name
	variables []variable // likewise
	fields    map[fieldKey]slot
	strings   map[ir.Symbol]ir.Name
	data      []*ir.Node

	b ir.Builder
}

// level is a function, as its frame and those around it.
type level struct {
	node   *ir.Node
	parent *level
	linked bool
	// savesLink says that the frame starts with the static link, for nested functions to follow.
	savesLink bool
	frameSize int32
	// inFrame lists the variables, by number, whose offsets wait until savesLink is known.
	inFrame []int32
}

type variable struct {
	owner  *level
	home   ir.Op
	unit   bool    // it holds no value, so it needs no place
	offset int32   // in the frame
	temp   ir.Name // in a register, once its function is translated
}

type fieldKey struct{ record, field ir.Name }

// slot is a field's place in its record, and the region of memory that all such fields make up.
type slot struct {
	offset int32
	region ir.Name
}

var stringLabel = ir.Intern("string")

func layOut(program *ir.Node) *layout {
	names := program.MaxID(ir.OpName) + 1
	l := &layout{
		functions: make([]*level, names), variables: make([]variable, names),
		fields: map[fieldKey]slot{}, strings: map[ir.Symbol]ir.Name{},
	}
	for _, definition := range typed.AsProgram(program).Types() {
		if d := core.AsType(definition); d.Meaning().Op == core.OpRecordType {
			l.placeFields(d.Name(), core.AsRecordType(d.Meaning()).Fields())
		}
	}
	l.placeLevel(&level{node: program}, names)
	return l
}

func (l *layout) placeFields(record ir.Name, members []*ir.Node) {
	for i, member := range members {
		field := core.AsMember(member).Name()
		region := ir.Name{Symbol: ir.Intern(record.Symbol.String() + "/" + field.String()), ID: record.ID}
		l.fields[fieldKey{record, field}] = slot{int32(i) * wordSize, region}
	}
}

// placeLevel places a function's variables and strings, and its nested functions.
// Strings are numbered from firstFree, so that no label is also a variable's.
func (l *layout) placeLevel(v *level, firstFree int32) {
	l.levels = append(l.levels, v)
	v.node.Walk(func(n *ir.Node) bool {
		switch {
		case n.Op == typed.OpFunction && n != v.node:
			inner := &level{node: n, parent: v, linked: typed.AsFunction(n).Link().Op == typed.OpLinked}
			l.functions[typed.AsFunction(n).Name().ID] = inner
			v.savesLink = v.savesLink || v.linked && inner.linked
			l.placeLevel(inner, firstFree)
			return false
		case n.Op == typed.OpVariable:
			l.placeVariable(v, typed.AsVariable(n).Name(), typed.AsVariable(n).Type(), typed.AsVariable(n).Home())
		case n.Op == typed.OpParam:
			l.placeVariable(v, typed.AsParam(n).Name(), typed.AsParam(n).Type(), typed.AsParam(n).Home())
		case n.Op == core.OpString:
			if text := core.AsString(n).Value(); l.strings[text] == (ir.Name{}) {
				l.strings[text] = ir.Name{Symbol: stringLabel, ID: firstFree + int32(len(l.strings))}
				l.data = append(l.data, tree.NewText(l.b.From(n), l.strings[text], text))
			}
		}
		return true
	})
	if v.savesLink {
		v.frameSize = wordSize
	}
	for _, id := range v.inFrame {
		l.variables[id].offset = v.frameSize
		v.frameSize += wordSize
	}
}

func (l *layout) placeVariable(owner *level, name ir.Name, of, home *ir.Node) {
	v := variable{owner: owner, home: home.Op, unit: of.Op == core.OpUnitType}
	switch l.variables[name.ID] = v; {
	case v.unit:
	case v.home == typed.OpInFrame:
		owner.inFrame = append(owner.inFrame, name.ID)
	case v.home == typed.OpInStatic:
		l.data = append(l.data, tree.NewSpace(l.b.From(home), name, wordSize))
	}
}
