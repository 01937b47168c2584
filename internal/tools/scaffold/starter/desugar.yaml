# From ast to core. Forms that both have need no rule.
version: 1
rules:
  - name: negate
    match: '(negate x)'
    to: '(sub (int 0) x)'

  # An empty seq does nothing, and has no value.
  - name: if-without-else
    match: '(when test then)'
    to: '(if test then (seq []))'

  - name: ignore
    match: '(ignore value)'
    to: '(seq [value (seq [])])'
