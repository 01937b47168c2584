version: 1
rules:
  # Tiger has no shifts, so a program writes x * 2 + (x < 0).
  - name: rotate-by-one
    match: '(add (shl x (const 1)) (lt x (const 0)))'
    to: '(rotl x (const 1))'

  - name: rotate-twice
    match: '(rotl (rotl x (const j)) (const k))'
    to: '(rotl x (const {bitAnd(j + k, 31)}))'
