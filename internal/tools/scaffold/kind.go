package scaffold

import (
	"path"

	"gopkg.in/yaml.v3"
)

// kinds tells specs apart by a key that only one kind has, or failing that by where they stand. The first match wins.
var kinds = []struct{ kind, key, pattern string }{
	{kind: "dialect", key: "dialect"},
	{kind: "judge", key: "judgments"},
	{kind: "dataflow", key: "direction"},
	{kind: "operators", pattern: "*/operators.yaml"},
	{kind: "llvm-floats", pattern: "targets/llvm-floats.yaml"},
	{kind: "routines", pattern: "runtime/float-*"},
	{kind: "signatures", key: "operators"},
	{kind: "llvm-target", key: "templates"},
	{kind: "jvm-target", pattern: "targets/jvm*"},
	{kind: "jvm-runtime", key: "class"},
	{kind: "target", pattern: "targets/*"},
	{kind: "runtime", pattern: "runtime/*"},
	{kind: "routines", key: "routines"},
	{kind: "pipeline", key: "passes"},
	{kind: "pipeline", key: "extends"},
	{kind: "tokens", pattern: "*/tokens.yaml"},
	{kind: "grammar", pattern: "*/grammar.yaml"},
	{kind: "library", pattern: "*/library.yaml"},
}

// kindOf names the schema of one of the project's own specs.
func kindOf(name string, text []byte) string {
	var keys map[string]yaml.Node
	_ = yaml.Unmarshal(text, &keys) // tests vouch for these files
	tail := path.Base(path.Dir(name)) + "/" + path.Base(name)
	for _, k := range kinds {
		_, hasKey := keys[k.key]
		matches, _ := path.Match(k.pattern, tail)
		if hasKey || matches {
			return k.kind
		}
	}
	return "rules"
}
