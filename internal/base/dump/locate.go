package dump

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// Locate finds a part of a JSON value that has been decoded already, by a path
// of keys and indexes such as "modes/0/rules/3". Where the path leads nowhere,
// it gives the last place on the way.
func Locate(file *diag.File, start, end int, path string) diag.Span {
	r := NewJSONReader(file, start, end)
	opener, at, _ := r.Next()
	for step := range strings.SplitSeq(path, "/") {
		if !r.seek(opener, step) {
			break
		}
		opener, at, _ = r.Next()
	}
	return diag.SpanOf(at, at)
}

// seek moves to the item that step names, in the array or object just opened.
func (r *JSONReader) seek(opener json.Token, step string) bool {
	if _, ok := opener.(json.Delim); !ok {
		return false
	}
	for i := 0; r.More(); i++ {
		key := json.Token(strconv.Itoa(i))
		if opener == json.Delim('{') {
			key, _, _ = r.Next()
		}
		if key == step {
			return true
		}
		if _, _, err := r.skip(); err != nil {
			break
		}
	}
	return false
}
