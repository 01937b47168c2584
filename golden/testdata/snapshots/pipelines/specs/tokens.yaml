# The textbook's example, whose DFA by subsets has one state too many.
version: 1
rules:
  - {token: A, match: '(a|b)*abb'}
