package lower

import (
	"slices"

	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// link-routines, from typed to typed, is the first step of translate, for a target that goes no further with it.
// Afterwards the program calls only the basic operations, and a routine is known by its name.
//
//	(library getint (int-type) [])
//	(let [(functions [(function rt.getint.9 ...)])] (call rt.getint.9 []))
func prepareLinkRoutines(s *pass.Setup) (pass.Step, error) {
	routines, err := library.RoutinesOf(s.Settings)
	if err != nil {
		return nil, err
	}
	return pass.Unary(func(c *pass.Context, program *pass.Tree) (*pass.Tree, error) {
		added := linkedFunctions{}
		home := program.Root.Span // where they would stand if they were read back from a dump
		root := linkRoutines(program.Root, routines, home, added)
		shared, err := sharedRoutinesIn(c, root)
		for _, file := range shared {
			root = linkRoutines(root, file, home, added)
		}
		return &pass.Tree{Root: markRoutines(new(ir.Builder), root, added)}, err
	}), verifyRoutines(s, routines)
}

func verifyRoutines(s *pass.Setup, routines *library.Routines) error {
	if err := library.VerifyShared(s.Settings, s.Dialect("typed")); err != nil {
		return err
	}
	return routines.Verify(s.Settings, s.Dialect("typed"))
}

// sharedRoutinesIn finds the files of shared routines for those of a program's operations that are not basic.
func sharedRoutinesIn(c *pass.Context, root *ir.Node) (files []*library.Routines, err error) {
	signatures, err := library.SignaturesOf(c.Settings)
	root.Walk(func(n *ir.Node) bool {
		if err != nil || n.Op != typed.OpLibrary {
			return err == nil
		}
		operation := typed.AsLibrary(n).Operation().String()
		if _, isBasic := signatures.Basic(operation); isBasic {
			return true
		}
		var file *library.Routines
		file, err = library.SharedWith(c.Settings, operation)
		if file != nil && !slices.Contains(files, file) {
			files = append(files, file)
		}
		return true
	})
	return files, err
}

func markRoutines(b *ir.Builder, n *ir.Node, routines linkedFunctions) *ir.Node {
	n = b.Map(n, func(kid *ir.Node) *ir.Node { return markRoutines(b, kid, routines) })
	name := n.Subject().Name()
	namesFunction := n.Op == typed.OpFunction || n.Op == core.OpCall || n.Op == typed.OpFunctionValue
	_, isRoutine := routines[name]
	if !namesFunction || !isRoutine {
		return n
	}
	name.Symbol = ir.Intern(library.LinkedPrefix + name.Symbol.String())
	return b.WithSubject(n, name)
}
