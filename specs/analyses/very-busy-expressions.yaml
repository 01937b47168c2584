# An expression is very busy, or anticipated, where every path goes on to compute it before its value can change.
version: 1
facts: ['(arithmetic _ _)', '(float-binary _ _)', '(unary-operator _)', '(loading _ _)']
direction: backward
meet: intersection
gen: found
transfer:
  - {name: assignment, match: ['(move x _)', '(phi x _)'], kill: x}
  - {name: store, match: '(storing region _ _)', kill: '(loading region _)'}
  # A callee may store anywhere.
  - {name: call, match: '(do-call _ _)', kill: '(loading _ _)'}
  - {name: call-with-result, match: '(move-call x _ _)', kill: [x, '(loading _ _)']}
  # A check that fails ends the program, and on that path nothing more is computed.
  - {name: check, match: '(check _ _)', kill: all}
