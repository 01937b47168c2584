package lsp

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

// This file finds the pipelines that a document belongs to.

// forProgram gives a program's pipeline, or nil. It is the one on the command line, or else the nearest
// pipeline.yaml that claims the file's extension, or else the built-in one that does.
func (ps *pipelines) forProgram(path string) *loaded {
	if ps.Pipeline != "" {
		return ps.get(ps.Pipeline)
	}
	for _, name := range ps.above(path) {
		l := ps.get(name)
		if ps.claims(l, path) {
			return l
		}
	}
	usual := ps.get(builtin.PipelineFor(path))
	if usual.extensions.Match(path) || usual.err != nil {
		return usual
	}
	return nil
}

// claims tells whether a program's extension is one of a pipeline's. One that has never loaded is taken at its word.
func (ps *pipelines) claims(l *loaded, path string) bool {
	if l.language != nil {
		return l.extensions.Match(path)
	}
	keys := ps.skim(l.name)
	extensions, hasOwn := keys["extensions"]
	if !hasOwn && extendsBuiltin(keys) {
		return ps.get(keys["extends"][0]).extensions.Match(path)
	}
	return bridge.Extensions(extensions).Match(path)
}

// isCurrent tells, without loading anything, that a program's pipeline would be the same now.
func (ps *pipelines) isCurrent(path string, l *loaded) bool {
	if l == nil || ps.cached(l.name) != l || !ps.isFresh(l) {
		return false
	}
	for _, name := range ps.above(path) {
		if name == l.name || ps.Pipeline != "" {
			break
		}
		nearer := ps.cached(name)
		if nearer == nil || !ps.isFresh(nearer) || nearer.extensions.Match(path) {
			return false
		}
	}
	return true
}

// forSpec names the pipelines that a spec may belong to: the one on the command line, those beside it, the nearest
// above it, and any that has read it. One that does not load may have stopped short of the spec, so reading is no test.
func (ps *pipelines) forSpec(path string) []string {
	names := ps.readers(path)
	beside, _ := os.ReadDir(filepath.Dir(path))
	candidates := []string{path}
	for _, entry := range beside {
		candidates = append(candidates, filepath.Join(filepath.Dir(path), entry.Name()))
	}
	for _, candidate := range candidates {
		if isYAML(candidate) && ps.isPipeline(candidate) {
			names = append(names, candidate)
		}
	}
	above := ps.above(path)
	if len(above) > 0 {
		names = append(names, above[0])
	}
	if filepath.IsAbs(ps.Pipeline) {
		names = append(names, ps.Pipeline)
	}
	return names
}

// above lists each pipeline.yaml in a file's folder and those around it, the nearest first.
func (ps *pipelines) above(path string) (found []string) {
	for folder := filepath.Dir(path); filepath.IsAbs(path); folder = filepath.Dir(folder) {
		name := filepath.Join(folder, "pipeline.yaml")
		if ps.isPipeline(name) {
			found = append(found, name)
		}
		if folder == filepath.Dir(folder) {
			break
		}
	}
	return found
}

// isPipeline tells a pipeline of nano's from its other specs, and from other programs' YAML, by its keys.
func (ps *pipelines) isPipeline(path string) bool {
	keys := ps.skim(path)
	_, hasPasses := keys["passes"]
	_, hasExtensions := keys["extensions"]
	if extendsBuiltin(keys) {
		return true
	}
	if len(keys["extends"]) != 1 {
		return hasPasses
	}
	// Rules, dialects and targets extend files too.
	parent := keys["extends"][0]
	return hasPasses || hasExtensions || filepath.Base(path) == "pipeline.yaml" ||
		filepath.Base(parent) == "pipeline.yaml" || strings.HasPrefix(parent, spec.BuiltinPrefix+"pipelines/")
}

func extendsBuiltin(keys map[string][]string) bool {
	return len(keys["extends"]) == 1 && slices.Contains(builtin.Pipelines(), keys["extends"][0])
}

// skim gives the outermost keys of some YAML, each with its value if that is a text or a list of texts.
func (ps *pipelines) skim(path string) map[string][]string {
	text := ps.text(path)
	if text == "" {
		return nil
	}
	var entries spec.Map[spec.Node]
	file, err := spec.Parse(diag.NewFile(path, text))
	if err != nil || file.Decode(&entries) != nil {
		return skimLines(text)
	}
	keys := map[string][]string{}
	for _, entry := range entries {
		var words spec.OneOrMore[string]
		if entry.Value.Decode(&words) != nil {
			words = nil
		}
		keys[entry.Key.Value] = words
	}
	return keys
}

// skimLines is skim for YAML that is too broken to parse. It goes by the keys that start its lines.
func skimLines(text string) map[string][]string {
	isPunctuation := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`[],'"`, r) }
	keys, last := map[string][]string{}, ""
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		item, isItem := strings.CutPrefix(strings.TrimSpace(line), "- ")
		key, value, hasKey := strings.Cut(line, ":")
		if isItem {
			keys[last] = append(keys[last], strings.FieldsFunc(item, isPunctuation)...)
		} else if hasKey {
			last = key
			keys[key] = strings.FieldsFunc(value, isPunctuation)
		}
	}
	return keys
}

// text gives what a file holds, or "" if it cannot be read.
func (ps *pipelines) text(path string) string {
	text, isOpen := ps.unsaved(path)
	if isOpen {
		return strings.TrimPrefix(text, "\uFEFF")
	}
	file, err := diag.ReadFile(path)
	if err != nil {
		return ""
	}
	return file.Text
}

// standIn gives the path by which a document's pipeline is sought. That is its own, if it has an extension. Otherwise,
// as for a buffer that was never saved, the editor's name for its language serves as the extension.
func (s *server) standIn(d *document) string {
	if filepath.Ext(d.path) != "" {
		return d.path
	}
	return cmp.Or(d.path, filepath.Join(s.root, "untitled")) + "." + d.languageID
}
