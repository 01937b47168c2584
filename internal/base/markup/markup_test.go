package markup

import "testing"

func TestTextStaysText(t *testing.T) {
	head, rows := []string{"a|b", "<i>"}, [][]string{{"[x]*", "\\input{y}\n%"}, {"ε--"}}
	wantMarkdown := `| a\|b | \<i\> |
|---|---|
| \[x\]\* | \\input{y}\\n% |
| ε-- |  |
`
	if got := MarkdownTable(head, rows); got != wantMarkdown {
		t.Errorf("got\n%swant\n%s", got, wantMarkdown)
	}
	wantLaTeX := `\begin{tabular}{ll}
  a$|$b & $<$i$>$ \\
  \hline
  {[}x{]}{*} & \textbackslash{}input\{y\}\textbackslash{}n\% \\
  $\varepsilon$-{}-{} &  \\
\end{tabular}
`
	if got := LaTeXTable(head, rows); got != wantLaTeX {
		t.Errorf("got\n%swant\n%s", got, wantLaTeX)
	}
}
