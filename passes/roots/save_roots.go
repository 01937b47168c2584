package roots

import (
	"slices"

	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// What this pass and the collector agree on.
var (
	newestRecord, staticsTable = ir.NameOf("gc.roots"), ir.NameOf("gc.statics")
	rootsRegion                = ir.NameOf("roots")
	// freeRegion holds the address of the next new object.
	freeRegion = ir.NameOf("heap-next")
	mainName   = ir.NameOf("main")
)

// saveRoots, from cfg to cfg, keeps a shadow stack: a list of records in the frames, from which the collector starts to mark.
//
//	(move-call right build [n])
//	(store roots (frame) left) ...link a record... (move-call right build [n]) ...unlink it...
//
// The steps:
//
//  1. Find what may hold a reference, and which calls may collect (references.go).
//  2. Find the references that are live across each such call (liveness.go).
//  3. Give each derived pointer among them a base, which stands for it (bases.go).
//  4. Store them before the call (records.go). Nothing moves, so nothing is loaded back.
//
// A program with no collector is left as it is.
func saveRoots(c *pass.Context, t *pass.Tree) (*pass.Tree, error) {
	program := tree.AsProgram(t.Root)
	table := slices.IndexFunc(program.Data(), func(datum *ir.Node) bool { return datum.Subject().Name() == staticsTable })
	if table < 0 {
		return t, nil
	}
	references := findReferences(program.Functions())
	statics := slices.DeleteFunc(slices.Clone(program.Data()), func(datum *ir.Node) bool {
		return datum.Op != tree.OpSpace || !references.areInDatum(datum.Subject().Name())
	})

	functions := slices.Clone(program.Functions())
	savers := make([]saver, c.Workers())
	err := c.Each(len(functions), func(worker, i int) error {
		name := cfg.AsFunction(functions[i]).Name()
		if references.mayCollect(name) && !library.IsCollector(name) {
			var opening []*ir.Node
			if name == mainName {
				opening = listStatics(&savers[worker].b, statics)
			}
			functions[i] = savers[worker].rewrite(functions[i], references.in(name), opening)
		}
		return nil
	})

	var b ir.Builder
	data := slices.Clone(program.Data())
	data[table] = tree.NewSpace(&b, staticsTable, int32(2*len(statics)+1)*target.WordSize)
	return &pass.Tree{Root: tree.NewProgram(b.From(t.Root), functions, data)}, err
}

// listStatics gives the steps with which main tells the collector where the statics with references are. That also lets it collect.
func listStatics(b *ir.Builder, statics []*ir.Node) []*ir.Node {
	b.At = ir.Span{}
	table := tree.NewAddress(b, staticsTable)
	steps := []*ir.Node{store(b, tree.NewAddress(b, newestRecord), table)}
	for i, static := range statics {
		start := tree.NewAddress(b, tree.AsSpace(static).Label())
		entry := int32(i) * 2 * target.WordSize
		steps = append(steps,
			store(b, offset(b, table, entry), start),
			store(b, offset(b, table, entry+target.WordSize), offset(b, start, tree.AsSpace(static).Size())))
	}
	return steps
}
