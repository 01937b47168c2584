# On ssa: unroll-loops leaves a[i + 1] and a[i + 2]. With the constant moved out of the index, they share a[i]'s registers.
# Tiger's elements come after a length, so algebra.yaml does this only for an address that has an offset already.
version: 1
rules:
  - name: offset-index
    match: '(add base (shl (add i (const j)) (const 2)))'
    to: '(add (add base (shl i (const 2))) (const {4 * j}))'
