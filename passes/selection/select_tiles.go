package selection

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// tileSet is a target's tiles, compiled, and indexed by the form at the root of each pattern.
type tileSet struct {
	*target.Target
	cfg    *treedialect.Dialect
	all    []*tile
	byHead rewrite.Index[*tile]
	// modes are the tiles with the key mode, but for plainMode, which takes any tree in a register.
	modes     rewrite.Index[*tile]
	plainMode *tile
	slots     int // the most variables that a tile has
	// withFloats gives the tiles of Target.WithFloats.
	withFloats func() (*tileSet, error)
	// takesFloats says that the target has registers for each float of the program in hand.
	takesFloats bool
}

type tile struct {
	*pass.Rule
	spec      *target.TileSpec
	pattern   *rewrite.Pattern
	variables []rewrite.Variable
	guard     *formula.Formula[bool] // nil if there is none
	// Its cost is that of the formula if it has one.
	cost        int
	costFormula *formula.Formula[int]

	// The variables that its lines use: subtrees, whose values come in registers, floats, and other atoms.
	leaves, floats, atoms []part
	// dst is the slot of the result, and those above it up to slots are fresh temporaries.
	dst, slots int
	fresh      []kind.Kind
	lines      []target.Line
	is         target.Reg // in place of lines, or NoRegister
	// mayNotFit says that its lines have integers that depend on the tree.
	mayNotFit bool
	near      []nearSymbol
	// writesEarly says that it sets its result before it has read the last of its leaves.
	writesEarly bool
	// memory is the subtree that it takes as a memory operand, or nil.
	memory *part
	// copied is the slot of the leaf that its first line copies to the result, and no other reads; or NoSlot.
	// commutes says that the other leaf would do as well. See select_two_address.go.
	copied   int
	commutes bool
}

// nearSymbol is a variable that must name a datum within some bytes of the start of all data.
type nearSymbol struct{ slot, within int }

// part is a variable of a pattern.
type part struct {
	slot int
	kind target.Kind
	// holds is the kind of value in its register, if it has one.
	holds kind.Kind
	// path leads from the pattern's root to it, by the indexes of kids.
	path    []int
	negated bool
}

// in finds the part in a tree that the pattern has matched.
func (p *part) in(n *ir.Node) *ir.Node {
	for _, kid := range p.path {
		n = n.Kids[kid]
	}
	return n
}

// maxLeaves is how many subtrees one tile may take in registers.
const maxLeaves = 4

// loadTiles compiles the tiles of a pipeline's target. cfg is the dialect that they cover.
func loadTiles(settings *pass.Settings, cfg *treedialect.Dialect) (*tileSet, error) {
	machine, err := target.Of(settings)
	if err != nil {
		return nil, err
	}
	tiles, err := compileTiles(machine, settings, cfg)
	tiles.withFloats = sync.OnceValues(func() (*tileSet, error) {
		wider, err := machine.WithFloats()
		if err != nil || wider == machine {
			return tiles, err
		}
		return compileTiles(wider, settings, cfg)
	})
	settings.DeferRules(func() { _, _ = tiles.withFloats() })
	return tiles, err
}

func compileTiles(machine *target.Target, settings *pass.Settings, cfg *treedialect.Dialect) (*tileSet, error) {
	tiles := &tileSet{Target: machine, cfg: cfg}
	language := &rewrite.Language{Dialects: []*treedialect.Dialect{cfg}}
	var errs diag.List
	for i := range machine.File.Tiles {
		t := &tile{spec: &machine.File.Tiles[i], is: target.NoRegister, copied: rewrite.NoSlot}
		if err := t.compile(tiles, &rewrite.Scope{Language: language}); err != nil {
			errs = append(errs, diag.All(err)...)
			continue
		}
		t.Rule = machine.Rule(settings, t.spec.Name.Value, t.spec.Place)
		tiles.add(t)
	}
	if len(errs) == 0 {
		return tiles, tiles.checkModes()
	}
	return tiles, errs.Err()
}

func (ts *tileSet) add(t *tile) {
	ts.all = append(ts.all, t)
	ts.slots = max(ts.slots, t.slots)
	switch {
	case t.isPlainMode():
		ts.plainMode = cmp.Or(ts.plainMode, t)
	case t.isMode():
		ts.modes.Add(t.pattern, t)
	default:
		ts.byHead.Add(t.pattern, t)
	}
}

// isValue tells whether a form that tiles cover is an expression.
func isValue(op ir.Op) bool { return op != tree.OpBranch && op != tree.OpCheck && !tree.IsStoring(op) }

// isTiled tells whether a form is one that tiles cover.
func isTiled(form *treedialect.Form) bool {
	return form.Op != tree.OpTemp && (!isValue(form.Op) || form.Sort == "exp" || form.Sort == "test")
}

func (t *tile) head() ir.Op { return t.pattern.Heads()[0] }

func (t *tile) compile(tiles *tileSet, scope *rewrite.Scope) (err error) {
	if t.isPlainMode() {
		return t.compilePlainMode(tiles.Target)
	}
	t.pattern, err = scope.Pattern(t.spec.Match)
	if err != nil {
		return err
	}
	t.variables = scope.Variables
	head := t.head()
	if !isTiled(scope.Dialects[0].Form(head)) {
		return t.spec.Match.Errorf("tiles cover expressions, stores, checks and branches; %s needs none, or has a sequence", head)
	}
	if !tiles.canMatch(t.pattern) {
		return t.spec.Match.Errorf("no class of registers holds the floats of this tile").Hint("tiles for floats go in the file that the key floats names")
	}
	t.guard, err = scope.Guard(t.spec.When)
	if err != nil {
		return err
	}
	if err := t.compileResult(tiles.Target); err != nil {
		return err
	}
	if !t.spec.Cost.Given() {
		return nil
	}
	t.cost, err = strconv.Atoi(t.spec.Cost.Value)
	if err != nil {
		t.cost = 0
		t.costFormula, err = formula.New[int](t.spec.Cost, scope.FormulaVariables())
	}
	return err
}

func (t *tile) compileResult(machine *target.Target) (err error) {
	parts := make([]part, len(t.variables))
	findParts(machine.Operators, t.pattern, kind.Word, nil, parts)
	if err := t.findMemory(parts); err != nil {
		return err
	}
	scope, err := t.lineScope(machine, parts)
	if err != nil {
		return err
	}
	if t.isMode() {
		return t.compileMode(scope, parts)
	}
	hasIs := t.spec.Is.Given()
	hasEmit := t.spec.Emit != nil
	if hasIs == hasEmit || hasIs && !isValue(t.head()) {
		return t.spec.Errorf("a tile has the key emit, or if it covers an expression perhaps the key is")
	}
	if t.spec.Is.Given() {
		t.is, err = machine.Lookup(t.spec.Is)
		if err == nil && machine.General.Has(t.is) {
			err = t.spec.Is.Errorf("only a reserved register keeps its value")
		}
		if err == nil && machine.ClassOf(t.is) != scope.Variables[t.dst].Class {
			err = t.spec.Is.Errorf("this register is not of the class that holds the tile's value")
		}
		return err
	}
	t.lines, err = scope.Emit(t.spec.Emit)
	if err != nil {
		return err
	}
	for _, v := range scope.Variables[t.dst+1:] {
		t.fresh = append(t.fresh, widestKind(machine, v.Class))
	}
	t.sortParts(parts)
	t.findCopy(machine.Operators)
	return t.checkLines()
}

// lineScope declares what the tile's lines may use: the pattern's variables, dst, and the fresh temporaries.
func (t *tile) lineScope(machine *target.Target, parts []part) (*target.Scope, error) {
	scope := &target.Scope{Target: machine}
	for slot, v := range t.variables {
		scope.Variables = append(scope.Variables, target.Variable{Name: v.Name, Kind: parts[slot].kind, Class: machine.ClassFor(parts[slot].holds)})
		parts[slot].negated = v.Name == t.spec.Negate.Value && v.Type.Name == "test"
	}
	if t.spec.Negate.Given() && !slices.ContainsFunc(parts, func(p part) bool { return p.negated }) {
		return nil, t.spec.Negate.Errorf("%s is not the test of a branch or a check", t.spec.Negate.Value)
	}
	t.dst = len(parts)
	scope.Variables = append(scope.Variables, target.Variable{Class: machine.ClassFor(machine.Operators.KindOfForm(t.head()))})
	if isValue(t.head()) {
		scope.Variables[t.dst].Name = "dst"
	}
	for _, name := range t.spec.Fresh {
		scope.Variables = append(scope.Variables, target.Variable{Name: name.Value, Class: target.AnyClass})
	}
	t.slots = len(scope.Variables)
	for slot, v := range scope.Variables {
		if slices.ContainsFunc(scope.Variables[:slot], func(other target.Variable) bool { return other.Name == v.Name }) {
			return nil, t.spec.Errorf("%s names two things in this tile", v.Name)
		}
	}
	return scope, nil
}
