package playground

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"testing/fstest"
	"time"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/scaffold"
)

// compiler is a language's folder with a visitor's edits to its specs, and the pipelines that have been loaded from it.
type compiler struct {
	language string
	original fstest.MapFS
	edits    map[string]string
	specs    fstest.MapFS
	loaded   map[pipelineKey]*bridge.Pipeline
}

type pipelineKey struct {
	name    string
	options bridge.Options
}

// Load loads a pipeline once, since that takes longer than most compiles.
func (c *compiler) Load(nameOrPath string, options bridge.Options) (*bridge.Pipeline, error) {
	key := pipelineKey{nameOrPath, options}
	if c.loaded[key] != nil {
		return c.loaded[key], nil
	}
	p, err := builtin.LoadFS(c.specs, nameOrPath, options)
	if err != nil {
		return nil, err
	}
	c.loaded[key] = p
	return p, nil
}

// workspace is a compiler, and its folder with the visitor's programs too. It is a cli.Host.
type workspace struct {
	*compiler
	fs.FS
}

// open gives the workspace that a request describes. It keeps the last request's compiler if the specs are the same.
func (s *Session) open(r request) (workspace, error) {
	c := s.compiler
	if c == nil || c.language != r.Language {
		folder, err := scaffold.Compiler(r.Language)
		if err != nil {
			return workspace{}, err
		}
		c = &compiler{language: r.Language, original: fstest.MapFS{}}
		for name, text := range folder {
			c.original[name] = &fstest.MapFile{Data: text}
		}
	}
	if c.specs == nil || !maps.Equal(c.edits, r.Specs) {
		specs, err := overlay(c.original, r.Specs)
		if err != nil {
			return workspace{}, err
		}
		c = &compiler{c.language, c.original, r.Specs, specs, map[pipelineKey]*bridge.Pipeline{}}
	}
	s.compiler = c
	files, err := overlay(c.specs, r.Programs)
	return workspace{c, files}, err
}

// overlay gives a folder with some files replaced or added. Their names may come from a link, and go into an archive.
func overlay(folder fstest.MapFS, edits map[string]string) (fstest.MapFS, error) {
	edited := maps.Clone(folder)
	for name, text := range edits {
		if !fs.ValidPath(name) || name == "." || strings.ContainsAny(name, `\:`) {
			return nil, fmt.Errorf("%q is not the name of a file inside the folder", name)
		}
		edited[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return edited, nil
}

// folder is a language as the page first shows it.
type folder struct {
	// Files has the text of every spec, program and input.
	Files map[string]string `json:"files"`
	// Programs starts with those that end well. Rejected names the ones that show an error.
	Programs []string `json:"programs"`
	Rejected []string `json:"rejected"`
	// Targets starts with the pipeline's own choice.
	Targets []string `json:"targets"`
}

func (w workspace) describe() (folder, error) {
	p, err := builtin.Load(w.language, bridge.Options{})
	if err != nil {
		return folder{}, err
	}
	f := folder{Files: map[string]string{}, Rejected: []string{}, Targets: []string{p.Settings.Target}}
	for _, target := range p.Targets {
		if !slices.Contains(f.Targets, target) {
			f.Targets = append(f.Targets, target)
		}
	}
	var failing []string
	for _, name := range slices.Sorted(maps.Keys(w.original)) {
		stem := strings.TrimSuffix(name, path.Ext(name))
		switch {
		case !p.Claims(name):
		case w.original[stem+".err"] != nil:
			f.Rejected = append(f.Rejected, name)
		case w.original[stem+".exit"] != nil:
			failing = append(failing, name)
		default:
			f.Programs = append(f.Programs, name)
		}
		if p.Claims(name) || path.Ext(name) == ".yaml" || path.Ext(name) == ".in" {
			f.Files[name] = string(w.original[name].Data)
		}
	}
	f.Programs = slices.Concat(f.Programs, failing, f.Rejected)
	return f, nil
}

// pack writes the workspace as a zip file that holds one folder, such as my-tiger.
func (w workspace) pack(out io.Writer) error {
	archive := zip.NewWriter(out)
	err := fs.WalkDir(w, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(w, name)
		if err != nil {
			return err
		}
		file, err := archive.CreateHeader(&zip.FileHeader{Name: path.Join("my-"+w.language, name), Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		_, err = file.Write(text)
		return err
	})
	return cmp.Or(err, archive.Close())
}
