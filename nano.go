// Package nano runs the compiler's pipelines from Go, and adds passes to them.
//
// [Load] gives a [Pipeline], which compiles programs and hands back the program after any pass.
// [Register] adds a [Pass] that pipeline files can name, and [Main] is the whole command line.
// A pass works on the trees of package ir, through the accessors under ir/dialects.
package nano

import "github.com/nano/nano/internal/cli"

// Main runs nano's command line, with the passes registered so far, and exits.
func Main() { cli.Main() }
