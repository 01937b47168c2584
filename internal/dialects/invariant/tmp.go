package invariant

import "github.com/nano/nano/ir"

func namesAreBound(*ir.Context, *ir.Node) error     { return nil }
func breaksAreInLoops(*ir.Context, *ir.Node) error  { return nil }
func typesAgree(*ir.Context, *ir.Node) error        { return nil }
func labelsAreDefined(*ir.Context, *ir.Node) error  { return nil }
func symbolsAreDefined(*ir.Context, *ir.Node) error { return nil }
