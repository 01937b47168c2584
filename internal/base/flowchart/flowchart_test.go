package flowchart

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func chartOf(successors ...[]int) (c Chart) {
	for b, targets := range successors {
		block := Block{Label: "L" + strconv.Itoa(b)}
		for _, to := range targets {
			block.Edges = append(block.Edges, Edge{To: to})
		}
		c.Blocks = append(c.Blocks, block)
	}
	return c
}

func TestLoops(t *testing.T) {
	const o = Outside
	for name, c := range map[string]struct {
		chart           Chart
		headers, around []int
	}{
		"diamond":     {chartOf([]int{1, 2}, []int{3}, []int{3}, nil), nil, []int{o, o, o, o}},
		"self":        {chartOf([]int{1}, []int{1, 2}, nil), []int{1}, []int{o, o, o}},
		"nested":      {chartOf([]int{1}, []int{2, 5}, []int{3, 4}, []int{2}, []int{1}, nil), []int{1, 2}, []int{o, o, 1, 2, 1, o}},
		"in a row":    {chartOf([]int{1, 2}, []int{0}, []int{3, 4}, []int{2}, nil), []int{0, 2}, []int{o, 0, o, 2, o}},
		"two entries": {chartOf([]int{1, 2}, []int{2}, []int{1}), []int{1}, []int{o, o, 1}},
		"unreachable": {chartOf(nil, []int{0, 1}), nil, []int{o, o}},
	} {
		loops := c.chart.Loops()
		var headers []int
		for b, is := range loops.IsHeader {
			if is {
				headers = append(headers, b)
			}
		}
		if !slices.Equal(headers, c.headers) || !slices.Equal(loops.Around, c.around) {
			t.Errorf("%s: headers %v and around %v, want %v and %v", name, headers, loops.Around, c.headers, c.around)
		}
	}
}

func TestDrawMarksLoopsAndBackEdges(t *testing.T) {
	var out bytes.Buffer
	Draw(&out, chartOf([]int{1}, []int{2, 3}, []int{1}, nil))
	for _, want := range []string{`label="loop at L1"`, "b0_2 -> b0_1 [class=back", "b0_1 -> b0_2 []"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %s in\n%s", want, &out)
		}
	}
}

func TestWrapKeepsEveryWordOrSaysSo(t *testing.T) {
	line := strings.TrimSpace(strings.Repeat("(añadir t.12 4) ", 9))
	rows := Wrap(line)
	if got := strings.Join(strings.Fields(strings.Join(rows, " ")), " "); got != line || len(rows) < 2 {
		t.Errorf("the rows are %q", rows)
	}
	endless := Wrap(strings.Repeat("x", 1000))
	if len(endless) != maxRows || !strings.HasSuffix(endless[maxRows-1], "…") {
		t.Errorf("the rows are %q", endless)
	}
	for _, row := range append(rows, endless...) {
		if len([]rune(row)) > rowWidth {
			t.Errorf("%q is too wide", row)
		}
	}
}
