// Package playground is the compiler's side of the playground, a page that runs nano in a browser.
//
// The page, in the folder page, sends requests as JSON to the WebAssembly build of the folder wasm.
// A visitor's compiler is a folder in memory: a copy of every spec of a language, with the visitor's edits
// over it. Apart from checking as one types, all that the page shows comes from nano's own command line,
// run on that folder. Package internal/release/site builds the site.
package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/cli"
)

// request is one thing that the page asks. page/protocol.ts declares it again, with the answers.
type request struct {
	// Kind is catalogue, folder, check, command or archive.
	Kind     string `json:"kind"`
	Language string `json:"language"`
	// Specs and Programs hold the files that the visitor changed or added, by their paths. Only a change of Specs loads the pipeline again.
	Specs    map[string]string `json:"specs"`
	Programs map[string]string `json:"programs"`

	// A check is of one program, with these options.
	Program string `json:"program"`
	Opt     int    `json:"opt"`
	Target  string `json:"target"`

	// A command is nano's arguments, and its standard input.
	Args  []string `json:"args"`
	Stdin string   `json:"stdin"`
}

// Session answers requests, one at a time. The zero Session is ready.
type Session struct {
	compiler *compiler
}

// Answer takes a request and gives its answer, both as JSON. A command's output goes to the writers as it is made.
func (s *Session) Answer(ctx context.Context, message []byte, stdout, stderr io.Writer) ([]byte, error) {
	var r request
	if err := json.Unmarshal(message, &r); err != nil {
		return nil, err
	}
	var answer any
	err := pass.Catch(func() (err error) {
		answer, err = s.answer(ctx, r, stdout, stderr)
		return err
	})
	if err != nil {
		return nil, err
	}
	return json.Marshal(answer)
}

func (s *Session) answer(ctx context.Context, r request, stdout, stderr io.Writer) (any, error) {
	if r.Kind == "catalogue" {
		return newCatalogue(), nil
	}
	w, err := s.open(r)
	if err != nil {
		return nil, err
	}
	switch r.Kind {
	case "folder":
		return w.describe()
	case "check":
		return w.check(ctx, r), nil
	case "command":
		return command(ctx, w, r, stdout, stderr), nil
	case "archive":
		var archive bytes.Buffer
		err := w.pack(&archive)
		return archive.Bytes(), err
	}
	return nil, fmt.Errorf("there is no request %q", r.Kind)
}

// catalogue is what the page offers to choose from.
type catalogue struct {
	Languages []string       `json:"languages"`
	Regex     []cli.Question `json:"regex"`
	Grammar   []cli.Question `json:"grammar"`
}

func newCatalogue() catalogue {
	regex, grammar := cli.Questions()
	return catalogue{builtin.Pipelines(), regex, grammar}
}

// command runs nano's command line, and gives its exit status.
func command(ctx context.Context, w workspace, r request, stdout, stderr io.Writer) int {
	if len(r.Args) > 0 && r.Args[0] == "run" {
		stdout = &limited{stdout, maxOutput}
	}
	return cli.Call(ctx, w, append([]string{}, r.Args...), strings.NewReader(r.Stdin), stdout, stderr)
}

// maxOutput is how many bytes a program may print. A page that had to show more would no longer answer to Stop.
const maxOutput = 256 << 10

var errOutput = errors.New("the program has printed 256 KiB, which is all that the playground shows")

type limited struct {
	io.Writer
	room int
}

func (l *limited) Write(data []byte) (int, error) {
	n, err := l.Writer.Write(data[:min(len(data), l.room)])
	l.room -= n
	if err == nil && n < len(data) {
		err = errOutput
	}
	return n, err
}
