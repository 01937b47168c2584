# An expression is available where every path has computed it, and nothing since can have changed its value.
version: 1
facts: ['(arithmetic _ _)', '(float-binary _ _)', '(unary-operator _)', '(loading _ _)']
direction: forward
meet: intersection
# A step computes before it assigns, so x := x + 1 does not leave x + 1 available.
gen: without(found, killed)
transfer:
  - {name: assignment, match: ['(move x _)', '(phi x _)'], kill: x}
  - {name: store, match: '(storing region _ _)', kill: '(loading region _)'}
  # A callee may store anywhere.
  - {name: call, match: '(do-call _ _)', kill: '(loading _ _)'}
  - {name: call-with-result, match: '(move-call x _ _)', kill: [x, '(loading _ _)']}
