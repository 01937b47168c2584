version: 1
rules:
  - {name: add-by-subtracting, match: '(add a (int k))', to: '(sub a (int {-k}))'}
