package selection

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

func lintSelect(s *pass.Setup) error {
	tiles, err := loadTiles(s.Settings, treedialect.Of(s.Dialect("cfg")))
	if err == nil {
		tiles, err = tiles.withFloats()
	}
	if err != nil {
		return err
	}
	return tiles.lint(s.Settings)
}

// lint covers sample trees. It reports each form that no tile covers, each tile that
// can never win, each tile whose instructions do not mean what its pattern does, and each missing system call.
func (ts *tileSet) lint(settings *pass.Settings) error {
	p := &machine.Program{Target: ts.Target, Data: []machine.Datum{{Name: nearDatum, Size: 4}, {Name: farDatum, Size: machine.MaxFrame}}}
	l := &linter{ts.newSelector(&pass.Context{Context: context.Background(), Settings: settings}, p.SymbolTable(), p.DataEnds())}
	var findings diag.List
	for form := range ts.cfg.Forms() {
		if isTiled(form) && ts.canHold(form.Op) {
			findings = append(findings, diag.All(l.covered(form.Op))...)
		}
	}
	routines := []string{"sys.read", "sys.write", "sys.grow", "sys.exit"}
	if settings.TargetHas(pass.BlockMoves) {
		routines = append(routines, "sys.fill", "sys.copy")
	}
	for _, name := range routines {
		if _, ok := ts.File.System.Get(name); !ok {
			findings = append(findings, ts.File.Errorf("the target does not supply %s under its key system", name))
		}
	}
	for _, t := range ts.all {
		if !t.isPlainMode() { // every tile with a memory operand is tried with that
			findings = append(findings, diag.All(l.check(t))...)
		}
		findings = append(findings, diag.All(l.checkFixed(t))...)
	}
	return append(findings, diag.All(l.values.Err)...).Err()
}

type linter struct{ *selector }

// chooseFor starts a function with a sample as its only statement, and gives the choice for that.
func (l *linter) chooseFor(s sample) int32 {
	l.function = &machine.Function{}
	l.temps = slice.Zeroed(l.temps, len(s.temps)+1)
	l.choices = l.choices[:0]
	l.constants = nil
	switch s.tree.Op {
	case tree.OpBranch:
		return l.chooseBranch(s.tree)
	case tree.OpCheck:
		return l.chooseCheck(s.tree)
	}
	return l.choose(s.tree)
}

// covered wants a cover for a form over temporaries. If every form has one, so has every tree.
func (l *linter) covered(op ir.Op) error {
	for s := range l.samplesOf(op) {
		if l.choices[l.chooseFor(s)].cost >= uncovered {
			return l.File.Errorf("no tile covers %s", s.tree)
		}
	}
	return nil
}

func (l *linter) check(t *tile) error {
	var rival *tile
	var lost *ir.Node
	wins := false
	for s := range l.samples(t) {
		winner := l.choices[l.chooseFor(s)].tile
		root := l.rootOf(s)
		forced := l.choices[root]
		if t.isMode() {
			winner = forced.mode
		}
		if l.costWith(t, &forced, uncovered) >= uncovered {
			continue
		}
		wins = wins || winner == t
		if lost == nil {
			rival, lost = winner, s.tree
		}
		if t.isMode() {
			s, root = l.loadFrom(s, t)
		} else {
			l.choices[root].tile = t
		}
		if err := l.compare(t, s, root); err != nil {
			return err
		}
	}
	if wins || lost == nil {
		return nil
	}
	// To outdo an inherited tile is what a target that extends another is for.
	isInherited := t.spec.File != l.File.File
	if isInherited && rival.spec.File != t.spec.File {
		return nil
	}
	return t.spec.Name.Errorf("tile %s can never win: wherever it fits, as on %s, another cover costs no more", t.Name, lost).
		Also(rival.spec.Name.Span(), "there, tile "+rival.Name+" wins")
}

// loadFrom makes a sample that loads from another, which a mode covers. That shows whether the mode gives the right address.
func (l *linter) loadFrom(s sample, mode *tile) (load sample, root int32) {
	load = s
	load.tree = l.builder.Form(tree.OpLoad, l.builder.Name(nearDatum), s.tree)
	root = l.chooseFor(load)
	l.choices[l.rootOf(s)].mode = mode
	for _, t := range l.byHead.For(tree.OpLoad) {
		if t.memory != nil && l.costWith(t, &l.choices[root], uncovered) < uncovered {
			l.choices[root].tile = t
		}
	}
	return load, root
}

// checkFixed wants a tile to leave alone the registers for arguments, where select works one out after another.
func (l *linter) checkFixed(t *tile) error {
	for i, line := range t.lines {
		written := line.FixedWrites
		for _, operand := range line.Writes {
			if line.Args[operand].Slot == target.Literal {
				written |= target.SetOf(line.Args[operand].Value)
			}
		}
		for _, class := range l.Classes {
			passing := written & target.SetOf(class.Arguments...)
			if passing != 0 {
				return t.spec.Emit[i].Errorf("this changes %s, which may hold an argument of a call already", l.Names[passing.First()])
			}
		}
	}
	return nil
}

func (l *linter) rootOf(s sample) (index int32) {
	for l.choices[index].node != s.tree {
		index++
	}
	return index
}

// compare runs a tile's instructions beside the stand-ins for the same tree.
func (l *linter) compare(t *tile, s sample, root int32) error {
	l.Code = l.Code[:0]
	result := l.cover(root, anywhere)
	own := len(l.Code)
	wanted := l.standIn(nil, root)
	words := []int32{0, 1, -1, 5, 33, 0x12345678, math.MinInt32, math.MaxInt32}
	for _, k := range s.integers {
		words = append(words, k-1, k, k+1)
	}
	count := len(words)
	if l.Operators.UsesFloats(s.tree) {
		count = max(count, len(sampleFloats))
	}
	storesFloat := tree.IsStoring(s.tree.Op) && l.Operators.IsFloatForm(s.tree.Op)
	trials := count
	// Every pair of values is tried, unless one is a float and the other the address to store it at.
	if len(s.temps) > 1 && !storesFloat {
		trials *= count
	}
	for i := range trials {
		run := func(code []machine.Instr) *machine.Trial {
			trial := &machine.Trial{Target: l.Target, Registers: map[machine.Reg]uint64{}}
			for k, name := range s.temps {
				trial.Registers[l.temp(name)] = sampleValue(kind.OfName(name), words, (i+k*(i/count))%count)
			}
			trial.Run(code)
			return trial
		}
		got := run(l.Code[:own])
		want := run(l.Code[own:])
		difference := differ(got, want, result, wanted, l.Operators.KindOf(s.tree))
		if difference != "" && !want.DividedByZero {
			return t.spec.Name.Errorf("tile %s is wrong: for %s%s, %s", t.Name, s.tree, l.given(s, want), difference)
		}
	}
	return nil
}

// sampleValue gives the bits of the ith value to try for a kind.
func sampleValue(k kind.Kind, words []int32, i int) uint64 {
	if k.IsFloat() {
		return k.Bits(sampleFloats[i%len(sampleFloats)])
	}
	return kind.WordBits(words[i%len(words)])
}

// show writes a value. It tells -0 from 0, but no NaN from another, and so serves to compare values too.
func show(k kind.Kind, bits uint64) string {
	if k.IsFloat() {
		return strconv.FormatFloat(k.Float(bits), 'g', -1, 8*int(k.Size()))
	}
	return strconv.Itoa(int(int32(bits)))
}

// differ says how two trials differ, whose results are of some kind.
func differ(got, want *machine.Trial, result, wanted machine.Reg, k kind.Kind) string {
	switch {
	case got.DividedByZero:
		return "it divides by zero"
	case got.Left != want.Left:
		return "control goes the wrong way"
	case !got.SameMemory(want):
		return "it leaves the wrong bytes in memory"
	case wanted == anywhere || got.Get(result) == want.Get(wanted):
	case show(k, got.Get(result)) != show(k, want.Get(wanted)):
		return fmt.Sprintf("it gives %s, not %s", show(k, got.Get(result)), show(k, want.Get(wanted)))
	}
	return ""
}

// given lists the values of the temporaries that a sample reads.
func (l *linter) given(s sample, trial *machine.Trial) string {
	var values []string
	s.tree.Walk(func(n *ir.Node) bool {
		if n.Op == tree.OpTemp {
			name := tree.AsTemp(n).Name()
			values = append(values, fmt.Sprintf("%s = %s", name, show(kind.OfName(name), trial.Get(l.temp(name)))))
		}
		return true
	})
	if len(values) == 0 {
		return ""
	}
	return " with " + strings.Join(values, ", ")
}
