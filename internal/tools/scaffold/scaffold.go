// Package scaffold makes the folders that nano init writes: pipeline.yaml and
// the specs that it names, programs under tests/, and schemas for editors.
package scaffold

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/examples"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/schemas"
	"github.com/nano/nano/specs"
)

//go:embed starter
var starter embed.FS

const (
	pipelineName = "pipeline.yaml"
	testsFolder  = "tests"
	// basePipeline is what a folder's pipeline extends.
	basePipeline = "tiger"
)

// tigerPipeline goes with a copy of Tiger's own specs, whose built-in pipeline is the whole one.
const tigerPipeline = `# Tiger: these five files lead to core, and the built-in passes do the rest.
version: 1
extends: tiger
extensions: [.tig]
dialects: [ast.yaml]
specs: {library: library.yaml}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}
  - {replace: read-grammar, with: {name: read-grammar, spec: grammar.yaml}}
  - {replace: desugar, with: {name: desugar, spec: desugar.yaml}}
`

// Folder holds the text of some files, by their paths with slashes.
type Folder map[string][]byte

// Starter is a small language to change into one's own.
func Starter() Folder {
	f := Folder{}
	f.copy(starter, "starter", ".")
	return f.withSchemas()
}

// Language is a copy of a built-in language's own specs.
func Language(name string) (Folder, error) {
	var names []string
	for _, entry := range entries(specs.FS, "languages") {
		if entry.Name() == basePipeline || read(specs.FS, path.Join("languages", entry.Name(), pipelineName)) != nil {
			names = append(names, entry.Name())
		}
	}
	if !slices.Contains(names, name) {
		return nil, unknown("language", name, names)
	}
	f := Folder{}
	f.copy(specs.FS, "languages/"+name, ".")
	if name == basePipeline {
		f[pipelineName] = []byte(tigerPipeline)
	}
	f.copy(specs.FS, "languages/"+name+"/dialects", "dialects")
	f.addExamples(name)
	return f.withSchemas(), nil
}

// Pipeline is a copy of a built-in pipeline, and of every spec that it leads to.
func Pipeline(name string) (Folder, error) {
	original := "pipelines/" + name + ".yaml"
	if read(specs.FS, original) == nil {
		return Language(name) // any other pipeline is a language's
	}
	f := Folder{}
	f.gather(original)
	// It moves up a folder, and its paths with it.
	f[pipelineName] = []byte(strings.ReplaceAll(string(f[original]), "../", ""))
	delete(f, original)
	f.addExamples(name)
	return f.withSchemas(), nil
}

// Compiler is a copy of every spec that a built-in language's compiler reads, each under its own path, with the language's programs.
func Compiler(language string) (Folder, error) {
	const base = "pipelines/" + basePipeline + ".yaml"
	own := path.Join("languages", language, pipelineName)
	if language == basePipeline {
		own = base
	}
	if read(specs.FS, own) == nil {
		return Language(language) // which says what languages there are
	}
	f := Folder{}
	f.gather(base)
	f.gather(own)
	f[own] = bytes.Replace(f[own], []byte("\nextends: "+basePipeline+"\n"), []byte("\nextends: "+wayUp(own)+base+"\n"), 1)
	f[pipelineName] = f[own] // for its extensions
	f.addExamples(language)
	f[pipelineName] = fmt.Appendf(nil, "# Where nano starts, given this folder: nano run PROGRAM -p .\nversion: 1\nextends: %s\n", own)
	return f, nil
}

// Target is a copy of a built-in target and its run-time library, with a pipeline that uses it.
func Target(name string) (Folder, error) {
	targets := readPipeline(read(specs.FS, "pipelines/"+basePipeline+".yaml")).Targets
	if targets[name] == "" {
		return nil, unknown("target", name, slices.Sorted(maps.Keys(targets)))
	}
	f, file := Folder{}, path.Join("pipelines", targets[name])
	f.gather(file)
	f[pipelineName] = fmt.Appendf(nil, "# The built-in pipeline, with a target of its own.\nversion: 1\nextends: %s\ntarget: mine\ntargets: {mine: %s}\n",
		basePipeline, file)
	f.addExamples(basePipeline)
	return f.withSchemas(), nil
}

func unknown(what, name string, known []string) error {
	return fmt.Errorf("there is no built-in %s %s, only %s%s", what, name, diag.Join(known, "and"), diag.DidYouMean(name, slices.Values(known)))
}

// pipeline is what this package needs to know of one.
type pipeline struct {
	Extensions []string
	Targets    map[string]string
}

func readPipeline(text []byte) (p pipeline) {
	_ = yaml.Unmarshal(text, &p) // tests vouch for the built-in specs
	return p
}

// read gives an embedded file, or nil.
func read(from fs.FS, name string) []byte {
	text, _ := fs.ReadFile(from, name)
	return text
}

// entries lists an embedded folder, if it is there.
func entries(from fs.FS, dir string) []fs.DirEntry {
	list, _ := fs.ReadDir(from, dir)
	return list
}

// copy takes the files of a folder, and of the folders in it.
func (f Folder) copy(from fs.FS, dir, to string) {
	for _, entry := range entries(from, dir) {
		source, destination := path.Join(dir, entry.Name()), path.Join(to, entry.Name())
		if entry.IsDir() {
			f.copy(from, source, destination)
		} else {
			f[destination] = read(from, source)
		}
	}
}

// gather takes a built-in spec and all that it refers to, each under its own path. The copies refer to each other.
func (f Folder) gather(name string) {
	text := read(specs.FS, name)
	if text == nil || f[name] != nil {
		return
	}
	f[name] = text
	var follow func(*yaml.Node)
	follow = func(n *yaml.Node) {
		if builtin, ok := strings.CutPrefix(n.Value, spec.BuiltinPrefix); ok {
			f[name] = bytes.ReplaceAll(f[name], []byte(n.Value), []byte(wayUp(name)+builtin))
			f.gather(builtin)
		} else if path.Ext(n.Value) == ".yaml" {
			f.gather(path.Join(path.Dir(name), n.Value))
		}
		for _, child := range n.Content {
			follow(child)
		}
	}
	var document yaml.Node
	_ = yaml.Unmarshal(text, &document)
	follow(&document)
}

// addExamples takes a language's programs, and the files beside them that nano test reads.
func (f Folder) addExamples(language string) {
	dir := language
	if language == basePipeline {
		dir = "."
	}
	programs := readPipeline(f[pipelineName]).Extensions
	if programs == nil {
		programs = readPipeline(read(specs.FS, "pipelines/"+basePipeline+".yaml")).Extensions
	}
	for _, entry := range entries(examples.FS, dir) {
		extension := path.Ext(entry.Name())
		if slices.Contains(append(programs, ".in", ".out", ".exit", ".err"), extension) {
			f[path.Join(testsFolder, entry.Name())] = read(examples.FS, path.Join(dir, entry.Name()))
		}
	}
}

// withSchemas adds the schemas, and to each spec the comment by which editors find its own.
func (f Folder) withSchemas() Folder {
	for name, text := range f {
		if path.Ext(name) == ".yaml" {
			f[name] = fmt.Appendf(nil, "# yaml-language-server: $schema=%sschemas/%s.json\n%s", wayUp(name), kindOf(name, text), text)
		}
	}
	f.copy(schemas.FS, ".", "schemas")
	return f
}

// wayUp is the path from a file's folder to the top.
func wayUp(name string) string { return strings.Repeat("../", strings.Count(name, "/")) }

// Sample names a program that runs to its end, and waits for no input.
func (f Folder) Sample() string {
	for _, name := range f.Names() {
		stem := strings.TrimSuffix(name, path.Ext(name))
		if name != stem+".out" && f[stem+".out"] != nil && f[stem+".in"] == nil && f[stem+".exit"] == nil {
			return name
		}
	}
	return ""
}
