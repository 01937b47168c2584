# From Fun's ast to core. Forms that both have need no rule.
version: 1
rules:
  # The result is b itself, so a call there is a tail call.
  - {name: and, match: '(and a b)', to: '(if a b (int 0))'}
  - {name: or, match: '(or a b)', to: '(if a (int 1) b)'}

  # Every expression is an integer, and print-int has no value.
  - name: write
    match: '(write e)'
    fresh: [value]
    to: |
      (let [(constant value (int-type) e)]
        (seq [(primitive :print-int :write [(var value)]) (var value)]))
