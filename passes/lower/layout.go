package lower

import (
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// layout says where everything lives. It is settled first, so that the functions can be translated in parallel.
type layout struct {
	levels    []*level // main, then the functions in the order they are written
	functions ir.Table[*level]
	variables ir.Table[*variable]
	fields    map[fieldKey]slot
	strings   map[ir.Symbol]ir.Name
	data      []*ir.Node
	texts     []*ir.Node // the first use of each string
	lastID    int32      // of any function or variable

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
	// inFrame lists the variables whose offsets wait until savesLink is known.
	inFrame []*variable
	// needs lists what its translation uses of the run-time library.
	needs []ir.Name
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
	l := &layout{fields: map[fieldKey]slot{}, strings: map[ir.Symbol]ir.Name{}}
	for _, definition := range typed.AsProgram(program).Types() {
		if d := core.AsType(definition); d.Meaning().Op == core.OpRecordType {
			l.placeFields(d.Name(), core.AsRecordType(d.Meaning()).Fields())
		}
	}
	l.placeLevel(&level{node: program})
	// Strings are numbered last, so that no label is also a function's or a variable's.
	for i, n := range l.texts {
		text, label := core.AsString(n).Value(), ir.Name{Symbol: stringLabel, ID: l.lastID + int32(i) + 1}
		l.strings[text], l.data = label, append(l.data, tree.NewText(l.b.From(n), label, text))
	}
	return l
}

func (l *layout) placeFields(record ir.Name, members []*ir.Node) {
	for i, member := range members {
		field := core.AsMember(member).Name()
		region := ir.Name{Symbol: ir.Intern(record.Symbol.String() + "/" + field.String()), ID: record.ID}
		l.fields[fieldKey{record, field}] = slot{int32(i) * target.WordSize, region}
	}
}

// placeLevel places a function's variables and its nested functions, and finds its strings.
func (l *layout) placeLevel(v *level) {
	l.levels = append(l.levels, v)
	v.node.Walk(func(n *ir.Node) bool {
		switch {
		case n.Op == typed.OpFunction && n != v.node:
			inner := &level{node: n, parent: v, linked: typed.AsFunction(n).Link().Op == typed.OpLinked}
			l.functions.Set(typed.AsFunction(n).Name(), inner)
			l.lastID = max(l.lastID, typed.AsFunction(n).Name().ID)
			v.savesLink = v.savesLink || v.linked && inner.linked
			l.placeLevel(inner)
			return false
		case n.Op == typed.OpVariable:
			l.placeVariable(v, typed.AsVariable(n).Name(), typed.AsVariable(n).Type(), typed.AsVariable(n).Home())
		case n.Op == typed.OpParam:
			l.placeVariable(v, typed.AsParam(n).Name(), typed.AsParam(n).Type(), typed.AsParam(n).Home())
		case n.Op == core.OpString:
			if text := core.AsString(n).Value(); l.strings[text] == (ir.Name{}) {
				l.strings[text], l.texts = ir.Name{Symbol: stringLabel}, append(l.texts, n)
			}
		}
		return true
	})
	if v.savesLink {
		v.frameSize = target.WordSize
	}
	for _, captured := range v.inFrame {
		captured.offset = v.frameSize
		v.frameSize += target.WordSize
	}
}

func (l *layout) placeVariable(owner *level, name ir.Name, of, home *ir.Node) {
	v := &variable{owner: owner, home: home.Op, unit: of.Op == core.OpUnitType}
	l.variables.Set(name, v)
	l.lastID = max(l.lastID, name.ID)
	switch {
	case v.unit:
	case v.home == typed.OpInFrame:
		owner.inFrame = append(owner.inFrame, v)
	case v.home == typed.OpInStatic:
		l.data = append(l.data, tree.NewSpace(l.b.From(home), name, target.WordSize))
	}
}
