package scaffold

import (
	"bytes"
	"io/fs"
	"path"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/nano/nano/examples"
	"github.com/nano/nano/schemas"
	"github.com/nano/nano/specs"
)

// validator gives a function that holds a spec to the schema of a kind, by a library that knows nothing of the loader.
func validator(t *testing.T) func(kind string, text []byte) error {
	compiler := jsonschema.NewCompiler()
	for _, entry := range entries(schemas.FS, ".") {
		schema, err := jsonschema.UnmarshalJSON(bytes.NewReader(read(schemas.FS, entry.Name())))
		if err == nil {
			err = compiler.AddResource("file:///"+entry.Name(), schema)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return func(kind string, text []byte) error {
		var document any
		if err := yaml.Unmarshal(text, &document); err != nil {
			t.Fatal(err)
		}
		return compiler.MustCompile("file:///" + kind + ".json").Validate(document)
	}
}

func TestSpecsFitTheirSchemas(t *testing.T) {
	validate, seen := validator(t), map[string]bool{"pass-options.json": true, "nano-test.json": true}
	for _, files := range []fs.FS{specs.FS, starter, examples.FS} {
		err := fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
			isForGoPass := name == "go-pass/registers.yaml" // such a pass declares the keys of its spec itself
			if path.Ext(name) == ".yaml" && !isForGoPass {
				kind := kindOf(name, read(files, name))
				if seen[kind+".json"] = true; validate(kind, read(files, name)) != nil {
					t.Errorf("%s: %v", name, validate(kind, read(files, name)))
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, entry := range entries(schemas.FS, ".") {
		if !seen[entry.Name()] {
			t.Errorf("no spec was held to %s", entry.Name())
		}
	}
}

func TestSchemasRefuseMistakes(t *testing.T) {
	validate := validator(t)
	for _, c := range []struct{ kind, right, wrong string }{
		{"pipeline", "{version: 1, extends: tiger}", "{version: 2, extends: tiger}"},
		{"pipeline", "extends: tiger", "extend: tiger"},
		{"pipeline", "passes: [parse, {name: x}]", "passes: [parse, {use: x}]"},
		{"pipeline", "passes: [{name: x, command: [cat]}]", "passes: [{name: x, command: cat}]"},
		{"pipeline", "edit: [{remove: [a, b]}, {remove: c}]", "edit: [{remove: {a: b}}]"},
		{"tokens", "rules: [{match: '[a-z]', skip: true}]", "rules: [{match: [a-z], skip: true}]"},
		{"tokens", "rules: [{literals: [true, 1]}]", "rules: [{skip: 1}]"},
		{"grammar", "rules: {a: b, c: [{match: d}]}", "rules: {a: b, c: [{build: d}]}"},
		{"rules", "rules: [{name: a, match: b, to: c}]", "rules: [{name: a, match: b}]"},
		{"nano-test", "{opt: 1, weights: {a.tig: 2}, snapshots: []}", "weights: {a.tig: heavy}"},
		{"runtime", "spaces: {a: 4}", "spaces: {a: 4.5}"},
		{"target", "edit: [{remove: a}]", "edit: [{drop: a}]"},
		{"llvm-target", "edit: [{remove: a}]", "edit: [{drop: a}]"},
	} {
		if err := validate(c.kind, []byte(c.right)); err != nil {
			t.Errorf("%s: %v", c.right, err)
		}
		if validate(c.kind, []byte(c.wrong)) == nil {
			t.Errorf("the schema %s accepts %s", c.kind, c.wrong)
		}
	}
}
