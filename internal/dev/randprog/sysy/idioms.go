package sysy

import (
	"fmt"
	"strings"
)

// Idioms are the shapes that an optimiser looks for, which chance alone would seldom make.

// longRow is the length of the long arrays, which is too much for a loop over them to be written out.
const longRow = 100

// longArrays are used only by idioms. The function that copies may be given one array twice.
const longArrays = `int row0[100], row1[100], row2[100];
void copyRow(int to[], int from[], int n) { int i = 0; while (i < n) { to[i] = from[i]; i = i + 1; } }
int digits(int x) { int n = 0; while (x != 0) { n = n * 3 + x % 10; x = x / 10; } return n; }
`

// idiom is a loop with a counter k and a total s, over part of the long arrays. It leaves an element spare at each end.
func (g *generator) idiom() string {
	if g.current.isPure || g.repeats > 4 {
		return ""
	}
	g.spend(20)
	number := func() string { return g.expression(intType, 1) }
	row := func() string { return fmt.Sprint("row", g.rand.IntN(3)) }
	element := func() string { return row() + "[" + pick(g, "k", "k", "k", "k + 1", "k - 1", "99 - k") + "]" }
	modulus := pick(g, "1000", "1009", "998244353", "1073741823")
	test := pick(g, element(), "s") + pick(g, " < ", " <= ", " > ", " >= ", " == ", " != ") + pick(g, element(), "x", "0")
	place := element()
	body := pick(g,
		place+" = "+pick(g, "x", "0", "-1")+";",
		place+" = "+element()+";",
		place+" = k * x + s; s = s * 31 + 7;",
		"s = s + x;",
		"s = s + "+element()+" + "+element()+" + k;",
		"s = (s + "+element()+") % "+modulus+";",
		place+" = ("+element()+" + "+pick(g, element(), "x", "k")+") % "+modulus+";",
		"s = s + digits("+place+") * digits("+place+");",
		"if ("+test+") s = "+pick(g, "x", "k", "s + k", "-s", element())+";",
		"if ("+test+") { "+place+" = s; s = s + 1; } else { "+place+" = x; s = s + 1; }",
	)
	lines := []string{
		fmt.Sprintf("int x = %s, s = %s, k = %d, n = %s;", number(), number(), g.between(1, 20), pick(g, "99", g.index(longRow, 1), g.index(longRow, 1))),
		"while (k < n) { " + body + " k = k + 1; }",
		"putint(s + k); putch(32);",
	}
	if g.oneIn(4) {
		lines = append(lines, fmt.Sprintf("copyRow(%s, %s, n);", row(), row()))
	}
	return braces(lines)
}

func printLongArrays() string {
	var text strings.Builder
	for i := range 3 {
		fmt.Fprintf(&text, "putarray(%d, row%d); ", longRow, i)
	}
	return text.String()
}
