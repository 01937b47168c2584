package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/nano/nano/internal/dev/lspclient"
	"github.com/nano/nano/internal/dev/testenv"
)

type object = lspclient.Object

// editing is a conversation with nano lsp, about the files of a new folder.
type editing struct {
	*lspclient.Client
	t      *testing.T
	folder string
	status chan int
}

func serve(t *testing.T, args ...string) *editing {
	t.Helper()
	t.Parallel()
	in, toServer := io.Pipe()
	fromServer, out, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = fromServer.SetReadDeadline(time.Now().Add(5 * time.Minute)) // a reply that never comes then fails only its own test
	e := &editing{lspclient.New(toServer, fromServer), t, filepath.Join(t.TempDir(), "my files é"), make(chan int, 1)}
	go func() {
		e.status <- (&app{name: "nano", stdin: in, stdout: out, stderr: os.Stderr}).run(t.Context(), append([]string{"lsp"}, args...))
		_ = out.Close()
	}()
	t.Cleanup(func() { _, _ = toServer.Close(), fromServer.Close() })
	e.Call("initialize", object{"capabilities": object{}, "workspaceFolders": []object{{"uri": e.uri(""), "name": "mine"}}})
	e.Notify("initialized", object{})
	return e
}

func (e *editing) uri(name string) string { return lspclient.URI(filepath.Join(e.folder, name)) }

func (e *editing) write(name, text string) {
	e.t.Helper()
	if err := os.MkdirAll(e.folder, 0o777); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(e.folder, name), []byte(text), 0o666); err != nil {
		e.t.Fatal(err)
	}
}

// copyShapes puts a user's language in the folder, and gives the text of its rules.
func (e *editing) copyShapes() string {
	e.t.Helper()
	if err := os.CopyFS(e.folder, os.DirFS(testenv.Root(e.t, "internal/tools/editor/testdata/shapes"))); err != nil {
		e.t.Fatal(err)
	}
	rules, _ := os.ReadFile(filepath.Join(e.folder, "rules.yaml"))
	return string(rules)
}

// fits compares a text with a pattern in which … stands for anything.
func fits(text, pattern string) bool {
	anything := strings.ReplaceAll(regexp.QuoteMeta(pattern), "…", ".*")
	return regexp.MustCompile("(?s)^" + anything + "$").MatchString(text)
}

// want compares a value, as it prints, with a pattern.
func (e *editing) want(got any, pattern string) {
	e.t.Helper()
	if m, ok := got.(lspclient.Message); ok && m.Error != nil {
		got = fmt.Sprint(m.Error.Code, " ", m.Error.Message)
	} else if ok {
		got = string(m.Result)
	}
	if e.Err != nil || !fits(fmt.Sprint(got), pattern) {
		e.t.Fatalf("got (%v)\n%s\nbut want\n%s", e.Err, got, pattern)
	}
}

// await waits for some diagnostics. One version may get several, as specs change.
func (e *editing) await(uri string, version int, pattern string) {
	e.t.Helper()
	for got := e.Diagnostics(uri, version); !fits(got.String(), pattern) || e.Err != nil; got = e.Diagnostics(uri, version) {
		e.t.Log(got)
		if e.Err != nil {
			e.t.Fatalf("%v, but want\n%s", e.Err, pattern)
		}
	}
}

func ranges(m lspclient.Message) (all []string) {
	var located []struct{ Range lspclient.Range }
	_ = json.Unmarshal(m.Result, &located)
	for _, l := range located {
		all = append(all, l.Range.String())
	}
	return all
}

func TestLSPPositions(t *testing.T) {
	e := serve(t)
	a := e.uri("a.tig")
	e.Open(a, "\uFEFF/*é*/ let var x := 1\r\nin /*😀\r中😀*/ x + y end\r\n")
	e.want(e.Diagnostics(a, 1), "2:10-2:11 the variable y is not declared…")
	e.want(e.Call("textDocument/definition", lspclient.At(a, 2, 6)), `…"start":{"line":0,"character":15},"end":{"line":0,"character":16}}}`)
	e.Edit(a, 2, 2, 10, 11, "/*😀*/x")
	e.want(e.Diagnostics(a, 2), "")
	at := lspclient.At(a, 2, 16)
	e.want(e.Call("textDocument/hover", at), `…"value":"variable x: an int"…`)
	at["context"] = object{"includeDeclaration": false}
	e.want(ranges(e.Call("textDocument/references", at)), "[2:6-2:7 2:16-2:17]")
	at["newName"] = "let"
	e.want(e.Call("textDocument/rename", at), `-32803 cannot rename: "let" cannot be a name here`)
	e.want(e.Call("textDocument/semanticTokens/full", at),
		`{"data":[0,1,5,11,0,0,6,3,7,0,0,4,3,7,0,0,4,1,0,1,0,2,2,8,0,0,3,1,9,0,1,0,2,7,0,0,3,4,11,0,1,0,5,11,0,0,6,1,0,0,0,2,1,8,0,0,2,6,11,0,0,6,1,0,0,0,2,3,7,0]}`)
	e.want(e.Call("textDocument/hover", lspclient.At(a, 99, 99)), "null")

	e.Notify("textDocument/didClose", at)
	e.want(e.Diagnostics(a, 0), "")
	e.want(e.Call("shutdown", nil), "null")
	e.Notify("exit", nil)
	e.want(<-e.status, "0")
}

func TestLSPOutlastsBadMessages(t *testing.T) {
	e := serve(t)
	nextError := func() lspclient.Message { return e.Await(func(m lspclient.Message) bool { return m.Error != nil }) }
	e.Write("{not json")
	e.want(nextError(), "-32700 …")
	e.Write(`{"jsonrpc":"2.0"}`)
	e.want(nextError(), "-32600 …")
	_, _ = io.WriteString(e.In, "no header\r\n\r\nContent-Length: x\r\n\r\n{}Content-Length: 3\r\n\r\n{\"too short\":1}")
	e.want(nextError(), "-32700 …")
	e.want(e.Call("no/such", nil), "-32601 …")
	e.want(e.Call("textDocument/hover", object{"position": "here"}), "-32602 …")
	e.want(e.Call("textDocument/hover", lspclient.At(e.uri("closed.tig"), 0, 0)), "-32602 …")
	e.Notify("textDocument/didOpen", object{"textDocument": 1})
	e.Edit(e.uri("closed.tig"), 2, 0, 0, 0, "x")

	e.Open(e.uri("notes.txt"), "no program")
	e.want(e.Call("textDocument/hover", lspclient.At(e.uri("notes.txt"), 0, 0)), "null")
	e.Open(e.uri("a.tig"), strings.Repeat("\x00", 20))
	e.want(e.Diagnostics(e.uri("a.tig"), 1), "0:0-0:0 this is a binary file, not text")
	e.Notify("exit", nil)
	e.want(<-e.status, "1")
}

// The pass stalls on a program that holds the word stall, so no request about that one can be answered in the usual way.
func TestLSPCancelsAndOutlastsAFailingPass(t *testing.T) {
	testenv.Tool(t, "sh")
	e := serve(t, "--allow-exec")
	e.write("pass.sh", `in=$(cat); case $in in *stall*) exec sleep 600;; *crash*) exit 7;; esac; printf '%s\n' "$in"`)
	e.write("pipeline.yaml", "version: 1\nextends: tiger\n"+
		"edit: [{insert: {name: odd, use: exec, command: [sh, pass.sh], timeout: 600, in: core, out: core}, after: desugar}]\n")
	a := e.uri("a.tig")
	e.Open(a, "stall")
	cancelled, stale := e.Start("textDocument/hover", lspclient.At(a, 0, 0)), e.Start("textDocument/completion", lspclient.At(a, 0, 0))
	e.Notify("$/cancelRequest", object{"id": cancelled})
	e.want(e.Reply(cancelled), "-32800 …")
	e.Edit(a, 2, 0, 0, 5, "crash")
	e.want(e.Reply(stale), "-32801 …")
	e.want(e.Diagnostics(a, 2), "0:0-0:0 pass odd …7…")
	e.Edit(a, 3, 0, 0, 5, "1")
	e.want(e.Diagnostics(a, 3), "")
}

func TestLSPSpecs(t *testing.T) {
	e := serve(t)
	rulesText := e.copyShapes()
	program, rules := e.uri("a.shapes"), e.uri("rules.yaml")
	e.Open(program, "let 𝑎: int\nshow 𝑎.w\n")
	e.await(program, 1, "1:5-1:7 only an object has fields")
	e.Open(rules, rulesText)
	e.await(rules, 1, "")
	e.want(e.Call("textDocument/hover", lspclient.At(rules, 0, 0)), "null")

	// An edit counts before it is saved.
	line := strings.Count(rulesText[:strings.Index(rulesText, "only an object has fields")], "\n")
	e.Edit(rules, 2, line, 35, 39, "just")
	e.await(program, 1, "1:5-1:7 just an object has fields")
	e.Edit(rules, 3, line, 19, 24, "nmed")
	e.await(rules, 3, fmt.Sprintf("%d:19-%d:23 there is no form nmed…", line, line))
	e.await(program, 1, "0:0-0:0 …rules.yaml…there is no form nmed…\n1:5-1:7 …")
	e.want(e.Call("textDocument/hover", lspclient.At(program, 1, 5)), "…variable 𝑎: int…")

	// A finding of lint's that stops no compile, in a file that is changed outside the editor.
	e.Notify("textDocument/didClose", lspclient.At(rules, 0, 0))
	e.await(program, 1, "1:5-1:7 only an object has fields")
	tokens, _ := os.ReadFile(filepath.Join(e.folder, "tokens.yaml"))
	e.Open(e.uri("grammar.yaml"), read(t, filepath.Join(e.folder, "grammar.yaml")))
	e.write("tokens.yaml", strings.Replace(string(tokens), "𝑎-𝑧", "", 1)+"  - literals: [late]\n")
	e.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{}})
	e.await(e.uri("tokens.yaml"), 0, "7:15-7:19 rule late can never win…")
	e.await(program, 1, "0:4-0:6 unexpected character…")
}

func TestLSPLintsASpecOfNoPipeline(t *testing.T) {
	e := serve(t)
	broken, twice, foreign := e.uri("broken.yaml"), e.uri("twice.yaml"), e.uri("foreign.yaml")
	e.Open(broken, "rules:\r\n  - match: a: b\r\n")
	e.want(e.Diagnostics(broken, 1), "1:…not valid YAML…")
	e.Open(twice, "version: 1\nrules: []\nrules: []\n")
	e.await(twice, 1, "2:0-2:5 the key rules is given twice")
	e.Open(foreign, "version: 3\nname: !Ref x\n---\nmore: 1\n")
	e.want(e.Diagnostics(foreign, 1), "")
}

func TestLSPKnowsNamesAfterAnExecPass(t *testing.T) {
	testenv.Tool(t, "sed")
	e := serve(t, "--allow-exec")
	e.write("pipeline.yaml", "version: 1\nextends: tiger\n"+
		"edit: [{insert: {name: less, use: exec, command: [sed, 's/(int 6)/(int 4)/'], in: core, out: core}, after: desugar}]\n")
	e.Open(e.uri("a.tig"), "let var x := 6 function f(f: int): int = f + x in f(x) end")
	at := lspclient.At(e.uri("a.tig"), 0, 41)
	at["context"] = object{"includeDeclaration": true}
	e.want(ranges(e.Call("textDocument/references", at)), "[0:26-0:27 0:41-0:42]")
	e.want(e.Call("textDocument/hover", lspclient.At(e.uri("a.tig"), 0, 52)), "…variable x: an int…")
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestLSPRunsExecOnlyIfAllowed(t *testing.T) {
	testenv.Tool(t, "tee")
	for _, args := range [][]string{nil, {"--allow-exec"}} {
		t.Run(fmt.Sprint(args), func(t *testing.T) {
			e := serve(t, args...)
			e.copyShapes()
			pipeline := strings.Replace(read(t, filepath.Join(e.folder, "pipeline.yaml")), "  - parse\n",
				"  - parse\n  - {name: copy, use: exec, command: [tee, ran], in: ast, out: ast}\n", 1)
			e.Open(e.uri("pipeline.yaml"), pipeline)
			e.await(e.uri("pipeline.yaml"), 1, "")
			e.Open(e.uri("a.shapes"), "show x")
			found := e.Diagnostics(e.uri("a.shapes"), 1)
			e.Call("textDocument/completion", lspclient.At(e.uri("a.shapes"), 0, 5))
			if args == nil {
				e.want(found, "0:0-0:0 the checks stop before pass copy, which runs another program; allow that with --allow-exec")
			} else {
				e.want(found, "…the variable x is not declared…")
			}
			_, err := os.Stat(filepath.Join(e.folder, "ran"))
			e.want(err == nil, fmt.Sprint(args != nil))
		})
	}
}

func TestLSPShowsWarningsFromFacts(t *testing.T) {
	e := serve(t)
	e.write("pipeline.yaml", "version: 1\nextends: tiger\nedit: [{after: blocks, insert: {name: w, use: rewrite, spec: w.yaml, in: cfg, out: cfg}}]")
	e.write("w.yaml", `{facts: {live: 'nano:analyses/live-variables.yaml'},
  rules: [{name: unused, match: '(move x (const _))', when: '!live(x)', warn: '{x} is never read'}]}`)
	e.Open(e.uri("a.tig"), "let var idle := 7 in end")
	e.want(e.Diagnostics(e.uri("a.tig"), 1), "0:4-0:17 idle is never read")
}

func TestLSPTellsOfATypeCheckerThatItMayNotRun(t *testing.T) {
	e := serve(t)
	e.write("pipeline.yaml", "version: 1\nextends: tiger\n"+
		"edit: [{replace: typecheck, with: {name: mine, use: exec, command: [cat], in: bound, out: typed}}]\n")
	e.Open(e.uri("a.tig"), `let var x := 1 in x + "" end`)
	e.want(e.Diagnostics(e.uri("a.tig"), 1), "0:0-0:0 the checks stop before pass mine…")
	e.want(e.Call("textDocument/prepareRename", lspclient.At(e.uri("a.tig"), 0, 8)), "-32803 cannot rename: pass mine …--allow-exec")
}

func TestLSPWithdrawsErrorsWhenNoPipelineClaimsAFile(t *testing.T) {
	e := serve(t)
	pipeline, program := e.uri("pipeline.yaml"), e.uri("a.mine")
	e.Open(pipeline, "version: 1\nextends: tiger\nextensions: [.mine]\n")
	e.Open(program, "x")
	e.await(program, 1, "…the variable x is not declared…")
	e.Edit(pipeline, 2, 2, 14, 18, "other")
	e.await(program, 0, "")
}

func TestLSPGoesByTheLanguageWhereThereIsNoExtension(t *testing.T) {
	e := serve(t)
	e.copyShapes()
	for _, c := range []struct{ uri, language, text, want string }{
		{"untitled:1", "shapes", "show x", "0:5-0:6 the variable x is not declared…"},
		{"file:///", "shapes", "show y", "0:5-0:6 the variable y is not declared…"},
		{e.uri("script"), "tig", "z", "0:0-0:1 the variable z is not declared…"},
		{e.uri("a.tig"), "shapes", "1", ""},
	} {
		e.Notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri, "languageId": c.language, "version": 1, "text": ""}})
		e.Edit(c.uri, 2, 0, 0, 0, c.text)
		e.want(e.Diagnostics(c.uri, 2), c.want)
	}
}

func TestLSPKnowsAPipelineHoweverItIsWritten(t *testing.T) {
	e := serve(t)
	const undeclared, broken = "0:0-0:1 the variable x is not declared…", "0:0-0:0 …pipeline.yaml…"
	for i, c := range []struct{ pipeline, program, want string }{
		{"{extends: tiger, extensions: [.mine]}", "a.mine", undeclared},
		{"  'extends': tiger\n  extensions:\n  - .mine", "a.mine", undeclared},
		{"extends: tiger\nedit: [{remove: nothing}]", "a.tig", broken},
		{"extends: tiger # so far\nextensions:\n  - mine\nedit: [", "a.mine", broken},
		{"extends: tiger\nextensions: [.tiger]\nedit: [", "a.tig", undeclared},
		{"extends: {template: of-another-tool.yml}", "a.tig", undeclared},
	} {
		e.Open(e.uri(fmt.Sprint(i, "/pipeline.yaml")), c.pipeline)
		program := e.uri(fmt.Sprint(i, "/", c.program))
		e.Open(program, "x")
		e.want(e.Diagnostics(program, 1), c.want)
		e.Notify("textDocument/didClose", lspclient.At(e.uri(fmt.Sprint(i, "/pipeline.yaml")), 0, 0))
	}
}

func TestLSPNoticesASpecThatChangedUnannounced(t *testing.T) {
	e := serve(t)
	rules := e.copyShapes()
	for _, name := range []string{"a.shapes", "b.shapes"} {
		e.Open(e.uri(name), "show 1.w")
		e.await(e.uri(name), 1, "…only an object has fields")
	}
	e.write("rules.yaml", strings.Replace(rules, "only an object has fields", "no fields", 1))
	e.Edit(e.uri("a.shapes"), 2, 0, 5, 6, "2")
	e.await(e.uri("b.shapes"), 1, "…no fields")
}

func TestLSPAfterAPreprocessor(t *testing.T) {
	testenv.Tool(t, "sed")
	e := serve(t, "--allow-exec")
	e.write("pipeline.yaml", "version: 1\nextends: tiger\n"+
		"edit: [{insert: {name: cut, use: exec, command: [sed, 1d], in: source, out: source}, before: tokenize}]\n")
	e.Open(e.uri("a.tig"), "#!\n1 + x\n")
	e.want(e.Diagnostics(e.uri("a.tig"), 1), "0:0-0:0 at 1:5 of the text that a pass has made: the variable x is not declared…")
}

func FuzzLSP(f *testing.F) {
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	opening := frame(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`) +
		frame(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","version":1,"text":"é\r\n1"}}}`)
	f.Add("", `{"jsonrpc":"2.0","id":2,"method":"textDocument/rename","params":{"textDocument":{"uri":"untitled:a"},"position":{"line":1,"character":9}}}`)
	f.Add("Content-Length: -1\r\n\r\n", `{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:a"},`+
		`"contentChanges":[{"range":{"start":{"line":7,"character":1},"end":{"line":0,"character":0}},"text":"x"}]}}`)
	f.Fuzz(func(t *testing.T, before, body string) {
		var out bytes.Buffer
		a := &app{name: "nano", stdin: strings.NewReader(opening + before + frame(body)), stdout: &out, stderr: io.Discard}
		a.run(t.Context(), []string{"lsp", "-p", "while"})
		if strings.Contains(out.String(), "runtime error") && !strings.Contains(body, "runtime error") {
			t.Fatal(out.String())
		}
	})
}
