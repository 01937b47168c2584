//go:build browser

package playground

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/nano/nano/internal/dev/browser"
)

// visit is a tab that shows the playground. Its methods do without the mouse.
type visit struct {
	browser.Tab
	home string
}

// settle waits until nano has nothing left to do.
func (v visit) settle() {
	v.Helper()
	v.Await(`document.body?.ariaBusy === "false" && ![...document.querySelectorAll("[aria-busy=true]")].some(e => e.checkVisibility())`)
}

// load opens the page afresh.
func (v visit) load(fragment string) {
	v.Helper()
	browser.Perform(v.Tab, chromedp.Navigate("about:blank"))
	browser.Perform(v.Tab, chromedp.Navigate(v.home+fragment))
	v.settle()
}

// follow follows a link to a state, in the page that is open. The page has taken it up once it has saved it.
func (v visit) follow(state string) {
	v.Helper()
	v.followLink(linkTo(state))
}

func (v visit) followLink(fragment string) {
	v.Helper()
	browser.Eval[string](v.Tab, `history.replaceState(null, "", "#"); location.hash = %s`, fragment)
	v.Await(`history.state === "saved"`)
	v.settle()
}

// linkWith waits until the address holds a text, and gives its fragment.
func (v visit) linkWith(text string) string {
	v.Helper()
	for {
		fragment := browser.Eval[string](v.Tab, "location.hash")
		if strings.Contains(stateIn(fragment), text) {
			return fragment
		}
		v.Await(fmt.Sprintf("location.hash !== %q", fragment))
	}
}

func (v visit) focus(selector string) {
	v.Helper()
	if !browser.Eval[bool](v.Tab, `{ const e = document.querySelector(%s); e?.focus(); e === document.activeElement }`, selector) {
		v.Fatalf("%s cannot have the focus", selector)
	}
}

func (v visit) press(button string) {
	v.Helper()
	v.focus(button)
	browser.Perform(v.Tab, chromedp.KeyEvent(kb.Enter))
	v.settle()
}

func (v visit) choose(menu, value string) {
	v.Helper()
	browser.Eval[bool](v.Tab, `{
		const menu = document.querySelector(%s);
		menu.value = %s;
		["input", "change"].every(kind => menu.dispatchEvent(new Event(kind))) }`, menu, value)
	v.settle()
}

// typeIn puts text in the place of all that a field or an editor holds.
func (v visit) typeIn(field, text string) {
	v.Helper()
	v.focus(field)
	browser.Eval[bool](v.Tab, `{
		const field = document.activeElement, text = %s;
		if (field.select) {
			field.select();
			document.execCommand("insertText", false, text);
		} else {
			field.dispatchEvent(new KeyboardEvent("keydown", {key: "a", ctrlKey: true}));
			const clipboardData = new DataTransfer();
			clipboardData.setData("text/plain", text);
			field.dispatchEvent(new ClipboardEvent("paste", {clipboardData}));
		} true }`, text)
}

func (v visit) write(field, text string) {
	v.Helper()
	v.typeIn(field, text)
	v.settle()
}

func (v visit) shows(selector string, wanted ...string) {
	v.Helper()
	// An editor draws its lines in the next frame.
	browser.Eval[bool](v.Tab, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
	got := v.Text(selector)
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			v.Errorf("%s lacks %q:\n%s", selector, want, got)
		}
	}
}

func (v visit) is(selector, want string) {
	v.Helper()
	if got := v.Text(selector); got != want {
		v.Errorf("%s is %q, want %q", selector, got, want)
	}
}
