version: 1
rules:
  # A variable that stands twice must match equal trees. Calls and assignments have to happen twice.
  - name: find-square
    match: '(mul x x)'
    when: 'form(x) in ["index", "field"] && !holds(x, "call") && !holds(x, "assign")'
    to: '(square x)'

  # squared has no rem, so a rule must remove it. Each operand is still evaluated once, in order.
  - name: remove-remainder
    match: '(rem a b)'
    fresh: [n, d]
    to: |
      (let [(constant n (int-type) a) (constant d (int-type) b)]
        (sub (var n) (mul (div (var n) (var d)) (var d))))
