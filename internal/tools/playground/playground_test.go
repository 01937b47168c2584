//go:build browser

// These need no browser. They have the tag so that a plain go test need not link the compiler once more.

package playground

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

// ask puts a request as the page does, and gives the answer and what was printed.
func ask[T any](t *testing.T, s *Session, r request) (answer T, printed string) {
	t.Helper()
	message, _ := json.Marshal(r)
	var output strings.Builder
	reply, err := s.Answer(t.Context(), message, &output, &output)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(reply, &answer); err != nil {
		t.Fatal(err)
	}
	return answer, output.String()
}

func TestACopyCompilesAsTheBuiltInLanguageDoes(t *testing.T) {
	for _, language := range builtin.Pipelines() {
		var s Session
		f, _ := ask[folder](t, &s, request{Kind: "folder", Language: language})
		program := f.Programs[0]
		compile := func(pipeline string) string {
			status, assembly := ask[int](t, &s, request{Kind: "command", Language: language, Args: []string{"compile", program, "-p", pipeline}})
			if status != 0 {
				t.Fatalf("%s: %s", language, assembly)
			}
			return assembly
		}
		if compile(".") != compile(language) {
			t.Errorf("the copy of %s compiles %s differently", language, program)
		}
		for _, stage := range s.compiler.loaded[pipelineKey{name: "."}].Stages {
			if stage.Entry().File.Builtin() {
				t.Errorf("in %s, pass %s cannot be edited", language, stage.Name)
			}
		}
	}
}

func TestBlameNamesAnEditedTileAndTheArchiveKeepsIt(t *testing.T) {
	var s Session
	const tiles = "targets/spim.yaml"
	f, _ := ask[folder](t, &s, request{Kind: "folder", Language: "while"})
	r := request{Kind: "command", Language: "while", Args: []string{"blame", "a.while", "-p", "."}, Stdin: "6 7",
		Programs: map[string]string{"a.while": "read(a); read(b); write(a - b)"}}
	if status, report := ask[int](t, &s, r); status != 0 {
		t.Fatal(report)
	}
	r.Specs = map[string]string{tiles: strings.Replace(f.Files[tiles], "emit: 'subu {dst}, {a}, {b}'", "emit: 'subu {dst}, {b}, {a}'", 1)}
	if status, report := ask[int](t, &s, r); status != 3 || !strings.Contains(report, "the rule to blame is sub (targets/spim.yaml:") {
		t.Errorf("status %d: %s", status, report)
	}

	r.Kind = "archive"
	packed, _ := ask[[]byte](t, &s, r)
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	p, err := builtin.LoadFS(archive, "my-while", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	tilesFile, _ := p.Settings.Specs["target"].Open()
	if tilesFile.Text != r.Specs[tiles] {
		t.Error("the archive lacks the edit")
	}
}

func TestACheckCountsAsJavaScriptDoes(t *testing.T) {
	var s Session
	r := request{Kind: "check", Language: "tiger", Program: "a.tig", Programs: map[string]string{"a.tig": `/* 😀é */ 1 + "é"`}}
	got, _ := ask[checked](t, &s, r)
	if want := []token{{0, 9, "comment"}, {10, 11, "number"}, {12, 13, "operator"}, {14, 17, "string"}}; !slices.Equal(got.Tokens, want) {
		t.Errorf("the tokens are %v", got.Tokens)
	}
	if len(got.Problems) != 1 || got.Problems[0].From != 14 || got.Problems[0].To != 17 {
		t.Errorf("the problems are %v", got.Problems)
	}
	r.Specs = map[string]string{"pipeline.yaml": "# é\nextends: lost.yaml"}
	got, _ = ask[checked](t, &s, r)
	if len(got.Problems) != 1 || got.Problems[0].File != "pipeline.yaml" || got.Problems[0].From != 13 {
		t.Errorf("the problems are %v", got.Problems)
	}
}

func TestEndlessOutputEndsARun(t *testing.T) {
	r := request{Kind: "command", Language: "tiger", Args: []string{"run", "a.tig"},
		Programs: map[string]string{"a.tig": `while 1 do print("` + strings.Repeat("x", 1000) + `")`}}
	status, printed := ask[int](t, new(Session), r)
	if status == 0 || len(printed) > maxOutput+1000 || !strings.Contains(printed, errOutput.Error()) {
		t.Errorf("status %d, after %d bytes", status, len(printed))
	}
}

func TestAFileStaysInsideItsFolder(t *testing.T) {
	for _, name := range []string{"../a", "/a", `..\a`, "c:a", ".", ""} {
		message, _ := json.Marshal(request{Kind: "archive", Language: "tiger", Specs: map[string]string{name: ""}})
		if _, err := new(Session).Answer(t.Context(), message, io.Discard, io.Discard); err == nil {
			t.Errorf("the archive has a file %q", name)
		}
	}
}
