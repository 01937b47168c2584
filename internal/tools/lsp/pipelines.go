package lsp

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/editor"
)

// pipelines loads each pipeline, and keeps it for as long as its specs stay the same.
type pipelines struct {
	Config
	unsaved func(path string) (string, bool)

	lock   sync.Mutex
	byName map[string]*loaded
}

// loaded is one attempt to load a pipeline.
type loaded struct {
	name string
	err  error
	// If the attempt failed, these are from the last one that did not, so that colours and names outlast a typo in a spec.
	language   *editor.Language
	extensions bridge.Extensions
	reading
}

// reading notes each file that is read, as it was then. A pass may read one long after its pipeline has loaded.
type reading struct {
	lock  sync.Mutex
	files map[string]stamp
}

// stamp tells one state of a file from another: by its text if it is open, and otherwise by its time and size.
type stamp struct {
	isOpen   bool
	text     string
	modified time.Time
	size     int64
}

func (ps *pipelines) stamp(path string) stamp {
	text, isOpen := ps.unsaved(path)
	if isOpen {
		return stamp{isOpen: true, text: text}
	}
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{modified: info.ModTime(), size: info.Size()}
}

func (r *reading) stamps() map[string]stamp {
	r.lock.Lock()
	defer r.lock.Unlock()
	return maps.Clone(r.files)
}

// load loads a pipeline with the editor's texts in place of the disk's. It runs nothing, so exec passes need no leave yet.
func (ps *pipelines) load(name string, options bridge.Options, r *reading) (p *bridge.Pipeline, err error) {
	overlay := spec.Overlay(func(path string) (string, bool) {
		path = filepath.Clean(path)
		s := ps.stamp(path)
		r.lock.Lock()
		defer r.lock.Unlock()
		if r.files == nil {
			r.files = map[string]stamp{}
		}
		r.files[path] = s
		return s.text, s.isOpen
	})
	options.AllowExec = true
	err = pass.Catch(func() (err error) {
		p, err = builtin.LoadFS(overlay, name, options)
		return err
	})
	return p, err
}

func (ps *pipelines) cached(name string) *loaded {
	ps.lock.Lock()
	defer ps.lock.Unlock()
	return ps.byName[name]
}

func (ps *pipelines) isFresh(l *loaded) bool {
	for path, then := range l.stamps() {
		if ps.stamp(path) != then {
			return false
		}
	}
	return true
}

// get gives a pipeline as its specs are now.
func (ps *pipelines) get(name string) *loaded {
	old := ps.cached(name)
	if old != nil && ps.isFresh(old) {
		return old
	}
	l := &loaded{name: name}
	p, err := ps.load(name, ps.Options, &l.reading)
	l.err = err
	if err == nil {
		l.language, l.extensions = editor.NewLanguage(p, ps.Options.AllowExec), p.Extensions
	} else if old != nil {
		l.language, l.extensions = old.language, old.extensions
	}
	ps.lock.Lock()
	defer ps.lock.Unlock()
	ps.byName[name] = l
	return l
}

// complaints gives the first reason why a pipeline does not load, if there is one.
func (l *loaded) complaints() diag.List {
	errs := editor.Diagnostics(l.err)
	return slices.Clone(errs[:min(len(errs), 1)])
}

// readers names the loaded pipelines that have read a file.
func (ps *pipelines) readers(path string) (names []string) {
	ps.lock.Lock()
	defer ps.lock.Unlock()
	for name, l := range ps.byName {
		if _, isRead := l.stamps()[path]; isRead {
			names = append(names, name)
		}
	}
	return names
}

func (ps *pipelines) hasRead(path string) bool { return len(ps.readers(path)) > 0 }

func isYAML(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".yaml" || extension == ".yml"
}
