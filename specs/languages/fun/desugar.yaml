# From Fun's ast to core. Forms that both have need no rule.
version: 1
rules:
  # The result is b itself, so a call there is a tail call.
  - {name: and, match: '(and a b)', to: '(if a (expect (int-type) b) (int 0))'}
  - {name: or, match: '(or a b)', to: '(if a (int 1) (expect (int-type) b))'}

  # write has the value that it writes, and print-int has none.
  - name: write
    match: '(write e)'
    fresh: [value]
    to: |
      (let [(constant value (int-type) e)]
        (seq [(primitive :print-int :write [(var value)]) (var value)]))

  # Every function sees every constant and every other function. So the constants go first, and the functions make one group.
  - name: gather-functions
    match: '(let [(functions [first...]) val@(constant _ _ _) (functions [second...]) rest...] body)'
    to: '(let [val] (let [(functions [first... second...]) rest...] body))'
