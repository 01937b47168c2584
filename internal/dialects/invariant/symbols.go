package invariant

import (
	"cmp"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// These checks serve tree, canon and cfg.

// labelsAreDefined checks that each jump and branch goes to a label that its
// function defines exactly once, and that no label is also a temporary.
func labelsAreDefined(c *pass.Context, root *ir.Node) (err error) {
	for _, function := range tree.AsProgram(root).Functions() {
		defined := map[ir.Name]bool{}
		require := func(holds bool, at *ir.Node, format string, label ir.Name) {
			if !holds && err == nil {
				err = c.Broken(at.Span, "in function %s, "+format, function.Subject(), label)
			}
		}
		define := func(at *ir.Node, label ir.Name) {
			require(!defined[label], at, "the label %s is defined twice", label)
			defined[label] = true
		}
		function.Walk(func(n *ir.Node) bool {
			switch n.Op {
			case tree.OpLabel:
				define(n, tree.AsLabel(n).Name())
			case cfg.OpBlock:
				define(n, cfg.AsBlock(n).Label())
			}
			return true
		})
		function.Walk(func(n *ir.Node) bool {
			isJump := n.Op == tree.OpJump || n.Op == tree.OpBranch
			for _, local := range n.Kids {
				if local.Op == ir.OpLocal && isJump {
					require(defined[local.Name()], n, "there is no label %s", local.Name())
				} else if local.Op == ir.OpLocal && n.Op != tree.OpLabel && n.Op != cfg.OpBlock {
					require(!defined[local.Name()], n, "%s is both a label and a temporary", local.Name())
				}
			}
			return true
		})
	}
	return err
}

// systemCalls gives the number of arguments of what the target supplies.
var systemCalls = map[string]int{"sys.read": 3, "sys.write": 3, "sys.grow": 1, "sys.exit": 1, "sys.fill": 3, "sys.copy": 3}

// symbolsAreDefined checks that there is a main, that functions and data have
// names of their own, and that each use fits its definition.
func symbolsAreDefined(c *pass.Context, root *ir.Node) (err error) {
	const isDatum = -1
	params := map[ir.Name]int{}
	for name, count := range systemCalls {
		params[ir.NameOf(name)] = count
	}
	define := func(n *ir.Node, count int) {
		if _, ok := params[n.Subject().Name()]; ok {
			err = cmp.Or(err, c.Broken(n.Span, "%s is defined twice", n.Subject()))
		}
		params[n.Subject().Name()] = count
	}
	for _, n := range tree.AsProgram(root).Functions() {
		f := tree.AsFunction(n)
		define(n, len(f.Params()))
		if len(f.Body()) == 0 || f.Frame() < 0 || f.Frame()%4 != 0 {
			err = cmp.Or(err, c.Broken(n.Span, "function %s needs a body, and a frame of whole words", f.Name()))
		}
	}
	for _, n := range tree.AsProgram(root).Data() {
		define(n, isDatum)
		if n.Op == tree.OpSpace && uint32(tree.AsSpace(n).Size()) > treedialect.MaxSpace {
			err = cmp.Or(err, c.Broken(n.Span, "the size of %s must be from 0 to %d", n.Subject(), treedialect.MaxSpace))
		}
	}
	use := func(n *ir.Node, want int) {
		found, ok := params[n.Subject().Name()]
		switch {
		case err != nil || ok && found == want:
		case want == isDatum:
			err = c.Broken(n.Span, "there is no datum %s", n.Subject())
		default:
			err = c.Broken(n.Span, "there is no function %s with %d parameters", n.Subject(), want)
		}
	}
	root.Walk(func(n *ir.Node) bool {
		switch n.Op {
		case tree.OpAddress:
			use(n, isDatum)
		case tree.OpFault:
			use(n, 2)
		case tree.OpCall, tree.OpDoCall, cfg.OpTailCall:
			use(n, len(tree.AsCall(n).Args()))
		case canon.OpMoveCall:
			use(n, len(canon.AsMoveCall(n).Args()))
		}
		return true
	})
	count, ok := params[ir.NameOf("main")]
	if !ok || count != 0 {
		err = cmp.Or(err, c.Broken(root.Span, "there is no function main with no parameters"))
	}
	return err
}
