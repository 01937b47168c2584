//go:build browser

package playground

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/nano/nano/internal/dev/browser"
	"github.com/nano/nano/internal/dev/testenv"
)

// linkTo gives the fragment that holds a state. Links are kept by their users, so this format must go on opening.
func linkTo(state string) string {
	var packed bytes.Buffer
	deflater, _ := flate.NewWriter(&packed, flate.DefaultCompression)
	_, _ = deflater.Write([]byte(state))
	_ = deflater.Close()
	return "#1." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// stateIn is the inverse of linkTo. It gives as much as it can read.
func stateIn(fragment string) string {
	packed, _ := base64.RawURLEncoding.DecodeString(strings.TrimPrefix(fragment, "#1."))
	state, _ := io.ReadAll(flate.NewReader(bytes.NewReader(packed)))
	return string(state)
}

// saved is what link.ts makes of a link. Both maps are nil if it refuses the link.
type saved struct {
	Choices map[string]string `json:"choices"`
	Edits   map[string]string `json:"edits"`
}

// startLinkReader gives a browser that has link.ts alone, without the page.
func startLinkReader(t testing.TB) func(t *testing.T, fragment string) saved {
	t.Helper()
	npm := func(args ...string) string {
		command := exec.CommandContext(t.Context(), testenv.Tool(t, "npm"), args...)
		command.Dir, command.Stderr = "page", os.Stderr
		output, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(output)
	}
	if _, err := os.Stat("page/node_modules"); err != nil {
		npm("ci", "--no-audit", "--no-fund")
	}
	script := npm("exec", "--no", "--", "esbuild", "link.ts", "--bundle", "--global-name=link")
	chromium := browser.Start(t, func(string, bool) bool { return false })
	return func(t *testing.T, fragment string) saved {
		t.Helper()
		return browser.Eval[saved](browser.Tab{T: t, Browser: chromium}, `eval(%s + ";link").fromFragment(%s).catch(() => ({}))`, script, fragment)
	}
}

// FuzzLink holds the page's reader to Go's own: a link is refused, or gives just the files that it holds, all inside their folder.
func FuzzLink(f *testing.F) {
	many := make([]string, 1001)
	for i := range many {
		many[i] = fmt.Sprintf(`"tiger/%d.tig": ""`, i)
	}
	opens := map[string]bool{
		`{}`: true,
		`{"theme": "\ud800", "later": "", "edits": {"tiger/a.tig": "</script>\r\n\u0000😀\udc00"}}`: true,
		`{"edits": {` + strings.Join(many[1:], ",") + `}}`:                                         true,
		`{"edits": {` + strings.Join(many, ",") + `}}`:                                             false,
		`{"text": "` + strings.Repeat("a", 4<<20) + `"}`:                                           false,
	}
	for _, refused := range []string{``, `[]`, `7`, `{"opt": {}}`, `{"later": "x"}`, `{"constructor": "x"}`, `{"edits": 7}`, "{\"text\": \"\xff\"}",
		`{"edits": {"tiger/../a.tig": ""}}`, `{"edits": {"/a.tig": ""}}`, `{"edits": {"tiger/-a.tig": ""}}`, `{"edits": {"__proto__": ""}}`} {
		opens[refused] = false
	}
	for state := range opens {
		f.Add(state, uint(0), "")
	}
	f.Add(`{"edits": {"tiger/a.tig": "1"}}`, uint(5), "%")
	read := startLinkReader(f)
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n")

	f.Fuzz(func(t *testing.T, state string, cut uint, tail string) {
		link := linkTo(state)
		fragment := link[:len(link)-int(cut%uint(len(link)))] + tail
		got := read(t, fragment)
		for name := range got.Edits {
			if !filepath.IsLocal(name) || strings.Contains("/"+name, "/-") {
				t.Errorf("the name %q is taken", name)
			}
		}
		if fragment != link {
			return
		}
		isOpen := got.Edits != nil
		if want, isKnown := opens[state]; isKnown && isOpen != want {
			t.Fatalf("%.80s: that it opens is %v", state, isOpen)
		}
		if !isOpen {
			return
		}
		var fields map[string]json.RawMessage
		if err := json.Unmarshal([]byte(strings.TrimPrefix(state, "\uFEFF")), &fields); err != nil || !utf8.ValidString(state) {
			t.Fatalf("%q opens: %v", state, err)
		}
		var want map[string]string
		_ = json.Unmarshal(fields["edits"], &want) // there may be none
		if !maps.EqualFunc(got.Edits, want, func(got, want string) bool { return got == lineEnds.Replace(want) }) {
			t.Errorf("the files are %q, but should be %q", got.Edits, want)
		}
	})
}
