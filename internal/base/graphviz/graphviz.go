// Package graphviz has Graphviz's dot lay graphs out, where it is installed.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/nano/nano/internal/base/diag"
)

// TimeLimit bounds one call of dot.
const TimeLimit = 20 * time.Second

// ErrMissing says that dot is not installed.
var ErrMissing = errors.New("pictures need Graphviz: install it so that dot is on the PATH, or use --format dot")

// Stacked is a line for a graph of many separate parts. It sets them one below another, so that the picture reads like a page.
const Stacked = "  pack=16 packmode=array_ul1\n"

// Quote makes text a dot string that shows as that very text. A line end becomes a centred line break.
func Quote(text string) string { return quote(text, `\n`) }

// QuoteLines is Quote for code: its lines are set flush left.
func QuoteLines(text string) string { return quote(strings.TrimSuffix(text, "\n")+"\n", `\l`) }

func quote(text, lineEnd string) string {
	// dot reads HTML entities even in plain labels.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", lineEnd)
	return `"` + escape.Replace(diag.Printable(text)) + `"`
}

// Library, if set, lays out one graph in place of the command dot, which a browser cannot run.
var Library func(graph string) (svg string, err error)

// SVG lays out graphs, all in one call, and gives an <svg> element for each.
// Some releases of dot crash late in a long batch, so after a crash it goes on from the first graph that is missing.
func SVG(ctx context.Context, graphs ...string) (pictures []string, err error) {
	if Library != nil {
		return byLibrary(graphs)
	}
	path, err := exec.LookPath("dot")
	if err != nil {
		return nil, ErrMissing
	}
	ctx, cancel := context.WithTimeout(ctx, TimeLimit)
	defer cancel()
	for len(pictures) < len(graphs) {
		drawn, err := layOut(ctx, path, graphs[len(pictures):])
		pictures = append(pictures, drawn...)
		switch {
		case errors.Is(ctx.Err(), context.DeadlineExceeded):
			return nil, fmt.Errorf("the graph is too large: dot did not finish in %v", TimeLimit)
		case err != nil && len(drawn) == 0:
			return nil, err
		case err == nil && len(pictures) != len(graphs):
			return nil, fmt.Errorf("dot drew %d of %d graphs", len(pictures), len(graphs))
		}
	}
	return pictures, nil
}

// layOut gives the pictures that dot finished, even if it then crashed.
func layOut(ctx context.Context, path string, graphs []string) (pictures []string, err error) {
	var stdout, stderr bytes.Buffer
	dot := exec.CommandContext(ctx, path, "-Tsvg")
	dot.Stdin = strings.NewReader(strings.Join(graphs, "\n"))
	dot.Stdout, dot.Stderr = &stdout, &stderr
	err = dot.Run()
	if err != nil {
		err = fmt.Errorf("dot failed: %w: %s", err, strings.TrimSpace(stderr.String()))
	}
	return elementsOf(stdout.String()), err
}

func byLibrary(graphs []string) ([]string, error) {
	var pictures []string
	for _, graph := range graphs {
		document, err := Library(graph)
		if err != nil {
			return nil, err
		}
		pictures = append(pictures, elementsOf(document)...)
	}
	if len(pictures) != len(graphs) {
		return nil, fmt.Errorf("dot drew %d of %d graphs", len(pictures), len(graphs))
	}
	return pictures, nil
}

// elementsOf gives the finished <svg> elements in dot's output.
func elementsOf(output string) (pictures []string) {
	for _, document := range strings.SplitAfter(output, "</svg>") {
		start := strings.Index(document, "<svg")
		if start >= 0 && strings.HasSuffix(document, "</svg>") {
			pictures = append(pictures, document[start:]+"\n")
		}
	}
	return pictures
}
