package explain

import (
	"bytes"
	"compress/flate"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io/fs"
	"math/rand/v2"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

//go:embed page/index.html page/*.css page/*.js
var assets embed.FS

// html puts the page together. But for the title, nothing of the user's is in it except as base64, so no
// text can be taken for markup; and its policy lets the browser run only this script and fetch nothing.
func (r *run) html(options Options) ([]byte, error) {
	var chunks chunks
	page := r.describe(options, &chunks)
	chunks.add(func() any { return page })
	packed := make([]string, len(chunks))
	err := r.context.Each(len(chunks), func(_, i int) (err error) {
		packed[i], err = pack(chunks[i]())
		return err
	})
	if err != nil {
		return nil, err
	}
	// Hashes would serve as well, but linking package crypto slows every start of nano.
	nonce := fmt.Sprintf("%016x%016x", rand.Uint64(), rand.Uint64())
	return []byte(strings.NewReplacer(
		"{{title}}", html.EscapeString(diag.Printable(page.File)),
		"{{nonce}}", nonce,
		"<!--style-->", fmt.Sprintf("<style nonce=%q>\n%s</style>", nonce, concatenate("page/*.css")),
		"<!--data-->", dataElements(packed),
		"<!--script-->", fmt.Sprintf("<script type=module nonce=%q>\n%sstart();\n</script>", nonce, bundle(concatenate("page/*.js"))),
	).Replace(concatenate("page/index.html"))), nil
}

// chunks make the parts of the page's data, for JSON. The last is the pageModel.
type chunks []func() any

func (c *chunks) add(build func() any) chunk {
	*c = append(*c, build)
	return chunk(len(*c) - 1)
}

// packingLevel is where deflate's gain flattens out on listings.
const packingLevel = 4

func pack(value any) (string, error) {
	var out bytes.Buffer
	deflater, err := flate.NewWriter(&out, packingLevel)
	if err != nil {
		return "", err
	}
	encoder := json.NewEncoder(deflater)
	encoder.SetEscapeHTML(false)
	err = errors.Join(encoder.Encode(value), deflater.Close())
	return base64.StdEncoding.EncodeToString(out.Bytes()), err
}

// dataElements gives an element for each chunk. One that repeats an earlier one only refers to it.
func dataElements(packed []string) string {
	var out strings.Builder
	first := map[string]int{}
	for i, data := range packed {
		if earlier, ok := first[data]; ok {
			fmt.Fprintf(&out, "<script type=\"text/plain\" data-chunk=\"%d\"></script>\n", earlier)
			continue
		}
		first[data] = i
		fmt.Fprintf(&out, "<script type=\"text/plain\" data-chunk=\"%d\">%s</script>\n", i, data)
	}
	return out.String()
}

// concatenate joins embedded files.
func concatenate(pattern string) string {
	var out strings.Builder
	names, _ := fs.Glob(assets, pattern) // the patterns are those that were embedded, so neither call can fail
	for _, name := range names {
		text, _ := assets.ReadFile(name)
		out.Write(text)
	}
	return out.String()
}

// bundle makes one module of several, by dropping their imports of each other. So each import must take
// one line, no two files may declare the same name, and no file may use another while it is being loaded.
func bundle(modules string) string {
	var out strings.Builder
	for line := range strings.Lines(modules) {
		if !strings.HasPrefix(line, "import ") {
			out.WriteString(line)
		}
	}
	return out.String()
}
