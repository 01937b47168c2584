// Package schemas embeds a JSON Schema for each kind of spec, with which editors complete and check them.
// They are derived from the structs that the loader fills in.
package schemas

import "embed"

//go:generate go test -tags slowbuild -p 1 ../driver ../passes ../passes/lower ../passes/llvm ../passes/jvm ../passes/exec ../passes/dataflow ../passes/optimize ../passes/selection ../passes/regalloc ../passes/emit ../internal/tools/suite -run ^TestSchema$ -write-schemas

// FS holds KIND.json for each kind of spec.
//
//go:embed *.json
var FS embed.FS
