//go:build browser

package playground

import (
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/nano/nano/internal/dev/browser"
	"github.com/nano/nano/internal/tools/cli"
)

func testWorkbenches(v visit) {
	const isDrawn = `document.querySelector("#bench-result img")?.naturalWidth > 0`
	v.follow(`{"mode": "regex"}`)
	v.shows("#bench-result", "Hopcroft's algorithm", "4 states")
	v.Await(isDrawn)
	v.press("figure button")
	if !browser.Eval[bool](v.Tab, `document.querySelector("img.whole") !== null`) {
		v.Error("the keyboard does not give the picture its full size")
	}
	v.choose("#regexQuestion", "match")
	v.write("#regex", `--x\|<i>`)
	v.write("#text", "--x|<i>")
	v.shows("#bench-status", "Done")
	v.shows("#bench-result td", "|", "<")
	v.write("#regex", "(a")
	v.shows("#bench-result .stderr", "error")

	v.press("#modes [name=grammar]")
	v.shows("#bench-result td", "reduce T → T * F")
	v.Await(isDrawn)
	v.choose("#grammarQuestion", "ll")
	v.shows("#bench-result > :first-child", "Not LL(1)")
	v.focus("#grammarTransform")
	browser.Perform(v.Tab, chromedp.KeyEvent(" "))
	v.settle()
	v.shows("#bench-result > :first-child", "LL(1): no conflicts")

	askAll(v, "regex", newCatalogue().Regex)
	askAll(v, "grammar", newCatalogue().Grammar)
}

// askAll checks that every question has an answer, and a field for each of its flags.
func askAll(v visit, mode string, questions []cli.Question) {
	withoutField := []string{"steps", "format", "file", "text-file", "mode"} // the last shows only with an automaton
	v.follow(`{"mode": "` + mode + `"}`)
	for _, question := range questions {
		v.choose("#"+mode+"Question", question.Name)
		if v.Text("#bench-result .stderr") != "" || v.Text("#bench-result") == "" {
			v.Errorf("%s %s: %s", mode, question.Name, v.Text("#bench-result"))
		}
		shown := strings.Fields(v.Text("#bench-form > :not([hidden]) label:not([hidden]) code"))
		var want []string
		for _, flag := range question.Flags {
			if !slices.Contains(withoutField, flag.Name) {
				want = append(want, "--"+flag.Name)
			}
		}
		slices.Sort(shown)
		if !slices.Equal(shown, want) {
			v.Errorf("%s %s has fields for %q, want %q", mode, question.Name, shown, want)
		}
	}
}
