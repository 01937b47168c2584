//go:build browser

package explain

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/nano/nano/internal/dev/testenv"
)

// patience bounds each step in the browser. It is long, since only a test that fails waits it out.
const patience = 30 * time.Second

// browser is one tab of headless Chromium. It records what a page must never do.
type browser struct {
	context context.Context

	lock       sync.Mutex
	complaints []string
}

func startBrowser(t *testing.T) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root with it
	}
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := &browser{context: ctx}
	err := chromedp.Listen(ctx, func(event any) {
		// The only requests are for the page itself, and for its empty icon.
		sent, ok := event.(*network.EventRequestWillBeSent)
		if ok && sent.Request.URL != "data:," && (sent.Type != network.ResourceTypeDocument || !strings.HasPrefix(sent.Request.URL, "file:")) {
			b.complain("a request for " + sent.Request.URL)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err == nil {
				b.complain("on the console: " + message.String())
			}
		}
	}()
	return b
}

func (b *browser) complain(what string) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.complaints = append(b.complaints, what)
}

func (b *browser) takeComplaints() (taken []string) {
	b.lock.Lock()
	defer b.lock.Unlock()
	taken, b.complaints = b.complaints, nil
	return taken
}

// tab is the browser, as one test uses it.
type tab struct {
	*testing.T
	*browser
}

// run runs a subtest, which fails if the page wrote to the console or made a request.
func (b *browser) run(t *testing.T, name string, test func(tab)) {
	t.Run(name, func(t *testing.T) {
		defer func() {
			for _, complaint := range b.takeComplaints() {
				t.Error(complaint)
			}
		}()
		test(tab{t, b})
	})
}

func perform[T any](t tab, action chromedp.Action[T]) T {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.context, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// eval runs a script, in which each %s stands for an argument as JSON.
func eval[T any](t tab, script string, args ...any) T {
	t.Helper()
	for i, arg := range args {
		text, err := json.Marshal(arg)
		if err != nil {
			t.Fatal(err)
		}
		args[i] = text
	}
	return perform(t, chromedp.Evaluate[T](fmt.Sprintf(script, args...), chromedp.EvalAwaitPromise))
}

// await waits for a condition. A script fails if its page goes away under it, so it is then tried on the next.
func (t tab) await(condition string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.context, patience)
	defer cancel()
	script := `new Promise(function check(done) { (` + condition + `) ? done(true) : setTimeout(check, 5, done) })`
	for {
		_, err := chromedp.Run(ctx, chromedp.Evaluate[bool](script, chromedp.EvalAwaitPromise))
		if err == nil {
			return
		} else if ctx.Err() != nil {
			t.Fatalf("waiting for %s: %v", condition, err)
		}
	}
}

func (t tab) settle() { t.Helper(); t.await(`document.body?.ariaBusy === "false"`) }

// open shows a page from disk, at a laptop's size.
func (t tab) open(page Page, fragment string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, page.HTML, 0o644); err != nil {
		t.Fatal(err)
	}
	perform(t, chromedp.EmulateViewport(1366, 768))
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	perform(t, chromedp.Navigate(address+"#"+fragment))
	t.await(fmt.Sprintf("location.href.startsWith(%q)", address))
	t.settle()
}

// follow goes to another view of the same page, as a link would.
func (t tab) follow(fragment string) {
	t.Helper()
	eval[bool](t, `new Promise(done => { addEventListener("hashchange", () => done(true), {once: true}); location.hash = %s })`, fragment+"&")
	t.settle()
}

func (t tab) press(keys ...string) {
	t.Helper()
	for _, key := range keys {
		perform(t, chromedp.KeyEvent(key))
		t.settle()
	}
}

// box scrolls to the first element that matches and has some text in it, and gives its left, right and middle.
func (t tab) box(selector, text string) (left, right, y float64) {
	t.Helper()
	box := eval[[]float64](t, `{
		const element = [...document.querySelectorAll(%s)].find(e => e.textContent.includes(%s));
		element?.scrollIntoView({block: "nearest", inline: "nearest"});
		const box = element?.getBoundingClientRect();
		box ? [box.left, box.right, (box.top + box.bottom) / 2] : [] }`, selector, text)
	if len(box) == 0 {
		t.Fatalf("no %s holds %q", selector, text)
	}
	return box[0], box[1], box[2]
}

func (t tab) click(selector, text string) {
	t.Helper()
	left, right, y := t.box(selector, text)
	perform(t, chromedp.MouseClickXY((left+right)/2, y))
	t.settle()
}

// drag moves the mouse, with its button down, from the start of one word to the end of another.
func (t tab) drag(selector, first, last string) {
	t.Helper()
	from, _, fromY := t.box(selector, first)
	_, to, toY := t.box(selector, last)
	t.dragBetween(from+1, fromY, to-1, toY)
}

func (t tab) dragBetween(from, fromY, to, toY float64) {
	t.Helper()
	perform(t, chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, from, fromY, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	perform(t, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, to, toY, chromedp.ButtonLeft))
	perform(t, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, to, toY, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	t.settle()
}

// text gives the text of the elements that match, a line for each.
func (t tab) text(selector string) string {
	t.Helper()
	return eval[string](t, `[...document.querySelectorAll(%s)].map(e => e.textContent).join("\n")`, selector)
}

func (t tab) count(selector string) int {
	t.Helper()
	return eval[int](t, `document.querySelectorAll(%s).length`, selector)
}

// highlighted gives the text that has a highlight in a pane, a line for each piece.
func (t tab) highlighted(pane, highlight string) string {
	t.Helper()
	return eval[string](t, `[...CSS.highlights.get(%s) ?? []].filter(r => document.querySelector(%s).contains(r.startContainer)).join("\n")`, highlight, pane)
}

func (t tab) shows(selector string, wanted ...string) {
	t.Helper()
	wantParts(t.T, selector, t.text(selector), wanted...)
}

func (t tab) selects(source string) {
	t.Helper()
	if got := t.highlighted("#source", "picked"); got != source {
		t.Errorf("the source's selection is %q, want %q", got, source)
	}
}
