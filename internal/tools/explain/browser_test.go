//go:build browser

package explain

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/nano/nano/internal/dev/browser"
)

// startBrowser lets a page request only itself, and its empty icon.
func startBrowser(t *testing.T) chromium {
	return chromium{browser.Start(t, func(url string, isDocument bool) bool {
		return url == "data:," || isDocument && strings.HasPrefix(url, "file:")
	})}
}

type chromium struct{ *browser.Browser }

// tab adds what is particular to this page.
type tab struct{ browser.Tab }

func (c chromium) run(t *testing.T, name string, test func(tab)) {
	c.Subtest(t, name, func(t browser.Tab) { test(tab{t}) })
}

func perform[T any](t tab, action chromedp.Action[T]) T {
	t.Helper()
	return browser.Perform(t.Tab, action)
}

func eval[T any](t tab, script string, args ...any) T {
	t.Helper()
	return browser.Eval[T](t.Tab, script, args...)
}

func (t tab) await(condition string) { t.Helper(); t.Await(condition) }

func (t tab) text(selector string) string { t.Helper(); return t.Text(selector) }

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
