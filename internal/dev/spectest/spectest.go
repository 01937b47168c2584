// Package spectest keeps the files under schemas/ in step with the structs that specs decode into.
package spectest

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dev/testenv"
)

var write = flag.Bool("write-schemas", false, "write the files under schemas/ anew")

// CheckSchema fails unless schemas/KIND.json holds the schema.
func CheckSchema(t *testing.T, kind string, schema *spec.Schema) {
	t.Helper()
	var want bytes.Buffer
	encoder := json.NewEncoder(&want)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(schema); err != nil {
		t.Fatal(err)
	}
	path := testenv.Root(t, "schemas", kind+".json")
	if *write {
		if err := os.WriteFile(path, want.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); !bytes.Equal(got, want.Bytes()) {
		t.Errorf("%s is out of step with the loader; run go generate ./schemas\n%s",
			path, udiff.Unified("schema", "loader", string(got), want.String()))
	}
}

// WithEdits completes the schema of a target with its key edit, which the driver reads.
func WithEdits(s *spec.Schema) *spec.Schema {
	s.Properties["edit"].Ref = "pipeline.json#/properties/edit"
	return s
}
