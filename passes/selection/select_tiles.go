package selection

import (
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/engine/rewrite"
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
	byHead [][]*tile
	slots  int // the most variables that a tile has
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

	// The variables that its lines use: subtrees, whose values come in registers, and atoms.
	leaves, atoms []part
	// dst is the slot of the result, and those above it up to slots are fresh temporaries.
	dst, slots int
	lines      []target.Line
	is         target.Reg // in place of lines, or NoRegister
	// mayNotFit says that its lines have integers that depend on the tree.
	mayNotFit bool
	near      []nearSymbol
	// writesEarly says that it sets its result before it has read the last of its leaves.
	writesEarly bool
}

// nearSymbol is a variable that must name a datum within some bytes of the start of all data.
type nearSymbol struct{ slot, within int }

// part is a variable of a pattern.
type part struct {
	slot int
	kind target.Kind
	// path leads from the pattern's root to it, by the indexes of kids.
	path    []int
	negated bool
}

// maxLeaves is how many subtrees one tile may take in registers.
const maxLeaves = 4

// loadTiles compiles the tiles of a pipeline's target. cfg is the dialect that they cover.
func loadTiles(settings *pass.Settings, cfg *treedialect.Dialect) (*tileSet, error) {
	machine, err := target.Of(settings)
	if err != nil {
		return nil, err
	}
	tiles := &tileSet{Target: machine, cfg: cfg}
	language := &rewrite.Language{Dialects: []*treedialect.Dialect{cfg}}
	var errs diag.List
	for i := range machine.File.Tiles {
		t := &tile{spec: &machine.File.Tiles[i], is: target.NoRegister}
		if err := t.compile(machine, &rewrite.Scope{Language: language}); err != nil {
			errs = append(errs, diag.All(err)...)
			continue
		}
		t.Rule = settings.NewRule(t.spec.Name.Value, t.spec.Place)
		tiles.add(t)
	}
	return tiles, errs.Err()
}

func (ts *tileSet) add(t *tile) {
	ts.all = append(ts.all, t)
	ts.slots = max(ts.slots, t.slots)
	for _, op := range t.pattern.Heads() {
		for int(op) >= len(ts.byHead) {
			ts.byHead = append(ts.byHead, nil)
		}
		ts.byHead[op] = append(ts.byHead[op], t)
	}
}

func (ts *tileSet) headedBy(op ir.Op) []*tile {
	if int(op) < len(ts.byHead) {
		return ts.byHead[op]
	}
	return nil
}

// isValue tells whether a form that tiles cover is an expression.
func isValue(op ir.Op) bool { return op != tree.OpBranch && op != tree.OpCheck && !tree.IsStoring(op) }

// isTiled tells whether a form is one that tiles cover.
func isTiled(form *treedialect.Form) bool {
	return form.Op != tree.OpTemp && (!isValue(form.Op) || form.Sort == "exp" || form.Sort == "test")
}

func (t *tile) head() ir.Op { return t.pattern.Heads()[0] }

func (t *tile) compile(machine *target.Target, scope *rewrite.Scope) (err error) {
	t.pattern, err = scope.Pattern(t.spec.Match)
	if err != nil {
		return err
	}
	t.variables = scope.Variables
	head := t.head()
	if !isTiled(scope.Dialects[0].Form(head)) {
		return t.spec.Match.Errorf("tiles cover expressions, stores, checks and branches; %s needs none, or has a sequence", head)
	}
	t.guard, err = scope.Guard(t.spec.When)
	if err != nil {
		return err
	}
	if err := t.compileResult(machine); err != nil {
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
	findParts(t.pattern, nil, parts)
	scope, err := t.lineScope(machine, parts)
	if err != nil {
		return err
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
		return err
	}
	t.lines, err = scope.Emit(t.spec.Emit)
	if err != nil {
		return err
	}
	t.sortParts(parts)
	return t.checkLines()
}

// lineScope declares what the tile's lines may use: the pattern's variables, dst, and the fresh temporaries.
func (t *tile) lineScope(machine *target.Target, parts []part) (*target.Scope, error) {
	scope := &target.Scope{Target: machine}
	for slot, v := range t.variables {
		scope.Variables = append(scope.Variables, target.Variable{Name: v.Name, Kind: parts[slot].kind})
		parts[slot].negated = v.Name == t.spec.Negate.Value && v.Type.Name == "test"
	}
	if t.spec.Negate.Given() && !slices.ContainsFunc(parts, func(p part) bool { return p.negated }) {
		return nil, t.spec.Negate.Errorf("%s is not the test of a branch or a check", t.spec.Negate.Value)
	}
	t.dst = len(parts)
	scope.Variables = append(scope.Variables, target.Variable{})
	if isValue(t.head()) {
		scope.Variables[t.dst].Name = "dst"
	}
	for _, name := range t.spec.Fresh {
		scope.Variables = append(scope.Variables, target.Variable{Name: name.Value})
	}
	t.slots = len(scope.Variables)
	for slot, v := range scope.Variables {
		if slices.ContainsFunc(scope.Variables[:slot], func(other target.Variable) bool { return other.Name == v.Name }) {
			return nil, t.spec.Errorf("%s names two things in this tile", v.Name)
		}
	}
	return scope, nil
}

// findParts finds where each variable of a pattern stands, and what kind of operand it gives.
func findParts(p *rewrite.Pattern, path []int, parts []part) {
	for i, kid := range p.Kids {
		path := append(slices.Clip(path), i)
		kind := target.Register
		atom, isAtom := kid.Type.Atom()
		switch {
		case isAtom && atom == ir.OpInt:
			kind = target.Integer
		case isAtom && atom == ir.OpName:
			kind = target.Symbol
		case isAtom && p.Op == tree.OpBranch, kid.Type.Name == "fault":
			kind = target.Label
		}
		for _, slot := range [...]int{kid.Slot, kid.Alias} {
			if slot != rewrite.NoSlot && parts[slot].path == nil {
				parts[slot] = part{slot: slot, kind: kind, path: path}
			}
		}
		findParts(kid, path, parts)
	}
}

// sortParts finds the leaves and the atoms, and what else can be known of the lines beforehand.
func (t *tile) sortParts(parts []part) {
	used := make([]bool, t.slots)
	written := false
	for _, line := range t.lines {
		t.cost += line.Size
		for i, arg := range line.Args {
			if arg.Slot != target.Literal && line.Operands[i].Kind == target.Integer {
				t.mayNotFit = true
			}
			within := line.Operands[i].Near
			if within > 0 {
				t.near = append(t.near, nearSymbol{arg.Slot, within})
			}
			if arg.Slot >= 0 {
				used[arg.Slot] = true
				readsLeaf := arg.Slot < t.dst && line.Operands[i].Kind == target.Register
				if written && readsLeaf {
					t.writesEarly = true
				}
			}
		}
		written = written || slices.ContainsFunc(line.Writes, func(i int) bool { return line.Args[i].Slot == t.dst })
	}
	for slot, p := range parts {
		_, isAtom := t.variables[slot].Type.Atom()
		switch {
		case p.path == nil || !used[slot] && p.kind != target.Integer: // a formula may use any integer
		case isAtom || p.kind == target.Label:
			t.atoms = append(t.atoms, p)
		default:
			t.leaves = append(t.leaves, p)
		}
	}
}

// checkLines wants the lines to set the result and nothing that the tree still needs, and to keep to the straight line.
func (t *tile) checkLines() error {
	setsResult := false
	for i, line := range t.lines {
		for _, operand := range line.Writes {
			slot := line.Args[operand].Slot
			setsResult = setsResult || slot == t.dst
			if 0 <= slot && slot < t.dst {
				return t.spec.Emit[i].Errorf("this changes %s, which may be a variable of the program; use a fresh temporary", t.variables[slot].Name)
			}
		}
		mayBranch := t.head() == tree.OpCheck || t.head() == tree.OpBranch && i+1 == len(t.lines)
		isAllowedBranch := line.Flow == target.Branches && mayBranch
		if line.Flow != target.Continues && !isAllowedBranch {
			return t.spec.Emit[i].Errorf("only a check, or the last instruction for a branch, may leave the straight line, and only on a condition")
		}
	}
	switch {
	case isValue(t.head()) && !setsResult:
		return t.spec.Errorf("no instruction of this tile sets {dst}")
	case len(t.leaves) > maxLeaves:
		return t.spec.Match.Errorf("a tile takes at most %d subtrees in registers", maxLeaves)
	}
	return nil
}
