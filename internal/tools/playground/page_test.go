//go:build browser

package playground

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/nano/nano/internal/dev/browser"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/release/site"
	"github.com/nano/nano/internal/tools/builtin"
)

var screenshot = flag.Bool("screenshot", false, "write docs/playground.png anew")

// TestPage builds the site, and opens it from the disk.
func TestPage(t *testing.T) {
	testenv.Tool(t, "npm")
	folder := t.TempDir()
	if err := site.Build(testenv.Root(t), folder); err != nil {
		t.Fatal(err)
	}
	home := (&url.URL{Scheme: "file", Path: filepath.ToSlash(folder)}).String()
	chromium := browser.Start(t, func(url string, _ bool) bool {
		return strings.HasPrefix(url, home) || strings.HasPrefix(url, "blob:") || strings.HasPrefix(url, "data:")
	})
	run := func(name string, test func(visit)) {
		chromium.Subtest(t, name, func(t browser.Tab) {
			v := visit{t, home + "/index.html"}
			browser.Perform(t, chromedp.EmulateViewport(1366, 768))
			if browser.Eval[string](t, "location.protocol") != "file:" {
				v.load("")
			}
			test(v)
		})
	}
	run("the guide", testGuide) // which is also the first visit
	run("languages and input", testLanguages)
	run("errors", testErrors)
	run("endless and deep programs", testEndless)
	run("passes", testPasses)
	run("workbenches", testWorkbenches)
	run("links and reloads", testLinks)
	run("links of version 1", testVersion1Links)
	run("stored work", testStoredWork)
	run("the download", testDownload)
	run("themes and a narrow screen", testScreens)
}

func testGuide(v visit) {
	v.shows("#result", "200\n400\n")
	v.shows("#spec-editor .pointed", "mul-by-shift")
	next := func() { v.press("#guide-next") }
	next()
	v.shows("#result", "50\n25\n")
	next()
	v.shows(".verdict h3", "The rule mul-by-shift is to blame, in the pass select")
	if *screenshot {
		picture := browser.Perform(v.Tab, chromedp.CaptureScreenshot())
		if err := os.WriteFile(testenv.Root(v.T, "docs", "playground.png"), picture, 0o644); err != nil {
			v.Fatal(err)
		}
	}
	v.press("#result .place")
	v.shows("#spec-editor .cm-focused .cm-activeLine", "srl {dst}")

	next()
	v.shows("#problems", "expected an int to assign")
	next()
	next()
	v.shows(".verdict h3", "The rule assign is to blame")

	next()
	v.shows("#problems .bad", "def.tig:2")
	next()
	v.shows("#result", "144")
	v.shows("#program-editor .keyword", "def")
	next()
	v.shows("#status", "Every pass verified")
}

func testLanguages(v visit) {
	v.follow(`{}`)
	for _, language := range builtin.Pipelines() {
		v.choose("#language", language)
		v.shows("#status", "Exit status 0")
	}
	v.choose("#language", "while")
	v.write("#program-editor .cm-content", "read(a); write(a * a)")
	v.write("#input", "12")
	v.shows("#result", "144")
}

func testErrors(v visit) {
	v.follow(`{"spec": "pipeline.yaml"}`)
	v.write("#program-editor .cm-content", `/* 😀 */ 1 + "<b>"`)
	v.is("#program-editor .cm-lintRange-error", `"<b>"`)
	v.write("#spec-editor .cm-content", "extends: tiger\nedit: [{after: desugar, insert: {name: x, use: exec, in: core, out: core, command: [ls]}}]")
	v.shows("#problems", "pipeline.yaml:2", "runs a command")
	v.press("#restore-spec")
	v.shows("select:focus", "pipeline.yaml")
	v.shows("#problems", "expected an int")
}

func testEndless(v visit) {
	v.follow(`{}`)
	v.typeIn("#program-editor .cm-content", `(print("begun"); while 1 do ())`)
	v.Await(`document.querySelector("#result").textContent === "begun"`)
	browser.Perform(v.Tab, chromedp.KeyEvent(".", chromedp.KeyModifiers(kb.ModifierCtrl)))
	v.settle()
	v.is("#status", "Stopped")

	// The error is in sight, however much came before it.
	v.write("#program-editor .cm-content", `(for i := 1 to 200 do print("\n"); printi(1 / 0))`)
	if !browser.Eval[bool](v.Tab, `document.querySelector("#result .stderr").getBoundingClientRect().bottom < innerHeight`) {
		v.Error("the error is out of sight")
	}

	// An edit stops it too.
	v.typeIn("#program-editor .cm-content", `(print("again"); while 1 do ())`)
	v.Await(`document.querySelector("#result").textContent === "again"`)
	v.write("#program-editor .cm-content", "let function f(n: int): int = if n = 0 then 0 else 1 + f(n - 1) in printi(f(5000)) end")
	v.is("#result", "5000")
	v.press("#tabs [name=blame]")
	v.shows(".verdict", "No pass is to blame")
}

func testPasses(v visit) {
	v.follow(`{"program": "a.tig", "edits": {"tiger/a.tig": "printi(ord(getchar()) - 7)"}, "tab": "explain", "passes": "pass=select&source=hidden"}`)
	// The page cannot see into the frame, so the test uses it as a visitor does, and sees what it tells the page.
	browser.Eval[bool](v.Tab, `(addEventListener("message", ({data}) => { window.told = data }), true)`)
	corner := browser.Eval[[]float64](v.Tab, `{ const {x, y} = document.querySelector("iframe").getBoundingClientRect(); [x, y] }`)
	for !browser.Eval[bool](v.Tab, `"told" in window`) { // until the frame has started
		browser.Eval[bool](v.Tab, `new Promise(done => setTimeout(done, 100, true))`)
		browser.Perform(v.Tab, chromedp.MouseClickXY(corner[0]+4, corner[1]+4))
		browser.Perform(v.Tab, chromedp.KeyEvent(kb.Escape))
	}
	for step := 0; step < 20 && browser.Eval[bool](v.Tab, `!told.includes("&at=7-25&rule=")`); step++ {
		before := browser.Eval[string](v.Tab, "told")
		browser.Perform(v.Tab, chromedp.KeyEvent(kb.ArrowDown))
		v.Await(fmt.Sprintf("told !== %q", before))
	}
	v.settle()
	v.shows("#spec-editor .pointed", "sub-immediate")
	if got := strings.ReplaceAll(v.Text("#program-editor .pointed"), "\n", ""); got != "ord(getchar()) - 7" {
		v.Errorf("the instruction is said to come from %q", got)
	}
}

func testLinks(v visit) {
	v.follow(`{}`)
	v.write("#program-editor .cm-content", `print("mine")`)
	browser.Perform(v.Tab, chromedp.Reload())
	v.settle()
	v.is("#result", "mine")
	v.write("#program-editor .cm-content", `print("</script><img src=x>é")`)
	link := v.linkWith("<img src=x>")

	// Looking at someone else's link leaves one's own work stored.
	v.follow(`{"program": "a.tig", "edits": {"tiger/a.tig": "print(\"theirs\")"}}`)
	browser.Perform(v.Tab, chromedp.Reload())
	v.settle()
	v.is("#result", "theirs")
	v.press("#show-guide") // which adds a program, but is no edit of the visitor's
	v.shows("#result", "200\n400\n")
	v.load("")
	v.is("#result", "</script><img src=x>é")

	browser.Eval[bool](v.Tab, "(localStorage.clear(), sessionStorage.clear(), true)")
	v.load(link)
	v.is("#result", "</script><img src=x>é")

	for refused, reason := range map[string]string{
		link[:len(link)/2]: "damaged",
		"#2." + link[3:]:   "newer playground: it is of version 2",
		linkTo(`{"mode": "regex", "regexLater": {}}`): "newer playground: it sets “regexLater”",
	} {
		v.followLink(refused)
		v.shows("#warnings", reason)
		v.is("#result", "</script><img src=x>é")
	}
	v.follow(`{"language": "constructor", "program": "--help", "target": "../x", "tab": "init", "opt": "9", "lesson": "toString", "theme": "\ud800"}`)
	v.is("#command", "nano run tests/calculator.tig -p .")
	v.shows("#warnings", "“constructor”, which this playground lacks", "“--help”")
	v.press("#warning-close")
	v.is("#warnings", "")
}

// The page made these links, and every later one must open them. The file is never changed.
func testVersion1Links(v visit) {
	text, err := os.ReadFile("testdata/links-version1.json")
	if err != nil {
		v.Fatal(err)
	}
	var stored []struct{ Link, Command, Shows string }
	if err := json.Unmarshal(text, &stored); err != nil {
		v.Fatal(err)
	}
	for _, want := range stored {
		v.followLink(want.Link)
		v.is("#warnings", "")
		v.is("main:not([hidden]) footer code", want.Command)
		v.shows("main:not([hidden]) [role=log]", want.Shows)
	}
}

// What is typed in a workbench is work too, and another's link must leave it alone.
func testStoredWork(v visit) {
	isStored := func(text string) bool {
		return browser.Eval[bool](v.Tab, `localStorage["nano playground"].includes(%s)`, text)
	}
	v.follow(`{"mode": "regex", "regex": "first"}`)
	v.write("#regex", "mine")
	v.follow(`{"mode": "regex", "regex": "theirs"}`)
	if !isStored("mine") {
		v.Error("one's own regex is not stored")
	}
	v.write("#regex", "changed")
	v.write("#regex", "theirs")
	if !isStored("theirs") {
		v.Error("an edit that undoes another is not stored")
	}
}

func testDownload(v visit) {
	v.follow(`{"lesson": "tile", "program": "a.tig", "edits": {"tiger/a.tig": "printi(ord(getchar()) * 2)", "tiger/a.in": "d"}}`)
	v.press("#guide-next")
	v.is("#result", "50")
	encoded := browser.Eval[string](v.Tab, `new Promise(done => {
		const {createObjectURL} = URL;
		HTMLAnchorElement.prototype.click = () => {};
		URL.createObjectURL = blob => {
			URL.createObjectURL = createObjectURL;
			blob.bytes().then(bytes => done(bytes.toBase64()));
			return "" };
		document.querySelector("#download").click() })`)
	packed, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		v.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		v.Fatal(err)
	}
	folder := v.TempDir()
	if err := os.CopyFS(folder, archive); err != nil {
		v.Fatal(err)
	}
	folder = filepath.Join(folder, "my-tiger")
	nano := exec.CommandContext(v.Context(), "go", "run", "./cmd/nano", "run", filepath.Join(folder, "a.tig"), "-p", folder)
	nano.Dir, nano.Stdin = testenv.Root(v.T), strings.NewReader("d")
	if output, err := nano.CombinedOutput(); string(output) != "50" {
		v.Errorf("the command line printed %q: %v", output, err)
	}
}

func testScreens(v visit) {
	browser.Perform(v.Tab, chromedp.EmulateViewport(360, 700))
	for _, state := range []string{`"lesson": "tile"`, `"tab": "explain"`, `"mode": "regex"`, `"mode": "grammar"`} {
		v.follow(`{"theme": "light", ` + state + `}`)
		if width := browser.Eval[int](v.Tab, "document.documentElement.scrollWidth"); width > 360 {
			v.Errorf("with %s the page is %d pixels wide", state, width)
		}
	}
	const background = "getComputedStyle(document.body).backgroundColor"
	light := browser.Eval[string](v.Tab, background)
	v.press("#theme")
	if browser.Eval[string](v.Tab, background) == light {
		v.Errorf("both themes are %s", light)
	}
}
