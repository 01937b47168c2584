// Package examples embeds this folder, so that nano init can give a copy of a language its programs.
package examples

import "embed"

// FS holds the examples. A built-in language's are in the folder of its name, and Tiger's at the top.
//
//go:embed *
var FS embed.FS
