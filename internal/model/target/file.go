package target

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// File is the format of a target's spec.
type File struct {
	spec.Place
	Extends      spec.Text                     `spec:"extends" doc:"A target to start from, as a path relative to this file."`
	Remove       []spec.Text                   `spec:"remove" doc:"Inherited tiles and peephole rules to drop, by name; instructions, by syntax; or floats."`
	Runtime      []spec.Text                   `spec:"runtime" doc:"The files of the run-time library. A later one overrides an earlier one."`
	Collector    spec.Text                     `spec:"collector" doc:"The garbage collector, which overrides the files under runtime in a program that needs one. With none, memory is never freed."`
	Edit         spec.Node                     `spec:"edit" doc:"Changes that this target makes to a pipeline's passes."`
	Traits       []spec.Text                   `spec:"traits" doc:"What decides which optimisations pay: branch-prediction, conditional-move, indexed-addressing and block-moves. The list replaces the inherited one."`
	Build        []Recipe                      `spec:"build" doc:"How nano build makes an executable: the first entry that suits the machine."`
	Simulated    *bool                         `spec:"simulated" doc:"Whether the built-in simulator runs its assembly. It is inherited only by a target that keeps assembly and system as they are."`
	Registers    RegistersSpec                 `spec:"registers" doc:"The registers, and the calling convention."`
	Classes      spec.Map[ClassSpec]           `spec:"classes" doc:"Further classes of registers, by name, such as those for floats."`
	Aliases      spec.Map[spec.Map[spec.Text]] `spec:"aliases" doc:"Other names for registers. With high: {$f0: $f1}, an instruction's assembly writes $f1 for {d.high} where d is $f0."`
	Floats       spec.Text                     `spec:"floats" doc:"A file in this format that adds the floating-point unit. It is read only for a program that has a float, and inherited only by a target that keeps registers, assembly and every instruction."`
	Tables       spec.Map[[]Row]               `spec:"tables" doc:"Lists of rows, by name. An instruction, a tile or a peephole rule with the key each is repeated for each row."`
	Modes        spec.Map[spec.Text]           `spec:"modes" doc:"Each addressing mode's syntax, and the address that it means. A memory operand may be any of them."`
	Operands     spec.Map[spec.Text]           `spec:"operands" doc:"What each {name} in an instruction's syntax is: register, the name of a class, label, symbol, memory, near N, signed N or unsigned N."`
	Instructions spec.Map[InstructionSpec]     `spec:"instructions" doc:"Each instruction's syntax, and what it means."`
	Tiles        []TileSpec                    `spec:"tiles" doc:"How to cover trees with instructions. The cheapest cover wins, and then the earliest tile."`
	Sequences    spec.Map[[]Lines]             `spec:"sequences" doc:"What the frame pass puts for each generic instruction: the first choice whose integers fit."`
	Peepholes    []PeepholeSpec                `spec:"peepholes" doc:"Rewrites of neighbouring instructions. Where several fit, the first wins."`
	Assembly     spec.Map[spec.Text]           `spec:"assembly" doc:"The text around the instructions: start-up, labels, faults and data."`
	System       spec.Map[RoutineSpec]         `spec:"system" doc:"Routines in assembly, such as sys.write. Only those that a program calls are emitted."`
	Capacity     spec.Map[CapacitySpec]        `spec:"capacity" doc:"How large a program each simulator holds, by its name. A larger one draws a warning. It is inherited as simulated is."`
}

// Lines are instructions in assembly syntax, with {holes}.
type Lines = spec.OneOrMore[spec.Text]

// RegistersSpec is the key registers.
type RegistersSpec struct {
	Allocate    []spec.Text `spec:"allocate" doc:"The registers that hold temporaries, in order of preference."`
	Reserved    []spec.Text `spec:"reserved" doc:"The other registers that instructions may name."`
	CalleeSaved []spec.Text `spec:"callee-saved" doc:"Those that a function must leave as it found them."`
	Arguments   []spec.Text `spec:"arguments" doc:"Where the first arguments go. The rest go just below the stack pointer."`
	Result      spec.Text   `spec:"result" doc:"Where a function leaves its value."`
	Stack       spec.Text   `spec:"stack" doc:"The stack pointer. The stack grows down."`
	Link        spec.Text   `spec:"link" doc:"Where a call leaves the address to return to."`
	Pushed      int         `spec:"pushed" doc:"In place of link: how many bytes a call pushes, with the address to return to in the lowest word."`
	Alignment   int         `spec:"alignment" doc:"At each call the stack pointer is a multiple of this. The default is 4."`
	Zero        spec.Text   `spec:"zero" doc:"The register that always reads as 0, if there is one."`
}

func (r *RegistersSpec) isGiven() bool {
	lists := slices.Concat(r.Allocate, r.Reserved, r.CalleeSaved, r.Arguments)
	return len(lists) > 0 || r.Result.Given() || r.Stack.Given() || r.Link.Given() || r.Zero.Given() || r.Pushed != 0 || r.Alignment != 0
}

// ClassSpec is a class of registers as it is written.
type ClassSpec struct {
	Holds       []spec.Text       `spec:"holds,required" doc:"The kinds of value that its registers hold: f32, f64 or both."`
	Allocate    []spec.Text       `spec:"allocate,required" doc:"The registers that hold temporaries, in order of preference."`
	Reserved    []spec.Text       `spec:"reserved" doc:"The other registers that instructions may name."`
	CalleeSaved []spec.Text       `spec:"callee-saved" doc:"Those that a function must leave as it found them."`
	Arguments   []spec.Text       `spec:"arguments" doc:"Where the first arguments of this class go. The rest go on the stack."`
	Result      spec.Text         `spec:"result,required" doc:"Where a function leaves a value of this class."`
	Sequences   spec.Map[[]Lines] `spec:"sequences,required" doc:"Its copy, load and store. Each moves a whole register."`
}

// InstructionSpec is an instruction as it is written.
type InstructionSpec struct {
	Means    spec.Text   `spec:"means,required,short" doc:"What it does, as a tree."`
	Assembly spec.Text   `spec:"assembly" doc:"What to emit, if not its syntax. {here} is a new label; {handler}, {line} and {column} are those of its fault; {d.ALIAS} and {i+4} show an operand in another way."`
	Clobbers []spec.Text `spec:"clobbers" doc:"Registers that it leaves with no useful value, such as flags."`
	Each     spec.Text   `spec:"each" doc:"A table, for each row of which it is repeated, with the row's text for <column>."`
	Size     *int        `spec:"size" doc:"The most machine instructions that the assembler makes of it. The default is 1."`
	Short    spec.Text   `spec:"short" doc:"An operand of the key operands. Where the instruction's integers fit that, the assembler makes just one."`
	Reach    int         `spec:"reach" doc:"How many machine instructions away its label may be. The default is any number."`
	Opposite spec.Text   `spec:"opposite" doc:"The branch with the same operands that is taken when this one is not."`
	Far      spec.Text   `spec:"far" doc:"What to emit for a jump whose label is out of reach."`
	Likely   spec.Text   `spec:"likely" doc:"The branch with the same operands and meaning whose delay slot runs only if it is taken."`
	Delayed  *bool       `spec:"delayed" doc:"Whether it has a delay slot. The default is yes for all that can leave the straight line, if the target has the sequence delay."`
}

// TileSpec is a tile as it is written.
type TileSpec struct {
	spec.Place
	Name   spec.Text                 `spec:"name,required" doc:"What traces and errors call the tile."`
	Match  spec.Text                 `spec:"match,required" doc:"The pattern, over cfg."`
	When   spec.Text                 `spec:"when" doc:"A condition on the pattern's variables, beyond that each integer fits its operand."`
	Cost   spec.Text                 `spec:"cost" doc:"Its cost. The default is the size of its instructions."`
	Fresh  spec.OneOrMore[spec.Text] `spec:"fresh" doc:"Variables that stand for new temporaries."`
	Negate spec.Text                 `spec:"negate" doc:"A variable that stands for a comparison, whose register is to hold the opposite comparison."`
	Emit   Lines                     `spec:"emit" doc:"Its instructions. Those of an expression leave the value in {dst}."`
	Memory spec.Text                 `spec:"memory" doc:"A variable whose subtree is covered as a memory operand, by a tile with the key mode."`
	Mode   spec.Text                 `spec:"mode" doc:"In place of emit, the memory operand whose address is the tree's value."`
	Each   spec.Text                 `spec:"each" doc:"A table, for each row of which it is repeated, with the row's text for <column>."`
	Is     spec.Text                 `spec:"is" doc:"In place of emit, a reserved register that holds the value already."`
}

// PeepholeSpec is a peephole rule as it is written.
type PeepholeSpec struct {
	spec.Place
	Name  spec.Text `spec:"name,required" doc:"What traces and errors call the rule."`
	Match Lines     `spec:"match,required" doc:"Instructions that follow one another. A variable that stands twice matches equal operands."`
	Each  spec.Text `spec:"each" doc:"A table, for each row of which it is repeated, with the row's text for <column>."`
	Until spec.Text `spec:"until" doc:"A label that stands just after the match. The first instruction is then a branch to it, and the rest are all that the branch skips."`
	When  spec.Text `spec:"when" doc:"A condition on the variables. Registers are integers that can be compared."`
	Emit  Lines     `spec:"emit,required" doc:"What takes their place."`
}

// RoutineSpec is a routine of the key system.
type RoutineSpec struct {
	Code     spec.Text   `spec:"code,required,short" doc:"Its assembly, up to and with the return. {NAME} is the label of another routine, and {data-end} the end of all data."`
	Clobbers []spec.Text `spec:"clobbers" doc:"The registers that it changes. The default is all that a function may."`
}

// readFile gives a spec with all that it inherits merged in.
func readFile(reference spec.Text) (*File, error) {
	files, err := spec.LoadChain(reference, func(f *File) spec.Text { return f.Extends })
	if err != nil {
		return nil, err
	}
	merged := &File{}
	for _, file := range files {
		if err := file.extend(merged); err != nil {
			return nil, err
		}
		merged = file
	}
	return merged, nil
}

// extend expands a file's tables, takes out of its parent what it removes, and inherits the rest.
func (f *File) extend(parent *File) error {
	f.Tables = override(parent.Tables, f.Tables, key)
	if err := cmp.Or(f.checkTables(), f.expandTables()); err != nil {
		return err
	}
	inherited := len(parent.Instructions)
	if err := cmp.Or(f.checkNames(), parent.remove(f.Remove)); err != nil {
		return err
	}
	// A file of floats counts on its target's scratch registers, instructions and assembler.
	if !f.Registers.isGiven() && f.Assembly == nil && len(parent.Instructions) == inherited {
		f.Floats = cmp.Or(f.Floats, parent.Floats)
	}
	f.inherit(parent)
	return nil
}

func (t TileSpec) name() spec.Text { return t.Name }

func (p PeepholeSpec) name() spec.Text { return p.Name }

func key[T any](entry spec.Entry[T]) spec.Text { return entry.Key }

func (f *File) checkNames() error {
	return cmp.Or(distinct(f.Tiles, TileSpec.name, "tiles"), distinct(f.Peepholes, PeepholeSpec.name, "rules"),
		distinct(f.Instructions, key, "instructions"))
}

func distinct[T any](items []T, name func(T) spec.Text, what string) error {
	seen := make(map[string]int, len(items))
	for i := range items {
		own := name(items[i])
		if first, ok := seen[own.Value]; ok {
			return own.Errorf("two %s are named %s", what, own.Value).Also(name(items[first]).Span(), "the first is here")
		}
		seen[own.Value] = i
	}
	return nil
}

func find[T any](items []T, name func(T) spec.Text, wanted string) int {
	return slices.IndexFunc(items, func(item T) bool { return name(item).Value == wanted })
}

func (f *File) remove(names []spec.Text) error {
	for _, name := range names {
		tile := find(f.Tiles, TileSpec.name, name.Value)
		rule := find(f.Peepholes, PeepholeSpec.name, name.Value)
		instruction := find(f.Instructions, key, name.Value)
		switch {
		case name.Value == floatsKey && f.Floats.Given() && tile < 0 && rule < 0:
			f.Floats = spec.Text{}
		case tile >= 0:
			f.Tiles = slices.Delete(f.Tiles, tile, tile+1)
		case rule >= 0:
			f.Peepholes = slices.Delete(f.Peepholes, rule, rule+1)
		case instruction >= 0:
			f.Instructions = slices.Delete(f.Instructions, instruction, instruction+1)
		default:
			known := f.Instructions.Keys()
			for _, tile := range f.Tiles {
				known = append(known, tile.Name.Value)
			}
			return name.Errorf("no tile, rule or instruction %s is inherited%s", name.Value, diag.DidYouMean(name.Value, slices.Values(known)))
		}
	}
	return nil
}

func (f *File) inherit(parent *File) {
	runsAsParentDoes := f.Assembly == nil && f.System == nil
	if runsAsParentDoes {
		f.Simulated = cmp.Or(f.Simulated, parent.Simulated)
		f.Capacity = override(parent.Capacity, f.Capacity, key)
	}
	f.Classes = override(parent.Classes, f.Classes, key)
	f.Aliases = override(parent.Aliases, f.Aliases, key)
	f.Modes = override(parent.Modes, f.Modes, key)
	f.Operands = override(parent.Operands, f.Operands, key)
	f.Instructions = override(parent.Instructions, f.Instructions, key)
	f.Tiles = override(parent.Tiles, f.Tiles, TileSpec.name)
	f.Sequences = override(parent.Sequences, f.Sequences, key)
	f.Peepholes = override(parent.Peepholes, f.Peepholes, PeepholeSpec.name)
	f.Assembly = override(parent.Assembly, f.Assembly, key)
	f.System = override(parent.System, f.System, key)

	own := &f.Registers
	inherited := &parent.Registers
	own.Result = cmp.Or(own.Result, inherited.Result)
	own.Stack = cmp.Or(own.Stack, inherited.Stack)
	if !own.Link.Given() && own.Pushed == 0 {
		own.Link, own.Pushed = inherited.Link, inherited.Pushed
	}
	own.Alignment = cmp.Or(own.Alignment, inherited.Alignment)
	own.Zero = cmp.Or(own.Zero, inherited.Zero)
	own.Allocate = listOr(own.Allocate, inherited.Allocate)
	own.Reserved = listOr(own.Reserved, inherited.Reserved)
	own.CalleeSaved = listOr(own.CalleeSaved, inherited.CalleeSaved)
	own.Arguments = listOr(own.Arguments, inherited.Arguments)
}

func listOr(own, inherited []spec.Text) []spec.Text {
	if own == nil {
		return inherited
	}
	return own
}

// override puts each of a file's own items in the place of the inherited one of
// its name. New items go in front, so that they win where the first wins.
func override[T any](inherited, own []T, name func(T) spec.Text) []T {
	if len(inherited) == 0 {
		return own
	}
	var added []T
	for _, item := range own {
		i := find(inherited, name, name(item).Value)
		if i >= 0 {
			inherited[i] = item
		} else {
			added = append(added, item)
		}
	}
	return append(added, inherited...)
}
