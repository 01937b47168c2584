# Constant and copy propagation leave assignments that nothing reads, and dead-code elimination removes them.
version: 1
facts:
  known: nano:analyses/constant-propagation.yaml
  copies: copies.yaml
  live: nano:analyses/live-variables.yaml

rules:
  - name: use-constant
    match: '(temp x)'
    when: isInteger(known(x))
    to: '(const {integer(known(x))})'

  - name: use-original
    match: '(temp x)'
    given: {copies: '(move x (temp y))'}
    when: x != y
    to: '(temp y)'

  # An expression of cfg has no effect, so it can go with its assignment.
  - name: dead-assignment
    match: '(move x _)'
    when: '!live(x)'
    to: '[]'

  # A call may have effects, so only its result goes.
  - name: dead-result
    match: '(move-call x f args)'
    when: '!live(x)'
    to: '(do-call f args)'
