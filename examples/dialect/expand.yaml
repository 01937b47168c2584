version: 1
rules:
  - name: expand-square
    match: '(square x)'
    fresh: once
    to: '(let [(constant once (int-type) x)] (mul (var once) (var once)))'
