//go:build browser

package explain

func showFacts(t tab) {
	p := edited(t.T, "{after: blocks, insert: {name: reaching, use: dataflow, spec: 'nano:analyses/reaching-definitions.yaml', in: cfg, out: cfg}}")
	t.open(write(t.T, p, "a.tig", "let var n := 3 in while n > 0 do n := n - 1 end", Options{}), "pass=reaching&fn=main")
	marks := func(selector, want string) {
		t.Helper()
		if got := t.text(selector); got != want {
			t.Errorf("%s is %q, want %q", selector, got, want)
		}
	}

	// Each assignment brings its own definition, and the second strikes the first out.
	t.click("#pass .tabs button", "Facts")
	t.shows("#pass figcaption", "Facts flow forward, and meet by union")
	marks("#pass .facts ins", "n.1@1")
	marks("#pass .facts del", "n.1@1")
	t.click("#pass .facts td", "(move n.1 (sub")
	t.selects("n := n - 1")

	// Only the second round finds anything new: the definition in the loop has come round.
	t.click("#pass .tabs button", "Rounds")
	t.shows("#pass figcaption", "3 rounds")
	t.shows("#pass .facts", "Round 1", "Round 2", "Round 3")
	t.shows("#pass .facts tbody:nth-child(2) ins", "n.1@4")
	marks("#pass .facts tbody:not(:nth-child(2)) ins, #pass .facts del", "")
}
