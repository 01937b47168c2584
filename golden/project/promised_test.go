package project_test

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

var update = flag.Bool("update", false, "add new names to the list of those that are promised")

// TestPromisedGoNames fails when anything that another module can import is removed or changes its type.
func TestPromisedGoNames(t *testing.T) {
	t.Parallel()
	var names []string
	for _, p := range publicPackages(t) {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					// The types of package nano are aliases of the driver's, and were promised under that name.
					if p.Name() == "nano" {
						line = strings.ReplaceAll(line, "driver.", "nano.")
					}
					names = append(names, p.Name()+": "+line)
				}
			}
		}
	}
	for _, name := range names {
		if strings.Contains(name, "/internal/") {
			t.Errorf("an internal type shows through: %s", name)
		}
	}
	testenv.Promised(t, "testdata/promised.list", names, *update)
}

func publicPackages(t *testing.T) (public []*types.Package) {
	listing, err := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "list", "-buildvcs=false", "-export", "-deps",
		"-f", "{{.ImportPath}} {{.Export}}", "../..", "../../driver", "../../passes/...", "../../ir/...", "../../specs", "../../schemas", "../../examples").Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for line := range strings.Lines(string(listing)) {
		path, export, _ := strings.Cut(strings.TrimSpace(line), " ")
		if exports[path] = export; strings.HasPrefix(path, "github.com/nano/nano") && !strings.Contains(path, "/internal") {
			p, err := compiled.Import(path)
			if err != nil {
				t.Fatal(err)
			}
			public = append(public, p)
		}
	}
	return public
}

// describe gives a line for an object, and one for each exported field and method. It leaves
// out the names of parameters and the values of constants, on which no program may rely.
func describe(object types.Object) (lines []string) {
	name, isType := object.(*types.TypeName)
	if !isType {
		return []string{object.Name() + " " + spell(object.Type())}
	}
	if s, ok := name.Type().Underlying().(*types.Struct); ok {
		lines = append(lines, name.Name()+" is a struct")
		for field := range s.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s", name.Name(), field.Name(), spell(field.Type())))
			}
		}
	} else {
		lines = append(lines, name.Name()+" is "+spell(name.Type().Underlying()))
	}
	for method := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("%s.%s %s", name.Name(), method.Obj().Name(), spell(method.Type())))
		}
	}
	return lines
}

func spell(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		list := func(tuple *types.Tuple) string {
			var parts []string
			for v := range tuple.Variables() {
				parts = append(parts, spell(v.Type()))
			}
			return strings.Join(parts, ", ")
		}
		dots := map[bool]string{true: "..."}[f.Variadic()]
		return strings.TrimSuffix(fmt.Sprintf("func(%s%s) (%s)", list(f.Params()), dots, list(f.Results())), " ()")
	}
	return types.TypeString(t, func(p *types.Package) string {
		if strings.Contains(p.Path(), "/internal/") {
			return p.Path()
		}
		return p.Name()
	})
}
