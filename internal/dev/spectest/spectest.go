// Package spectest keeps the files under schemas/ in step with the structs that specs decode into.
// Those structs are private, so the tests are inside their packages. The tag slowbuild spares a quick run the second build of each.
package spectest

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/testenv"
)

var write = flag.Bool("write-schemas", false, "write the files under schemas/ anew")

// CheckSchema fails unless schemas/KIND.json holds the schema.
func CheckSchema(t *testing.T, kind string, schema *spec.Schema) {
	t.Helper()
	want, err := dump.IndentedJSON(schema)
	if err != nil {
		t.Fatal(err)
	}
	path := testenv.Root(t, "schemas", kind+".json")
	if *write {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, _ := os.ReadFile(path)
	if string(got) != want {
		t.Errorf("%s is out of step with the loader; run go generate ./schemas\n%s",
			path, udiff.Unified("schema", "loader", string(got), want))
	}
}

// WithEdits completes the schema of a target with its key edit, which the driver reads.
func WithEdits(s *spec.Schema) *spec.Schema {
	s.Properties["edit"].Ref = "pipeline.json#/properties/edit"
	return s
}

// CheckOptions fails unless schemas/pass-options.json has the keys of T, which are those of one pass's entry in a pipeline.
// A program may register passes with other options, so the schema offers these and refuses none.
func CheckOptions[T any](t *testing.T) {
	t.Helper()
	text, err := os.ReadFile(testenv.Root(t, "schemas", "pass-options.json"))
	if err != nil {
		t.Fatal(err)
	}
	var all spec.Schema
	if err := json.Unmarshal(text, &all); err != nil {
		t.Fatal(err)
	}
	own := spec.SchemaOf[T]("").Properties
	delete(own, "version")
	maps.Copy(all.Properties, own)
	CheckSchema(t, "pass-options", &all)
}
