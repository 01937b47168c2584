// Package site builds the playground: a few static files that work from a web server, or straight from the disk. It needs Go and npm.
package site

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/release/notices"
)

const (
	pageFolder  = "internal/tools/playground/page"
	wasmCommand = "./internal/tools/playground/wasm"
)

// builder is one build, from the repository at root.
type builder struct {
	root, page, scratch string
	// files are those of the site, by name.
	files   map[string][]byte
	notices []notices.Notice
}

// Build writes the site into a folder, from the repository at root.
func Build(root, folder string) (err error) {
	b := &builder{root: root, page: filepath.Join(root, pageFolder), files: map[string][]byte{}}
	b.files["index.html"], err = os.ReadFile(filepath.Join(b.page, "index.html"))
	if err != nil {
		return fmt.Errorf("this is not the top of nano's repository: %w", err)
	}
	b.scratch, err = os.MkdirTemp("", "nano-playground")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	worker, err := b.bundle()
	if err != nil {
		return err
	}
	if err := b.addEngine(worker); err != nil {
		return err
	}
	b.files[notices.FileName] = notices.Render(b.notices)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, contents := range b.files {
		if err := atomicfile.Write(filepath.Join(folder, name), contents); err != nil {
			return err
		}
	}
	return nil
}

// bundle makes the page's script and style, and gives the worker's script.
func (b *builder) bundle() (worker []byte, err error) {
	if _, err := exec.LookPath("npm"); err != nil {
		return nil, errors.New("the playground needs Node.js and npm, to fetch CodeMirror and Graphviz")
	}
	if _, err := run(b.page, nil, "npm", "ci", "--no-audit", "--no-fund"); err != nil {
		return nil, err
	}
	_, err = run(b.page, nil, "npm", "run", "bundle", "--", "--outdir="+b.scratch, "--metafile="+filepath.Join(b.scratch, "meta.json"))
	if err != nil {
		return nil, err
	}
	made := map[string][]byte{}
	for _, name := range []string{"playground.js", "playground.css", "worker.js", "meta.json"} {
		made[name], err = os.ReadFile(filepath.Join(b.scratch, name))
		if err != nil {
			return nil, err
		}
	}
	b.files["playground.js"], b.files["playground.css"] = made["playground.js"], made["playground.css"]

	var meta struct{ Inputs map[string]struct{} }
	if err := json.Unmarshal(made["meta.json"], &meta); err != nil {
		return nil, err
	}
	b.notices, err = notices.OfNPM(b.page, slices.Collect(maps.Keys(meta.Inputs)))
	return made["worker.js"], err
}

// addEngine makes nano.js, which holds the worker's script and nano itself as data.
// A page that is opened from the disk may run a script beside it, but may not fetch a file.
func (b *builder) addEngine(worker []byte) error {
	environment := append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	path := filepath.Join(b.scratch, "nano.wasm")
	if _, err := run(b.root, environment, "go", "build", "-trimpath", "-ldflags=-s", "-o", path, wasmCommand); err != nil {
		return err
	}
	wasm, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	_, err = compressor.Write(wasm)
	if err := cmp.Or(err, compressor.Close()); err != nil {
		return err
	}

	// The script that starts a Go program must be of the release of Go that built it.
	goRoot, err := run(b.root, nil, "go", "env", "GOROOT")
	if err != nil {
		return err
	}
	starter, err := os.ReadFile(filepath.Join(strings.TrimSpace(goRoot), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	engine, err := json.Marshal(struct {
		Worker string `json:"worker"`
		Wasm   []byte `json:"wasm"`
	}{string(starter) + string(worker), packed.Bytes()})
	if err != nil {
		return err
	}
	b.files["nano.js"] = fmt.Appendf(nil, "const nanoEngine = %s;\n", engine)

	linked, err := notices.OfGo(b.root, wasmCommand, environment)
	b.notices = append(b.notices, linked...)
	return err
}

// run runs a tool in a folder, and gives its output. A nil environment is this process's own.
func run(folder string, environment []string, name string, args ...string) (string, error) {
	tool := exec.Command(name, args...)
	tool.Dir, tool.Env, tool.Stderr = folder, environment, os.Stderr
	output, err := tool.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, args[0], err, output)
	}
	return string(output), nil
}
