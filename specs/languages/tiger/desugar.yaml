# From Tiger's ast to core. Forms that both have need no rule.
version: 1
rules:
  - name: negate
    match: '(negate x)'
    to: '(sub (int 0) x)'

  # The result is b itself, not 1: 2 & 3 is 3.
  - name: and
    match: '(and a b)'
    to: '(if a (expect (int-type) b) (int 0))'

  - name: or
    match: '(or a b)'
    to: '(if a (int 1) (expect (int-type) b))'

  - name: if-without-else
    match: '(when test then)'
    to: '(if test (expect (unit-type) then) (seq []))'
    examples:
      - from: '(when (var x) (break))'
        to: '(if (var x) (expect (unit-type) (break)) (seq []))'

  # The bounds are evaluated once, outside the loop and before the index is in scope.
  # The test comes before the step, so an upper bound of 2147483647 ends.
  # The body sees a constant copy of the counter, which it cannot assign.
  - name: for
    match: '(for index from to body)'
    fresh: [next, last]
    to: |
      (let [(variable next (int-type) from)
            (constant last (int-type) to)]
        (if (le (var next) (var last))
          (while (int 1)
            (seq [
              (let [(constant index (int-type) (var next))] (expect (unit-type) body))
              (if (lt (var next) (var last))
                (assign (var next) (add (var next) (int 1)))
                (break))]))
          (seq [])))
