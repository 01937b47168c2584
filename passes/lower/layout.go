package lower

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// layout says where everything lives. It is worked out first, so that the functions can be translated in parallel.
type layout struct {
	levels    []*level // main, then the functions in the order they are written
	functions ir.Table[*level]
	variables ir.Table[*variable]
	types
	strings map[ir.Symbol]ir.Name
	data    []*ir.Node
	texts   []*ir.Node // the first use of each string
	lastID  int32      // of any function or variable

	operations []ir.Name // of the library, that the program calls

	// views names the stack and static arrays, and the variables that hold views.
	views []ir.Name

	staticArrays []*ir.Node
	staticBytes  int64
	// tooLarge is the first array that passes a limit.
	tooLarge *ir.Node

	usesFunctionValues, hasNilArrays bool
	// makesObjects says that some form makes a record or an array.
	makesObjects bool
	// hasLengthInStatic says that some static variable holds an array or a string.
	hasLengthInStatic bool

	b ir.Builder
}

// level is a function, as its frame and those around it.
type level struct {
	node   *ir.Node
	name   ir.Name // in tree
	parent *level
	linked bool
	// savesLink says that the frame starts with the static link, for nested functions to follow.
	savesLink bool
	frameSize int32
	// inFrame lists the variables whose offsets wait until savesLink is known.
	inFrame    []*variable
	arrayBytes int64
	// needs lists what its translation uses of the run-time library.
	needs []ir.Name
}

type variable struct {
	owner   *level
	home    ir.Op
	kind    kind.Kind // of its value, or of its elements
	unit    bool      // it holds no value, so it needs no place
	isArray bool
	region  ir.Name // of the elements, if it is a view
	size    int32
	offset  int32   // in the frame
	temp    ir.Name // in a register, once its function is translated
}

// Limits on arrays, in bytes. A frame must be too small to step over the guard below the stack.
const (
	maxStackArrays  = 32 << 20 // of one function
	maxStaticArrays = 500 << 20
)

var stringLabel = ir.Intern("string")

func layOut(program *ir.Node) *layout {
	l := &layout{types: layOutTypes(typed.AsProgram(program).Types()), strings: map[ir.Symbol]ir.Name{}}
	l.placeLevel(&level{node: program, name: mainName})
	// Strings are numbered last, so that no label is also a function's or a variable's.
	for i, n := range l.texts {
		text := core.AsString(n).Value()
		label := ir.Name{Symbol: stringLabel, ID: l.lastID + int32(i) + 1}
		l.strings[text] = label
		l.data = append(l.data, tree.NewText(l.b.From(n), label, text))
	}
	return l
}

// placeLevel places a function's variables and its nested functions, and finds its strings.
func (l *layout) placeLevel(v *level) {
	l.levels = append(l.levels, v)
	v.node.Walk(func(n *ir.Node) bool {
		if n.Op == typed.OpFunction && n != v.node {
			l.placeFunction(v, n)
			return false
		}
		l.placeForm(v, n)
		return true
	})
	if v.savesLink {
		v.frameSize = target.WordSize
	}
	// The smallest go first, so that the most are within a short offset.
	slices.SortStableFunc(v.inFrame, func(a, b *variable) int { return int(a.size - b.size) })
	for _, local := range v.inFrame {
		local.offset = v.frameSize
		v.frameSize += local.size
	}
}

func (l *layout) placeFunction(parent *level, n *ir.Node) {
	f := typed.AsFunction(n)
	inner := &level{node: n, name: nameOf(f), parent: parent, linked: f.Link().Op == typed.OpLinked}
	l.functions.Set(f.Name(), inner)
	l.lastID = max(l.lastID, f.Name().ID)
	if parent.linked && inner.linked {
		parent.savesLink = true
	}
	l.placeLevel(inner)
}

func (l *layout) placeForm(owner *level, n *ir.Node) {
	switch n.Op {
	case typed.OpVariable:
		d := typed.AsVariable(n)
		l.placeValue(owner, d.Name(), d.Type(), d.Home())
	case typed.OpParam:
		d := typed.AsParam(n)
		l.placeValue(owner, d.Name(), d.Type(), d.Home())
	case typed.OpStackArray, typed.OpStaticArray:
		l.placeArray(owner, n)
	case core.OpString:
		text := core.AsString(n).Value()
		if _, ok := l.strings[text]; !ok {
			l.strings[text] = ir.Name{} // until it is numbered
			l.texts = append(l.texts, n)
		}
	case typed.OpLibrary:
		operation := typed.AsLibrary(n).Operation()
		if !slices.Contains(l.operations, operation) {
			l.operations = append(l.operations, operation)
		}
	case core.OpRecord, core.OpArray:
		l.makesObjects = true
	case typed.OpView:
		l.noteView(typed.AsView(n).Type())
	case typed.OpNilOf:
		l.noteNil(typed.AsNilOf(n).Type())
	case typed.OpFunctionValue, typed.OpCallValue:
		l.usesFunctionValues = true
	}
}

func (l *layout) noteNil(t *ir.Node) {
	if l.isArrayType(t) {
		l.hasNilArrays = true
	}
}

func (l *layout) placeValue(owner *level, name ir.Name, of, home *ir.Node) {
	k := kindOf(of)
	if home.Op == typed.OpInStatic && (l.isArrayType(of) || of.Op == core.OpStringType) {
		l.hasLengthInStatic = true
	}
	v := &variable{owner: owner, home: home.Op, kind: k, unit: of.Op == core.OpUnitType, size: k.Size()}
	if of.Op == typed.OpViewType {
		v.region = viewRegion(typed.AsViewType(of).Element())
		l.views = append(l.views, name)
	}
	l.placeVariable(home, name, v)
}

func (l *layout) placeArray(owner *level, n *ir.Node) {
	array := typed.AsFixedArray(n)
	k := kindOf(array.Element())
	size := int64(max(array.Length(), 1)) * int64(k.Size()) // so that its address is safe to read
	v := &variable{owner: owner, kind: k, isArray: true, region: viewRegion(array.Element()), size: int32(size)}
	l.views = append(l.views, array.Name())
	if n.Op == typed.OpStackArray {
		v.home = typed.OpInFrame
		owner.arrayBytes += size
	} else {
		v.home = typed.OpInStatic
		l.staticBytes += size
		l.staticArrays = append(l.staticArrays, n)
	}
	fits := owner.arrayBytes <= maxStackArrays && l.staticBytes <= maxStaticArrays
	if !fits && l.tooLarge == nil {
		l.tooLarge = n
	}
	l.noteNil(array.Element()) // each element starts as nil
	l.placeVariable(n, array.Name(), v)
}

func (l *layout) placeVariable(at *ir.Node, name ir.Name, v *variable) {
	l.variables.Set(name, v)
	l.lastID = max(l.lastID, name.ID)
	switch {
	case v.unit:
	case v.home == typed.OpInFrame:
		v.owner.inFrame = append(v.owner.inFrame, v)
	case v.home == typed.OpInStatic:
		l.data = append(l.data, tree.NewSpace(l.b.From(at), name, v.size))
	}
}

func (l *layout) sizeError(source *diag.File) error {
	arrays, limit := "the arrays on the stack of one function", maxStackArrays
	if l.tooLarge.Op == typed.OpStaticArray {
		arrays, limit = "the static arrays of a program", maxStaticArrays
	}
	return source.Errorf(l.tooLarge.Span, diag.Input, "this array is too large: %s may take %d MiB in all", arrays, limit>>20)
}
