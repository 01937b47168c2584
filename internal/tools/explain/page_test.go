//go:build browser

package explain

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/ir"
)

var screenshot = flag.Bool("screenshot", false, "write docs/explain.png anew")

// TestPage drives pages with a real mouse and keyboard, in one browser.
func TestPage(t *testing.T) {
	testenv.Tool(t, "dot")
	b := startBrowser(t)
	p := edited(t, "{insert: idle, after: blocks}")
	page := write(t, p, "sum.tig", sum, Options{})
	b.run(t, "from source to code", func(t tab) { selectSource(t, page) })
	b.run(t, "proof trees", func(t tab) { showProofs(t, page) })
	b.run(t, "dataflow facts", showFacts)
	b.run(t, "hostile text", func(t tab) { showHostileText(t, p) })
	b.run(t, "complaints are heard", provokeComplaints)
	b.run(t, "stepping", func(t tab) { stepThrough(t, page, p) })
	b.run(t, "from code to source", func(t tab) { selectCode(t, page) })
	b.run(t, "comparing", func(t tab) { comparePasses(t, page) })
	b.run(t, "links", func(t tab) { restoreView(t, page) })
	b.run(t, "front-end pictures", func(t tab) { showFrontEnd(t, page) })
	b.run(t, "back-end pictures", func(t tab) { showBackEnd(t, page) })
	b.run(t, "many live ranges", func(t tab) { showManyRanges(t, p) })
	b.run(t, "optimiser", showOptimiser)
	b.run(t, "long pipeline and large graphs", showAtAGlance)
	b.run(t, "errors and verdicts", func(t tab) { showFailures(t, p) })
	b.run(t, "large program", func(t tab) { showLargeProgram(t, p) })
	b.run(t, "diff", checkDiff)
	b.run(t, "diff of renumbered names", checkRenumberedDiff)
	if *screenshot {
		b.run(t, "screenshot", takeScreenshot)
	}
}

func stepThrough(t tab, page Page, p *bridge.Pipeline) {
	t.open(page, "")
	t.shows("#pass h2", "emit")
	t.press(kb.Home)
	for _, stage := range p.Stages {
		if got := t.text(`#pass h2, #strip [aria-current="true"] b`); got != stage.Name+"\n"+stage.Name || t.count("#pass .row") < 10 {
			t.Fatalf("at %q with %d lines, want %s", got, t.count("#pass .row"), stage.Name)
		}
		t.press(kb.ArrowRight)
	}
	t.shows("#strip .unchanged", "idle")
	if eval[bool](t, `document.getElementById("earlier").disabled || !document.getElementById("later").disabled`) {
		t.Error("at the last pass, the strip should offer only earlier ones")
	}
	t.click("#strip .pass", "blocks")
	t.press("]")
	t.shows("#pass h2", "traces")
	t.press("f", "f")
	if text := t.text("#pass .row"); !strings.HasPrefix(text, "(function twice.1") || strings.Contains(text, "sum") {
		t.Errorf("with the function twice picked, the pane shows\n%s", text)
	}
}

func selectSource(t tab, page Page) {
	t.open(page, "pass=parse")
	t.click(`#source [data-line="8"] span`, "*")
	t.selects("twice(i) * 77")
	if got := strings.Join(strings.Fields(t.highlighted("#pass", "linked")), " "); got != "(mul (call twice [(var i)]) (int 77))" {
		t.Errorf("the tree's selection is %q", got)
	}
	t.press(kb.End)
	wantParts(t.T, "the assembly's selection", t.highlighted("#pass", "linked"), "jal", "77", "mul")
	t.shows("#inspector .registers", "%t.", "$")
	quotes := eval[string](t, `[...document.querySelectorAll("#pass .row.linked")].map(e => e.dataset.quote).join("\n")`)
	wantParts(t.T, "the margin", quotes, "8   twice(i)\n", "8   twice(i) * 77")
	t.click("#pass .tabs button", "Every pass")
	t.shows(".journey .dialect", "tokens", "ast", "tree", "machine", "allocated")
	t.press("w")
	t.selects("total + twice(i) * 77")
	t.drag(`#source [data-line="8"] span`, "twice", "77")
	t.selects("twice(i) * 77")
	t.press(kb.ArrowDown)
	t.selects("total")
	t.click(`#source [data-line="3"] span:last-child`, "x")
	if home := t.text("#inspector .registers b"); !strings.HasPrefix(home, "$") || strings.Contains(home, "\n") {
		t.Errorf("the variable x is in %q", home)
	}
	t.press(kb.Escape)
	t.selects("")
}

func selectCode(t tab, page Page) {
	t.open(page, "pass=emit&fn=sum.2")
	t.click("#pass .row span", "mul")
	t.selects("twice(i) * 77")
	t.shows("#inspector .rule", "Made by", "nano:targets/", "match:", "mul")
	t.follow("pass=desugar&fn=main")
	t.click(`#pass .row:last-child span`, "sub")
	t.selects("-3")
	t.shows("#inspector", "12:14", "(sub left:exp right:exp)", "desugar.yaml", "match: '(negate")
}

func comparePasses(t tab, page Page) {
	t.open(page, "pass=resolve&view=changes&fn=twice.1")
	t.shows("#pass .removed", "(add (var x) (var x))")
	t.shows("#pass .added", "(add (var x.3) (var x.3))")
	wantParts(t.T, "the stressed words", t.highlighted("#pass", "added"), "x.3\nx.3")
	t.press("p", kb.ArrowRight, kb.ArrowRight)
	t.shows("#pinned h2", "resolve")
	t.shows("#pass figcaption", "since resolve")
	t.follow("pass=idle&view=changes")
	t.shows("#pass figcaption", "Nothing has changed since blocks")
}

func restoreView(t tab, page Page) {
	t.open(page, "pass=blocks&theme=light")
	t.press("p", "f", "f", "f", kb.End)
	t.click("#pass .row span", "mul")
	t.press(">", "t")
	t.await(`location.hash.includes("theme=dark")`)
	look := func() string {
		return t.text("h2, .linked, .picked, #inspector, #function :checked") + eval[string](t, `getComputedStyle(document.body).backgroundColor + document.getElementById("source").offsetWidth`)
	}
	before := look()
	t.open(page, eval[string](t, `location.hash.slice(1)`))
	if after := look(); after != before {
		t.Errorf("the link shows\n%s\nin place of\n%s", after, before)
	}
	wantParts(t.T, "the view", before, "blocks", "sum.2", "Made by", "rgb(15, 18, 22)")
	share := eval[int](t, `document.getElementById("source").offsetWidth`)
	left, right, y := t.box("#divider", "")
	t.dragBetween((left+right)/2, y, (left+right)/2-100, y)
	if moved := share - eval[int](t, `document.getElementById("source").offsetWidth`); moved < 85 || moved > 115 {
		t.Errorf("dragging the divider by 100 pixels moved it by %d", moved)
	}
	t.follow("pass=nope&view=x&with=y&fn=z&at=9-99999&mark=NaN&in=parse&rule=7&figure=q&share=x")
	t.shows("#pass h2", "emit")
}

func showFrontEnd(t tab, page Page) {
	t.open(page, "pass=thompson&view=automaton&figure=ID")
	t.shows("#pass svg", "ε", "[A-Za-z]")
	t.press(kb.ArrowRight, kb.ArrowRight)
	if states := t.count("#pass svg .node text"); states != 2 {
		t.Errorf("the minimal DFA of an identifier has %d states", states)
	}
	t.click(`#source [data-line="8"] span`, "77")
	t.shows("#pass figcaption", "[0-9]")

	t.follow("pass=read-grammar&view=sets")
	t.shows("#pass tbody tr:first-child", "program", "INT", "$")
	t.follow("pass=ll-table&view=table")
	t.click("#pass tbody tr:nth-child(2) td", "2")
	t.shows("#pass .meaning", "On INT", "exp -> INT")

	t.follow("pass=parse&view=tree&fn=twice.1")
	if got, want := t.text("#pass .tree-node"), "function twice\nmember x\nnamed int\nnamed int\nadd\nvar x\nvar x"; got != want {
		t.Errorf("the tree is\n%s\nwant\n%s", got, want)
	}
	t.click("#pass .tree-node", "add")
	t.selects("x + x")
	for _, fn := range []string{"sum.2", "main"} { // one stands and one lies on its side
		t.follow("pass=typecheck&view=tree&fn=" + fn)
		if n := eval[int](t, overlaps, "#pass .tree-node rect"); n > 0 {
			t.Errorf("%d pairs of nodes overlap in %s", n, fn)
		}
	}

	t.follow("pass=blocks&view=flow&fn=sum.2")
	if loops, back := t.count("#pass svg .loop"), t.count("#pass svg .back"); loops != 1 || back != 1 {
		t.Errorf("%d loops and %d back edges are drawn", loops, back)
	}
	t.click("#pass svg .line", "twice.1")
	t.selects("twice(i)")
}

const overlaps = `[...document.querySelectorAll(%s)].map(e => e.getBoundingClientRect())
	.flatMap((a, i, all) => all.slice(0, i).filter(b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length`

func showBackEnd(t tab, page Page) {
	t.open(page, "pass=select&view=tiles&fn=sum.2")
	t.click("#pass .tile .tree-node", "mul")
	t.selects("twice(i) * 77")
	t.shows("#pass .tiling li.linked", "mul", "77")
	t.shows("#inspector .rule", "match:", "mul")

	t.follow("pass=liveness&view=ranges&fn=sum.2")
	t.shows("#pass .ranges .head", "total", "i.")
	t.click("#pass .ranges .lines div", "mul")
	t.selects("twice(i) * 77")

	t.follow("pass=frame&view=flow&fn=sum.2")
	t.shows("#pass svg .node", "mul", "jr $ra")
	if n := eval[int](t, overlaps, "#pass svg .node"); n > 0 {
		t.Errorf("%d pairs of blocks overlap", n)
	}

	t.follow("pass=color&view=interference&fn=sum.2")
	t.shows("#pass svg .node", "total", "$s")
	if t.count("#pass svg .edge.coalesced") == 0 || t.count("#pass svg .node.spilled") != 0 {
		t.Error("with all the registers, some moves should be coalesced and nothing spilled")
	}
	t.open(write(t, load(t, "tiger", bridge.Options{Registers: 4}), "sum.tig", sum, Options{Function: "sum"}), "pass=color&view=interference")
	t.shows("#pass svg .node.spilled", "spilled")
}

// showManyRanges wants every temporary drawn, in fewer columns, and no two in one place.
func showManyRanges(t tab, p *bridge.Pipeline) {
	page := writeWithoutDot(t.T, p, queens(t), Options{Function: "printBoard"})
	bars := len(read(t.T, page).figure("liveness", "ranges", "printBoard.7").Ranges.Bars)
	t.open(page, "pass=liveness&view=ranges")
	if drawn, columns := t.count("#pass .bar"), t.count("#pass .head text"); drawn != bars || columns >= bars {
		t.Errorf("of %d temporaries, %d are drawn, in %d columns", bars, drawn, columns)
	}
	if n := eval[int](t, overlaps, "#pass .bar"); n > 0 {
		t.Errorf("%d pairs of bars overlap", n)
	}
}

func showOptimiser(t tab) {
	t.open(write(t, load(t, "tiger", bridge.Options{Opt: 1}), "sum.tig", sum, Options{}), "pass=to-ssa&view=flow&fn=sum.2")
	t.shows("#pass svg .node", "(phi total.")
	t.click("#pass svg .line", "(mul ")
	t.selects("twice(i) * 77")
	t.follow("pass=to-ssa&fn=sum.2")
	t.click("#pass .row span", "phi")
	t.shows("#inspector .form", "(phi target:local")
	t.follow("pass=to-ssa&view=changes&fn=twice.1")
	t.shows("#pass figcaption", "apart from the numbering")

	t.follow("pass=emit&fn=twice.1")
	t.shows("#pass .notice", "twice.1 is not in the program", "Its code is in")
	t.click("#pass .notice button", "")
	t.selects("function twice(x: int): int = x + x")
}

// outOfSight counts the elements that are laid out, and not wholly inside a frame.
const outOfSight = `{
	const frame = document.querySelector(%s).getBoundingClientRect();
	[...document.querySelectorAll(%s)].map(e => e.getBoundingClientRect())
		.filter(b => b.width > 0 && (b.left < frame.left - 1 || b.right > frame.right + 1 || b.top < frame.top - 1 || b.bottom > frame.bottom + 1)).length }`

func showAtAGlance(t tab) {
	p := load(t, "tiger", bridge.Options{Opt: 2})
	t.open(write(t, p, "queens.tig", queens(t), Options{Function: "place"}), "pass=blocks")
	if ticks, hidden := t.count("#overview .tick"), eval[int](t, outOfSight, "nav", "#overview .tick"); ticks != len(p.Stages) || hidden > 0 {
		t.Errorf("of %d passes, %d have ticks, and %d of those are out of sight", len(p.Stages), ticks, hidden)
	}
	t.click("#strip .several", "passes to ssa")
	t.shows("#pass h2", "to-ssa")
	const widths = `[...document.querySelectorAll(%s)].map(e => e.offsetWidth)`
	const folded = "#strip .open .unchanged"
	named, dots := eval[[]int](t, widths, "#strip .open .changed"), eval[[]int](t, widths, folded)
	if hidden := eval[int](t, outOfSight, "#strip", "#strip .pass"); hidden > 0 || slices.Max(dots) >= slices.Min(named) || slices.Min(dots) == 0 {
		t.Errorf("%d passes are out of sight; those that changed something are %v wide, and the others %v", hidden, named, dots)
	}
	t.click(folded, "")
	if width := eval[[]int](t, widths, folded)[0]; width <= dots[0] {
		t.Error("a folded pass stays folded when it is shown")
	}
	t.click("#overview .group:last-child .tick", "")
	t.shows("#pass h2", "emit")

	const frame = "#pass .scroll"
	for _, view := range []string{"pass=from-ssa&view=flow", "pass=frame&view=flow"} {
		t.follow(view)
		if eval[int](t, outOfSight, frame, "#pass svg .node") == 0 {
			t.Fatalf("%s: the graph is too small for this test", view)
		}
		eval[bool](t, `[...document.querySelectorAll("#pass svg .node text")].find(e => e.textContent.startsWith("entry")).classList.toggle("entry")`)
		if eval[int](t, outOfSight, frame, "#pass .entry") > 0 {
			t.Errorf("%s: the entry is out of sight", view)
		}
		t.press("0")
		if hidden := eval[int](t, outOfSight, frame, "#pass svg .node"); hidden > 0 {
			t.Errorf("%s: once fitted, %d blocks are out of sight", view, hidden)
		}
	}
	t.follow("pass=thompson&view=automaton&figure=ID")
	if hidden := eval[int](t, outOfSight, frame, "#pass svg .node"); hidden > 0 {
		t.Errorf("a small automaton opens with %d states out of sight", hidden)
	}
}

func showFailures(t tab, p *bridge.Pipeline) {
	t.open(writeWithoutDot(t.T, p, "let var x := 1\nin x + \"one\" end", Options{}), "")
	t.shows("#pass header", "typecheck", "a.tig:2:8: error:")
	t.shows(`#source [data-line="2"] + .error`, "[type]")
	wantParts(t.T, "the underlined text", t.highlighted("#source", "problem"), `"one"`)
	t.shows("#pass figure", "resolve gave it", "(var x.1)")
	t.press(kb.ArrowRight)
	t.shows("#pass .notice", "ended before this pass")

	at := int32(strings.Index(sum, "x + x"))
	t.open(writeWithoutDot(t.T, p, sum, Options{Open: "traces", Verdict: "it prints 1\nin place of 2", Rule: 1, At: ir.Span{Start: at, End: at + 5}}), "")
	t.shows("#pass header", "traces", "it prints 1\nin place of 2")
	t.shows("#pass figcaption", "since save-roots")
	t.shows("#inspector", "3:33", "x + x", "Made by")
	t.follow("view=flow")
	t.shows("#pass figure", "install Graphviz", "goes to")
}

func showHostileText(t tab, p *bridge.Pipeline) {
	const markup = `</script></title><img src=x onerror=console.log(1)><!-- {{nonce}} &lt; \N " ]]>`
	literal := `"<svg onload=console.log(2)>&amp;\\N\"]\n"`
	source := "/* " + markup + " \u202e\u2028 */\nlet function f(s: string) = print(s) in f(" + literal + ") end"
	t.open(write(t, p, markup, source, Options{Open: "parse", Verdict: markup}), "")
	t.shows("title", markup)
	t.shows("h1", markup)
	t.shows(".verdict", markup)
	t.shows("#source .row", source)
	t.shows("#pass .row", literal)
	t.click("#source span", "onload")
	for _, view := range []string{"parse&view=tree", "tokenize", "emit", "emit&view=journey&at=0-" + strconv.Itoa(len([]rune(source)))} {
		t.follow("pass=" + view)
		t.shows("#pass .body", "<svg onload=console.log")
		if n := t.count("img, [onload], [onerror]"); n > 0 {
			t.Errorf("%s has %d elements from the source", view, n)
		}
	}
	t.follow("pass=minimize&view=automaton&figure=%3C%3E") // by way of dot
	t.shows("#pass svg .edge", "<", ">")
}

func showLargeProgram(t tab, p *bridge.Pipeline) {
	const functions = 700
	var source strings.Builder
	source.WriteString("let\n")
	for i := range functions {
		fmt.Fprintf(&source, "function f%d(x: int): int =\n  if x < %d then x\n  else x * %d + f%d(x - 1)\n", i, i, 10_000+i, (i+1)%functions)
	}
	source.WriteString("in printi(f0(3)) end\n")
	t.open(writeWithoutDot(t.T, p, source.String(), Options{}), "")
	if rows := t.count(".row"); rows > 1000 {
		t.Errorf("%d lines are on the page before any is needed", rows)
	}
	at := strings.Index(source.String(), "x * 10699")
	t.follow(fmt.Sprintf("at=%d-%d", at, at+len("x * 10699")))
	t.selects("x * 10699")
	t.shows("#pass .linked", "10699")
	if !eval[bool](t, `[...document.querySelectorAll(".linked")].every(e => e.getBoundingClientRect().top > 0 && e.getBoundingClientRect().bottom < innerHeight)`) {
		t.Error("the selection is out of sight")
	}
	t.follow("pass=blocks&view=flow&fn=f699.700")
	t.shows("#pass .notice", "too large", "--function f699.700")
	t.follow("pass=parse&view=tree")
	t.shows("#pass .notice", "too large", "--function")
}

// checkDiff applies the script's differences to random lists, both short and too long to align exactly.
func checkDiff(t tab) {
	random := rand.New(rand.NewPCG(1, 2))
	module := strings.ReplaceAll(bundle(concatenate("page/dom.js")+concatenate("page/diff.js")), "export ", "")
	for _, size := range []int{0, 1, 2, 5, 9, 30, 200, 4000} {
		before, after, edits := []string{}, []string{}, 0
		for range size {
			switch item := strconv.Itoa(random.IntN(size)); random.IntN(8) {
			case 0:
				before, edits = append(before, item), edits+1
			case 1:
				after, edits = append(after, item), edits+1
			default:
				before, after = append(before, item), append(after, item)
			}
		}
		patched, changed := slices.Clone(before), 0
		for _, s := range slices.Backward(eval[[][4]int](t, `new Function(%s + "return differences")()(%s, %s)`, module, before, after)) {
			patched, changed = slices.Replace(patched, s[0], s[1], after[s[2]:s[3]]...), changed+s[1]-s[0]+s[3]-s[2]
		}
		if !slices.Equal(patched, after) || changed > edits {
			t.Errorf("of %d items with %d edits, %d changed, and the patch is right: %v", size, edits, changed, slices.Equal(patched, after))
		}
	}
}

// checkRenumberedDiff wants new numbers passed over, and a use of another value never.
func checkRenumberedDiff(t tab) {
	module := strings.ReplaceAll(bundle(concatenate("page/dom.js")+concatenate("page/diff.js")+concatenate("page/renumbered.js")), "export ", "")
	const before = `(function f [a.1 a.2]|(move t.3 (neg a.1))|(move t.4 (not a.1))|(move t.5 (sub t.4 a.2))|(text "v.1")`
	for after, want := range map[string][][4]int{
		`(function f [a.7 a.8]|(move t.9 (not a.7))|(move t.3 (sub t.9 a.8))|(text "v.1")`:                      {{1, 2, 1, 1}},
		`(function f [a.7 a.8]|(move t.9 (not a.7))|(move t.3 (sub t.9 a.7))|(text "v.1")`:                      {{1, 2, 1, 1}, {3, 4, 2, 3}},
		`(function f [a.1 a.2]|(move t.3 (neg a.1))|(move t.4 (not a.1))|(move t.5 (sub t.3 a.2))|(text "v.2")`: {{3, 5, 3, 5}},
	} {
		const script = `new Function(%s + "return compareRenamed")()(...[%s, %s].map(all => all.split("|").map(text => ({text}))))`
		if got := eval[[][4]int](t, script, module, before, after); !slices.Equal(got, want) {
			t.Errorf("the changes in %s are %v, want %v", after, got, want)
		}
	}
}

// provokeComplaints shows that the other tests would notice an error or a request.
func provokeComplaints(t tab) {
	t.open(Page{HTML: []byte(`<body aria-busy="false"><script>throw "oops"</script><img src="page.html?again">`)}, "")
	var heard string
	for range 1000 {
		if heard += strings.Join(t.TakeComplaints(), "\n"); strings.Contains(heard, "oops") && strings.Contains(heard, "a request for file:") {
			return
		}
		t.settle()
	}
	t.Errorf("heard only %q", heard)
}

func takeScreenshot(t tab) {
	t.open(write(t, load(t, "tiger", bridge.Options{}), "queens.tig", queens(t), Options{}), "pass=emit&with=select&withView=tiles&fn=safe.6&theme=light")
	perform(t, chromedp.EmulateViewport(1440, 810))
	t.click("#pass .row span", "sltu")
	eval[bool](t, `document.querySelector("#pinned .tiling:has(.linked)").scrollIntoView(), true`)
	if err := os.WriteFile(testenv.Root(t, "docs", "explain.png"), perform(t, chromedp.CaptureScreenshot()), 0o644); err != nil {
		t.Fatal(err)
	}
}
