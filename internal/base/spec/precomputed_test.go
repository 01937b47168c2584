package spec

import (
	"bytes"
	"encoding/binary"
	"flag"
	"hash/crc32"
	"io/fs"
	"os"
	"path"
	"slices"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/specs"
)

var update = flag.Bool("update", false, "write precomputed.bin anew")

// TestPrecomputed holds the precomputed form of each built-in spec to what the parser makes of its text.
func TestPrecomputed(t *testing.T) {
	files := parseBuiltins(t)
	var current []byte
	for _, file := range files {
		current = appendEntry(current, file)
	}
	if *update {
		precomputed = current
		if err := os.WriteFile("precomputed.bin", current, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(precomputed, current) {
		t.Fatal("a built-in spec has changed; run: go generate ./internal/base/spec")
	}
	for _, file := range files {
		if !sameNode(findPrecomputed([]byte(file.Text)), file.Root.yaml) {
			t.Errorf("%s does not read back as it was parsed", file.Name)
		}
	}
}

func TestPrecomputedIgnoresAnEditedSpec(t *testing.T) {
	const text = "version: 1\nfirst: &shared {cost: 1}\nsecond: *shared\n"
	file, err := Parse(diag.NewFile("s.yaml", text))
	if err != nil {
		t.Fatal(err)
	}
	original := precomputed
	defer func() { precomputed = original }()
	precomputed = appendEntry(nil, file)

	if !sameNode(findPrecomputed([]byte(text)), file.Root.yaml) {
		t.Error("the spec does not read back as it was parsed")
	}
	edited := bytes.Replace([]byte(text), []byte("cost: 1"), []byte("cost: 2"), 1)
	if findPrecomputed(edited) != nil {
		t.Error("the edited spec was taken for the old one")
	}
	// No built-in spec has a precomputed form now.
	opened, err := openBuiltin("rules/liveness.yaml")
	if err != nil || !opened.Root.IsMap() {
		t.Errorf("a spec with no precomputed form was not parsed: %v", err)
	}
}

func parseBuiltins(t *testing.T) (files []*File) {
	err := fs.WalkDir(specs.FS, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".yaml" {
			return err
		}
		text, err := fs.ReadFile(specs.FS, name)
		if err != nil {
			return err
		}
		file, err := Parse(diag.NewFile(BuiltinPrefix+name, string(text)))
		files = append(files, file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func sameNode(a, b *yaml.Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Kind == b.Kind && a.Style == b.Style && a.Line == b.Line && a.Column == b.Column && a.Value == b.Value &&
		sameNode(a.Alias, b.Alias) && slices.EqualFunc(a.Content, b.Content, sameNode)
}

func appendEntry(out []byte, file *File) []byte {
	var w nodeWriter
	w.node(file.Root.yaml)
	out = appendNumbers(out, len(file.Text), int(crc32.ChecksumIEEE([]byte(file.Text))), w.count, len(w.out))
	return append(out, w.out...)
}

type nodeWriter struct {
	out   []byte
	count int
}

func (w *nodeWriter) node(y *yaml.Node) {
	w.count++
	w.out = appendNumbers(w.out, int(y.Kind), int(y.Style), y.Line, y.Column, len(y.Value))
	w.out = append(w.out, y.Value...)
	w.out = appendNumbers(w.out, len(y.Content))
	for _, child := range y.Content {
		w.node(child)
	}
	if y.Kind == yaml.AliasNode {
		w.node(y.Alias)
	}
}

func appendNumbers(out []byte, numbers ...int) []byte {
	for _, n := range numbers {
		out = binary.AppendUvarint(out, uint64(n))
	}
	return out
}
