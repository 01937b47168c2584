//go:build browser

package explain

import (
	"fmt"
	"strings"
	"unicode/utf16"
)

func showProofs(t tab, page Page) {
	const expression = "twice(i) * 77"
	before, _, _ := strings.Cut(sum, expression)
	from := len(utf16.Encode([]rune(before)))
	t.open(page, fmt.Sprintf("pass=typecheck&view=proof&at=%d-%d", from, from+len(expression)))
	const root = "#pass .proof > .step > .conclusion"
	t.shows(root, "⊢ twice(i) * 77 : an int")
	if text := t.text("#pass .conclusion"); !strings.Contains(text, "⊢ twice(i) : an int") || strings.Contains(text, "fits") {
		t.Errorf("the proof should have its operands, and no side conditions:\n%s", text)
	}
	t.click("#pass figcaption button", "Side conditions")
	t.await(`document.querySelector("#pass .proof").textContent.includes("an int fits an int")`)
	t.click("#pass .conclusion", "⊢ 77 : an int")
	t.shows(root, "⊢ 77 : an int")
	t.await(`document.getElementById("inspector").textContent.includes("e@(int _)")`)
	t.click("#pass figcaption button", "Out")
	t.shows(root, "⊢ twice(i) * 77 : an int")
}
