//go:build browser

// Package browser drives headless Chromium, for the tests of nano's pages.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/nano/nano/internal/dev/testenv"
)

// timeToReport is left over at the end of a test's time, so that it can say what it was waiting for.
const timeToReport = 10 * time.Second

// Browser is one tab of headless Chromium. It records what a page must never do.
type Browser struct {
	context context.Context

	lock       sync.Mutex
	complaints []string
}

// Start starts Chromium for a test, or skips the test.
func Start(t testing.TB, mayRequest func(url string, isDocument bool) bool) *Browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Hour),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root with it
	}
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := &Browser{context: ctx}
	err := chromedp.Listen(ctx, func(event any) {
		sent, ok := event.(*network.EventRequestWillBeSent)
		if ok && !mayRequest(sent.Request.URL, sent.Type == network.ResourceTypeDocument) {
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

func (b *Browser) complain(what string) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.complaints = append(b.complaints, what)
}

// TakeComplaints gives what the page has done wrong so far, and forgets it.
func (b *Browser) TakeComplaints() (taken []string) {
	b.lock.Lock()
	defer b.lock.Unlock()
	taken, b.complaints = b.complaints, nil
	return taken
}

// Tab is the browser, as one test uses it.
type Tab struct {
	*testing.T
	*Browser
}

// Subtest runs a subtest, which fails if the page wrote to the console or made a request that it may not.
func (b *Browser) Subtest(t *testing.T, name string, test func(Tab)) {
	t.Run(name, func(t *testing.T) {
		defer func() {
			for _, complaint := range b.TakeComplaints() {
				t.Error(complaint)
			}
		}()
		test(Tab{t, b})
	})
}

// bounded gives the context of a step. Only go test's -timeout bounds it, so a slow machine fails no step by itself.
func (t Tab) bounded() (context.Context, context.CancelFunc) {
	deadline, hasOne := t.Deadline()
	if !hasOne {
		return context.WithCancel(t.context)
	}
	return context.WithDeadline(t.context, deadline.Add(-timeToReport))
}

// Perform has the browser do something.
func Perform[T any](t Tab, action chromedp.Action[T]) T {
	t.Helper()
	ctx, cancel := t.bounded()
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// Eval runs a script, in which each %s stands for an argument as JSON.
func Eval[T any](t Tab, script string, args ...any) T {
	t.Helper()
	for i, arg := range args {
		text, err := json.Marshal(arg)
		if err != nil {
			t.Fatal(err)
		}
		args[i] = text
	}
	return Perform(t, chromedp.Evaluate[T](fmt.Sprintf(script, args...), chromedp.EvalAwaitPromise))
}

// Await waits for a condition. A script fails if its page goes away under it, so it is then tried on the next.
func (t Tab) Await(condition string) {
	t.Helper()
	ctx, cancel := t.bounded()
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

// Text gives the text of the elements that match, a line for each.
func (t Tab) Text(selector string) string {
	t.Helper()
	return Eval[string](t, `[...document.querySelectorAll(%s)].map(e => e.textContent).join("\n")`, selector)
}
